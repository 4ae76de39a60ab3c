<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { DETECTORS, TRACE_MODES, type TraceSettings } from '../../src-shared/contract/settings';
  import { ACTIONS, exportTrace } from '../actions';
  import { Button, Choice, Field, optionsOf, partsOf, replaced, setting, whole } from '../controls';
  import { engine, set } from '../link';

  const { traces } = $derived(engine.settings);
  const modes = optionsOf(TRACE_MODES, { max: 'Max hold', min: 'Min hold' });
  const names = $derived(traces.map((_, index) => [index, `Trace ${index + 1}`] as const));
  const inUse = $derived([...traces.keys()].filter((index) => traces[index].mode !== 'off'));
  const unused = $derived(traces.findIndex(({ mode }) => mode === 'off'));
  const change = (index: number, part: Partial<TraceSettings>): void => set({ traces: replaced(traces, index, part) });
</script>

{#each inUse as index (index)}
  {@const trace = traces[index]}
  {@const { mode, operands } = trace}
  {@const part = partsOf(trace, (changed) => change(index, changed))}
  <div class="row">
    <b style:color="var(--trace-{index})">T{index + 1}</b>
    <Choice bare label="Trace {index + 1}" {...part('mode')} options={modes} />
    <Button
      aria-label="Export trace {index + 1} as CSV"
      whyNot={mode === 'difference' && 'Export its two traces.'}
      onclick={() => exportTrace(index)}
    >
      <Download />CSV
    </Button>
  </div>
  {#if mode === 'average'}
    <Field label="Averages" {...part('count')} quantity={whole('', 10)} min={2} max={100_000} />
  {:else if mode === 'difference'}
    {#snippet operand(label: string, side: number)}
      {@const onchange = (chosen: number) =>
        change(index, { operands: side ? [operands[0], chosen] : [chosen, operands[1]] })}
      <Choice bare {label} value={operands[side]} options={names} {onchange} />
    {/snippet}
    <div class="row">
      {@render operand('First trace', 0)}
      less
      {@render operand('Second trace', 1)}
    </div>
    <p class="hint">Drawn with 0 dB at mid-height.</p>
  {/if}
{/each}
<Button
  whyNot={unused < 0 && `There can be ${traces.length} traces.`}
  onclick={() => change(unused, { mode: unused === 0 ? 'write' : 'max' })}
>
  Add a trace
</Button>
<Choice
  label="Detector"
  {...setting('detector')}
  options={optionsOf(DETECTORS, { rms: 'RMS', 'min-max': 'Min-max' })}
/>
<Button action={ACTIONS.clear}>Restart holds and averages</Button>
<button title="MHz and dBm with no heading, for tools such as Wireless Workbench" onclick={ACTIONS.exportScan.run}>
  {ACTIONS.exportScan.label}
</button>

<style>
  b {
    width: 22px;
  }
</style>
