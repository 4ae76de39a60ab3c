import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ByteFile } from '../../io/byte-file';
import { decodeText } from '../../io/text';
import type { OpenOptions, Recording } from '../../../recording/recording';
import { MAX_META_BYTES, openSigmfData, parseSigmfMeta } from './dataset';

const TAR_BLOCK = 512;
const MAX_ARCHIVE_ENTRIES = 10_000;

async function readMeta(file: ByteFile, offset: number, size: number): Promise<ReturnType<typeof parseSigmfMeta>> {
  if (size > MAX_META_BYTES) throw file.error('its metadata is over 64 MiB.');
  return parseSigmfMeta(await decodeText(await file.read(offset, size)), file.name);
}

/** Opens a pair by its metadata file, which stays open with the recording so that no output replaces it. */
export async function openSigmfPair(metaFile: ByteFile, options: OpenOptions): Promise<Recording> {
  const meta = await readMeta(metaFile, 0, metaFile.size);
  const dataName = meta.global['core:dataset'] ?? metaFile.name.replace(/(\.[^.]*)?$/, '.sigmf-data');
  if (dataName !== basename(dataName) || dataName.includes('\\')) {
    throw metaFile.error('it names a dataset outside its own folder.');
  }
  const dataPath = join(dirname(metaFile.path), dataName);
  if (!existsSync(dataPath)) throw metaFile.error(`it is only metadata. Its samples, ${dataName}, are not beside it.`);
  const data = await ByteFile.open(dataPath);
  try {
    const recording = openSigmfData(data, { offset: 0, size: data.size }, meta, options);
    metaFile.missing = data.missing;
    return { ...recording, close: async () => void (await Promise.all([recording.close(), metaFile.close()])) };
  } catch (error) {
    await data.close();
    throw error;
  }
}

interface Entry {
  name: string;
  offset: number;
  size: number;
}

/** Lists a tar file by its headers alone. A streaming reader would have to pass through gigabytes of samples. */
function listArchive(file: ByteFile): Entry[] {
  const entries: Entry[] = [];
  let next: { path?: string; size?: string } = {};
  for (let at = 0, count = 0; file.peek(at, 1)[0] > 0; count++) {
    const header = file.peek(at, TAR_BLOCK);
    const field = (from: number, length: number): string => header.toString('utf8', from, from + length).split('\0')[0];
    if (header.length < TAR_BLOCK || count > MAX_ARCHIVE_ENTRIES) {
      throw file.error('the archive is cut short, or has over 10,000 entries.');
    }
    const stated = header[124] & 0x80 ? Number(header.readBigUInt64BE(128)) : parseInt(field(124, 12), 8);
    const offset = at + TAR_BLOCK;
    const size = Number(next.size ?? stated);
    const type = field(156, 1);
    if (!(size >= 0 && offset + size <= file.size)) {
      throw file.error('an entry claims more bytes than the archive has.');
    }
    const name =
      next.path ?? [field(257, 6) === 'ustar' ? field(345, 155) : '', field(0, 100)].filter(Boolean).join('/');
    if (/^[\\/]|(^|[\\/])\.\.([\\/]|$)/.test(name)) {
      throw file.error(`the archive has a path that leaves it ("${name}").`);
    }

    // PAX and GNU headers give the next entry a long name or size.
    const extended = type === 'x' || type === 'L' ? file.peek(offset, Math.min(size, 65536)).toString() : '';
    next =
      type === 'L'
        ? { path: extended.split('\0')[0] }
        : { path: /\d+ path=(.*)\n/.exec(extended)?.[1], size: /\d+ size=(\d+)\n/.exec(extended)?.[1] };
    if ((type === '0' || type === '') && !basename(name).startsWith('._')) entries.push({ name, offset, size });
    at = offset + TAR_BLOCK * Math.ceil(size / TAR_BLOCK);
  }
  return entries;
}

/** Reads an archive in place. Nothing is extracted. */
export async function openSigmfArchive(file: ByteFile, options: OpenOptions): Promise<Recording> {
  const entries = listArchive(file);
  const metas = entries.filter(({ name }) => name.endsWith('.sigmf-meta'));
  const data = entries.find(({ name }) => name === metas.at(0)?.name.replace(/meta$/, 'data'));
  if (!data) throw file.error('the archive has no pair of .sigmf-meta and .sigmf-data.');
  const recording = openSigmfData(file, data, await readMeta(file, metas[0].offset, metas[0].size), options);
  if (metas.length > 1) {
    recording.info.warnings.push(`The archive holds ${metas.length} recordings. This is the first, ${metas[0].name}.`);
    file.missing = 'parts';
  }
  return recording;
}
