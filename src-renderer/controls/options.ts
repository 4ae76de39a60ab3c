const titled = (word: string): string => word[0].toUpperCase() + word.slice(1).replace('-', ' ');

/** Options named after their values, unless `names` says otherwise. */
export function optionsOf<Value extends string | number>(
  values: readonly Value[],
  names: Partial<Record<Value, string>> = {},
): [Value, string][] {
  return values.map((value) => [
    value,
    names[value] ?? (/^[a-z-]+$/.test(String(value)) ? titled(String(value)) : String(value)),
  ]);
}

export const withAuto = <Value>(options: [Value, string][], name = 'Auto'): [Value | null, string][] => [
  [null, name],
  ...options,
];

/** A copy of a list with one item changed, or else removed. */
export const replaced = <Item>(list: readonly Item[], index: number, change: Partial<Item> | null): Item[] =>
  change ? list.with(index, { ...list[index], ...change }) : list.toSpliced(index, 1);
