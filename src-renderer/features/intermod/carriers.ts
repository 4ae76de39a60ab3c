// Where carriers and the signal in question come from.
import type { Marker } from '../../../src-shared/contract/settings';
import { cellRange } from '../../../src-shared/features/cells/named-cells';
import { MAX_CARRIERS, type Carrier } from '../../../src-shared/features/intermod/products';
import { centerOf, contains, rangeAround, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { engine, link, notify, run, set } from '../../link';
import { ui } from '../../ui.svelte';
import { namedCells } from '../cells/cells.svelte';

/** A marker on no listed signal stands for this many RBWs. */
const MARKER_RBWS = 3;
const NEAR_SPAN_SHARE = 0.005;

/** The strongest first. A hopper has no one frequency. */
async function listedSignals(): Promise<FrequencyRange[]> {
  const { signals = [] } = (await run('getSignals', {})) ?? {};
  return signals
    .filter(({ kind }) => kind !== 'hopper')
    .sort((a, b) => b.peakLevel - a.peakLevel)
    .map(({ lowHz, highHz }) => ({ lowHz, highHz }));
}

/** A band marker's own band. Any other lies on a peak, which for a wide signal is not its centre. */
function rangeOfMarker(marker: Marker, index: number, signals: FrequencyRange[]): FrequencyRange {
  const { spectrum } = link.reading ?? {};
  const frequencyHz =
    spectrum?.readouts?.markers.find((each) => each.index === index)?.frequencyHz ?? marker.frequencyHz;
  if (marker.kind === 'band') return rangeAround(frequencyHz, marker.widthHz);
  const under = signals.filter((signal) => contains(signal, frequencyHz)).sort((a, b) => widthOf(a) - widthOf(b));
  // A click on a keyed signal in one of its pauses puts the marker on the noise beside it.
  const offHz = (signal: FrequencyRange): number => Math.abs(centerOf(signal) - frequencyHz);
  const near = signals
    .filter((signal) => offHz(signal) <= NEAR_SPAN_SHARE * engine.settings.spanHz)
    .sort((a, b) => offHz(a) - offHz(b));
  return under.at(0) ?? near.at(0) ?? rangeAround(frequencyHz, MARKER_RBWS * (spectrum?.rbwHz ?? 1e3));
}

/** The centre is rounded to a tenth of the width or finer, and to at most 1 kHz. */
function carrierOf(range: FrequencyRange): Carrier {
  const stepHz = Math.min(1e3, 10 ** Math.floor(Math.log10(widthOf(range) / 10)));
  return { centerHz: stepHz * Math.round(centerOf(range) / stepHz), widthHz: Number(widthOf(range).toPrecision(3)) };
}

function add(ranges: FrequencyRange[], none: string): void {
  const carriers = [...engine.settings.intermodCarriers];
  for (const next of ranges.filter((range) => centerOf(range) > 0).map(carrierOf)) {
    const isSame = ({ centerHz, widthHz }: Carrier): boolean =>
      Math.abs(centerHz - next.centerHz) <= Math.max(widthHz, next.widthHz) / 4;
    if (!carriers.some(isSame)) carriers.push(next);
  }
  if (ranges.length === 0) return notify('info', none);
  if (carriers.length > MAX_CARRIERS) {
    notify('info', `There can be ${MAX_CARRIERS} carriers, so ${carriers.length - MAX_CARRIERS} were left out.`);
  }
  set({ intermodCarriers: carriers.slice(0, MAX_CARRIERS) });
}

export async function addMarkers(): Promise<void> {
  const signals = await listedSignals();
  add(
    engine.settings.markers.flatMap((marker, index) => (marker ? rangeOfMarker(marker, index, signals) : [])),
    'Put a marker on each carrier first.',
  );
}

export const addSignals = async (): Promise<void> => add(await listedSignals(), 'The signal table is empty.');
export const addCells = (): void => add(namedCells().map(cellRange), 'Identify some cells first.');

/** Takes the signal under the marker. The last one stays while the marker is on it, and so do its results. */
export async function askAboutMarker(command: 'rankSuspects' | 'stepAttenuator'): Promise<void> {
  const { markers, intermodTarget } = engine.settings;
  const marker = markers[ui.marker];
  const isOnTarget = intermodTarget && marker?.kind === 'normal' && contains(intermodTarget, marker.frequencyHz);
  if (marker && !isOnTarget) {
    await run('set', { intermodTarget: rangeOfMarker(marker, ui.marker, await listedSignals()) });
  }
  await run(command, {});
}
