// Holds each signal against a list's stations. What the data cannot bear is withheld, with the reason.
import { bestOf } from '../../lists';
import type { Place } from '../../local-plane';
import { netWidthOf, SPREAD_RBWS } from '../../measure/bandwidth-doubt';
import { MAY_BE_GHOST } from '../../measure/ghosts';
import { centerOf, contains, encloses, sharedHz, widened, widthOf, type FrequencyRange } from '../../spectrum';
import { formatBandwidth } from '../../units';
import { counted, formatRange } from '../../wording';
import { sendsPi, withPi } from './match-pi';
import { describeSearch, nearby, type Nearby, type Search } from './search';
import type { Station } from './station';

/** As shares of a station's width: how far a signal's centre may lie from its frequency, and beyond which it is another user. */
const OFFSET = { tolerance: 0.1, reach: 0.8 };
/** The table measures between the -26 dB points, which lie somewhat outside the necessary bandwidth. */
const WIDTH_ALLOWANCE = 1.25;

/** A receiver's spike is no wider than this many times the resolution. */
const SPIKE_WIDTH = 6;
/** In a channel wider than this, a signal of under a quarter of its width is not the station's whole emission. */
const BROAD = { widthHz: 500e3, share: 0.25 };
/** An uncalibrated receiver's crystal may be this far off. */
const MAX_CRYSTAL_ERROR = 100e-6;

export interface StationMatch {
  /** Null where the data cannot tell. `note` then says why. */
  match: 'listed' | 'off-frequency' | 'unlisted' | null;
  /** The nearest that fits. With no `match`, the one that it may be. */
  station: Station | null;
  distanceKm: number | null;
  /** The signal's centre less the station's frequency. */
  offsetHz: number | null;
  /** Null where the list states no width, or the data cannot tell. */
  tooWide: boolean | null;
  note: string | null;
}

export interface Heard extends FrequencyRange {
  /** A hopper's. */
  channels: FrequencyRange[];
  /** The RBW, or the spacing of the points where that is coarser. */
  resolutionHz: number;
  /** Whether its centre and width are only rough. */
  isRough: boolean;
  mayBeGhost?: boolean;
  /** Where it was strongest. */
  place: Place | null;
  /** From its RDS, if it was identified. */
  pi?: string | null;
}

/** What the receiver could see, and what it may have made up. */
export interface Reception {
  covered: FrequencyRange[];
  /** Where some data was overloaded or invalid. */
  spoiled: FrequencyRange[];
  spikesHz: number[];
  /** With `doubted`, a flag says that frequencies may be wrong. */
  axis: 'calibrated' | 'uncalibrated' | 'doubted';
}

/** A signal or a hopper's channel, with the stations around it. */
interface Piece extends Heard {
  search: Search;
  near: Nearby[];
  /** The best of those that are within reach. */
  best: Nearby | undefined;
}

const NOTHING: StationMatch = {
  match: null,
  station: null,
  distanceKm: null,
  offsetHz: null,
  tooWide: null,
  note: null,
};

const offsetOf = (signal: Heard, { frequencyHz }: Nearby): number => centerOf(signal) - frequencyHz;
/** Each edge lies on a bin, and modulation need not be symmetric. */
const uncertaintyOf = (signal: Heard): number => signal.resolutionHz / 2 + widthOf(signal) / 10;

/** A list with no widths may be of DAB or TV, so the signal's own width counts if that is more than the usual. */
const roomOf = (signal: Heard, near: Nearby): number =>
  near.station.widthHz ?? Math.max(widthOf(near), netWidthOf(signal));
const slackOf = (signal: Heard, near: Nearby): number =>
  OFFSET.tolerance * roomOf(signal, near) + uncertaintyOf(signal);
const isOn = (signal: Heard, near: Nearby): boolean =>
  near.station.isBlock
    ? encloses(widened(near, SPREAD_RBWS * signal.resolutionHz), signal) && contains(near, centerOf(signal))
    : Math.abs(offsetOf(signal, near)) <= slackOf(signal, near);
const isPartOf = (signal: Heard, near: Nearby): boolean =>
  !near.station.isBlock && widthOf(near) > BROAD.widthHz && widthOf(signal) < BROAD.share * widthOf(near);

