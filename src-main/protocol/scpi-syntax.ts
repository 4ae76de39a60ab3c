// SCPI as an instrument reads it: the simulator's analyzer, and Fieldsweep under remote control.
const ERROR_TEXTS = {
  [-100]: 'Command error',
  [-104]: 'Data type error',
  [-108]: 'Parameter not allowed',
  [-109]: 'Missing parameter',
  [-113]: 'Undefined header',
  [-114]: 'Header suffix out of range',
  [-131]: 'Invalid suffix',
  [-151]: 'Invalid string data',
  [-200]: 'Execution error',
  [-210]: 'Trigger error',
  [-221]: 'Settings conflict',
  [-222]: 'Data out of range',
  [-223]: 'Too much data',
  [-224]: 'Illegal parameter value',
  [-230]: 'Data corrupt or stale',
  [-231]: 'Data questionable',
  [-240]: 'Hardware error',
  [-241]: 'Hardware missing',
  [-250]: 'Mass storage error',
  [-256]: 'File name not found',
  [-257]: 'File name error',
  [-300]: 'Device-specific error',
  [-350]: 'Queue overflow',
  [-363]: 'Input buffer overrun',
};
export type ErrorCode = keyof typeof ERROR_TEXTS;

/** SCPI's limit for an error's text. */
const MAX_ERROR_CHARS = 255;
/** No real header is this long. Without a limit, a line of relative headers would make each longer than the last. */
const MAX_BRANCH_CHARS = 200;

/** Clients read replies as ASCII, and some fail on anything else. */
export const asciiOf = (text: string): string =>
  text
    .replace(/[µμ]/g, 'u')
    .replace(/\s/g, ' ')
    .replace(/[^ -~]/g, '?');

export const quoted = (text: string): string => `"${asciiOf(text).replaceAll('"', '""')}"`;

/** Thrown by a command's handler, to go into the error queue. Its message is the queue's entry. */
export class Refusal extends Error {
  constructor(
    readonly code: ErrorCode,
    readonly detail?: string,
  ) {
    super(`${code},${quoted(`${ERROR_TEXTS[code]}${detail ? `;${detail}` : ''}`.slice(0, MAX_ERROR_CHARS))}`);
  }
}

export function refuseUnless(condition: unknown, code: ErrorCode, detail?: string): asserts condition {
  if (!condition) throw new Refusal(code, detail);
}

/**
 * Compiles `[:SENSe]:FREQuency:CENTer`. Each word matches in its exact short or long form only.
 * Braces hold alternatives, as in `{:BANDwidth|:BWIDth}`, and `#` captures a numeric suffix.
 */
export function headerPattern(header: string): RegExp {
  const source = header
    .replace('*', '\\*')
    .replace(/([A-Z]+)([a-z]+)/g, '$1(?:$2)?')
    .replace(/[[{]/g, '(?:')
    .replaceAll(']', ')?')
    .replaceAll('}', ')')
    .replace('#', '(\\d*)');
  return new RegExp(`^${source}$`, 'i');
}

/** A decimal number, and the unit after it in capitals. Null for any other text. */
export function parseDecimal(text: string): { value: number; suffix: string } | null {
  const match = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/is.exec(text);
  return match && { value: Number(match[1]), suffix: match[2].toUpperCase() };
}

/** A string in either kind of quotes, or else a word or a number. A unit may stand apart from its number. */
const PARAMETER = /(?:"[^"]*"?)+|(?:'[^']*'?)+|[^\s,]+(?:\s+(?:(?:[kmg]|ma)?hz|[mun]?s|db[a-z]*|pct)\b)?/gi;

/** A command's parameters, taken in order. */
export class Parameters {
  readonly #all: string[];
  #taken = 0;

  constructor(text: string) {
    this.#all = text.match(PARAMETER) ?? [];
  }

  get count(): number {
    return this.#all.length;
  }

  get more(): boolean {
    return this.#taken < this.count;
  }

  /** The units after its numbers, in capitals. */
  get suffixes(): string[] {
    return this.#all.flatMap((text) => parseDecimal(text)?.suffix || []);
  }

  /** As it was sent. */
  next(): string {
    refuseUnless(this.more, -109);
    return this.#all[this.#taken++];
  }

  /** Takes the next parameter if it is this word. */
  is(word: string): boolean {
    const isNext = this.more && headerPattern(word).test(this.#all[this.#taken]);
    if (isNext) this.#taken++;
    return isNext;
  }

  word<Word extends string>(words: readonly Word[]): Word {
    refuseUnless(this.more, -109);
    const word = words.find((candidate) => this.is(candidate));
    refuseUnless(word, -224);
    return word;
  }

  boolean(): boolean {
    return ['ON', '1'].includes(this.word(['ON', 'OFF', '1', '0']));
  }

  string(): string {
    const text = this.next();
    const [quote] = text;
    refuseUnless(quote === '"' || quote === "'", -104, 'Put the text in quotes.');
    refuseUnless(text.split(quote).length % 2 === 1, -151, 'The closing quote is missing.');
    return text.slice(1, -1).replaceAll(quote + quote, quote);
  }

  /** With any unit of frequency or level, as a ThinkRF analyzer takes it. */
  number(min: number, max: number): number {
    const decimal = parseDecimal(this.next());
    const unit = decimal && /^(?:([KMG]?)HZ|DBM?)?$/.exec(decimal.suffix);
    refuseUnless(unit, -224);
    const value = decimal.value * 1000 ** ['', 'K', 'M', 'G'].indexOf(unit[1] ?? '');
    refuseUnless(value >= min && value <= max, -222);
    return value;
  }

  integer(min: number, max: number): number {
    const value = this.number(min, max);
    refuseUnless(Number.isInteger(value), -224);
    return value;
  }

  oneOf(values: readonly number[]): number {
    const value = this.number(Math.min(...values), Math.max(...values));
    refuseUnless(values.includes(value), -224);
    return value;
  }
}

export interface ParsedCommand {
  header: string;
  isQuery: boolean;
  parameters: Parameters;
}

/** Splits a line at the semicolons outside its strings. After one, a header with no leading colon stays in the same branch. */
export function parseLine(line: string): ParsedCommand[] {
  let branch = ':';
  return (line.match(/(?:"[^"]*"?|'[^']*'?|[^;"']+)+/g) ?? [])
    .map((part) => /^(\S+?)(\??)(?:\s+(.*))?$/s.exec(part.trim()))
    .filter((match) => match !== null)
    .map(([, name, mark, rest = '']) => {
      const header = /^[:*]/.test(name) ? name.replace(/^:\*/, '*') : branch + name;
      if (header.startsWith(':')) branch = header.slice(0, Math.min(header.lastIndexOf(':') + 1, MAX_BRANCH_CHARS));
      return { header, isQuery: mark === '?', parameters: new Parameters(rest) };
    });
}

/** One line: the replies to a line's queries, with semicolons between them. */
export const joinReplies = (replies: readonly Uint8Array[]): Buffer =>
  Buffer.concat(replies.flatMap((reply, index) => [reply, Buffer.from(index + 1 < replies.length ? ';' : '\n')]));
