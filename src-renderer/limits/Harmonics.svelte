<script lang="ts">
  import { MAX_HARMONIC } from '../../src-shared/contract/standards';
  import { describeCarrier, FLOOR_KEY, runReading } from '../../src-shared/measure/emissions/tables';
  import { channelOnScreen } from '../../src-shared/standards/set-up';
  import { formatBandwidth } from '../../src-shared/units';
  import Field from '../controls/Field.svelte';
  import { formatLevel, plain } from '../controls/quantities';
  import Section from '../controls/Section.svelte';
  import { engine, run, set } from '../link/engine.svelte';
  import RunVerdict from './RunVerdict.svelte';
  import { verdictClass, whyNoRun } from './view.svelte';

  const { highestHarmonic, harmonicLimitDbc } = $derived(engine.settings);
  const result = $derived(engine.runs.harmonics);
  const why = $derived(whyNoRun());
</script>

<Section title="Harmonics">
  <Field
    label="Last harmonic"
    value={highestHarmonic}
    quantity={plain('', 1, 0)}
    min={2}
    max={MAX_HARMONIC}
    blank="Top"
    onchange={(order) => set({ highestHarmonic: Math.round(order) })}
    onclear={() => set({ highestHarmonic: null })}
  />
  <Field
    label="Harmonic limit"
    value={harmonicLimitDbc}
    quantity={plain('dBc')}
    min={-200}
    max={0}
    blank="Off"
    onchange={(harmonicLimitDbc) => set({ harmonicLimitDbc })}
    onclear={() => set({ harmonicLimitDbc: null })}
  />
  <button disabled={Boolean(why)} title={why || undefined} onclick={() => run('measureHarmonics', {})}>
    Measure harmonics
  </button>
  <p class="hint">
    The carrier is {channelOnScreen(engine.settings)
      ? 'all that is in the channel'
      : 'the strongest signal on the trace'}.
  </p>
  {#if result}
    {@const hasLimit = result.limitDbc !== null}
    <div class="card stack" role="group" aria-label="Harmonics result">
      <RunVerdict {result} {hasLimit} about={describeCarrier(result)} />
      <div class="list">
        <table aria-label="Harmonics">
          <thead>
            <tr>
              <th>No.</th><th>Frequency</th><th>{result.unit}</th><th>dBc</th>{#if hasLimit}<th>Margin</th>{/if}
            </tr>
          </thead>
          <tbody>
            {#each result.rows as row (row.order)}
              <tr class:muted={row.atNoiseFloor}>
                <td>{row.order}</td><td>{formatBandwidth(row.frequencyHz)}</td>
                <td>{runReading(row, row.level)}</td><td>{runReading(row, row.dbc)}</td>
                {#if hasLimit}<td class={verdictClass(row.passed)}>{formatLevel(row.marginDb, 1)}</td>{/if}
              </tr>
              {#if row.reason && row.reason !== result.reason}<tr class="reason">
                  <td colspan="5" class="note">{row.reason}</td>
                </tr>{/if}
            {/each}
          </tbody>
        </table>
      </div>
      {#if result.rows.some((row) => row.atNoiseFloor)}<p class="hint">{FLOOR_KEY}</p>{/if}
    </div>
  {/if}
</Section>

<style>
  .list {
    max-height: 260px;
    overflow: hidden auto;
  }
  th,
  td {
    padding-inline: 2px;
  }
  .reason {
    border: 0;
  }
  .reason td {
    padding-top: 0;
    white-space: normal;
  }
</style>
