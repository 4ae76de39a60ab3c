// The public library. Everything exported here is promised to later releases.
import { builtAt, version } from 'virtual:build';
import { vendorCodes } from '../src-shared/errors';
import { VENDOR_CODES } from './receivers/thinkrf/vendor-codes';

Object.assign(vendorCodes, VENDOR_CODES);

export const buildInfo: { version: string; builtAt: string } = { version, builtAt };

// Any receiver
export { leaseReceiver, listSdrs, type LeaseReceiverOptions } from './library/receivers';
export type { ListSdrsOptions } from './receivers/soapy/list';
export { measureSpectrum, recordReceiver, type MeasureSpectrumOptions, type RecordOptions } from './library/on-air';
export type { Lease, LeaseSweepOptions } from './receivers/lease';

// The analyzer
export { Rtsa, type CapturedSpectrum, type CaptureSize, type FrontEndSpan } from './receivers/thinkrf/rtsa';
export type { StreamOptions } from './receivers/thinkrf/block-capture';
export type { CapturedBlock } from './receivers/thinkrf/block-decoder';
export type { BlockSize } from './receivers/thinkrf/block-size';
export type { ConnectOptions } from './receivers/thinkrf/connection';
export { discover, type DiscoverOptions } from './receivers/thinkrf/discover';
export type { FrontEnd, Temperatures } from './receivers/thinkrf/front-end';
export type { Gnss } from './receivers/thinkrf/gnss';
export { findModel, MODEL_NAMES } from './receivers/thinkrf/models';
export type { TrafficListener } from './receivers/thinkrf/scpi-link';
export type { WaitOptions } from './receivers/socket';
export { planSweep, type SweepPlan, type SweepSettings } from './receivers/thinkrf/sweep-plan';
export type { SweepOptions } from './receivers/thinkrf/sweeper';
export type { ReceiverSettings } from './receivers/thinkrf/tuner';
export type { Identity } from './protocol/scpi-replies';
export type { VrtContext, VrtDataPacket, VrtGnss, VrtHeader, VrtPacket, VrtTrailer } from './protocol/vrt-packets';
export type {
  Constellation,
  LevelTrigger,
  Model,
  OutputMode,
  PllReference,
  PpsReference,
  PreselectorGain,
  ReceiverMode,
} from './receivers/thinkrf/vocabulary';
export type { DiscoveredUnit } from '../src-shared/discovered';
export type { Fix, FixReport, Position } from '../src-shared/position';

// Samples, spectra and measurements
export { computePsd, psdSize, type PsdOptions } from './dsp/block-psd';
export type { FftEngine } from './dsp/fft';
export { decodeSamples } from '../src-shared/decode-samples';
export { flagWarnings, type Flag } from '../src-shared/flags';
export { findPeaks, type Peak, type PeakOptions } from '../src-shared/measure/peaks';
export {
  adjacentChannelPower,
  channelPower,
  noiseDensity,
  occupiedBandwidth,
  xDbBandwidth,
  type AdjacentChannel,
  type AdjacentPower,
  type Bandwidth,
  type OccupiedBandwidth,
} from '../src-shared/measure/power';
export { maxHoldOf } from '../src-shared/measure/spread';
export {
  plainSampleInfo,
  type Datatype,
  type GainResponse,
  type SampleBlock,
  type SampleInfo,
} from '../src-shared/samples';
export {
  binFrequencyHz,
  levelsDb,
  stopHz,
  trimSpectrum,
  type FrequencyRange,
  type Grid,
  type LevelUnit,
  type Spectrum,
} from '../src-shared/spectrum';
export type { Standard } from '../src-shared/measure/emissions/standard';
export type { WindowName } from '../src-shared/windows';

// Recordings
export { analyzeRecording, type AnalyzeOptions, type AnalyzeResult } from './engine/analysis/analyze';
export type { ExportOptions, ExportResult } from './engine/analysis/convert';
export { exportRecording, openRecording } from './library/recordings';
export type {
  InstrumentInfo,
  Item as RecordingItem,
  NamedTrace,
  OpenOptions,
  ReadOptions,
  Recording,
  RecordingInfo,
} from './recording/recording';
export type { WorkOptions } from './recording/work';
export type { FixLog } from '../src-shared/fix-log';
export type { TimelineEvent } from '../src-shared/timeline';

// The features
export * from './features/bursts/library';
export * from './features/cells/library';
export * from './features/channels/library';
export * from './features/coordinate/library';
export * from './features/coverage/library';
export * from './features/drive/library';
export * from './features/floor/library';
export * from './features/compare/library';
export * from './features/hunt/library';
export * from './features/intermod/library';
export * from './features/listen/library';
export * from './features/monitor/library';
export * from './features/names/library';
export * from './features/remote/library';
export * from './features/report/library';
export * from './features/signals/library';
export * from './features/stations/library';
export * from './features/transmitters/library';

// Limits and verdicts
export type { Place } from '../src-shared/local-plane';
export {
  checkLimit,
  judgeLimit,
  readLimit,
  type CheckLimitOptions,
  type JudgeLimitOptions,
  type Limit,
  type ReadLimitOptions,
} from './library/limits';
export type { Coverage } from '../src-shared/judge/coverage';
export type { Verdict } from '../src-shared/judge/verdict';
export type { LimitResult } from '../src-shared/measure/limits';

// Channels and transmitters
export { lteChannel, nrArfcnToHz, type CellularChannel } from '../src-shared/cellular/channel-numbers';
export type {
  HarmonicsResult,
  SpuriousRange,
  SpuriousResult,
  TransmitterResult,
} from '../src-shared/contract/verdicts';

// Against time, and gates
export { measurePulses, readAgainstTime } from './library/time';
export type { AgainstTimeOptions, BandAgainstTime, MeasuredPulses } from './engine/analysis/against-time';
export type { Gate, PeriodicGate, TriggeredGate } from '../src-shared/measure/time/gate';
export type { Click, Pulse, Spread } from '../src-shared/measure/time/pulses';
export type { Trigger } from '../src-shared/measure/time/trigger';

// The simulator
export type { Fault } from './simulator/faults';
export type { Scene, SceneSignal } from './simulator/scene';
export type { Simulator, SimulatorOptions } from './simulator/server';
export { startSimulator } from './simulator/start';

// Errors
export { ConnectionError, LockError, ScpiError, StateError, TimeoutError } from './receivers/errors';
export { vendorErrorMessage } from './receivers/thinkrf/vendor-codes';
export { ProtocolError } from './protocol/errors';
export {
  FieldsweepError,
  FileError,
  MissingFactsError,
  SettingError,
  TableChoiceError,
  type FileFact,
} from '../src-shared/errors';
export type { TableChoices, TablePreview } from '../src-shared/table-choices';
