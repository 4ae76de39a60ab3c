// Runs the lines that a script sends.
import { FileError, messageOf, SettingError } from '../../../src-shared/errors';
import {
  headerPattern,
  joinReplies,
  parseLine,
  Refusal,
  refuseUnless,
  type ParsedCommand,
} from '../../protocol/scpi-syntax';
import { encodeBlock } from '../../protocol/scpi-replies';
import { Pacer } from '../../recording/work';
import { formatNumber, type Answer, type Command } from './command';
import type { Instrument } from './instrument';
import * as subsystems from './subsystems';

/** The longest IQ block fits, in 64-bit numbers. Later queries of the same line are withheld. */
const MAX_REPLY_BYTES = 2 ** 27;

function textOf(answer: Answer): string {
  if (Array.isArray(answer)) return answer.map(textOf).join(',');
  return typeof answer === 'string' ? answer : formatNumber(Number(answer));
}

const encode = (answer: Answer): Buffer =>
  answer instanceof Uint8Array ? encodeBlock(answer) : Buffer.from(textOf(answer), 'latin1');

function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof SettingError) return new Refusal(-221, error.message);
  return new Refusal(error instanceof FileError ? -250 : -300, messageOf(error));
}

export class Interpreter {
  readonly #commands: (Command & { pattern: RegExp })[];

  constructor(private readonly instrument: Instrument) {
    this.#commands = Object.values(subsystems)
      .flatMap((commandsOf) => commandsOf(instrument))
      .map((command) => ({ ...command, pattern: headerPattern(command.header) }));
  }

  /** Gives the line to send back, which is empty if no query was answered. */
  async run(line: string, signal: AbortSignal): Promise<Buffer> {
    const { instrument } = this;
    const replies: Buffer[] = [];
    const pacer = new Pacer({ signal });
    let replyBytes = 0;
    for (const parsed of parseLine(line)) {
      await pacer.tick(0);
      instrument.followWindow();
      instrument.followOperations();
      instrument.status.hasReply = replies.length > 0;
      const answer = await this.#answer(parsed, replyBytes < MAX_REPLY_BYTES);
      if (answer === undefined) continue;
      replies.push(encode(answer));
      replyBytes += replies[replies.length - 1].length;
    }
    instrument.followOperations();
    return joinReplies(replies);
  }

  /**
   * A query that is not understood gets no reply, as IEEE 488.2 demands. One that is understood always gets one, so that
   * its script goes on to the error queue and does not wait.
   */
  async #answer({ header, isQuery, parameters }: ParsedCommand, hasRoom: boolean): Promise<Answer | undefined> {
    const command = this.#commands.find((each) => (isQuery ? each.query : each.set) && each.pattern.test(header));
    this.instrument.noteSuffixes(parameters.suffixes);
    try {
      refuseUnless(command, -113, `${header}${isQuery ? '?' : ''}`);
      const suffix = Number(command.pattern.exec(header)?.[1] || 1);
      const [least, most] = command.suffixes ?? [1, 1];
      refuseUnless(suffix >= least && suffix <= most, -114, header);
      refuseUnless(parameters.count <= ((isQuery ? command.asks : command.takes) ?? 0), -108, header);
      if (!isQuery) return void (await command.set?.(parameters, suffix));
      refuseUnless(hasRoom, -223, 'The replies to this line are over 128 MiB.');
      return await command.query?.(parameters, suffix);
    } catch (error) {
      const refusal = refusalOf(error);
      this.instrument.report(refusal);
      if (!isQuery || refusal.code > -200) return undefined;
      return (hasRoom ? command?.withheld?.() : undefined) ?? NaN;
    }
  }
}
