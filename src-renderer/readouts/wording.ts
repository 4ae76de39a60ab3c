// The words that go with a reading, the same in the heading, the side panel and an exported plot.
import type { Averaging, HoldKind, MarkerReading, SureBurst, TraceRemarks } from '../../src-shared/contract/frame';
import { FLAGS } from '../../src-shared/flags';
import { MAY_BE_GHOST, type GhostKind } from '../../src-shared/measure/ghosts';
import { formatMeasured } from '../../src-shared/precision';
import { formatDuration, formatLevel } from '../../src-shared/units';

export { describeFrozen } from '../../src-shared/frozen-wording';

export const HOLDS: Record<HoldKind, { name: string; warning: string }> = {
  max: { name: 'max hold', warning: 'A max hold reads noise-like signals too high. Use Write or Average.' },
  min: { name: 'min hold', warning: 'A min hold reads noise-like signals too low. Use Write or Average.' },
};

export const GHOSTS: Record<GhostKind, { name: string; warning: string }> = {
  sure: { name: 'ghost', warning: "This is the radio's own image or alias of a stronger signal." },
  possible: { name: 'ghost?', warning: MAY_BE_GHOST },
  unchecked: { name: 'unchecked', warning: FLAGS.unchecked.warning },
};

/** The words that follow a number in a line of text. */
export const remarkWords = ({ hold, frozen, ghost }: TraceRemarks): string[] =>
  [hold && HOLDS[hold].name, frozen && 'frozen', ghost && GHOSTS[ghost].name].filter((word) => word !== undefined);

export function describeAveraging({ traces, state }: Averaging): string {
  const states = { settling: 'not yet steady', steady: 'steady', varying: 'still varying' };
  return `${traces === 1 ? 'One trace' : `Average of ${traces} traces`}, ${states[state]}`;
}

/** A share of FFTs as a percentage, with a digit or two that count. */
export const formatDensity = (share: number): string =>
  `${share < 0.1 ? Number((100 * share).toPrecision(1)) : Math.round(100 * share)}%`;

export const markerPlace = ({ frequencyHz, deltaHz, layer }: MarkerReading, binHz: number): string =>
  (deltaHz === null ? '' : 'Δ ') + formatMeasured(deltaHz ?? frequencyHz, layer?.columnHz ?? binHz);

/** Persistence counts levels in rows, which do not support hundredths of a dB. */
export const markerLevel = ({ value, layer }: MarkerReading): string => formatLevel(value, layer ? 1 : 2);

export function markerValue(reading: MarkerReading): string {
  const { unit, layer } = reading;
  const density = layer ? [`density ${formatDensity(layer.share)}`] : [];
  return [`${markerLevel(reading)} ${unit}`, ...remarkWords(reading), ...density].join(', ');
}

/** Three digits, rounded up: a promise must not be rounded in its own favour. */
function atLeast(durationS: number): string {
  const stepS = 10 ** (Math.floor(Math.log10(durationS)) - 2);
  return formatDuration(stepS * Math.ceil(durationS / stepS - 1e-9));
}

export function describeSureBurst(sure: SureBurst): { brief: string; full: string } {
  if (sure.kind === 'sweeps') {
    return {
      brief: 'Sweeps can miss bursts',
      full: 'A sweep hears each frequency only now and then, so no burst is sure to be seen. Real-time listens to all at once.',
    };
  }
  if (sure.kind === 'gated') {
    return { brief: 'The gate hides bursts', full: 'No burst is sure to be seen, since only those in the gate count.' };
  }
  const length = atLeast(sure.shortestS);
  return sure.kind === 'gaps'
    ? {
        brief: `Gaps: bursts under ${length} can be missed`,
        full: `Samples are being skipped. In the last 10 s, a burst under ${length} could have been missed, and the next gap may be longer.`,
      }
    : {
        brief: `Full level from ${length}`,
        full: `No sample is skipped. A burst of ${length} or more shows at its full level in persistence and max hold.`,
      };
}
