<script lang="ts">
  import type { Cell } from '../../../src-shared/features/cells/cell';
  import {
    bandNames,
    cellFacts,
    cellKey,
    cellName,
    channelNames,
  } from '../../../src-shared/features/cells/named-cells';
  import { powerUnit } from '../../../src-shared/measure/corrections';
  import { formatClock } from '../../../src-shared/timeline';
  import { formatFrequency } from '../../../src-shared/units';
  import { CrossButton } from '../../controls';
  import { engine, run } from '../../link';
  import FlagBadges from '../../readouts/FlagBadges.svelte';
  import { mayDelete } from '../../ui.svelte';

  const { cell, levelText }: { cell: Cell; levelText(level: number): string } = $props();

  const lock = $derived(engine.gateLock?.cell === cellKey(cell) ? engine.gateLock : null);
  const measured = $derived([
    `SINR ${cell.sinrDb.toFixed(0)} dB`,
    cell.offsetHz !== null && `offset ${formatFrequency(10 * Math.round(cell.offsetHz / 10) + 0)}`,
    cell.frameNumber !== null && `frame ${cell.frameNumber}`,
    `at ${formatClock(cell.timeMs)}`,
  ]);
  const phrase = (parts: unknown[]): string => parts.filter(Boolean).join(', ');
</script>

<div class="card dense" role="group" aria-label={cellName(cell)}>
  <div class="row">
    <b class="grow">{cellName(cell)}</b>
    <span
      title="The power of one resource element of its {cell.kind === 'lte' ? 'reference signal' : 'strongest beam'}"
    >
      <span class="muted">RSRP</span>
      {levelText(cell.level)}
      {powerUnit(engine.unit)}
    </span>
    <CrossButton
      label="Delete {cellName(cell)}"
      onclick={async () => (await mayDelete(cellName(cell))) && run('deleteCell', { cell: cellKey(cell) })}
    />
  </div>
  <p>
    {phrase([
      `${cell.kind === 'nr' ? 'SSB at ' : ''}${formatFrequency(cell.centerHz)}`,
      bandNames(cell),
      channelNames(cell),
    ])}
  </p>
  <p>{phrase(cellFacts(cell))}</p>
  {#if cell.beams.length > 0}
    <p>Beams {phrase(cell.beams.map(({ index, level }) => `${index}: ${levelText(level)}`))}</p>
  {/if}
  <p class="muted">{phrase(measured)}</p>
  <FlagBadges flags={cell.flags} />
  {#if cell.duplex === 'TDD'}
    <button
      aria-pressed={lock !== null}
      title="Show the spectrum of this cell's uplink time alone, and follow its frames"
      onclick={() => run('lockGate', { cell: lock ? null : cellKey(cell) })}
    >
      {lock ? 'Unlock the gate' : `Lock the gate to ${cellName(cell)}`}
    </button>
    {#if lock?.isLost}<p class="note">The cell is not heard, so the gate may be drifting.</p>{/if}
  {/if}
</div>

<style>
  button {
    width: 100%;
    margin-top: 4px;
  }
</style>
