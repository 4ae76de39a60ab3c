// DMR (ETSI TS 102 361-1): the colour code, from the slot type of data bursts and the EMB of voice bursts.
//
// Each voice sync word is the inverse of a data sync word, so swapping I and Q turns one into the other. Every sync is
// therefore read both ways, and only the right way gathers evidence.
import { bestOf, sumBy } from '../../../../../src-shared/lists';
import { sequence } from '../../../../dsp/complex';
import type { ChannelDecoder } from '../decoder';
import { rootRaisedCosine, SAMPLES_PER_SYMBOL, type Deviations } from '../four-level/demodulate';
import { frameAt, frameNear, isModulated, softBits, type Frame } from '../four-level/frame';
import { findSyncs, symbolsOfHex, type FramePlace, type Sync } from '../four-level/syncs';
import { readSystem, type System, type Vote } from '../four-level/system';
import { hasSoundPayload, readEmb, readSlotType, type Read } from './codes';

/** The data sync words, and who sends them. A radio that talks straight to another sends a mobile's. */
const SENDERS = new Map<readonly number[], string>([
  [symbolsOfHex('DFF57D75DF5D'), 'base station'],
  [symbolsOfHex('D5D7F77FD757'), 'mobile'],
  [symbolsOfHex('F7FDD5DDFD55'), 'TDMA direct mode'],
  [symbolsOfHex('D7557F5FF7F5'), 'TDMA direct mode'],
]);
const LEAST_MATCH = 0.78;
const BURST = { first: -54, count: 132 };
/** From one burst of a time slot to its next: 60 ms. */
const PERIOD_SAMPLES = 288 * SAMPLES_PER_SYMBOL;
/** A voice superframe is a burst with a sync word, and this many with an EMB. */
const EMB_BURSTS = 5;
/** The errors of the sample clock that are tried. A sound card's may be this large. */
const CLOCK_ERRORS = sequence(21, -10).map((step) => step * 100e-6);
const MOST_CLOCK_BURSTS = 30;
/** A payload that passes its 36 checks shows that this is a data burst, so that one alone can be named. */
const PAYLOAD_NATS = 10;

const voteOf = ({ at, unitHz, offsetHz }: Frame, { word }: Sync, { number, ...decision }: Read): Vote => ({
  ...decision,
  code: number,
  at,
  offsetHz,
  isMirrored: unitHz < 0,
  variant: SENDERS.get(word)!,
});

const carriesPayload = ({ levels }: Frame): boolean => isModulated(levels.subarray(0, -BURST.first));

function dataVotes(burst: Frame, sync: Sync): Vote[] {
  if (!carriesPayload(burst)) return [];
  const soft = softBits(burst);
  const vote = voteOf(burst, sync, readSlotType(soft));
  if (vote.nats > PAYLOAD_NATS && hasSoundPayload(soft)) vote.nats += PAYLOAD_NATS;
  return [vote];
}

/** A burst that should have an EMB, if the sync word `periods` before it is one of voice. */
interface Follower {
  sync: Sync;
  periods: number;
}

const placeOf = ({ sync, periods }: Follower, clockError: number): FramePlace => ({
  at: sync.at + periods * PERIOD_SAMPLES * (1 + clockError),
  unitHz: -sync.unitHz,
  offsetHz: sync.offsetHz,
});

/** The bursts of a slot after a sync word and up to its next, and those before it that follow no other. */
function followersOf(deviations: Deviations, sync: Sync, syncs: Sync[]): Follower[] {
  const hasSync = (periods: number): boolean =>
    syncs.some(({ at }) => Math.abs(sync.at + periods * PERIOD_SAMPLES - at) < 2 * SAMPLES_PER_SYMBOL);
  const margin = -BURST.first * SAMPLES_PER_SYMBOL;
  const followers: Follower[] = [];
  for (const step of sequence(EMB_BURSTS + 1, 1).some((periods) => hasSync(-periods)) ? [1] : [-1, 1]) {
    for (let periods = step; Math.abs(periods) <= EMB_BURSTS && !hasSync(periods); periods += step) {
      const at = sync.at + periods * PERIOD_SAMPLES;
      if (at > margin && at + margin < deviations.length) followers.push({ sync, periods });
    }
  }
  return followers;
}

/** An EMB's place and the sync word's share eight symbols, which must not be read from a sync word that was missed. */
const holdsSync = ({ symbols }: Frame, word: readonly number[]): boolean =>
  Math.abs(sumBy(word, (level, n) => level * Math.sign(symbols[n - BURST.first]))) >= 2 * word.length;

function voiceVotes(deviations: Deviations, syncs: Sync[]): Vote[] {
  const followers = syncs.flatMap((sync) => followersOf(deviations, sync, syncs));
  const surest = followers.toSorted((a, b) => b.sync.match - a.sync.match).slice(0, MOST_CLOCK_BURSTS);
  const clockError = bestOf(
    CLOCK_ERRORS,
    (error) => -sumBy(surest, (follower) => frameAt(deviations, placeOf(follower, error), BURST, []).noise),
  );
  return followers.flatMap((follower) => {
    const burst = frameAt(deviations, placeOf(follower, clockError), BURST, []);
    if (!carriesPayload(burst) || holdsSync(burst, follower.sync.word)) return [];
    const noise = Math.max(burst.noise, noiseOf(follower.sync));
    return voteOf(burst, follower.sync, readEmb(softBits({ ...burst, noise })));
  });
}

/** The noise that leaves a word of ±3 with this match. */
const noiseOf = ({ match }: Sync): number => 9 * (1 / match ** 2 - 1);

const DMR: System = {
  symbolRateHz: 4800,
  receiveGain: rootRaisedCosine,
  codes: 16,
  extent: BURST,
  nameOf: (code) => `colour code ${code}`,
  syncsIn: (deviations) => [...SENDERS.keys()].flatMap((word) => findSyncs(deviations, word, LEAST_MATCH)),
  votesOf(deviations, syncs) {
    const bursts = syncs.map((sync) => frameNear(deviations, sync, BURST, sync.word));
    const timed = syncs.map((sync, n) => ({ ...sync, at: bursts[n].at, offsetHz: bursts[n].offsetHz }));
    return [...bursts.flatMap((burst, n) => dataVotes(burst, syncs[n])), ...voiceVotes(deviations, timed)];
  },
};

export const dmr: ChannelDecoder = {
  channel: 'narrow',
  read(iq) {
    const result = readSystem(iq, DMR);
    return result && { kind: 'dmr', colourCode: result.code, ...result.details };
  },
};
