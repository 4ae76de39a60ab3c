import type { Command } from 'commander';
import type { Payload } from '../../src-shared/contract/commands';
import type { Settings } from '../../src-shared/contract/settings';
import type { TableImport } from '../../src-shared/contract/table-choices';
import type { DisplayUnit } from '../../src-shared/measure/corrections';
import type { Region } from '../../src-shared/regions/regions';
import type { FrequencyRange } from '../../src-shared/spectrum';
import type { Column } from '../../src-shared/table';
import type { Stretch, TimelineEvent } from '../../src-shared/timeline';
import type { Markup } from '../files/io/markup';
import type { Statement } from '../files/report/frame';
import type { Lease } from '../receivers/lease';
import type { CorrectorAt } from '../recording/recorded-corrections';
import type { Recording } from '../recording/recording';
import type { WorkOptions } from '../recording/work';
import type { EarlierTest } from './judge/earlier-tests';
import type { Judging } from './judge/verdicts';
import type { Parts } from './parts';
import type { Session } from './session';
import type { Survey } from './survey/survey';

/** What a decoder gives the command line. */
export interface Decoded {
  /** Its keys of the JSON result. */
  result: { warnings: string[] };
  /** Prints what was found. Null if nothing was. */
  print: ((region?: Region) => void) | null;
  /** Why this decoder could have found nothing. They are given only if no other found anything. */
  excuses?: string[];
}

/** What a decoder gives the window. Each note holds a finding, and has its name as label. */
export interface DecodedNotes extends Pick<Decoded, 'excuses'> {
  notes: TimelineEvent[];
  /** How the notice words each note. Default: by its label. */
  names?: string[];
  warnings: string[];
  /** Set if the one signal that was asked for is named, so that no later decoder need be tried. */
  settles?: boolean;
}

/** Names one family of signals. */
export interface Decoder {
  /** The kind of signal, as in "No LTE or NR cell was found". */
  subject: string;
  /** Decoders are tried in the order of their ranks. */
  rank: number;
  /** Yields as it goes, so that a cancelled search keeps its names. */
  decode(session: Session, asked: Payload<'identify'>, work: WorkOptions): AsyncIterable<DecodedNotes>;
  /** @param asked with no range and no frequency, all of the recording's range is searched */
  decodeRecording(
    recording: Recording,
    asked: Partial<Stretch> & WorkOptions & { range?: FrequencyRange; atHz?: number },
  ): Promise<Decoded>;
  /**
   * Takes its samples, and returns the search, so that the receiver can be let go before the long part.
   * @param range of no width for the one signal at that frequency
   */
  capture(lease: Lease, range: FrequencyRange, work: WorkOptions): Promise<(work: WorkOptions) => Promise<Decoded>>;
}

/** The source that a report is about. */
export interface ReportSubject {
  events: TimelineEvent[];
  settings: Settings;
  survey: Survey;
  region?: Region | null;
  /** That of a power, after the corrections. */
  powerUnit: DisplayUnit;
  correctorAt: CorrectorAt;
  judging?: Judging;
  /** The tests that a file was recorded with, beside the present one. */
  recordedTests?: EarlierTest[];
  /** The workspace. Without a window, it is empty. */
  parts: Parts;
}

/** A feature's share of a report. */
export interface ReportPart {
  /** Parts stand in the order of their ranks. */
  rank: number;
  body: Markup | null;
  findings?: Statement[];
  warnings?: string[];
  /** For the table of all signals. */
  signalColumns?: Column<FrequencyRange>[];
}

/** A file that adds commands to the command line. */
export interface CommandFile {
  names: string[];
  load(): Promise<{ addCommands(program: Command): void }>;
}

/** Says where a feature's code is. None of that is loaded before it is used. */
export interface Feature {
  /** Handles the commands in its contract. */
  engine(): Promise<{ commands(session: Session): object }>;
  /** For work that the settings start, with no command. Called for each new workspace, and after each change. */
  follow?(session: Session): void;
  cli?: CommandFile[];
  /** A kind of file that is no recording, which Open hands to it, and the task that shows it. */
  opens?: {
    job: string;
    task: string;
    matches(path: string): Promise<boolean>;
    open(session: Session, request: TableImport): Promise<void>;
  };
  decoder?(): Promise<{ decoder: Decoder }>;
  report?(): Promise<{ reportPart(subject: ReportSubject): ReportPart }>;
  /** For `DspThread.run`, by name. */
  jobs?: Record<string, (job: never) => Promise<unknown>>;
}
