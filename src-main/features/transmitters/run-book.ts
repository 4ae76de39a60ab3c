// A run is measured once, and its limits can be changed afterwards. Its verdict then no longer speaks of them.
import type { Settings } from '../../../src-shared/contract/settings';
import type { HarmonicsResult, RunResults, RunRow, SpuriousResult } from '../../../src-shared/contract/verdicts';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { Keeper } from '../../engine/keeper';
import { Shown, type Part } from '../../engine/parts';

const OLD = { passed: null, marginDb: null, reason: 'The limits have changed since this was measured. Measure again.' };

function asItStands<Result extends { rows: RunRow[] }>(result: Result, isCurrent: boolean): Result {
  if (isCurrent) return result;
  const rows = result.rows.map((row) => ({ ...row, ...OLD, ...('emissions' in row && { emissions: [], near: [] }) }));
  return { ...result, ...OLD, rows };
}

/** The latest harmonics and spurious runs of a source. */
export class RunBook implements Part {
  readonly harmonics = new Keeper<HarmonicsResult>({
    questionOf: ({ harmonicLimitDbc, highestHarmonic }) => JSON.stringify([harmonicLimitDbc, highestHarmonic]),
  });
  /** `span` was on screen when the run began. */
  readonly spurious = new Keeper<{ run: SpuriousResult; span: FrequencyRange }>({
    questionOf: ({ spuriousRanges, spuriousSkipsCarrier, spuriousStandby, channel }) =>
      JSON.stringify([spuriousRanges, spuriousSkipsCarrier && channel, spuriousStandby]),
  });
  readonly #shown = new Shown<RunResults>();

  dropResults = (): boolean => [this.harmonics.drop(), this.spurious.drop()].includes(true);
  state = (settings: Settings): { runs: RunResults } => ({ runs: this.under(settings) });

  under(settings: Settings): RunResults {
    const [harmonics, spurious] = [this.harmonics.own(settings).at(-1), this.spurious.own(settings).at(-1)];
    const inputs = [harmonics, spurious].flatMap((own) => [own?.result, own?.isCurrent]);
    return this.#shown.of(inputs, () => ({
      harmonics: harmonics ? asItStands(harmonics.result, harmonics.isCurrent) : null,
      spurious: spurious ? asItStands(spurious.result.run, spurious.isCurrent) : null,
    }));
  }
}
