// The lines under an exported plot, which has no side panel to say these things.
import type { Picture, SpectrumPicture } from '../../src-shared/contract/frame';
import { powerUnit } from '../../src-shared/measure/corrections';
import { centerOf, widthOf } from '../../src-shared/spectrum';
import { formatStamp } from '../../src-shared/timeline';
import { formatFrequency } from '../../src-shared/units';
import { formatLevel } from '../controls/quantities';
import { engine } from '../link/engine.svelte';

const lineOf = (parts: unknown[]): string => parts.filter(Boolean).join(', ');

function readingLines({ readouts, binHz }: SpectrumPicture, unit: Picture['unit']): string[] {
  if (!readouts) return [];
  const { range, power, occupied, xDb, adjacent } = readouts.channel;
  const { channel, obwPercent, xDb: downDb } = engine.settings;
  const band = `${formatFrequency(widthOf(range), binHz)} at ${formatFrequency(centerOf(range), binHz)}`;
  return [
    lineOf([
      channel && `Channel power ${formatLevel(power)} ${powerUnit(unit)} in ${band}`,
      channel && occupied && `${obwPercent}% bandwidth ${formatFrequency(occupied.widthHz, binHz)}`,
      channel && xDb && `${downDb} dB bandwidth ${formatFrequency(xDb.widthHz, binHz)}`,
    ]),
    ...adjacent.map(
      ({ offsetHz, lowerDbc, upperDbc }) =>
        `ACPR ±${formatFrequency(offsetHz)}: ${formatLevel(lowerDbc, 1)} / ${formatLevel(upperDbc, 1)} dBc`,
    ),
    ...readouts.markers.map(({ index, deltaHz, frequencyHz, value, unit: valueUnit }) => {
      const place = `${deltaHz === null ? '' : 'Δ '}${formatFrequency(deltaHz ?? frequencyHz, binHz / 10)}`;
      return `M${index + 1} ${place}: ${formatLevel(value)} ${valueUnit}`;
    }),
  ];
}

export function captionsOf(picture: Picture | null): string[] {
  const { source, applied } = engine;
  return [
    ...(picture?.spectrum ? readingLines(picture.spectrum, picture.unit) : []),
    lineOf([source?.name, source?.simulated && 'simulated', formatStamp(picture?.timeMs ?? 0), applied.receiver]),
  ].filter(Boolean);
}
