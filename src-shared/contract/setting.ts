// A setting is declared once: its schema, its first value, and what a change of it affects.
import { z } from 'zod';

export type Effect =
  /** A file has its own value while it is open, and the live one comes back afterwards. */
  | 'own'
  /** A recording brings its value with it as it plays. */
  | 'recorded'
  /** A list of the user's that outlasts its job, and may name another client's things. No data file holds it. */
  | 'private'
  /** Where the receiver looks. */
  | 'tuning'
  /** How samples become frames. */
  | 'frames'
  /** A frame's RBW and window, which a survey's rows keep. */
  | 'bins'
  /** How zero span cuts its passes. */
  | 'passes'
  /** Which samples go into the traces. */
  | 'gate'
  /** What is added to every level. */
  | 'levels'
  /** The levels at the top and bottom of the plot. */
  | 'scale'
  /** The time that the live waterfall covers. */
  | 'waterfall'
  | 'persistence'
  | 'detection';

export interface Setting<Schema extends z.ZodType = z.ZodType> {
  schema: Schema;
  initial: z.infer<Schema>;
  effects: Effect[];
}

/** Every change goes to the receiver's plan and redraws the plot, so a setting with no other effect names none. */
export const setting = <Schema extends z.ZodType>(
  schema: Schema,
  initial: z.infer<Schema>,
  ...effects: Effect[]
): Setting<Schema> => ({ schema, initial, effects });

/** One column of a table of settings. */
export const columnOf = <Table extends Record<string, Setting>, Key extends keyof Setting>(
  table: Table,
  key: Key,
): { [Name in keyof Table]: Table[Name][Key] } =>
  Object.fromEntries(Object.entries(table).map(([name, each]) => [name, each[key]])) as {
    [Name in keyof Table]: Table[Name][Key];
  };

export const frequencyHz = z.number().min(-1e12).max(1e12);
export const level = z.number().min(-300).max(300);
