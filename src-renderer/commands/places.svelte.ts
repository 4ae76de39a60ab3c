// Where controls live: panels, tabs and sections. The command list and the keys open these to reach a control.
import { getContext, setContext, tick } from 'svelte';

interface ControlPlace {
  name: string;
  show(): void;
}

const places = new WeakMap<Element, ControlPlace>();

class Finder {
  /** Whether the command list is on screen. */
  isOpen = $state(false);
  /** Whether a key is looking for its field. */
  isSeeking = $state(false);
  /** While this is set, folded sections and hidden tabs are mounted unseen, so that their controls can be found. */
  readonly needsAll = $derived(this.isOpen || this.isSeeking);
}
export const finder = new Finder();

/** For `{@attach place(name, show)}` on an element that can be folded away. An empty name is left out of paths. */
export const place =
  (name: string, show: () => void) =>
  (element: Element): void =>
    void places.set(element, { name, show });

const IS_SHOWN = Symbol();

/** Whether the component is on screen, and not only mounted for the command list. Call it while the component starts. */
export const shownHere = (): (() => boolean) => getContext<(() => boolean) | undefined>(IS_SHOWN) ?? (() => true);

export function providePlace(isShown: () => boolean): void {
  const isOuterShown = shownHere();
  setContext(IS_SHOWN, () => isOuterShown() && isShown());
}

/** Outermost first. */
export function placesAround(element: Element | null): ControlPlace[] {
  if (!element) return [];
  const own = places.get(element);
  return [...placesAround(element.parentElement), ...(own ? [own] : [])];
}

/** Unfolds all that hides a control, and scrolls to it. */
export async function reveal(control: HTMLElement): Promise<void> {
  for (const { show } of placesAround(control)) show();
  await tick();
  control.scrollIntoView({ block: 'nearest' });
}

/** Gives the keys back to the plot, where single letters are commands again. */
export function focusPlot(): void {
  document.querySelector<HTMLElement>('[aria-label="Plots"] canvas[tabindex]')?.focus();
}
