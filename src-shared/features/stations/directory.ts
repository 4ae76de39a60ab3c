// Finds a list's stations by frequency and distance.
import { bisector } from 'd3-array';
import type { Place } from '../../local-plane';
import { greatCircleKm } from '../../reach';
import type { FrequencyRange } from '../../spectrum';
import { carrierOf, channelOf, placeOf, type Station, type StationList } from './station';

/** One frequency of a station, with its channel. */
export interface Assignment extends FrequencyRange {
  station: Station;
  frequencyHz: number;
  /** False for a frequency on which the station only receives. */
  transmits: boolean;
}

/** From the nearest of some places. Null if there is none, or the station has none. */
export function distanceKm(station: Station, places: readonly Place[]): number | null {
  const own = placeOf(station);
  if (!own || places.length === 0) return null;
  return places.reduce((least, place) => Math.min(least, greatCircleKm(place, own)), Infinity);
}

const byCarrier = bisector(({ frequencyHz }: Assignment) => frequencyHz);

export class Directory {
  /** From the list's lowest channel to its highest. */
  readonly range: FrequencyRange = { lowHz: Infinity, highHz: 0 };
  /** By the octave of their widths, and then by frequency, so that a few wide ones do not slow every search. */
  readonly #octaves = new Map<number, Assignment[]>();

  constructor(readonly list: StationList) {
    for (const station of list.stations) {
      this.#add(station, station.frequencyHz, station.transmits);
      if (station.receiveHz !== null) this.#add(station, station.receiveHz, false);
    }
    for (const octave of this.#octaves.values()) octave.sort((a, b) => a.frequencyHz - b.frequencyHz);
  }

  /** Those whose frequency lies in a range, or within their own width of it. */
  around({ lowHz, highHz }: FrequencyRange): Assignment[] {
    return [...this.#octaves].flatMap(([octave, all]) =>
      all
        .slice(byCarrier.left(all, lowHz - 2 ** octave), byCarrier.left(all, highHz + 2 ** octave))
        .filter((each) => Math.max(lowHz - each.frequencyHz, each.frequencyHz - highHz) < each.highHz - each.lowHz),
    );
  }

  #add(station: Station, listedHz: number, transmits: boolean): void {
    const frequencyHz = carrierOf(listedHz);
    const { lowHz, highHz } = channelOf({ frequencyHz, widthHz: station.widthHz });
    const assignment = { station, frequencyHz, lowHz, highHz, transmits };
    const octave = Math.ceil(Math.log2(highHz - lowHz));
    if (!this.#octaves.get(octave)?.push(assignment)) this.#octaves.set(octave, [assignment]);
    this.range.lowHz = Math.min(this.range.lowHz, lowHz);
    this.range.highHz = Math.max(this.range.highHz, highHz);
  }
}
