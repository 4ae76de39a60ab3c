import { settingsSchema, spanOf, type Settings, type TraceSettings } from '../../../src-shared/contract/settings';
import { flagWarnings, spoilsLevels, type Flag } from '../../../src-shared/flags';
import { powerUnit, unitFamily, type DisplayUnit } from '../../../src-shared/measure/corrections';
import { overlapOf, rangeAround, rangeOf, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { checked } from '../../../src-shared/validation';
import { settingsCommands } from '../../engine/commands/settings';
import type { TimeView } from '../../engine/display/time-view';
import { asLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { Change } from '../../engine/settings/effects';
import type { Source } from '../../engine/source';
import type { Folder } from '../../hosts/web/folder';
import { asciiOf, Refusal, refuseUnless, type ErrorCode } from '../../protocol/scpi-syntax';
import { FileSweeps } from './file-sweeps';
import { LiveSweeps } from './live-sweeps';
import type { Command } from './command';
import { isScriptLine, newSetUp, type Check, type Essential, type SetUp } from './set-up';
import { EVENT, OPERATION, questionableBits, Status, type ReadingFlag } from './status';
import type { Sweeps, SweepsOwner } from './sweeps';

const partialSettings = settingsSchema.partial();
/** A script may read faster than a window draws. */
const SWEEP_INTERVAL_S = 0.01;
/** These leave the data as it is, but change what is read from it. */
const READ_WITH: (keyof Settings)[] = ['traces', 'detector', 'markers', 'limits', 'unit', 'obwPercent', 'xDb'];

/** DBM, DBUV, DBW and their kin. */
const CALIBRATED_SUFFIX = /^DB[MUW]/;

/** Such as DBUVM for dBµV/m. */
export const unitWord = (unit: DisplayUnit): string => asciiOf(unit).toUpperCase().replaceAll('/', '');

/** One source as a script sees it: the window's session, with what only SCPI has. */
export class Instrument implements SweepsOwner {
  readonly status = new Status();
  readonly source: Source;
  readonly sweeps: Sweeps;
  setUp: SetUp;
  /** What the last reading rested on. Null if there has been none since the data began anew. */
  lastReading: { flags: readonly ReadingFlag[]; timeMs: number } | null = null;
  /** Whether a script is connected, and so must be told of changes in the window. */
  isAttended = false;
  /** Of the latest data. */
  #flags: readonly Flag[] = [];
  /** The settings as the script last had them. */
  #known: Settings;

  constructor(
    readonly session: Session,
    readonly folder: Folder,
  ) {
    this.source = session.open;
    this.#known = session.settings;
    this.setUp = newSetUp(session.settings);
    const live = asLive(this.source);
    this.sweeps = live ? new LiveSweeps(session, live, this) : new FileSweeps(session, this.source, this);
  }

  get settings(): Settings {
    return this.session.settings;
  }

  get isZeroSpan(): boolean {
    return this.settings.mode === 'zerospan';
  }

  /** The unit of the levels that are read. Zero span has no density. */
  get unit(): DisplayUnit {
    const { unit } = this.session.display.corrector;
    return this.isZeroSpan ? powerUnit(unit) : unit;
  }

  get isUncalibrated(): boolean {
    return unitFamily(this.unit) === 'uncalibrated';
  }

  /** What holds for every reading of the source as it is now. */
  get ownFlags(): ReadingFlag[] {
    const own = { uncalibrated: this.isUncalibrated, simulated: this.source.history.info.instrument?.simulated };
    return (['uncalibrated', 'simulated'] as const).filter((flag) => own[flag]);
  }

  /** The unit that the script means by a level. */
  get meantUnit(): DisplayUnit {
    return this.setUp.statedUnit ?? 'dBm';
  }

  get sweepCount(): number {
    return this.hasTrace('max', 'min', 'average') ? this.setUp.averageCount : 1;
  }

  get leastSweepS(): number {
    return this.hasTrace('max', 'min') ? (this.setUp.sweepTimeS ?? 0) : 0;
  }

  get isTriggered(): boolean {
    const { mode, zeroSpanTrigger, levelTrigger, gate } = this.settings;
    const waits = levelTrigger !== null || (mode === 'realtime' && gate?.enabled === true && gate.periodS === null);
    return (this.isZeroSpan && zeroSpanTrigger !== null) || (waits && mode !== 'sweep' && asLive(this.source) !== null);
  }

  get measuresChannel(): boolean {
    return this.#channel !== null;
  }

  get #channel(): FrequencyRange | null {
    const { settings, setUp } = this;
    if (this.isZeroSpan || setUp.measurement === 'spectrum') return null;
    return setUp.measurement === 'bandwidth' ? spanOf(settings) : rangeAround(settings.centerHz, setUp.channelHz);
  }

  /** Whether a spectrum is traced in any of these modes. */
  hasTrace(...modes: TraceSettings['mode'][]): boolean {
    return !this.isZeroSpan && this.settings.traces.some(({ mode }) => modes.includes(mode));
  }

  /** A level in dBm asks for calibrated readings as UNIT:POWer does, whether or not its command is followed. */
  noteSuffixes(suffixes: readonly string[]): void {
    const { setUp, unit } = this;
    const isCalibrated = setUp.statedUnit !== null && unitFamily(setUp.statedUnit) !== 'uncalibrated';
    const named = suffixes.find((suffix) => CALIBRATED_SUFFIX.test(suffix));
    if (named && !isCalibrated) setUp.statedUnit = named === unitWord(unit) ? unit : 'dBm';
  }

  report(refusal: Refusal): void {
    this.status.report(refusal);
  }

  /** Changes the window's settings, and with them the channel that is measured. */
  change(part: Partial<Settings> = {}): void {
    const { session } = this;
    session.change(checked(partialSettings, part, 'That value is not allowed.') as Partial<Settings>);
    const channel = this.#channel;
    if (channel) session.change({ channel }, false);
    if (this.#takeChange().isOutdated) this.restart();
  }

  restart(): void {
    this.#forgetData();
    this.sweeps.restart();
  }

  initiate(): void {
    this.#forgetData();
    this.sweeps.initiate();
  }

  /** A file keeps the offset that it was recorded with. */
  async reset(): Promise<void> {
    const { session, source, sweeps } = this;
    this.status.awaitsCompletion = false;
    sweeps.abort();
    await settingsCommands(session).loadPreset({ name: null });
    this.setUp = newSetUp(session.settings);
    source.replay.selection = null;
    const limits = session.settings.limits.filter((limit) => !isScriptLine(limit));
    const ofReceiver = asLive(source) && { offsetDb: 0, sweepIntervalS: SWEEP_INTERVAL_S };
    this.change({ limits, unit: 'dBm', zeroSpanTrigger: null, triggerPositionPercent: 0, ...ofReceiver });
    sweeps.setContinuous(true);
    this.restart();
  }

  /** Reports a setting that is not as the script asked: now, or at a reading if a later change has moved it. */
  ask(name: string, check: Check, { isKnownYet = true } = {}): void {
    this.setUp.asked.set(name, check);
    if (isKnownYet) this.#verify(name, -222);
  }

  /** Has readings withheld from when this command is refused until its setting is made anew. */
  essential(name: Essential, command: Command): Command {
    return {
      ...command,
      // A decimal comma makes two parameters, and that must count as a refusal too.
      takes: Infinity,
      set: (parameters, suffix) => {
        this.setUp.refused.add(name);
        const isFew = parameters.count <= (command.takes ?? 0);
        refuseUnless(isFew, -108, 'There are too many values. Write a point before any decimals.');
        command.set?.(parameters, suffix);
        this.setUp.refused.delete(name);
      },
    };
  }

  forget(...names: string[]): void {
    for (const name of names) this.setUp.asked.delete(name);
  }

  followWindow(): void {
    const { isOutdated, keys } = this.#takeChange();
    if (isOutdated) {
      this.#forgetData();
      this.sweeps.distrust();
    } else if (!keys.some((key) => READ_WITH.includes(key))) return;
    // A file's replay takes up the settings that were recorded in it, which is no one's doing.
    if (!this.isAttended || !asLive(this.source)) return;
    this.status.standard.event |= EVENT.userRequest;
    this.report(new Refusal(-221, 'The settings were changed in the window.'));
  }

  noteFlags(flags: readonly Flag[]): void {
    this.#flags = flags;
    this.status.questionable.follow(questionableBits([...flags, ...this.ownFlags]));
  }

  /** Call it before the status is read. */
  followOperations(): void {
    const { status, sweeps, source } = this;
    const isBusy = sweeps.isPending || this.setUp.timedRecording !== null;
    const { running } = source.status();
    status.operation.follow(
      Number(isBusy) * OPERATION.measuring +
        Number(running) * OPERATION.sweeping +
        Number(running && this.isTriggered) * OPERATION.awaitingTrigger,
    );
    this.noteFlags(this.#flags);
    if (isBusy || !status.awaitsCompletion) return;
    status.awaitsCompletion = false;
    status.standard.event |= EVENT.complete;
  }

  /** For *WAI and *OPC?. */
  async whenIdle(): Promise<void> {
    await this.sweeps.whenIdle();
    await this.setUp.timedRecording;
  }

  /** A trace of the present settings, or a frozen one, with the offset and tables applied. */
  async readTrace(index: number, options?: { isSteady?: boolean }): Promise<Spectrum> {
    const { mode } = this.settings.traces[index];
    this.lastReading = null;
    refuseUnless(!this.isZeroSpan, -221, 'Zero span has no spectrum. Set a span.');
    refuseUnless(mode !== 'off', -221, `Trace ${index + 1} is blank.`);
    if (mode !== 'frozen') await this.sweeps.whenReady(options);
    const spectrum = this.session.display.traces.get(index);
    refuseUnless(spectrum, -230, `Trace ${index + 1} holds no data.`);
    const isInSpan = mode !== 'frozen' || overlapOf(rangeOf(spectrum), spanOf(this.settings));
    refuseUnless(isInSpan, -230, `Trace ${index + 1} was frozen at other frequencies.`);
    this.#noteReading(spectrum);
    return spectrum;
  }

  async readPass(): Promise<TimeView> {
    this.lastReading = null;
    refuseUnless(this.isZeroSpan, -221, 'IQ samples need zero span. Send CONFigure:WAVeform.');
    await this.sweeps.whenReady();
    const { pass, corrector } = this.session.display;
    refuseUnless(pass, -230);
    const { centerHz, flags, timeMs } = pass.trace;
    const isCovered = corrector.covers(centerHz, centerHz);
    this.#noteReading({ timeMs, flags: isCovered ? flags : [...flags, 'outside-correction'] });
    return pass;
  }

  /** Before a reading or a verdict. Reports each setting that has moved since the script asked for it. */
  verifyAll(): void {
    refuseUnless(this.unit === (this.setUp.statedUnit ?? this.unit), -221, `${this.#otherUnit}.`);
    const [refused] = this.setUp.refused;
    refuseUnless(!refused, -221, `The last ${refused} was refused. Set it anew.`);
    for (const name of [...this.setUp.asked.keys()]) this.#verify(name, -221);
  }

  /** What has changed since the last call, and whether that outdates the traces so far. */
  #takeChange(): { keys: Change['keys']; isOutdated: boolean } {
    const before = this.#known;
    this.#known = this.settings;
    if (this.#known === before) return { keys: [], isOutdated: false };
    const change = new Change(before, this.#known);
    return { keys: change.keys, isOutdated: this.sweeps.isOutdatedBy(change) };
  }

  #verify(name: string, code: ErrorCode): void {
    const complaint = this.setUp.asked.get(name)?.();
    if (!complaint) return;
    this.forget(name);
    this.report(new Refusal(code, complaint));
  }

  #forgetData(): void {
    this.lastReading = null;
    this.#flags = [];
  }

  get #otherUnit(): string {
    const { unit, meantUnit } = this;
    return `Levels are in ${unit}, not in ${meantUnit}. Send UNIT:POWer ${unitWord(unit)} to read them so`;
  }

  /** A reply is bare numbers, so whatever the window would show beside them goes to the status and the error queue. */
  #noteReading({ flags, timeMs }: Pick<Spectrum, 'flags' | 'timeMs'>): void {
    const { questionable } = this.status;
    this.verifyAll();
    if (this.unit !== this.meantUnit) this.report(new Refusal(-231, `${this.#otherUnit} with no error.`));
    this.lastReading = { flags: [...flags, ...this.ownFlags], timeMs };
    this.noteFlags(flags);
    // A doubt that outlasts *CLS has no new edge, but it is as true of this reading as of the first.
    questionable.event |= questionable.condition;
    if (spoilsLevels(flags)) {
      this.report(new Refusal(-231, flagWarnings(flags.filter((flag) => spoilsLevels([flag]))).join(' ')));
    }
  }
}
