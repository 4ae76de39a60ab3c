// Measures a carrier, and then each of its harmonics in turn.
import { SETTINGS } from '../../../src-shared/contract/settings';
import type { HarmonicRow, HarmonicsResult } from '../../../src-shared/contract/verdicts';
import { FieldsweepError, SettingError } from '../../../src-shared/errors';
import { flagsOf, flagWarnings } from '../../../src-shared/flags';
import { emptyReading, Judge, type Reading } from '../../../src-shared/judge/judge';
import { fails, verdictOfAll } from '../../../src-shared/judge/verdict';
import { PowerAverage } from '../../../src-shared/measure/average';
import { flagsWithin } from '../../../src-shared/measure/corrections';
import { CARRIER_OVER_NOISE_DB, NOISE_FLOOR_DB, strongestCarrier } from '../../../src-shared/measure/emissions/carrier';
import { HAS_GAP } from '../../../src-shared/measure/limits/read';
import { channelPower } from '../../../src-shared/measure/power';
import {
  centerOf,
  contains,
  encloses,
  rangeAround,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../../../src-shared/spectrum';
import { clamp, formatFrequency } from '../../../src-shared/units';
import { formatCenter } from '../../../src-shared/wording';
import type { WorkOptions } from '../../recording/work';
import {
  CARRIER_KEYED,
  CARRIER_OFF,
  CarrierChecks,
  glancesAt,
  overNoiseDb,
  PAUSE_DB,
  standsOut,
  sweepsAround,
} from './carrier-checks';
import { OUT_OF_REACH, type Sweeper } from './sweeper';
import { MAX_HARMONIC } from '../../../src-shared/features/transmitters/schemas';
import { checked } from '../../../src-shared/validation';
import { mean } from '../../../src-shared/lists';

export interface HarmonicsJob extends WorkOptions {
  /** The band of the carrier. With `search`, the strongest signal in it is the carrier. */
  band: FrequencyRange;
  search: boolean;
  /** Where the user says that the carrier is. No signal elsewhere then stands in for it. */
  carrierHz?: number;
  /** Null goes up to the receiver's top. */
  highest: number | null;
  limitDbc: number | null;
}

const AVERAGES = 4;
/** A harmonic is swept at most this often, to get its averages while the carrier is on. */
const MAX_TRIES = 24;
/** A keyed carrier is waited for this long. */
const KEYING_WAIT_MS = 3000;
const LEAST_WIDTH_HZ = 10e3;
/** A carrier that is given by its frequency is sought in a band of this share of it. */
const SEARCH_SHARE = 0.01;
/** How far a carrier may lie from its stated frequency, for the errors of both oscillators. */
const TOLERANCE_SHARE = 20e-6;
const MAX_NARROWINGS = 3;
/** A narrower band takes the place of the carrier's only if it loses no more than this. */
const NARROWING_LOSS_DB = 0.1;

const NOISE_OVER_LIMIT = 'The noise, or a wider signal there, is over the limit.';
const RATIO = { level: null, rbw: false };

type HarmonicDetail = Pick<HarmonicRow, 'level' | 'dbc' | 'atNoiseFloor'>;
const UNREAD: HarmonicDetail = { level: null, dbc: null, atNoiseFloor: false };

interface Carrier {
  band: FrequencyRange;
  /** The average of the sweeps with the carrier on, and all sweeps of its band. */
  spectrum: Spectrum;
  sweeps: Spectrum[];
  level: number;
}

const atLeast = (band: FrequencyRange, widthHz: number): FrequencyRange =>
  rangeAround(centerOf(band), Math.max(widthOf(band), widthHz));

/** A job from a script's options or the command line's flags. */
export function checkHarmonicsJob(given: {
  carrierHz?: number;
  channel?: FrequencyRange;
  highest?: number;
  limitDbc?: number;
}): HarmonicsJob {
  const { carrierHz, channel, highest = null, limitDbc = null } = given;
  const near =
    typeof carrierHz === 'number' && carrierHz > 0 ? rangeAround(carrierHz, SEARCH_SHARE * carrierHz) : undefined;
  const band = channel ?? near;
  if (!band || (channel && carrierHz !== undefined)) {
    throw new SettingError('Give either the frequency of the carrier, or its channel.');
  }
  return {
    band,
    search: !channel,
    carrierHz,
    highest: checked(SETTINGS.highestHarmonic.schema, highest, 'The last harmonic:'),
    limitDbc: checked(SETTINGS.harmonicLimitDbc.schema, limitDbc, 'The limit in dBc:'),
  };
}

/** The average of the sweeps that read within `withinDb` of the highest. One with a gap in the band is not left out. */
function averageWhileOn(spectra: Spectrum[], band: FrequencyRange, withinDb = PAUSE_DB): Spectrum {
  const levels = spectra.map((spectrum) => channelPower(spectrum, band));
  const least = Math.max(...levels.filter((level) => level !== null)) - withinDb;
  const average = new PowerAverage();
  spectra.forEach((spectrum, at) => (levels[at] ?? Infinity) >= least && average.add(spectrum));
  return average.result() ?? spectra[0];
}

/** Sweeps a band again for a while, until `holdsCarrier` finds a carrier in its average. */
async function sweepCarrier(
  sweeper: Sweeper,
  band: FrequencyRange,
  work: WorkOptions,
  holdsCarrier: (spectrum: Spectrum, level: number) => boolean,
): Promise<Carrier> {
  const untilMs = performance.now() + KEYING_WAIT_MS;
  for (let earlier: Spectrum[] = []; ;) {
    const sweeps = await sweepsAround(sweeper, band, AVERAGES, work);
    const spectrum = averageWhileOn(sweeps, band);
    const level = channelPower(spectrum, band) ?? NaN;
    if (holdsCarrier(spectrum, level) || performance.now() > untilMs) {
      return { band, spectrum, sweeps: [...earlier, ...sweeps], level };
    }
    earlier = sweeps;
  }
}

/** The band of the signal at a stated frequency, however strong its neighbours are. Without one, of the strongest. */
function carrierIn(spectrum: Spectrum, band: FrequencyRange, carrierHz?: number): FrequencyRange | null {
  if (carrierHz === undefined) return strongestCarrier(spectrum, band);
  const near = rangeAround(carrierHz, 2 * Math.max(TOLERANCE_SHARE * carrierHz, 2 * spectrum.rbwHz));
  const found = [near, band].map((within) => strongestCarrier(spectrum, within));
  return found.find((each) => each && contains(atLeast(each, widthOf(near)), carrierHz)) ?? null;
}

/** A narrow band holds less noise, and fewer signals of others. */
async function findCarrier(
  sweeper: Sweeper,
  { band: given, search, carrierHz, signal }: HarmonicsJob,
): Promise<Carrier> {
  const first = atLeast(given, LEAST_WIDTH_HZ);
  if (!encloses(sweeper.range, first)) {
    throw new SettingError(`The receiver cannot reach the carrier at ${formatFrequency(centerOf(first))}.`);
  }
  const isClear = (band: FrequencyRange, spectrum: Spectrum, level: number): boolean =>
    standsOut(spectrum, band, level) && !Number.isNaN(level);
  const sweep = (band: FrequencyRange): Promise<Carrier> =>
    sweepCarrier(sweeper, band, { signal }, (spectrum, level) =>
      search && band === first ? carrierIn(spectrum, band, carrierHz) !== null : isClear(band, spectrum, level),
    );
  let carrier = await sweep(first);
  for (let round = 0; search && round < MAX_NARROWINGS; round++) {
    const { band, spectrum, level } = carrier;
    const found = carrierIn(spectrum, band, round === 0 ? carrierHz : undefined);
    const other = round === 0 && carrierHz !== undefined && !found && strongestCarrier(spectrum);
    if (other) {
      const [statedAt, otherAt] = [band, other].map((each) => formatFrequency(centerOf(each), spectrum.rbwHz));
      throw new FieldsweepError(
        `No carrier is at ${statedAt}. If the signal at ${otherAt} is meant, give that frequency.`,
      );
    }
    const next = found && atLeast(found, LEAST_WIDTH_HZ);
    if (!next || !encloses(sweeper.range, next)) break;
    const lossDb = level - (channelPower(spectrum, next) ?? NaN);
    // The first band was only where to look, and may hold other signals.
    if (round > 0 && !(lossDb <= NARROWING_LOSS_DB && widthOf(next) < widthOf(band) / 2)) break;
    carrier = await sweep(next);
  }
  const { band, spectrum, level } = carrier;
  if (isClear(band, spectrum, level)) return carrier;
  throw new FieldsweepError(
    `No carrier stands ${CARRIER_OVER_NOISE_DB} dB over what is beside it at ${formatCenter(band)}. Give its channel, with all of the signal inside.`,
  );
}

/** The sweeps of a harmonic that had the carrier on just before and just after them, and its mean level then. */
async function sweepWhileOn(
  sweeper: Sweeper,
  band: FrequencyRange,
  checks: CarrierChecks,
  { signal }: WorkOptions,
): Promise<{ sweeps: Spectrum[]; carrierLevel: number }> {
  const [sweeps, levels]: [Spectrum[], number[]] = [[], []];
  const untilMs = performance.now() + KEYING_WAIT_MS;
  let before = await checks.check({ signal });
  let tries = 0;
  while (sweeps.length < AVERAGES && tries < MAX_TRIES && (before !== null || performance.now() < untilMs)) {
    const [sweep] = before === null ? [] : await sweepsAround(sweeper, band, 1, { signal });
    const after = await checks.check({ signal });
    tries += Number(before !== null);
    if (before !== null && after !== null) {
      sweeps.push(sweep);
      levels.push((before + after) / 2);
    }
    before = after;
  }
  return { sweeps, carrierLevel: mean(levels) };
}

/** Of a keyed carrier's harmonic, the sweep that read highest is the one with the least of a pause in it. */
async function strongestSweep(
  sweeper: Sweeper,
  band: FrequencyRange,
  carrier: FrequencyRange,
  sweeps: Spectrum[],
  work: WorkOptions,
): Promise<Spectrum> {
  // The highest of many short sweeps of plain noise would pass for a harmonic.
  const isClear = (glance: Spectrum): boolean => standsOut(glance, band, channelPower(glance, band) ?? NaN);
  const glances = (await glancesAt(sweeper, band, carrier, work)).filter(isClear);
  return averageWhileOn([...sweeps, ...glances], band, 0);
}

function readHarmonic(
  spectrum: Spectrum,
  band: FrequencyRange,
  carrier: Carrier,
  limitDbc: number | null,
): Reading<HarmonicDetail> {
  const carrierFlags = flagsWithin(carrier.spectrum, [carrier.band]);
  const flags = flagsOf([{ flags: flagsWithin(spectrum, [band]) }, { flags: carrierFlags }]);
  const level = channelPower(spectrum, band);
  if (level === null) return { ...emptyReading(UNREAD, flags, RATIO), doubt: HAS_GAP };
  const dbc = level - carrier.level;
  const atNoiseFloor = overNoiseDb(spectrum, band, level) < NOISE_FLOOR_DB;
  const marginDb = limitDbc === null ? null : limitDbc - dbc;
  const doubt = fails({ marginDb }) && atNoiseFloor ? NOISE_OVER_LIMIT : undefined;
  return { ...emptyReading({ level, dbc, atNoiseFloor }, flags, RATIO), marginDb, measured: [band], doubt };
}

export async function measureHarmonics(sweeper: Sweeper, job: HarmonicsJob): Promise<HarmonicsResult> {
  const { limitDbc, onProgress } = job;
  const timeMs = Date.now();
  const carrier = await findCarrier(sweeper, job);
  const checks = new CarrierChecks(sweeper, carrier.band, (level) => level >= carrier.level - PAUSE_DB);
  // The carrier may have been keyed for this run, so only a pause after its first sighting counts.
  const isOn = (sweep: Spectrum): boolean => (channelPower(sweep, carrier.band) ?? NaN) >= carrier.level - PAUSE_DB;
  for (const sweep of carrier.sweeps.slice(carrier.sweeps.findIndex(isOn))) checks.see(sweep);
  await checks.glance(job);
  const carrierHz = centerOf(carrier.band);
  // Modulation widens with the order. The band stops growing before the bands beside it would hold the next harmonic.
  const bandOf = (order: number): FrequencyRange =>
    rangeAround(
      order * carrierHz,
      Math.max(widthOf(carrier.band), Math.min(order * widthOf(carrier.band), carrierHz / 2)),
    );
  const topOrder = Math.floor(sweeper.range.highHz / carrierHz);
  const reachedOrder = topOrder - Number(!encloses(sweeper.range, bandOf(topOrder)));
  const highest = job.highest ?? clamp(reachedOrder, 2, MAX_HARMONIC);
  const judges: Judge<HarmonicDetail>[] = [];
  let hasGone = false;
  for (let order = 2; order <= highest; order++) {
    const band = bandOf(order);
    const judge = new Judge<HarmonicDetail>(widthOf(band));
    const isReached = encloses(sweeper.range, band);
    const on: Awaited<ReturnType<typeof sweepWhileOn>> | null =
      isReached && !hasGone ? await sweepWhileOn(sweeper, band, checks, job) : null;
    hasGone ||= on?.sweeps.length === 0;
    for (const sweep of on?.sweeps ?? []) judge.see({ timeMs: sweep.timeMs, durationS: 0 });
    if (!on || hasGone) {
      judge.add({ ...emptyReading(UNREAD, [], RATIO), absence: isReached ? CARRIER_OFF : OUT_OF_REACH });
    } else if (checks.isKeyed) {
      const spectrum = await strongestSweep(sweeper, band, carrier.band, on.sweeps, job);
      const level = Math.max(on.carrierLevel, checks.highestLevel);
      judge.add(readHarmonic(spectrum, band, { ...carrier, level }, limitDbc));
    } else {
      judge.add(readHarmonic(averageWhileOn(on.sweeps, band), band, { ...carrier, level: on.carrierLevel }, limitDbc));
    }
    judges.push(judge);
    onProgress?.((order - 1) / (highest - 1));
  }
  const rows = judges.map((judge, index): HarmonicRow => {
    const [order, band] = [index + 2, bandOf(index + 2)];
    const verdict = judge.verdict(checks.isKeyed && limitDbc !== null ? CARRIER_KEYED : undefined);
    const place = { order, frequencyHz: centerOf(band), widthHz: widthOf(band) };
    return { ...place, covered: encloses(sweeper.range, band), ...verdict, ...(judge.shown?.detail ?? UNREAD) };
  });
  const isCut = job.highest === null && reachedOrder > MAX_HARMONIC;
  return {
    ...verdictOfAll(rows),
    unit: carrier.spectrum.unit,
    timeMs,
    carrier: { ...carrier.band, level: carrier.level },
    limitDbc,
    rows,
    warnings: [
      ...flagWarnings(flagsOf([carrier.spectrum, ...rows])),
      ...(checks.isKeyed && limitDbc === null ? [CARRIER_KEYED] : []),
      ...(isCut ? [`It stopped at harmonic ${MAX_HARMONIC}, below the receiver's top.`] : []),
    ],
  };
}
