<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { CORRECTION_KINDS, isAntenna, type Correction } from '../../src-shared/measure/corrections';
  import { formatBandwidth } from '../../src-shared/units';
  import Choice from '../controls/Choice.svelte';
  import Field from '../controls/Field.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { optionsOf, replaced } from '../controls/options';
  import { plain } from '../controls/quantities';
  import Switch from '../controls/Switch.svelte';
  import { call, engine, set } from '../link/engine.svelte';
  import { chooseAndRead } from '../link/files';

  const NAMES = {
    'antenna-factor': 'Antenna factor, dB/m',
    'antenna-gain': 'Antenna gain, dBi',
    loss: 'Cable loss, dB',
    gain: 'Gain or S21, dB',
  };
  const { offsetDb, corrections } = $derived(engine.settings);
  let kind = $state<Correction['kind']>('antenna-factor');
</script>

<Field
  label="Offset"
  value={offsetDb}
  quantity={plain('dB', 0.5)}
  min={-200}
  max={200}
  onchange={(offsetDb) => set({ offsetDb })}
/>
{#each corrections as table, index (index)}
  <div class="row">
    <Switch
      label={table.name}
      checked={table.enabled}
      onchange={(enabled) => set({ corrections: replaced(corrections, index, { enabled }) })}
    />
    <IconButton
      icon={X}
      label="Remove {table.name}"
      onclick={() => set({ corrections: replaced(corrections, index, null) })}
    />
  </div>
  <p class="hint">
    {NAMES[table.kind]}, {formatBandwidth(table.points[0][0])} to {formatBandwidth(
      table.points[table.points.length - 1][0],
    )}.
    {#if isAntenna(table) && engine.unit !== 'dBµV/m'}It counts only in dBµV/m.{/if}
  </p>
{/each}
<div class="row">
  <Choice
    bare
    label="Kind of table"
    value={kind}
    options={optionsOf(CORRECTION_KINDS, NAMES)}
    onchange={(next) => (kind = next)}
  />
  <button
    aria-label="Add a table"
    title="CSV or Touchstone .s2p"
    onclick={() =>
      chooseAndRead('Correction tables', ['csv', 'txt', 's2p'], (payload) =>
        call('importCorrection', { ...payload, kind }),
      )}
  >
    Add…
  </button>
</div>
