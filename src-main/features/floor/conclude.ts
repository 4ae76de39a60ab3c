// From gathered spectra to a floor, with all that they cannot bear withheld.
import { FileError } from '../../../src-shared/errors';
import type { Estimate, Reading } from '../../../src-shared/features/floor/estimate';
import {
  hundredths,
  RAISED_DB,
  type Averaging,
  type Floor,
  type FloorBlock,
} from '../../../src-shared/features/floor/floor';
import { FLAGS, flagWarnings } from '../../../src-shared/flags';
import { describeGate, type Gate } from '../../../src-shared/measure/time/gate';
import { centerOf } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { formatShare } from '../../../src-shared/wording';
import { dspThread, SCAN_THREADS } from '../../dsp/thread';
import { warningsWith, type RecordingInfo } from '../../recording/recording';
import { detectorGainDb } from './detector';
import type { Gathering, Group } from './gather';
import { densityUnit } from './looks';

/** A steady level this far over the floor around it is likely a signal. A lower one is given as floor. */
const FILLED_DB = { band: 12, block: 20 };
/** Fewer spectra than this show no pauses. */
const LEAST_LOOKS = 8;
const LOOKS_PER_ROW = { sweeps: 8, samples: 64 };
const MOST_UNCERTAINTY_DB = { promised: 0.3, band: 1, block: 2 };
const MOST_SPOILT_SHARE = 0.5;

export interface Circumstances extends Pick<RecordingInfo, 'name' | 'format' | 'warnings' | 'instrument'> {
  gate?: Gate;
  averaging?: Averaging;
}

function whyNoFloor({ lack, floor, uncertaintyDb }: Reading, { looks }: Group): string | null {
  if (lack === 'uncovered') return 'The data does not cover the band. Measure the part that it does cover.';
  if (lack) return 'The traffic never pauses, so no floor shows under it. Measure for longer, or at a quieter hour.';
  const overDb = toDb(floor / looks.lowestAround);
  if (overDb >= FILLED_DB.band) {
    return `Something that never pauses fills the band, ${overDb.toFixed(0)} dB over the floor beside it. It may be a signal or noise, and its level is given with the carriers.`;
  }
  return uncertaintyDb > MOST_UNCERTAINTY_DB.band
    ? 'There is too little data for a floor. Take more sweeps, or narrow the RBW.'
    : null;
}

function raisedShareOf(history: Estimate['history']): number {
  const rows = history.map(({ floor }) => floor);
  const lowest = Math.min(...rows.filter(Number.isFinite));
  return rows.filter((level) => toDb(level / lowest) >= RAISED_DB).length / rows.length || 0;
}

function doubtsAbout({ band, history }: Estimate, { looks }: Group): (string | false)[] {
  const overDb = toDb(band.floor / looks.lowestAround);
  const raisedShare = raisedShareOf(history);
  return [
    overDb >= RAISED_DB &&
      `The band stands ${overDb.toFixed(1)} dB over the floor beside it. That is noise, or a signal that never paused.`,
    raisedShare > 0 &&
      `For ${formatShare(raisedShare)} of the time, most of the band stayed ${RAISED_DB} dB or more over its lowest. The floor given is that of the quiet time.`,
    band.uncertaintyDb > MOST_UNCERTAINTY_DB.promised &&
      `So little data leaves ±${band.uncertaintyDb.toFixed(1)} dB to chance.`,
    looks.rows.length < LEAST_LOOKS &&
      'So few spectra show no pauses in traffic. The floor was read between the signals alone.',
  ];
}

