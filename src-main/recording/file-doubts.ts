// A doubt about a whole file becomes a flag on its data, so that it reaches every verdict and every export.
import { SettingError } from '../../src-shared/errors';
import { mergeFlags, type Flag } from '../../src-shared/flags';
import {
  clipBlock,
  itemEndMs,
  itemStartMs,
  STOPPED,
  withItemsRewritten,
  type Item,
  type OpenOptions,
  type Recording,
} from './recording';

/** Of samples whose end is cut off, only this last stretch is flagged, so that what comes before can still be judged. */
const LAST_STRETCH = { mostMs: 10, mostShare: 1 / 16 };

function withFlags(item: Item, change: (flags: readonly Flag[]) => readonly Flag[]): Item {
  return item.kind === 'samples'
    ? { ...item, block: { ...item.block, flags: change(item.block.flags) } }
    : { ...item, spectrum: { ...item.spectrum, flags: change(item.spectrum.flags) } };
}

const flagged = (item: Item, flag: Flag): Item => withFlags(item, (flags) => mergeFlags(flags, [flag]));

/** Flags the data from `cutMs` on. */
function markEnd(item: Item, cutMs: number): Item[] {
  if (itemEndMs(item) < cutMs) return [item];
  const [before, after] =
    item.kind === 'samples' ? [clipBlock(item.block, -Infinity, cutMs), clipBlock(item.block, cutMs)] : [];
  if (item.kind !== 'samples' || !before || !after) return [flagged(item, 'incomplete')];
  const last: Item = { ...item, lostSamples: 0, block: { ...after, continues: true } };
  return [{ ...item, block: before }, flagged(last, 'incomplete')];
}

/** Only a ThinkRF analyzer gives dBm without a calibration. */
function hasVendorLevels({ info: { instrument, unit, format } }: Recording): boolean {
  if (!instrument) return format === 'thinkrf-csv';
  return unit === 'dBm' && !instrument.simulated && !instrument.calibrationDb;
}

/** @param missing the part of the file that the reader could not read */
export async function withDoubtsFlagged(
  recording: Recording,
  missing: 'end' | 'parts' | null,
  options: OpenOptions,
): Promise<Recording> {
  const { info, events } = recording;
  const { instrument, channels, startMs, endMs, samples } = info;
  const { traceRbwHz, channel, acceptVendorLevel, acceptedSerials } = options;
  if (traceRbwHz !== undefined && !(traceRbwHz > 0 && traceRbwHz < Infinity)) {
    throw new SettingError('An RBW is over 0 Hz.');
  }
  const isAccepted = Boolean(
    acceptVendorLevel ||
    instrument?.acceptsVendorLevel ||
    (instrument && (await acceptedSerials?.())?.includes(instrument.serial)),
  );
  if (instrument && isAccepted && hasVendorLevels(recording)) instrument.acceptsVendorLevel = true;
  const throughout = [
    hasVendorLevels(recording) && !isAccepted && 'unverified-level',
    channels > 1 && channel === undefined && 'other-traces',
    missing === 'parts' && 'incomplete',
  ].filter((flag): flag is Flag => flag !== false);
  const settled = [isAccepted && 'unverified-level', traceRbwHz !== undefined && 'assumed-rbw'];
  const changesFlags = throughout.length > 0 || settled.some(Boolean);
  const lastMs = samples ? Math.min(LAST_STRETCH.mostMs, LAST_STRETCH.mostShare * (endMs - startMs)) : 0;
  const cutMs = missing === 'end' ? endMs - lastMs : Infinity;
  // A reader finds lost samples by itself, but a lost link is known only from its event.
  const resumedMs = events.flatMap(({ kind, text, lostSamples, timeMs, endMs = timeMs }) =>
    kind === 'gap' && text !== STOPPED && !lostSamples ? endMs : [],
  );

  for (const { spectrum } of missing ? (recording.traces ?? []) : []) {
    spectrum.flags = mergeFlags(spectrum.flags, ['incomplete']);
  }

  return withItemsRewritten(recording, (fromMs) => {
    const coming = resumedMs.filter((timeMs) => timeMs > fromMs).sort((a, b) => b - a);
    return (item) => {
      if (traceRbwHz && item.kind === 'spectrum' && item.spectrum.flags.includes('assumed-rbw')) {
        item = { ...item, spectrum: { ...item.spectrum, rbwHz: traceRbwHz } };
      }
      if (changesFlags) {
        item = withFlags(item, (flags) => mergeFlags(flags, throughout).filter((flag) => !settled.includes(flag)));
      }
      for (; coming[coming.length - 1] <= itemStartMs(item); coming.pop()) item = flagged(item, 'lost-samples');
      return markEnd(item, cutMs);
    };
  });
}
