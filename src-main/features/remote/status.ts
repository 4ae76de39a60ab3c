// The status model of IEEE 488.2 and SCPI-99: the error queue, the event registers and the status byte.
import type { Flag } from '../../../src-shared/flags';
import { Refusal } from '../../protocol/scpi-syntax';

const MAX_ERRORS = 32;

/** Bits of the standard event register. */
export const EVENT = { complete: 1, device: 8, execution: 16, command: 32, userRequest: 64, powerOn: 128 };
export const OPERATION = { sweeping: 8, measuring: 16, awaitingTrigger: 32 };
const QUESTIONABLE = { power: 8, frequency: 32, calibration: 256, integrity: 512 };
const SUMMARY = { error: 4, questionable: 8, message: 16, event: 32, master: 64, operation: 128 };

/** The flags of the data, and two facts that the window shows in other ways. */
export type ReadingFlag = Flag | 'uncalibrated' | 'simulated';

/** Any other flag counts against the integrity of the data. */
const BIT_OF_FLAG: Partial<Record<ReadingFlag, number>> = {
  overload: QUESTIONABLE.power,
  unlocked: QUESTIONABLE.frequency,
  'unverified-axis': QUESTIONABLE.frequency,
  uncalibrated: QUESTIONABLE.calibration,
  'unverified-level': QUESTIONABLE.calibration,
  'unknown-model': QUESTIONABLE.calibration,
  'unknown-unit': QUESTIONABLE.calibration,
  unflattened: QUESTIONABLE.calibration,
  'outside-correction': QUESTIONABLE.calibration,
  simulated: 0,
};

export const questionableBits = (flags: readonly ReadingFlag[]): number =>
  flags.reduce((bits, flag) => bits | (BIT_OF_FLAG[flag] ?? QUESTIONABLE.integrity), 0);

export class Register {
  condition = 0;
  event = 0;
  enable = 0;

  /** A bit that rises stays in the event register until that is read. */
  follow(condition: number): void {
    this.event |= condition & ~this.condition;
    this.condition = condition;
  }

  takeEvent(): number {
    const { event } = this;
    this.event = 0;
    return event;
  }

  get summary(): boolean {
    return (this.event & this.enable) !== 0;
  }
}

/** All connections share it, since some clients open a new one for each command. */
export class Status {
  readonly errors: string[] = [];
  readonly standard = Object.assign(new Register(), { event: EVENT.powerOn });
  readonly operation = new Register();
  readonly questionable = new Register();
  serviceEnable = 0;
  /** Whether an earlier query of the present line has a reply waiting. */
  hasReply = false;
  /** Set from *OPC until the operations end, unless *CLS or *RST comes first. */
  awaitsCompletion = false;

  /**
   * A full queue keeps its oldest errors, and its last entry says that more came. A doubt that every reading repeats
   * stands in it once, or it would crowd out all other errors.
   */
  report({ code, message }: Refusal): void {
    if (code > -200) this.standard.event |= EVENT.command;
    else this.standard.event |= code > -300 ? EVENT.execution : EVENT.device;
    if (code === -231 && this.errors.includes(message)) return;
    if (this.errors.length < MAX_ERRORS) this.errors.push(message);
    else this.errors[MAX_ERRORS - 1] = new Refusal(-350).message;
  }

  get byte(): number {
    const summaries =
      Number(this.errors.length > 0) * SUMMARY.error +
      Number(this.questionable.summary) * SUMMARY.questionable +
      Number(this.hasReply) * SUMMARY.message +
      Number(this.standard.summary) * SUMMARY.event +
      Number(this.operation.summary) * SUMMARY.operation;
    return summaries + (summaries & this.serviceEnable ? SUMMARY.master : 0);
  }

  enableService(mask: number): void {
    this.serviceEnable = mask & ~SUMMARY.master;
  }

  clear(): void {
    this.errors.length = 0;
    this.awaitsCompletion = false;
    for (const register of [this.standard, this.operation, this.questionable]) register.event = 0;
  }
}