export async function conclude(gathering: Gathering, about: Circumstances): Promise<Floor> {
  const { target, best: group, seen, spoilt } = gathering;
  const { gate } = about;
  const SPOILT = 'The receiver was overloaded, or its samples were invalid';
  if (!group) {
    if (spoilt > 0) throw new FileError(`${SPOILT}, throughout. ${FLAGS.overload.warning}`);
    throw new FileError(`${about.name} has no ${gate ? 'gated ' : ''}spectrum of ${target.name}.`);
  }
  const { looks, setUp, corrector } = group;
  const { lowHz, columnHz, rbwHz, rows, timesMs, flat } = looks;
  const estimate = await dspThread(SCAN_THREADS[0]).run('estimateFloor', {
    looks: { lowHz, columnHz, rbwHz, rows, areBrief: group.isOfSamples },
    blocks: target.blocks,
    flat,
    looksPerRow: LOOKS_PER_ROW[group.isOfSamples ? 'samples' : 'sweeps'],
  });
  const gainDb = detectorGainDb(
    { ...looks.first, flags: looks.flags },
    about.format,
    estimate.scatter,
    about.averaging,
  );
  const isSpoilt = spoilt > MOST_SPOILT_SHARE * seen;
  const ofDetector = typeof gainDb === 'string' ? gainDb : null;
  const ofAll = isSpoilt ? `${SPOILT}, most of the time.` : ofDetector;
  const levelOf = (power: number): number | null => (ofAll ? null : hundredths(toDb(power) + Number(gainDb)));
  const withheld = ofAll ?? whyNoFloor(estimate.band, group);

  const filledDb = rows.length < LEAST_LOOKS ? RAISED_DB : FILLED_DB.block;
  const overAroundDb = FILLED_DB[withheld ? 'band' : 'block'];
  const lackOf = ({ lack, floor, uncertaintyDb }: Reading): FloorBlock['withheld'] => {
    if (ofAll || lack) return ofAll ? 'band' : lack;
    if (uncertaintyDb > MOST_UNCERTAINTY_DB.block) return 'few';
    const isOver = (level: number, byDb: number): boolean => toDb(floor / level) >= byDb;
    return isOver(estimate.band.floor, filledDb) || isOver(looks.lowestAround, overAroundDb) ? 'filled' : null;
  };
  const blocks = estimate.blocks.map((reading, at): FloorBlock => {
    const lack = lackOf(reading);
    return {
      ...target.blocks[at],
      density: lack ? null : levelOf(reading.floor),
      withCarriers: lack === 'few' ? null : levelOf(reading.total),
      uncertaintyDb: lack ? null : hundredths(reading.uncertaintyDb),
      quietShare: rows.length < LEAST_LOOKS ? null : hundredths(reading.quietShare),
      withheld: lack,
      correctionDb: corrector.gainDb(centerOf(target.blocks[at])),
    };
  });
  const warnings = warningsWith(
    about,
    ...flagWarnings(looks.flags.filter((flag) => flag !== 'gated')),
    ...(withheld ? [] : doubtsAbout(estimate, group)),
    spoilt > 0 && !isSpoilt && `${SPOILT}, in ${formatShare(spoilt / seen)} of the spectra. Those were left out.`,
    gathering.isMixed && 'The tuning or the gain changes along the way. Only the most common was measured.',
    typeof gainDb === 'number' &&
      Math.abs(gainDb) >= 0.05 &&
      `${gainDb.toFixed(2)} dB was added for the other analyzer's filter and averaging.`,
  );
  return {
    name: target.name,
    lowHz: target.lowHz,
    highHz: target.highHz,
    isUplink: target.isUplink,
    density: withheld ? null : levelOf(estimate.band.floor),
    uncertaintyDb: withheld ? null : hundredths(estimate.band.uncertaintyDb),
    withheld,
    unit: densityUnit(looks.first),
    blocks,
    history: (ofAll ? [] : estimate.history).map(({ firstLook, totals }) => ({
      timeMs: timesMs[firstLook],
      levels: totals.map(levelOf),
    })),
    raisedShare: raisedShareOf(estimate.history),
    source: about.name,
    setUp,
    fromMs: timesMs[0],
    toMs: timesMs[timesMs.length - 1],
    rbwHz,
    looks: rows.length,
    gate: gate ? describeGate(gate) : null,
    warnings,
  };
}
