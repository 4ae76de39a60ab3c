// Makes a floor of a picture, or of a page of a PDF.
import { MAX_PLAN_BYTES } from '../../../src-shared/features/coverage/contract';
import { MAX_PLAN_PX } from '../../../src-shared/features/coverage/storey';
import { imageKindOf } from '../../../src-shared/features/report/details';
import { call, pickFiles } from '../../link';
import { answerTo } from '../../ui.svelte';
import { needCase } from '../case/case.svelte';
import { printOf } from '../case/photos';
import { storeys } from './storeys.svelte';

const MAX_FILE_BYTES = 200 * 2 ** 20;
const MAX_NAME_CHARS = 60;

export function blankSheet(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  Object.assign(context, { fillStyle: '#fff', imageSmoothingQuality: 'high' }).fillRect(0, 0, width, height);
  return context;
}

/** The browser turns it as its EXIF data says. */
const imageOf = (file: File): Promise<ImageBitmap> =>
  createImageBitmap(file).catch(() => Promise.reject(new Error(`${file.name} is damaged or too large.`)));

/** No larger than a plan may be, and grey, since its own colours would pass for levels. */
function greySheetOf(image: HTMLCanvasElement | ImageBitmap): HTMLCanvasElement {
  const scale = Math.min(1, MAX_PLAN_PX / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((px) => Math.max(1, Math.round(px * scale)));
  const sheet = blankSheet(width, height);
  sheet.filter = 'grayscale(1)';
  sheet.drawImage(image, 0, 0, width, height);
  return sheet.canvas;
}

/** Gives the floor's path, and shows it. */
export async function addPlan(name: string, image: HTMLCanvasElement | ImageBitmap): Promise<string> {
  const sheet = greySheetOf(image);
  const encoded = (type: string): Promise<Blob> =>
    new Promise((done) => sheet.toBlob((blob) => done(blob ?? new Blob()), type, 0.9));
  const png = await encoded('image/png');
  const picture = new File([png.size <= MAX_PLAN_BYTES ? png : await encoded('image/jpeg')], name);
  const [plan, print] = [new Uint8Array(await picture.arrayBuffer()), await printOf(picture)];
  await needCase('Which case is this floor for?');
  return (storeys.chosen = await call('addStorey', {
    name,
    plan,
    print,
    widthPx: sheet.width,
    heightPx: sheet.height,
  }));
}

export async function chooseAndAddPlan(): Promise<void> {
  const file = (await pickFiles('.png,.jpg,.jpeg,.pdf')).at(0);
  if (!file) return;
  if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name} is too large. A plan may have up to 200 MiB.`);
  const name =
    file.name
      .replace(/\.[^.]*$/, '')
      .slice(0, MAX_NAME_CHARS)
      .trim() || 'Floor';
  const head = file.slice(0, 1024);
  if (imageKindOf(new Uint8Array(await head.arrayBuffer()))) return void (await addPlan(name, await imageOf(file)));
  if (!(await head.text()).includes('%PDF-')) throw new Error(`${file.name} is not a PNG, a JPEG or a PDF.`);
  const pdf = await (await import('./pdf')).openPdf(file);
  try {
    const page = pdf.pages === 1 ? 1 : await answerTo(import('./ChoosePage.svelte'), { pdf });
    if (page) await addPlan(pdf.pages === 1 ? name : `${name}, page ${page}`, await pdf.draw(page, MAX_PLAN_PX));
  } finally {
    await pdf.close();
  }
}