function pieceOf(signal: Heard, whole: Search): Piece {
  const search = signal.place ? { ...whole, places: [signal.place] } : whole;
  const near = nearby(search, widened(signal, widthOf(signal) / 2));
  const inReach = near.filter((each) =>
    each.station.isBlock || isPartOf(signal, each)
      ? contains(each, centerOf(signal))
      : isOn(signal, each) || Math.abs(offsetOf(signal, each)) <= OFFSET.reach * roomOf(signal, each),
  );
  // Offsets within the uncertainty are equal, and then a transmitter comes first, and the nearest. A PI outweighs all that.
  const scoreOf = (each: Nearby): number =>
    (isOn(signal, each) && !isPartOf(signal, each) ? 1e12 : 0) +
    (sendsPi(each.station, signal.pi) ? 1e9 : 0) -
    Math.max(Math.abs(offsetOf(signal, each)), signal.resolutionHz / 2) +
    Number(each.transmits) / 2;
  return { ...signal, search, near, best: inReach.length > 0 ? bestOf(inReach, scoreOf) : undefined };
}

/** Why a signal's centre and width may not be one emission's own. */
function whyShapeless(piece: Piece, { covered, spoiled }: Reception): string | null {
  if (piece.isRough) return 'its centre and width are unresolved';
  if (!covered.some((range) => encloses(range, widened(piece, piece.resolutionHz / 2)))) {
    return 'the edge of the span cuts it';
  }
  if (spoiled.some((range) => sharedHz(range, piece) > 0)) return 'the receiver was overloaded, or its data invalid';
  const [first, ...others] = piece.near.filter(({ frequencyHz }) => contains(piece, frequencyHz));
  const isShared = others.some((each) => Math.abs(each.frequencyHz - first.frequencyHz) >= widthOf(first) / 2);
  return isShared ? 'it covers several listed frequencies, whose signals may have merged' : null;
}

/** Whether one error of the receiver's reference would explain a signal's offset, and no other signal rules that out. */
function mayBeReference(piece: Piece, best: Nearby, pieces: Piece[], { axis }: Reception): boolean {
  const error = offsetOf(piece, best) / best.frequencyHz;
  if (axis === 'doubted') return true;
  if (Math.abs(error) > MAX_CRYSTAL_ERROR) return false;
  let agreeing = 0;
  for (const other of pieces) {
    if (other === piece || !other.best || other.best.station.isBlock) continue;
    const restHz = Math.abs(offsetOf(other, other.best) - error * other.best.frequencyHz);
    if (isOn(other, other.best) && restHz > uncertaintyOf(other) + uncertaintyOf(piece)) return false;
    if (!isOn(other, other.best) && restHz <= slackOf(other, other.best)) agreeing++;
  }
  return axis === 'uncalibrated' || agreeing > 0;
}

function unlisted(piece: Piece, { spoiled, axis }: Reception): StationMatch {
  const missing = `Not in ${describeSearch(piece.search)}.`;
  const { range } = piece.search.directory;
  if (spoiled.some((each) => sharedHz(each, piece) > 0)) {
    return {
      ...NOTHING,
      note: `${missing} The receiver was overloaded or its data invalid, so it may have made the signal.`,
    };
  }
  if (axis === 'doubted') return { ...NOTHING, note: `${missing} The receiver's frequencies are in doubt.` };
  const isCut = piece.isRough && piece.near.some((each) => sharedHz(each, piece) > 0);
  if (isCut) return { ...NOTHING, note: 'It overlaps a listed channel, and its centre is unresolved.' };
  const scope = sharedHz(range, piece) > 0 ? '' : ` That list covers only ${formatRange(range)}.`;
  return { ...NOTHING, match: 'unlisted', note: missing + scope };
}

function widthVerdict(piece: Piece, best: Nearby, shapeless: string | null): Pick<StationMatch, 'tooWide' | 'note'> {
  const sharing = piece.near.filter((each) => each === best || (isOn(piece, each) && !isPartOf(piece, each)));
  // Any of the stations on a frequency may be the one that was heard.
  const allowedHz =
    WIDTH_ALLOWANCE * sharing.reduce((most, { station }) => Math.max(most, station.widthHz ?? Infinity), 0);
  if (allowedHz === Infinity) return { tooWide: null, note: null };
  if (widthOf(piece) <= allowedHz && !shapeless) return { tooWide: false, note: null };
  if (netWidthOf(piece) > allowedHz && !shapeless) return { tooWide: true, note: null };
  return { tooWide: null, note: `Its width is not judged: ${shapeless ?? 'that needs a finer RBW'}.` };
}

