import type { Settings } from '../../../src-shared/contract/settings';
import type { coordinate } from '../../../src-shared/features/coordinate/contract';
import type { Coordination } from '../../../src-shared/features/coordinate/coordination';
import type { Rules } from '../../../src-shared/features/coordinate/rules';
import { describeRules } from '../../../src-shared/features/coordinate/tables';
import { Keeper } from '../../engine/keeper';
import { Shown, type Part } from '../../engine/parts';

/** Equal for two settings that ask the same. Locking a frequency changes nothing about it. */
export const questionOf = (settings: Settings): string =>
  JSON.stringify([
    settings.coordinateList.map(({ frequencyHz }) => frequencyHz),
    Object.entries(settings).filter(([key]) => key.startsWith('coordinate') && key !== 'coordinateList'),
  ]);

/** What this source says of the list. The list itself is a setting, and outlasts it. */
export class Outcome implements Part {
  readonly keeper = new Keeper<{ result: Coordination; rules: Rules }>({ questionOf });
  readonly #shown = new Shown<(typeof coordinate.state)['coordination']>();

  dropResults = (): boolean => this.keeper.drop();

  state(settings: Settings): typeof coordinate.state {
    const kept = this.keeper.current(settings);
    return { coordination: this.#shown.of([kept], () => kept && { ...kept.result, rules: describeRules(kept.rules) }) };
  }
}
