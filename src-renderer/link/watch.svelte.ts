import { untrack } from 'svelte';
import { latestOnly } from './engine.svelte';
import { ownFocus } from './workspace.svelte';

const areSame = (a: unknown, b: unknown): boolean =>
  Array.isArray(a) && Array.isArray(b) ? a.length === b.length && a.every((each, at) => each === b[at]) : a === b;

/** An effect that depends on `inputs` alone, whatever state `react` reads. */
export function watch<Inputs>(inputs: () => Inputs, react: (inputs: Inputs) => unknown): void {
  const hasFocus = ownFocus();
  let last: Inputs[] = [];
  let hasSlept = false;
  $effect(() => {
    if (!hasFocus()) return void (hasSlept = true);
    const current = inputs();
    // A receiver that regains the focus reacts only if its inputs changed meanwhile.
    const isNews = !hasSlept || !last.some((before) => areSame(before, current));
    [last, hasSlept] = [[current], false];
    if (isNews) untrack(() => react(current));
  });
}

/** `watch` for a call to the engine. Of the changes that come during a call, only the last is acted on. */
export function watchLatest<Inputs>(inputs: () => Inputs, work: (inputs: Inputs) => Promise<unknown>): void {
  const [queue, hasFocus] = [latestOnly(), ownFocus()];
  watch(inputs, (current) => queue(async () => hasFocus() && work(current)));
}
