// The public library. Everything exported here is promised to later releases.
import { builtAt, version } from 'virtual:build';

export const buildInfo: { version: string; builtAt: string } = { version, builtAt };

export { Rtsa, type CaptureSize, type FrontEndSpan, type OffsetSweepOptions } from './device/rtsa';
export type { StreamOptions } from './device/block-capture';
export { sampleCounts, type CapturedBlock } from './device/block-decoder';
export type { ConnectOptions } from './device/connection';
export { discover, type DiscoverOptions } from './device/discover';
export type { FrontEnd, Temperatures } from './device/front-end';
export type { Gnss } from './device/gnss';
export { findModel, MODEL_NAMES } from './device/models';
export type { WaitOptions } from './device/socket';
export { planSweep, type SweepPlan, type SweepSettings } from './device/sweep-plan';
export type { ReceiverSettings } from './device/tuner';
export type { Identity } from './protocol/scpi-replies';
export type { VrtContext, VrtGnss, VrtHeader, VrtPacket, VrtTrailer } from './protocol/vrt-packets';
export type { DiscoveredUnit, LevelTrigger, Model, ReceiverMode } from '../src-shared/instrument';
export type { Fix, FixReport, Position } from '../src-shared/position';

export { computePsd, psdSize, type PsdOptions } from './dsp/block-psd';
export { flagWarnings, type Flag } from '../src-shared/flags';
export { findPeaks, type Peak, type PeakOptions } from '../src-shared/measure/peaks';
export {
  adjacentChannelPower,
  channelPower,
  noiseDensity,
  occupiedBandwidth,
  xDbBandwidth,
  type Bandwidth,
  type OccupiedBandwidth,
} from '../src-shared/measure/power';
export { plainSampleInfo, type Datatype, type SampleBlock, type SampleInfo } from '../src-shared/samples';
export { binFrequencyHz, levelsDb, trimSpectrum, type FrequencyRange, type Spectrum } from '../src-shared/spectrum';
export type { WindowName } from '../src-shared/windows';

export { analyzeRecording, type AnalyzeOptions, type AnalyzeResult } from './engine/analyze';
export { exportRecording, type ExportOptions } from './engine/convert';
export { openRecording } from './files/open';
export type { Item, OpenOptions, Recording, RecordingInfo } from './files/recording';

export type { Fault } from './simulator/faults';
export type { Scene, SceneSignal } from './simulator/scene';
export type { Simulator, SimulatorOptions } from './simulator/server';
export { startSimulator } from './simulator/start';

export { ConnectionError, LockError, ScpiError, StateError, TimeoutError } from './device/errors';
export { vendorErrorMessage } from './device/vendor-codes';
export { ProtocolError } from './protocol/errors';
export { FieldsweepError, FileError, MissingFactsError, SettingError } from '../src-shared/errors';
