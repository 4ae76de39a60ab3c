<!-- One band through the days: its spectrogram, and its occupancy by the hour. -->
<script lang="ts">
  import { minuteTicks } from '../../../src-shared/clock-ticks';
  import { levelRangeOf } from '../../../src-shared/map-colours';
  import {
    describeBusyHour,
    describeUpperBounds,
    formatHour,
    HOURS_IN_DAY,
    type BandHistory,
  } from '../../../src-shared/features/monitor/history';
  import { highHzOf } from '../../../src-shared/features/monitor/summary';
  import { formatFrequency, formatLevel, MINUTE_MS } from '../../../src-shared/units';
  import { Segments } from '../../controls';
  import { run, watchLatest } from '../../link';
  import { formatDay, formatDayAndTime, formatLength } from '../../pages/moments';
  import { MARGIN_PX, type Heat } from '../../plot/heat';
  import HeatPlot from '../../plot/HeatPlot.svelte';
  import { LENGTHS, monitor } from './monitor.svelte';

  const TRACES = [
    ['max', 'Maximum'],
    ['mean', 'Mean'],
  ] as const;
  const TICK_WIDTH_PX = 80;
  let history = $state.raw<BandHistory | null>(null);
  let widthPx = $state(0);

  /** As text, so that the poll's equal answers ask for nothing new. */
  const request = $derived.by(() => {
    const { band, stretch, trace } = monitor;
    const rows = Math.min(2000, widthPx - MARGIN_PX.left - MARGIN_PX.right);
    return band && stretch && rows > 0 ? JSON.stringify([{ band: band.key, ...stretch, trace, rows }, band.toMs]) : '';
  });
  watchLatest(
    () => request,
    async (asked) => (history = asked ? ((await run('readHistory', JSON.parse(asked)[0])) ?? null) : null),
  );

  const levels = $derived(history && levelRangeOf(history.levels));
  const lengthMs = $derived(history ? history.rows * history.rowMs : 0);

  function spectrogramOf({ layout, levels: values, rows, fromMs }: BandHistory): Heat {
    const shareAt = (time: string | null): number => (time === null ? 1 : (Date.parse(time) - fromMs) / lengthMs);
    const marks = (monitor.list?.alarms ?? [])
      .filter(({ band }) => band === layout.name)
      .map(({ id, time, lastSeenTime, clearedTime }): Heat['marks'][number] => ({
        from: Math.min(shareAt(time), typeof monitor.view === 'number' ? 1 : Infinity),
        to: shareAt(lastSeenTime ?? clearedTime),
        colour: id === monitor.alarmId ? 'accent' : 'bad',
      }));
    return {
      values,
      times: rows,
      range: { lowHz: layout.lowHz, highHz: highHzOf(layout) },
      levels: levels ?? { low: 0, high: 1 },
      ticks: minuteTicks(fromMs, fromMs + lengthMs, Math.max(2, widthPx / TICK_WIDTH_PX), 'local', formatDay),
      marks,
    };
  }

  function occupancyOf({ layout: { channelLowHz, channelHz, channels }, byHour, busyHour }: BandHistory): Heat {
    const shareAt = (hour: number): number => hour / HOURS_IN_DAY;
    const busyFrom = new Date(busyHour?.fromMs ?? NaN);
    const busyAt = busyFrom.getHours() + busyFrom.getMinutes() / 60;
    return {
      values: byHour.map((share) => 100 * share),
      times: HOURS_IN_DAY,
      range: { lowHz: channelLowHz, highHz: channelLowHz + channels * channelHz },
      levels: { low: 0, high: 100 },
      ticks: [0, 6, 12, 18, 24].map((hour) => [shareAt(hour), `${hour} h`]),
      marks: busyHour ? [{ from: shareAt(busyAt), to: Math.min(1, shareAt(busyAt + 1)), colour: 'accent' }] : [],
    };
  }

  const formatMinute = (timeMs: number): string => formatDayAndTime(timeMs).slice(0, -3);

  function zoom(from: number, to: number): void {
    const fromMs = (history?.fromMs ?? 0) + from * lengthMs;
    monitor.view = { fromMs, toMs: fromMs + Math.max(5 * MINUTE_MS, (to - from) * lengthMs) };
  }
</script>

<div class="history">
  <section class="column" bind:clientWidth={widthPx}>
    <div class="row head">
      <h3 class="grow clip">{history?.layout.name ?? 'Spectrogram'}</h3>
      <Segments label="Level" bind:value={monitor.trace} options={TRACES} />
      <Segments label="Time shown" bind:value={monitor.view} options={LENGTHS} />
    </div>
    {#if history}
      {@const { fromMs, rowMs, layout } = history}
      <HeatPlot
        label="Spectrogram of days"
        heat={spectrogramOf(history)}
        unit={layout.unit}
        caption="From {formatMinute(fromMs)}, in steps of {formatLength(
          rowMs,
        )}. Drag to zoom. Grey is a gap, and the bars above are alarms."
        describe={(row, hz, level) =>
          `${formatMinute(fromMs + row * rowMs)}, ${formatFrequency(hz, layout.columnHz)}: ${formatLevel(level, 1)} ${layout.unit}`}
        onzoom={zoom}
      />
      {#if history.warnings.length > 0}<p class="note">{history.warnings.join(' ')}</p>{/if}
    {:else}<p class="empty muted">{monitor.band ? '' : 'The first summary comes when the minute ends.'}</p>{/if}
  </section>
  <section class="column">
    <div class="row head">
      <h3 class="grow">Occupancy</h3>
      {#if history}
        <span>Busy hour: <b>{describeBusyHour(history, formatMinute)}</b></span>
      {/if}
    </div>
    {#if history}
      {@const { channelLowHz, channelHz, channels } = history.layout}
      {@const { byHour } = history.upperBounds}
      {@const isBound = (hour: number, hz: number): boolean =>
        byHour[hour * channels + Math.floor((hz - channelLowHz) / channelHz)]}
      <HeatPlot
        label="Occupancy by hour and channel"
        heat={occupancyOf(history)}
        unit="%"
        caption="Channels of {formatFrequency(channelHz)}, by local hour"
        describe={(hour, hz, percent) =>
          `${formatHour(hour)}, ${formatFrequency(hz)}: ${isBound(hour, hz) ? 'at most ' : ''}${formatLevel(percent, 1)}%`}
      />
      {@const bounds = describeUpperBounds(history)}
      {#if bounds}<p class="note">{bounds}</p>{/if}
    {/if}
  </section>
</div>

<style>
  .history {
    display: grid;
    flex: 3 1 0;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) minmax(350px, 28%);
    min-height: 0;
    border-block: 1px solid var(--line);
    background: var(--ground);
  }
  section + section {
    border-left: 1px solid var(--line);
  }
  .head {
    min-height: calc(var(--control) + 8px);
    padding: 0 8px;
  }
  .note {
    padding: 0 8px 4px;
  }
  .empty {
    margin: auto;
  }
</style>
