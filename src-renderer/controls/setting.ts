// Ties a control to a value that the engine owns: `<Field label="Span" {...setting('spanHz')} />`.
import { ZodNullable, ZodNumber } from 'zod';
import { preferencesSchema, settingsSchema, type Preferences, type Settings } from '../../src-shared/contract/settings';
import { engine, run, set } from '../link/engine.svelte';

interface Binding<Value> {
  value: Value;
  onchange(value: Value): void;
}

/** A schema's limits. A field may narrow them. */
interface Limits {
  min: number;
  max: number;
}

interface SettingBinding<Value> extends Binding<Value>, Limits {
  /** Why the engine moved the value. */
  note: string | undefined;
}

type Nullable = { [Key in keyof Settings]: null extends Settings[Key] ? Key : never }[keyof Settings];

/** Binds the parts of one object, such as a marker or a limit. */
export const partsOf =
  <Whole>(whole: Whole, change: (part: Partial<Whole>) => unknown) =>
  <Key extends keyof Whole>(key: Key): Binding<Whole[Key]> => ({
    value: whole[key],
    onchange: (value) => change({ [key]: value } as unknown as Partial<Whole>),
  });

/** Binds the parts that may be left out, to fields that can be emptied. */
export const optionalPartsOf =
  <Whole>(whole: Whole, change: (part: Partial<Whole>) => unknown) =>
  <Key extends keyof Whole>(key: Key): Binding<Whole[Key]> & { onclear(): void } => ({
    ...partsOf(whole, change)(key),
    onclear: () => change({ [key]: undefined } as Partial<Whole>),
  });

function limitsOf(stated: unknown): Limits {
  const schema = stated instanceof ZodNullable ? stated.unwrap() : stated;
  const { minValue = null, maxValue = null } = schema instanceof ZodNumber ? schema : {};
  return { min: minValue ?? -Infinity, max: maxValue ?? Infinity };
}

export const setting = <Key extends keyof Settings>(key: Key): SettingBinding<Settings[Key]> => ({
  ...partsOf(engine.settings, set)(key),
  ...limitsOf(settingsSchema.shape[key]),
  note: engine.applied.notes[key],
});

export const preference = <Key extends keyof Preferences>(key: Key): Binding<Preferences[Key]> & Limits => ({
  ...partsOf(engine.preferences, (change) => run('setPreferences', change))(key),
  ...limitsOf(preferencesSchema.shape[key]),
});

/** For a field that can be emptied, to mean automatic or off. */
export const clearable = <Key extends Nullable>(key: Key): SettingBinding<Settings[Key]> & { onclear(): void } => ({
  ...setting(key),
  onclear: () => set({ [key]: null }),
});
