<script lang="ts">
  import { describeCarrier, FLOOR_KEY, harmonicColumns } from '../../../src-shared/features/transmitters/tables';
  import { channelOnScreen } from '../../../src-shared/measure/emissions/set-up';
  import { Button, clearable, Field, plain, whole } from '../../controls';
  import { engine, run, whyNoRun } from '../../link';
  import ChannelFields from '../../readouts/ChannelFields.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import RunVerdict from './RunVerdict.svelte';

  const result = $derived(engine.runs.harmonics);
</script>

<Field label="Last harmonic" {...clearable('highestHarmonic')} quantity={whole()} blank="Top" />
<Field label="Harmonic limit" {...clearable('harmonicLimitDbc')} quantity={plain('dBc')} min={-200} blank="Off" />
<ChannelFields />
<Button class="primary" whyNot={whyNoRun()} onclick={() => run('measureHarmonics', {})}>Measure harmonics</Button>
<p class="hint">
  The carrier is {channelOnScreen(engine.settings)
    ? 'all that is in the channel'
    : 'the strongest signal on the trace'}.
</p>
{#if result}
  {@const hasLimit = result.limitDbc !== null}
  <div class="card stack" role="group" aria-label="Harmonics result">
    <RunVerdict {result} {hasLimit} about={describeCarrier(result)} />
  </div>
  <Sheet
    title="Harmonics"
    rows={result.rows}
    columns={Object.values(harmonicColumns(result))}
    classOf={({ atNoiseFloor }) => atNoiseFloor && 'muted'}
    remark={result.rows.some((row) => row.atNoiseFloor) && FLOOR_KEY}
  />
{/if}
