// Standards, masks, ACPR, harmonics and spurious emissions, as a script uses them.
import type {
  HarmonicsResult,
  SpuriousRange,
  SpuriousResult,
  TransmitterResult,
} from '../../../src-shared/contract/verdicts';
import { SettingError } from '../../../src-shared/errors';
import type { LimitedChannel } from '../../../src-shared/measure/emissions/types';
import { withOffset, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import type { Standard } from '../../../src-shared/measure/emissions/standard';
import type { Sweeper } from './sweeper';
import type { TestPlan } from './test-transmitter';
import { Lease } from '../../receivers/lease';
import { Rtsa } from '../../receivers/thinkrf/rtsa';
import { sourceDoubts, warningsWith, type Recording } from '../../recording/recording';
import { asRecorded } from '../../recording/recorded-corrections';
import type { WorkOptions } from '../../recording/work';
import { checkKeys, checkRange, isWithin, WORK_KEYS } from '../../library/checks';

interface LevelOptions extends WorkOptions {
  /** Added to every level, as for an attenuator. */
  offsetDb?: number;
}
const LEVEL_KEYS = ['offsetDb', ...WORK_KEYS] as const;

export interface TransmitterOptions extends LevelOptions {
  /** The id of a built-in standard, or the path of a .json file. It needs `channelNumber` or `centerHz`. */
  standard?: string;
  channelNumber?: number;
  centerHz?: number;
  /** For a standard that has several widths. */
  widthHz?: number;
  /** The carrier's power at the transmitter, if the levels were not measured there. */
  transmitterDbm?: number;
  /** With no standard: the carrier's band, and up to five pairs of channels beside it. */
  channel?: FrequencyRange;
  adjacent?: LimitedChannel[];
  /** Of a receiver. Default: as many as the test averages. */
  sweeps?: number;
}

export interface HarmonicsOptions extends LevelOptions {
  /** The carrier is the strongest signal near `carrierHz`, or else all that is in `channel`. */
  carrierHz?: number;
  channel?: FrequencyRange;
  /** The last harmonic. Default: up to the receiver's top. */
  highest?: number;
  limitDbc?: number;
}

export interface SpuriousOptions extends LevelOptions {
  /** How often each range is swept. The worst counts. Default 1. */
  sweeps?: number;
  /** A carrier to leave out, up to 250% of its width from its centre. It must be on. */
  channel?: FrequencyRange;
  /** The transmitter is meant to be silent. A pass needs this or `channel`. */
  standby?: boolean;
}

async function sweeperFor(source: Rtsa | Lease, offsetDb = 0): Promise<Sweeper> {
  const { sweeperOf } = await import('./sweeper');
  const correct = (spectrum: Spectrum): Spectrum => withOffset(spectrum, offsetDb);
  if (source instanceof Lease) return sweeperOf(source, correct);
  if (!(source instanceof Rtsa)) {
    throw new SettingError('This needs an analyzer from Rtsa.connect, or a receiver from leaseReceiver.');
  }
  const range = { lowHz: source.model.minHz, highHz: source.model.maxHz };
  return sweeperOf({ can: { range, unit: 'dBm' }, sweeps: (options) => source.sweeps(options) }, correct);
}

/** With the source's own warnings, as the command line gives them. */
function withWarningsOf<Result extends { warnings: string[] }>(
  source: Rtsa | Lease | Recording,
  result: Result,
): Result {
  return {
    ...result,
    warnings: warningsWith(sourceDoubts(source), ...result.warnings),
  };
}

/** The built-in standards, as their files state them. */
export async function listStandards(): Promise<Standard[]> {
  const { BUILT_IN_STANDARDS } = await import('../../../src-shared/features/transmitters/standards/built-in');
  return structuredClone([...BUILT_IN_STANDARDS]);
}

async function planOf(options: TransmitterOptions): Promise<TestPlan> {
  const { standard, channelNumber, centerHz, widthHz, channel, adjacent, transmitterDbm = null } = options;
  const { planAdjacent, planStandard } = await import('./test-transmitter');
  if (transmitterDbm !== null && !isWithin(transmitterDbm, -200, 200)) {
    throw new SettingError('transmitterDbm is from -200 to 200.');
  }
  const choices = [
    ...(channelNumber === undefined ? [] : [{ number: channelNumber }]),
    ...(centerHz === undefined ? [] : [{ centerHz }]),
  ];
  if (typeof standard === 'string' && choices.length === 1 && !channel && !adjacent) {
    const { findStandard } = await import('./standard-file');
    return planStandard(await findStandard(standard), choices[0], widthHz, transmitterDbm);
  }
  if (!channel || !adjacent || standard !== undefined || widthHz !== undefined || choices.length > 0) {
    throw new SettingError('Give a standard with either channelNumber or centerHz, or else only channel and adjacent.');
  }
  checkRange('The channel', channel);
  return planAdjacent(channel, adjacent, transmitterDbm);
}

/** Tests a carrier against a standard's mask and ACLR, or measures its adjacent channels. The worst of a recording counts. */
export async function testTransmitter(
  source: Rtsa | Lease | Recording | Spectrum,
  options: TransmitterOptions,
): Promise<TransmitterResult> {
  checkKeys(options, [
    'standard',
    'channelNumber',
    'centerHz',
    'widthHz',
    'transmitterDbm',
    'channel',
    'adjacent',
    'sweeps',
    ...LEVEL_KEYS,
  ]);
  const { offsetDb = 0, sweeps, signal, onProgress } = options;
  const plan = await planOf(options);
  const { publicResult, testRecording, testSpectrum, testSweeps } = await import('./test-transmitter');
  if (source instanceof Rtsa || source instanceof Lease) {
    const sweeper = await sweeperFor(source, offsetDb);
    return withWarningsOf(source, publicResult(await testSweeps(sweeper, plan, { signal, onProgress }, sweeps)));
  }
  if ('power' in source) return publicResult(await testSpectrum(withOffset(source, offsetDb), plan));
  const recorded = asRecorded(source);
  const correct = (spectrum: Spectrum): Spectrum => withOffset(recorded(spectrum), offsetDb);
  return withWarningsOf(source, publicResult(await testRecording(source, plan, correct, { signal, onProgress })));
}

/** Measures a carrier's harmonics in dBc, at the attenuation or gain that the receiver is set to. */
export async function measureHarmonics(receiver: Rtsa | Lease, options: HarmonicsOptions): Promise<HarmonicsResult> {
  checkKeys(options, ['carrierHz', 'channel', 'highest', 'limitDbc', ...LEVEL_KEYS]);
  const { offsetDb, signal, onProgress, channel } = options;
  if (channel) checkRange('The channel', channel);
  const harmonics = await import('./harmonics');
  const sweeper = await sweeperFor(receiver, offsetDb);
  const job = { ...harmonics.checkHarmonicsJob(options), signal, onProgress };
  return withWarningsOf(receiver, await harmonics.measureHarmonics(sweeper, job));
}

/** Sweeps ranges in turn, each at its own RBW and against its own limit. `unit` is dBm unless a range names another. */
export async function measureSpurious(
  receiver: Rtsa | Lease,
  ranges: (Omit<SpuriousRange, 'unit'> & Partial<Pick<SpuriousRange, 'unit'>>)[],
  options: SpuriousOptions = {},
): Promise<SpuriousResult> {
  checkKeys(options, ['sweeps', 'channel', 'standby', ...LEVEL_KEYS]);
  const { offsetDb, signal, onProgress, channel, standby, sweeps = 1 } = options;
  if (channel) checkRange('The channel', channel);
  const spurious = await import('./spurious');
  const job = spurious.checkSpuriousJob({
    ranges: ranges.map((range) => ({ unit: 'dBm', ...range })),
    sweeps,
    carrier: channel ?? null,
    standby,
  });
  const sweeper = await sweeperFor(receiver, offsetDb);
  return withWarningsOf(receiver, await spurious.measureSpurious(sweeper, { ...job, signal, onProgress }));
}
