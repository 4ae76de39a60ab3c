import type { SimulatorOptions } from '../../../src-main';
import type { Picture } from '../../../src-shared/contract/frame';
import type { Letter } from '../../../src-shared/letters';
import { live, type Window } from '../../support/engine';
import { simulate, tone } from '../../support/signals';

export const VIEW = { range: { lowHz: 990e6, highHz: 1010e6 }, widthPx: 800, waterfallRows: 0, waterfallTopMs: null };

/** A window sends its view whenever it turns to another receiver. */
export async function focus(window: Window, letter: Letter) {
  await window.call('focusReceiver', { letter });
  window.picture = null;
  await window.call('view', VIEW);
}

export const signsOf = (window: Window, letter: Letter) =>
  window.state.receiverTabs.find((tab) => tab.letter === letter)?.signs.map(({ text }) => text) ?? [];

/** A hears a tone of -40 dBm, and B the same at -47 dBm. B has the focus. */
export async function two(ofA: SimulatorOptions = {}, ofB: SimulatorOptions = {}) {
  const window = await live([tone(1e9, -40)], {}, ofA);
  const other = await simulate([tone(1e9, -47)], { paced: true, seed: 2, ...ofB });
  await window.call('addReceiver', { address: other.address });
  await focus(window, 'B');
  return Object.assign(window, { other });
}

/** The highest level of the first receiver that is overlaid on the plot. */
export const overlaidPeak = (picture: Picture | null) =>
  Math.max(...(picture?.others?.overlaid[0]?.curve?.levels.filter(Number.isFinite) ?? []));
