<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import { gapColumns, READING_COLUMNS, identityColumns } from '../../../src-shared/features/monitor/columns';
  import { FLAGS } from '../../../src-shared/flags';
  import { KIND_LABELS, type MonitorGap, type StoredAlarm } from '../../../src-shared/features/monitor/alarm';
  import { isStaleAlarm } from '../../../src-shared/features/monitor/status';
  import { figure, label, words, type Tone } from '../../../src-shared/table';
  import { MAX_NOTE_CHARS } from '../../../src-shared/timeline';
  import { Choice, IconButton } from '../../controls';
  import { call, isPlaying, mayOpenFile, toggleClip } from '../../link';
  import { formatDayAndTime, formatLength } from '../../pages/moments';
  import { clock, controls, type ScreenColumn } from '../../table/table-view.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import { ui } from '../../ui.svelte';
  import { act, monitor } from './monitor.svelte';

  const FILTERS = [
    ['all', 'All alarms'],
    ['raised', 'Not cleared'],
    ['new', 'Not acknowledged'],
  ] as const;
  let filter = $state<(typeof FILTERS)[number][0]>('all');
  const { from, why } = gapColumns(formatDayAndTime);
  const { alarms, gaps, total } = $derived(monitor.list ?? { alarms: [], gaps: [], total: 0 });
  const sensor = $derived(`${monitor.opened?.name}${alarms.some(({ simulated }) => simulated) ? ' (simulated)' : ''}`);
  const unacknowledged = $derived(alarms.filter(({ acknowledged }) => !acknowledged));
  const raised = $derived(alarms.filter(({ state }) => state === 'raised'));
  const isStale = (alarm: StoredAlarm): boolean =>
    isStaleAlarm(alarm, monitor.opened?.isRunning ? (monitor.opened.status?.bands ?? []) : null);
  const unknown = $derived(raised.filter(isStale).length);
  const counts = $derived(
    `${raised.length - unknown} raised, ${unknown > 0 ? `${unknown} unknown, ` : ''}${total} in all`,
  );
  const listed = $derived({ all: alarms, raised, new: unacknowledged }[filter]);
  const between = (from: string, to: string): string => formatLength(Date.parse(to) - Date.parse(from));
  const dayAndTime = <Row,>(heading: string, timeOf: (row: Row) => string): ScreenColumn<Row> => ({
    ...clock(heading, (row) => Date.parse(timeOf(row))),
    field: (row) => formatDayAndTime(timeOf(row)),
  });
  function lengthOf(alarm: StoredAlarm): string {
    const { time, lastSeenTime, clearedTime } = alarm;
    if (clearedTime) return between(time, lastSeenTime ?? clearedTime);
    return isStale(alarm) ? 'Unknown' : 'Raised';
  }
  const toneOf = (alarm: StoredAlarm): Tone => (isStale(alarm) ? 'warn' : 'bad');
  const lastedMs = ({ time, lastSeenTime, clearedTime }: StoredAlarm): number =>
    (clearedTime ? Date.parse(lastSeenTime ?? clearedTime) : Date.now()) - Date.parse(time);
  const remarksOf = ({ kind, text, flags }: StoredAlarm): string =>
    [text, ...(kind === 'overload' ? [] : flags.map((flag) => FLAGS[flag].label))].filter(Boolean).join(' · ');

  function select({ id, band }: StoredAlarm): void {
    monitor.alarmId = id;
    if (monitor.band?.layout.name === band) return;
    monitor.bandKey = monitor.opened?.bands.find(({ layout }) => layout.name === band)?.key ?? monitor.bandKey;
  }

  async function replay({ id }: StoredAlarm, kind: 'spectra' | 'iq'): Promise<void> {
    if ((await mayOpenFile()) && (await act(call('replayAlarm', { id, kind })))) ui.job = 'Spectrum';
  }
</script>

<Sheet
  title="Alarms"
  rows={listed}
  columns={[
    { ...dayAndTime<StoredAlarm>('Raised', ({ time }) => time), largestFirst: true },
    figure('Lasted', lengthOf, {
      tone: (alarm) => (alarm.clearedTime ? undefined : toneOf(alarm)),
      sortKey: lastedMs,
      largestFirst: true,
    }),
    label<StoredAlarm>('What', ({ kind }) => KIND_LABELS[kind]),
    words('Band', ({ band }) => band),
    ...READING_COLUMNS,
    ...identityColumns(alarms),
    controls('Actions', actions),
    { ...words<StoredAlarm>('Note', ({ note }) => note), edit: note },
    words<StoredAlarm>('Remarks', remarksOf),
  ]}
  keyOf={({ id }) => id}
  classOf={({ id, acknowledged }) => (id === monitor.alarmId ? 'chosen' : acknowledged && 'muted')}
  visitTip="Mark it on the spectrogram"
  visitOf={(alarm: StoredAlarm) => () => select(alarm)}
  remark={`${sensor}: ${counts}${total > alarms.length ? `. The latest ${alarms.length} are listed.` : ''}`}
>
  {#snippet tools()}
    <span><Choice bare label="List" bind:value={filter} options={FILTERS} /></span>
    <button
      disabled={unacknowledged.length === 0}
      onclick={() => act(call('noteAlarms', { ids: unacknowledged.map(({ id }) => id), acknowledged: true }))}
    >
      <Check />Acknowledge all
    </button>
  {/snippet}
</Sheet>
<Sheet
  title="Gaps"
  rows={gaps}
  remark={`Times that ${sensor} did not watch`}
  columns={[
    dayAndTime<MonitorGap>(from.heading, (gap) => gap.from),
    figure<MonitorGap>('Lasted', (gap) => between(gap.from, gap.to), {
      sortKey: (gap) => Date.parse(gap.to) - Date.parse(gap.from),
      largestFirst: true,
    }),
    why,
  ]}
/>

{#snippet note({ id, note }: StoredAlarm)}
  <input
    aria-label="Note"
    placeholder="Add a note"
    maxlength={MAX_NOTE_CHARS}
    value={note}
    onchange={({ currentTarget }) => act(call('noteAlarms', { ids: [id], note: currentTarget.value }))}
  />
{/snippet}

{#snippet actions(alarm: StoredAlarm)}
  {@const { id, acknowledged, evidence } = alarm}
  <span class="row actions">
    {#if evidence.audio}
      <button title="Play or stop its clip" onclick={() => toggleClip(id, () => call('getAlarmClip', { id }))}>
        {#if isPlaying(id)}<Square />{:else}<Play />{/if}Audio
      </button>
    {/if}
    {#if evidence.iq}<button title="Replay its IQ" onclick={() => replay(alarm, 'iq')}><Play />IQ</button>{/if}
    {#if evidence.spectra}<button onclick={() => replay(alarm, 'spectra')}><Play />Replay</button>{/if}
    <IconButton
      framed
      icon={Check}
      label="Acknowledge"
      pressed={acknowledged}
      onclick={() => act(call('noteAlarms', { ids: [id], acknowledged: !acknowledged }))}
    />
  </span>
{/snippet}

<style>
  input {
    width: 15vw;
  }
  .actions {
    flex-wrap: nowrap;
    justify-content: end;
  }
</style>
