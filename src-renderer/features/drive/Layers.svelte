<!-- Chooses what the map shows of a drive, and gives its conclusions. -->
<script lang="ts">
  import { CLASS_COLUMNS, type Layer } from '../../../src-shared/features/drive/picture';
  import { cellColumns } from '../../../src-shared/features/drive/server-pictures';
  import { percent } from '../../../src-shared/wording';
  import { Choice, Field, optionsOf, plain } from '../../controls';
  import { engine, run, watchLatest } from '../../link';
  import Sheet from '../../table/Sheet.svelte';
  import { hunt } from '../hunt/hunt.svelte';
  import { drive } from './drive.svelte';

  const { isShown }: { isShown: boolean } = $props();
  const { view } = $derived(drive());
  const { driveThresholds, driveStretchM } = $derived(engine.preferences);
  const asked = $derived(JSON.stringify([isShown, engine.drive, drive().layer, driveThresholds, driveStretchM]));

  watchLatest(
    () => asked,
    async () => {
      const own = drive();
      if (isShown) own.view = (await run('getDriveView', own.layer)) ?? null;
    },
  );
  $effect(() => {
    const own = hunt();
    const classes = view?.classes.map((each) => ({ ...each, name: `${each.name}: ${percent(each.share)}` })) ?? [];
    own.route = isShown && view ? { ...view, classes, isLive: engine.driving !== null } : null;
    return () => (own.route = null);
  });

  const choose = (part: Partial<Layer>): void => void (drive().layer = { ...drive().layer, ...part });
</script>

{#if view}
  {@const { layer, channels, shows, cells, quantity, findings, warnings } = view}
  {@const { lists, levelName } = channels[layer.channel]}
  {@const server = lists === 'serving' ? 'Serving cell' : 'Best server'}
  {#if channels.length > 1}
    <Choice
      label="Of channel"
      value={layer.channel}
      options={channels.map(({ name }, at) => [at, name] as const)}
      onchange={(channel) => choose({ channel, cell: null })}
    />
  {/if}
  {#if shows.length > 1}
    <Choice
      label="Map"
      value={layer.show}
      options={optionsOf(shows, {
        level: levelName,
        rsrqDb: 'RSRQ',
        sinrDb: 'SINR',
        server,
        servers: 'Servers within 6 dB',
      })}
      onchange={(show) => choose({ show })}
    />
  {/if}
  {#if quantity && cells.length > 0}
    <Choice
      label="Of cell"
      value={layer.cell}
      options={[
        [null, server],
        ...cells
          .map(({ cell }) => [cell, cell] as const)
          .toSorted(([a], [b]) => a.localeCompare(b, 'en', { numeric: true })),
      ]}
      onchange={(cell) => choose({ cell })}
    />
  {/if}
  {#if quantity}
    <Field
      label="Covered from"
      value={quantity.threshold}
      quantity={plain(quantity.unit)}
      min={-300}
      max={300}
      note={quantity.threshold === null ? 'These levels have no usual threshold. Give one.' : undefined}
      onchange={(level) => run('setPreferences', { driveThresholds: { ...driveThresholds, [quantity.key]: level } })}
    />
  {/if}
  {#if findings.length + warnings.length > 0}
    <div class="card stack dense" role="group" aria-label="Coverage of the route">
      {#each findings as { lead, rest }, at (at)}<p><b>{lead}</b> {rest}</p>{/each}
      {#each warnings as warning, at (at)}<p class="note">{warning}</p>{/each}
    </div>
  {/if}
  <Sheet title="Distribution" rows={view.classes} columns={CLASS_COLUMNS} remark={view.title} />
  {#if cells.length > 0}
    <Sheet
      title="Cells on the route"
      rows={cells}
      columns={cellColumns(view.unit, lists === 'serving')}
      remark={channels[layer.channel].name}
      classOf={({ cell }) => cell === layer.cell && 'chosen'}
      visitOf={({ cell }) =>
        () =>
          choose({ cell, show: quantity ? layer.show : 'level' })}
    />
  {/if}
{/if}
