<script lang="ts">
  import { spanOf } from '../../../src-shared/contract/settings';
  import { AT_MOST_SIGN } from '../../../src-shared/features/signals/channel-shares';
  import { signalColumns } from '../../../src-shared/features/signals/columns';
  import type { SignalFindings, SignalRow } from '../../../src-shared/features/signals/contract';
  import {
    centerOf,
    clippedTo,
    rangeAround,
    sharedShare,
    widthOf,
    type FrequencyRange,
  } from '../../../src-shared/spectrum';
  import { label } from '../../../src-shared/table';
  import { formatCenter, formatWidth } from '../../../src-shared/wording';
  import { FEATURES } from '../../layout/features';
  import Slot from '../../layout/Slot.svelte';
  import { call, engine, placeMarker, run, watchLatest } from '../../link';
  import { zoomAround } from '../../plot/zoom.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import { clock, controls, type ScreenColumn } from '../../table/table-view.svelte';
  import { ui } from '../../ui.svelte';

  let { findings = $bindable(null) }: { findings?: SignalFindings | null } = $props();

  const version = $derived(engine.survey.version);
  const span = $derived(spanOf(engine.settings));
  const rows = $derived(findings?.signals ?? []);
  const isOutside = (signal: SignalRow): boolean => !(widthOf(clippedTo(signal, span)) > 0);
  const outside = $derived(rows.filter(isOutside).length);
  const remark = $derived(
    [
      outside > 0 && `Signals outside the span come last: ${outside}.`,
      rows.some(({ isUpperBound }) => isUpperBound) && AT_MOST_SIGN,
    ]
      .filter(Boolean)
      .join(' '),
  );
  const namesOf = (signal: SignalRow): string | null =>
    (signal.kind !== 'hopper' && FEATURES.flatMap((each) => each.namesOf?.(signal) ?? []).join(', ')) || null;
  const channelsOf = ({ kind, channels }: SignalRow): string | null =>
    kind === 'hopper' ? `Each ${formatWidth(channels[0])} wide: ${channels.map(formatCenter).join(', ')}` : null;

  const columns = $derived.by((): ScreenColumn<SignalRow>[] => {
    const { centre, width, peak, busy, kind, first, last, place, ...others } = signalColumns(findings?.unit);
    const isFilled = (column: typeof place): boolean => rows.some((row, index) => column.field(row, index));
    return [
      centre,
      width,
      peak,
      busy,
      { ...kind, tip: channelsOf },
      { ...label<SignalRow>('Name', namesOf, { tone: () => 'good' }), show: unnamed },
      controls('Report', checkbox, 'label'),
      ...Object.values<typeof place>(others).filter(isFilled),
      ...(outside > 0 ? [label<SignalRow>('In the span', (row) => (isOutside(row) ? 'no' : 'yes'))] : []),
      clock(first.heading, ({ firstMs }) => firstMs),
      clock(last.heading, ({ lastMs }) => lastMs),
      ...[place].filter(isFilled),
    ];
  });

  watchLatest(
    () => version,
    async () => (findings = await call('getSignals', {}).catch(() => null)),
  );

  /** A signal's edges move a little as the survey grows, so its mark need only share most of its range. */
  const isMarkOf = (range: FrequencyRange, signal: SignalRow): boolean => sharedShare(range, signal) > 0.4;

  function mark(signal: SignalRow, marked: boolean): void {
    const others = ui.marked.filter((range) => !isMarkOf(range, signal));
    ui.marked = marked ? [...others, { lowHz: signal.lowHz, highHz: signal.highHz }] : others;
    void run('markSignals', { marked: ui.marked });
  }

  /** Goes to a signal's frequency, and to the moment and the place of its strongest reading. */
  async function visit(signal: SignalRow): Promise<void> {
    const channel = rangeAround(Math.round(centerOf(signal)), Number((1.5 * widthOf(signal)).toPrecision(2)));
    await run('set', { channel });
    await run('playback', { playing: false });
    await run('seek', { timeMs: signal.strongestMs });
    await placeMarker(centerOf(signal), widthOf(signal) / 2);
    zoomAround(centerOf(signal), 30 * widthOf(signal));
    if (signal.strongestAt) ui.showPlace?.(signal.strongestAt);
  }
</script>

<Sheet
  title="Signals"
  {rows}
  {columns}
  sortedBy="On air"
  keyOf={({ id }) => id}
  rankOf={(signal) => Number(isOutside(signal))}
  classOf={(signal) => isOutside(signal) && 'muted'}
  visitOf={(signal) => () => visit(signal)}
  {remark}
  empty="Nothing stands out of the noise yet. A signal that fills the span looks like noise: widen the span."
/>

{#snippet unnamed(signal: SignalRow)}
  {#if signal.kind !== 'hopper' && !namesOf(signal)}<Slot name="signalRow" props={{ range: signal }} />{/if}
{/snippet}

{#snippet checkbox(signal: SignalRow)}
  <input
    type="checkbox"
    aria-label="Mark for the report"
    title="Mark for the report"
    checked={ui.marked.some((range) => isMarkOf(range, signal))}
    onchange={(event) => mark(signal, event.currentTarget.checked)}
  />
{/snippet}
