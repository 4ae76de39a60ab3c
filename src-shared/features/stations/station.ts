// A station of a regulator's list.
import type { Place } from '../../local-plane';
import { rangeAround, type FrequencyRange } from '../../spectrum';

export const DEFAULT_WITHIN_KM = 50;
export const WITHIN_KM = { min: 0.1, max: 20_000 };

/** What the list does not state is null. */
export interface Station {
  name: string;
  frequencyHz: number;
  widthHz: number | null;
  latitude: number | null;
  longitude: number | null;
  /** Where it receives, if the row pairs that with another transmit frequency. */
  receiveHz: number | null;
  /** False for a row that the list marks as a receiver's. */
  transmits: boolean;
  /** Whether the list gives a start and a stop, between which the holder may put any carriers. */
  isBlock: boolean;
  /** The PI codes that its RDS may send, such as "C2A7". Absent where the list has none. */
  pis?: string[];
}

export interface StationList {
  /** The file's name, with any filter. */
  name: string;
  /** In the file's order. */
  stations: Station[];
  warnings: string[];
}

export const placeOf = ({ latitude, longitude }: Station): Place | null =>
  latitude === null || longitude === null ? null : { latitude, longitude };

/** The widths that are taken where a list states none. They never make a signal too wide. */
const USUAL_WIDTHS = [
  { lowHz: 0, highHz: 30e6, widthHz: 9e3 },
  { lowHz: 87.5e6, highHz: 108e6, widthHz: 200e3 },
];
const LAND_MOBILE_WIDTH_HZ = 12.5e3;

const usualWidthHz = (frequencyHz: number): number =>
  USUAL_WIDTHS.find(({ lowHz, highHz }) => frequencyHz >= lowHz && frequencyHz < highHz)?.widthHz ??
  LAND_MOBILE_WIDTH_HZ;

export const channelOf = ({ frequencyHz, widthHz }: Pick<Station, 'frequencyHz' | 'widthHz'>): FrequencyRange =>
  rangeAround(frequencyHz, widthHz ?? usualWidthHz(frequencyHz));

/** The airband names its 8.33 kHz channels in steps of 5 kHz: 118.010 is on 118.008 333 MHz. */
export function carrierOf(listedHz: number): number {
  const restHz = listedHz % 25e3;
  const isName = listedHz > 118e6 && listedHz < 137e6 && [5e3, 10e3, 15e3].includes(restHz);
  return isName ? listedHz - restHz + Math.round(((restHz / 5e3 - 1) * 25e3) / 3) : listedHz;
}
