<script lang="ts">
  import {
    campaignFacts,
    channelColumns,
    hasUpperBounds,
    SHARE_COLUMNS,
  } from '../../../src-shared/features/channels/columns';
  import {
    CAMPAIGN_EXTENSION,
    type MeasuredChannel,
    type QuarterShare,
  } from '../../../src-shared/features/channels/results';
  import { AT_MOST_SIGN } from '../../../src-shared/features/signals/channel-shares';
  import { formatClock } from '../../../src-shared/timeline';
  import { Button } from '../../controls';
  import { call, chooseAndRead, chooseAndWrite, engine, run } from '../../link';
  import Bars from '../../plot/Bars.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import { clock, type ScreenColumn } from '../../table/table-view.svelte';
  import { ask } from '../../ui.svelte';
  import ThresholdFields from '../signals/ThresholdFields.svelte';
  import { measured, partRead, remarksOf } from './measured.svelte';
  import PlanChoice from './PlanChoice.svelte';
  import { isTuned } from './plan.svelte';

  const found = $derived(measured().found);
  const rows = $derived(found?.channels ?? []);
  const tuned = $derived(found?.quarters ? rows.find(isTuned) : undefined);
  const quarters = $derived(found?.band.quarters ?? []);
  const remark = $derived(partRead() || (found && remarksOf(found)));
  const hasNone = $derived(!found?.observations && 'Nothing has been counted yet.');

  const columns = $derived.by((): ScreenColumn<MeasuredChannel>[] => {
    const { name, centre, max, busyShare, note } = channelColumns(found?.unit);
    const hour = [clock<MeasuredChannel>('Busy hour from', ({ busyHour }) => busyHour?.fromMs ?? null), busyShare];
    return [
      name,
      centre,
      ...SHARE_COLUMNS,
      ...(found?.band.busyHour ? hour : []),
      max,
      ...(rows.some(({ reason }) => reason) ? [note] : []),
    ];
  });
  const quarterColumns = $derived.by((): ScreenColumn<QuarterShare>[] => {
    const own = tuned ? found?.quarters : null;
    const ofTuned = SHARE_COLUMNS.slice(0, own ? 2 : 0).map((column, at) => ({
      ...column,
      heading: at === 0 ? `Channel ${tuned?.name}` : 'Its interval',
      field: (_: QuarterShare, index: number) => (own ? column.field(own[index], index) : null),
      sortKey: undefined,
    }));
    const [share, ...others] = SHARE_COLUMNS;
    return [clock<QuarterShare>('From', ({ fromMs }) => fromMs), { ...share, heading: 'Band' }, ...others, ...ofTuned];
  });

  async function restart(): Promise<void> {
    const text = 'The occupancy so far and the table of signals will be cleared.';
    if (await ask({ title: 'Start counting again?', text, yes: 'Start again' })) await run('restartCampaign', {});
  }
</script>

<PlanChoice />
<ThresholdFields />
<div class="row even">
  <Button whyNot={engine.source?.can.live ? hasNone : 'A file is always counted whole.'} onclick={restart}>
    Start again
  </Button>
  <Button
    whyNot={hasNone}
    title="Each channel by 15 minutes, as CSV"
    onclick={() =>
      chooseAndWrite('Export the occupancy', 'occupancy', ['csv'], (file) => call('exportOccupancy', { file }))}
  >
    Export occupancy…
  </Button>
</div>
{#if engine.source?.can.live}
  <Button
    whyNot={hasNone}
    title="Counts a campaign from before a restart together with this one"
    onclick={() =>
      chooseAndRead('Saved campaigns', [CAMPAIGN_EXTENSION], ({ file }) => call('resumeCampaign', { file }))}
  >
    Go on from a saved one…
  </Button>
{/if}
{#if found}
  {#if partRead()}<p class="warn">{partRead()}</p>{/if}
  <dl aria-label="Campaign">
    {#each campaignFacts(found, formatClock) as [name, value] (name)}
      {#if value}<dt class="muted">{name}</dt>
        <dd>{value}</dd>{/if}
    {/each}
  </dl>
  {#if quarters.length > 1}
    {@const shown = (tuned && found.quarters) || quarters}
    {@const upperBounds = shown.map(({ isUpperBound }) => isUpperBound)}
    <p class="hint">
      {tuned ? `Channel ${tuned.name}` : 'The band'}, by 15 minutes{upperBounds.includes(true)
        ? '. A faint bar is at most that high.'
        : ''}
    </p>
    <Bars
      label="Occupancy by 15 minutes"
      values={shown.map(({ occupancy }) => occupancy)}
      {upperBounds}
      nameOf={(index) => formatClock(quarters[index].fromMs).slice(0, 5)}
    />
  {/if}
  {#if hasUpperBounds(found)}<p class="hint">{AT_MOST_SIGN}</p>{/if}
  {#each found.warnings as warning (warning)}<p class="hint">{warning}</p>{/each}
{/if}
<Sheet
  title="Occupancy"
  {rows}
  {columns}
  sortedBy="Occupancy"
  classOf={(row) => isTuned(row) && 'chosen'}
  visitOf={(row) => () => run('tuneChannel', { index: rows.indexOf(row) })}
  {remark}
  empty="Choose a plan."
/>
<Sheet title="By 15 minutes" rows={quarters} columns={quarterColumns} {remark} empty="Nothing has been counted yet." />
