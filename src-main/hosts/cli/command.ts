// A command's flags are one table, which gives both the options and the type of their values.
import { Option, type Command } from 'commander';

interface FlagSpec {
  description: string;
  /** Such as `<f>`. A switch has none, and no parser. */
  placeholder?: string;
  parse?(text: string, earlier: unknown): unknown;
  /** A switch that is true by default is spelt `--no-NAME`. */
  fallback?: unknown;
  isRequired?: boolean;
  conflicts?: string;
}

/** By the name in camel case, in the order of the help. */
export type FlagTable = Record<string, FlagSpec>;

type ValueOf<Spec> = Spec extends { parse(text: string): infer Value } ? Value : boolean;
type AlwaysSet = { fallback: unknown } | { isRequired: boolean };

/** The values that a command's action gets. */
export type FlagsOf<Table> = { [Name in keyof Table]?: ValueOf<Table[Name]> } & {
  [Name in keyof Table as Table[Name] extends AlwaysSet ? Name : never]: ValueOf<Table[Name]>;
};

/** Such as `--take-lock` for `takeLock`. */
export const flagName = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** @param usage the name, and any arguments that need no description */
export function addCommand(program: Command, usage: string, description: string, flags: FlagTable): Command {
  const command = program.command(usage).description(description);
  for (const [name, spec] of Object.entries(flags)) {
    const { placeholder = '', parse, fallback, isRequired = false, conflicts = [] } = spec;
    const option = new Option(
      `${flagName(fallback === true ? `no-${name}` : name)} ${placeholder}`.trim(),
      spec.description,
    );
    if (parse) option.argParser(parse);
    command.addOption(option.default(fallback).makeOptionMandatory(isRequired).conflicts(conflicts));
  }
  return command;
}