function judge(piece: Piece, pieces: Piece[], reception: Reception): StationMatch {
  const { best, resolutionHz } = piece;
  const isSpike = widthOf(piece) <= SPIKE_WIDTH * resolutionHz && reception.spikesHz.some((hz) => contains(piece, hz));
  if (isSpike) return { ...NOTHING, note: "It lies at the receiver's own centre, and may be its spike." };
  if (!best) {
    const isCut = !reception.covered.some((range) => encloses(range, widened(piece, resolutionHz / 2)));
    return unlisted({ ...piece, isRough: piece.isRough || isCut }, reception);
  }
  const found = {
    ...NOTHING,
    station: best.station,
    distanceKm: best.distanceKm,
    offsetHz: Math.round(offsetOf(piece, best)),
  };
  const withheld = (note: string): StationMatch => ({ ...found, note });
  if (resolutionHz > roomOf(piece, best)) {
    return withheld(`A resolution of ${formatBandwidth(resolutionHz)} cannot tell this channel from its neighbours.`);
  }
  if (isPartOf(piece, best)) {
    return withheld("It lies in the station's channel, but is much narrower. It may be another user.");
  }
  const shapeless = whyShapeless(piece, reception);
  const { tooWide, note: ofWidth } = widthVerdict(piece, best, shapeless);
  const ofReceiver = !best.transmits && 'The station receives on this frequency.';
  const noteOf = (...notes: (string | false | null)[]): string | null => notes.filter(Boolean).join(' ') || null;
  if (isOn(piece, best)) {
    const isCoarse = !best.station.isBlock && resolutionHz > roomOf(piece, best) / 5;
    const ofOffset =
      isCoarse && `The RBW hides an offset of up to ${formatBandwidth(Number(slackOf(piece, best).toPrecision(2)))}.`;
    return { ...found, match: 'listed', tooWide, note: noteOf(ofReceiver, ofOffset, ofWidth) };
  }
  const isTaken = pieces.some(
    (other) => other !== piece && other.best?.frequencyHz === best.frequencyHz && isOn(other, other.best),
  );
  if (isTaken && !best.station.isBlock) {
    return contains(best, centerOf(piece))
      ? withheld("The station's channel has another signal on frequency. This may be its sideband, or another user.")
      : unlisted(piece, reception);
  }
  if (shapeless) return withheld(`Its frequency is not judged: ${shapeless}.`);
  if (mayBeReference(piece, best, pieces, reception)) {
    return withheld("The offset may be the receiver's own frequency error.");
  }
  return { ...found, match: 'off-frequency', tooWide, note: noteOf(ofReceiver, ofWidth) };
}

const GRAVITY = ['listed', null, 'off-frequency', 'unlisted'];

/** One for each signal. A hopper gets the gravest of its channels', since radios on one raster look like one. */
export function matchSignals(signals: readonly Heard[], search: Search, reception: Reception): StationMatch[] {
  const bySignal = signals.map((signal) =>
    (signal.channels.length > 0 ? signal.channels : [signal]).map(({ lowHz, highHz }) =>
      pieceOf({ ...signal, lowHz, highHz }, search),
    ),
  );
  const pieces = bySignal.flat();
  return bySignal.map((own) => {
    const matches = own.map((piece) => {
      const match = judge(piece, pieces, reception);
      if (piece.mayBeGhost && match.match !== null) return { ...match, match: null, tooWide: null, note: MAY_BE_GHOST };
      const sharing = piece.near.filter((each) => isOn(piece, each));
      return piece.pi ? withPi(match, piece.pi, sharing, piece.search) : match;
    });
    const gravest = bestOf(matches, ({ match, tooWide }) => GRAVITY.indexOf(match) + Number(tooWide) / 2);
    if (own.length === 1) return gravest;
    const alike = matches.filter(({ match }) => match === gravest.match).length;
    return {
      ...gravest,
      note: `This holds for ${alike} of its ${counted(own.length, 'channel')}. ${gravest.note ?? ''}`.trim(),
    };
  });
}
