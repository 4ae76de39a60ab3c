<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { channelColumns, SHARE_COLUMNS } from '../../../src-shared/features/channels/columns';
  import type { MeasuredChannel } from '../../../src-shared/features/channels/results';
  import { formatFrequency } from '../../../src-shared/units';
  import {
    Button,
    duration,
    Field,
    IconButton,
    optionsOf,
    preference,
    Section,
    Segments,
    setting,
    Switch,
  } from '../../controls';
  import { engine, run } from '../../link';
  import Bars from '../../plot/Bars.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import { clock, controls, type ScreenColumn } from '../../table/table-view.svelte';
  import { measured, partRead, remarksOf } from './measured.svelte';
  import Memories from './Memories.svelte';
  import OwnPlans from './OwnPlans.svelte';
  import PlanChoice from './PlanChoice.svelte';
  import { isTuned, planChannels } from './plan.svelte';

  const BARS = { Power: 'latestLevel', Maximum: 'maxLevel', Busy: 'occupancy' } as const;
  let shown = $state<keyof typeof BARS>('Power');
  let typed = $state('');

  const found = $derived(measured().found);
  const rows = $derived(found?.channels ?? []);
  const tuned = $derived(planChannels().find(isTuned) ?? engine.preferences.memories.find(isTuned));
  const hasPlan = $derived(engine.settings.channelPlan !== null);
  const locked = $derived(new Set(engine.preferences.lockedOutHz));
  const whyNoScan = $derived(hasPlan ? !engine.source?.can.live && 'A scan needs a receiver.' : 'Choose a plan.');
  const notHeld = $derived(!engine.scan?.held && 'No channel is held.');

  const levelEnds = $derived.by((): [number, number] => {
    const levels = rows.flatMap(({ level, maxLevel }) =>
      level === null || maxLevel === null ? [] : [level, maxLevel],
    );
    if (levels.length === 0) return [-100, 0];
    return [10 * Math.floor(Math.min(...levels) / 10 - 0.5), 10 * Math.ceil(Math.max(...levels) / 10)];
  });
  const columns = $derived.by((): ScreenColumn<MeasuredChannel>[] => {
    const { name, centre, width, latest, mean, max, note } = channelColumns(found?.unit);
    return [
      name,
      centre,
      width,
      { ...latest, tone: ({ isActive }) => (isActive ? 'good' : undefined) },
      mean,
      max,
      SHARE_COLUMNS[0],
      clock('Last active', ({ lastActiveMs }) => lastActiveMs),
      ...(engine.source?.can.live ? [controls('Lock out', lock, 'label')] : []),
      ...(rows.some(({ reason }) => reason) ? [note] : []),
    ];
  });

  function tune(event: SubmitEvent): void {
    event.preventDefault();
    if (typed.trim()) void run('tuneChannel', { name: typed });
    typed = '';
  }
</script>

<PlanChoice />
<form class="labelled" onsubmit={tune}>
  <label for="channel-name">Channel</label>
  <div class="row">
    <input
      id="channel-name"
      class="grow"
      placeholder={tuned?.name ?? 'Name'}
      maxlength="100"
      autocomplete="off"
      bind:value={typed}
    />
    <IconButton
      icon={ChevronLeft}
      label="Previous channel"
      disabled={!hasPlan}
      framed
      onclick={() => run('tuneChannel', { step: -1 })}
    />
    <IconButton
      icon={ChevronRight}
      label="Next channel"
      disabled={!hasPlan}
      framed
      onclick={() => run('tuneChannel', { step: 1 })}
    />
  </div>
</form>
<div class="row even">
  <Button
    whyNot={whyNoScan}
    aria-pressed={engine.scan !== null}
    onclick={() =>
      run('scanChannels', { action: engine.scan ? 'stop' : 'start', isHeard: engine.preferences.scanIsHeard })}
  >
    Scan
  </Button>
  <Button whyNot={notHeld} onclick={() => run('scanChannels', { action: 'skip' })}>Skip</Button>
  <Button whyNot={notHeld} onclick={() => run('scanChannels', { action: 'lock-out' })}>Lock out</Button>
</div>
<p class="clip" class:good={engine.scan?.held} aria-label="Tuned channel" role="status">
  {#if engine.scan && !engine.scan.held}Scanning…
  {:else if tuned}{engine.scan ? 'Holding' : 'On'} <b>{tuned.name}</b> at {formatFrequency(tuned.centerHz)}
  {:else}<span class="muted">No channel is tuned.</span>{/if}
</p>
{#if found}
  <Segments label="Bars" bind:value={shown} options={optionsOf(Object.keys(BARS) as (keyof typeof BARS)[])} />
  <Bars
    label="{shown} by channel"
    values={rows.map((row) => row[BARS[shown]])}
    levelEnds={shown === 'Busy' ? undefined : levelEnds}
    nameOf={(index) => rows[index].name}
    marked={rows.findIndex(isTuned)}
    onpick={(index) => run('tuneChannel', { index })}
  />
{/if}
<Section title="Memories"><Memories /></Section>
<Section title="Your own plans"><OwnPlans /></Section>
<Section title="More for channels">
  <Switch label="Snap markers to channels" {...setting('snapsToChannels')} />
  <Switch label="Play what a scan holds" {...preference('scanIsHeard')} />
  <Field label="Scan's hold" {...preference('scanHoldS')} quantity={duration} />
  <Button
    whyNot={!hasPlan ? 'Choose a plan.' : !engine.source?.can.live && 'This needs a receiver.'}
    onclick={() => run('choosePlan', { id: engine.settings.channelPlan?.id ?? null })}
  >
    Sweep the whole plan
  </Button>
  {#if locked.size > 0}<button onclick={() => run('setPreferences', { lockedOutHz: [] })}>
      Unlock all {locked.size}
    </button>{/if}
  {#if engine.settings.channelPlan?.source}<p class="hint">{engine.settings.channelPlan.source}</p>{/if}
</Section>
<Sheet
  title="Channels"
  {rows}
  {columns}
  sortedBy="Centre"
  classOf={(row) => (isTuned(row) ? 'chosen' : locked.has(row.centerHz) && 'muted')}
  visitOf={(row) => () => run('tuneChannel', { index: rows.indexOf(row) })}
  remark={partRead() || (found && remarksOf(found))}
  empty="Choose a plan."
/>

{#snippet lock({ name, centerHz }: MeasuredChannel)}
  <input
    type="checkbox"
    aria-label="Lock out {name}"
    checked={locked.has(centerHz)}
    onchange={(event) => run('lockOut', { centerHz, isLocked: event.currentTarget.checked })}
  />
{/snippet}
