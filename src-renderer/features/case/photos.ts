import { messageOf } from '../../../src-shared/errors';
import { MAX_PHOTO_BYTES } from '../../../src-shared/features/case/contract';
import { imageKindOf } from '../../../src-shared/features/report/details';
import { call } from '../../link/engine.svelte';
import { pickFiles } from '../../link/files';

/** About 225 dots an inch across a page. */
const PRINT_PX = 1600;
const PRINT_QUALITY = 0.85;

/** The copy for reports: smaller, and upright as the photo's EXIF data says. */
export async function printOf(file: File): Promise<Uint8Array> {
  const image = await createImageBitmap(file).catch(() => Promise.reject(new Error(`${file.name} is damaged.`)));
  const scale = Math.min(1, PRINT_PX / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((px) => Math.ceil(px * scale));
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d');
  if (context) {
    // JPEG has no transparency, and paper is white.
    Object.assign(context, { fillStyle: '#fff', imageSmoothingQuality: 'high' }).fillRect(0, 0, width, height);
    context.drawImage(image, 0, 0, width, height);
  }
  image.close();
  const blob = await canvas.convertToBlob({ type: 'image/jpeg', quality: PRINT_QUALITY });
  return new Uint8Array(await blob.arrayBuffer());
}

async function addPhoto(file: File): Promise<void> {
  if (file.size > MAX_PHOTO_BYTES) throw new Error(`${file.name} is too large. A photo may have up to 24 MiB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!imageKindOf(bytes)) throw new Error(`${file.name} is not a JPEG or PNG image. Save it as JPEG first.`);
  await call('addPhoto', { name: file.name, bytes, print: await printOf(file) });
}

/** One that is refused does not keep the others out. */
export async function addPhotos(): Promise<void> {
  const problems: string[] = [];
  for (const file of await pickFiles('.jpg,.jpeg,.png', true)) {
    await addPhoto(file).catch((error: unknown) => problems.push(messageOf(error)));
  }
  if (problems.length > 0) throw new Error([...new Set(problems)].join(' '));
}
