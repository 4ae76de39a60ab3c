<script lang="ts">
  import type { Cell } from '../../../src-shared/features/cells/cell';
  import {
    bandNames,
    cellFacts,
    cellKey,
    cellName,
    channelNames,
  } from '../../../src-shared/features/cells/named-cells';
  import { FLAGS } from '../../../src-shared/flags';
  import { powerUnit } from '../../../src-shared/measure/corrections';
  import { figure, label, words } from '../../../src-shared/table';
  import { formatFrequency, formatLevel } from '../../../src-shared/units';
  import { engine, run, watchLatest } from '../../link';
  import { Picked } from '../../table/picked.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import CellCard from './CellCard.svelte';
  import { namedCells } from './cells.svelte';
  import { clock } from '../../table/table-view.svelte';

  const cells = $derived(namedCells());
  const picked = new Picked(() => cells.toSorted((a, b) => b.timeMs - a.timeMs || b.level - a.level), cellKey);
  const chosen = $derived(picked.row);

  /** By `cellKey`: what turns a stored level into the display unit. */
  let gainsDb = $state.raw<Record<string, number | undefined>>({});
  const levelText = (cell: Cell, level: number): string => {
    const gainDb = gainsDb[cellKey(cell)];
    return formatLevel(gainDb === undefined ? null : level + gainDb, 1);
  };
  const gainOf = async (cell: Cell): Promise<[string, number | undefined]> => [
    cellKey(cell),
    await run('getCellGainDb', { timeMs: cell.timeMs, centerHz: cell.centerHz }),
  ];
  watchLatest(
    () => [cells, engine.settings],
    async () => (gainsDb = Object.fromEntries(await Promise.all(cells.map(gainOf)))),
  );
</script>

{#if chosen}<CellCard cell={chosen} levelText={(level) => levelText(chosen, level)} />{/if}
{#if cells.length > 0}
  <Sheet
    title="Cells"
    rows={cells}
    columns={[
      label<Cell>('Cell', cellName),
      figure<Cell>('Frequency', ({ centerHz }) => formatFrequency(centerHz)),
      label<Cell>('Band', (cell) => bandNames(cell)),
      label<Cell>('Channel', (cell) => channelNames(cell)),
      figure<Cell>('RSRP', (cell) => levelText(cell, cell.level), { unit: powerUnit(engine.unit), largestFirst: true }),
      figure<Cell>('SINR', ({ sinrDb }) => sinrDb.toFixed(0), { unit: 'dB', largestFirst: true }),
      clock<Cell>('Seen', ({ timeMs }) => timeMs),
      words<Cell>('Details', (cell) => [...cell.flags.map((flag) => FLAGS[flag].label), ...cellFacts(cell)].join(', ')),
    ]}
    classOf={(cell) => cell === chosen && 'chosen'}
    visitOf={picked.visitOf}
  />
{/if}
