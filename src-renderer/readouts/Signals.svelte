<script lang="ts">
  import type { SignalFindings, SignalRow } from '../../src-shared/contract/state';
  import { formatPosition } from '../../src-shared/position';
  import { centerOf, rangeAround, widthOf, type FrequencyRange } from '../../src-shared/spectrum';
  import { formatClock } from '../../src-shared/timeline';
  import { formatFrequency } from '../../src-shared/units';
  import Cells from '../cells/Cells.svelte';
  import RowCells from '../cells/RowCells.svelte';
  import Field from '../controls/Field.svelte';
  import { formatLevel, frequency, plain, span } from '../controls/quantities';
  import Section from '../controls/Section.svelte';
  import { call, engine, latestOnly, run, set } from '../link/engine.svelte';
  import { chooseAndRead } from '../link/files';
  import { zoomTo } from '../plot/gestures';
  import { ui } from '../ui.svelte';
  import BaselineChanges from './BaselineChanges.svelte';
  import OccupancyChart from './OccupancyChart.svelte';

  const MAX_SHOWN = 150;
  const ORDERS = {
    Centre: (signal: SignalRow) => centerOf(signal),
    Width: (signal: SignalRow) => -widthOf(signal),
    Peak: (signal: SignalRow) => -signal.peakLevel,
    Busy: (signal: SignalRow) => -Math.round(20 * signal.occupancy),
  };
  let order = $state<keyof typeof ORDERS>('Busy');
  let findings = $state.raw<SignalFindings | null>(null);
  const { settings, survey } = $derived(engine);
  const version = $derived(survey.version);
  const changed = (signal: SignalRow): number => Number(signal.change !== null && signal.change !== 'same');
  const signals = $derived(
    (findings?.signals ?? []).toSorted((a, b) => changed(b) - changed(a) || ORDERS[order](a) - ORDERS[order](b)),
  );
  const fetchLatest = latestOnly();

  $effect(() => {
    void version;
    fetchLatest(async () => (findings = await call('getSignals', {}).catch(() => null)));
  });

  /** A signal's edges move a little as the survey grows, so its mark need only share most of its range. */
  const isMarkOf = (range: FrequencyRange, signal: SignalRow): boolean =>
    Math.min(range.highHz, signal.highHz) - Math.max(range.lowHz, signal.lowHz) >
    0.4 * Math.max(widthOf(range), widthOf(signal));

  function mark(signal: SignalRow, marked: boolean): void {
    const others = ui.marked.filter((range) => !isMarkOf(range, signal));
    ui.marked = marked ? [...others, { lowHz: signal.lowHz, highHz: signal.highHz }] : others;
    void run('markSignals', { marked: ui.marked });
  }

  const centreText = (range: FrequencyRange): string => formatFrequency(centerOf(range), widthOf(range) / 10);

  /** Goes to its frequency, and to the moment and so the place where it was strongest. */
  async function visit(signal: SignalRow): Promise<void> {
    const channel = rangeAround(Math.round(centerOf(signal)), Number((1.5 * widthOf(signal)).toPrecision(2)));
    await run('set', { channel });
    if (signal.change !== 'gone') {
      await run('playback', { playing: false });
      await run('seek', { timeMs: signal.strongestMs });
    }
    await run('placeMarker', { marker: ui.marker, frequencyHz: centerOf(signal), reachHz: widthOf(signal) / 2 });
    zoomTo(centerOf(signal) - 15 * widthOf(signal), 30 * widthOf(signal));
    if (signal.strongestAt) ui.showPlace?.(signal.strongestAt);
  }
</script>

<div class="row">
  <button
    class="grow"
    title="A saved trace or an earlier recording"
    onclick={() => chooseAndRead('Choose a baseline', [], (payload) => call('setBaseline', payload))}
  >
    <span class="clip">{survey.baseline ? `Against ${survey.baseline}` : 'Compare with a baseline…'}</span>
  </button>
  {#if survey.baseline}<button onclick={() => run('setBaseline', {})}>Remove</button>{/if}
</div>
{#if survey.baseline && findings?.comparison}<BaselineChanges comparison={findings.comparison} />{/if}
<Cells />
<Section title="Detection and occupancy">
  {#if findings?.occupancy}<OccupancyChart occupancy={findings.occupancy} />{/if}
  <Field
    label="Channels"
    value={settings.occupancyChannelHz}
    applied={findings?.occupancy?.channelHz}
    quantity={span}
    min={1}
    max={3e10}
    onchange={(hz) => set({ occupancyChannelHz: hz })}
    onclear={() => set({ occupancyChannelHz: null })}
  />
  <Field
    label="One centred on"
    value={settings.occupancyCenterHz}
    quantity={frequency()}
    min={0}
    max={3e10}
    blank="0 Hz"
    onchange={(hz) => set({ occupancyCenterHz: hz })}
    onclear={() => set({ occupancyCenterHz: null })}
  />
  <Field
    label="Over the floor"
    value={settings.detectOverFloorDb}
    quantity={plain('dB')}
    min={1}
    max={100}
    disabled={settings.detectLevel !== null && 'A fixed level is set.'}
    onchange={(db) => set({ detectOverFloorDb: db })}
  />
  <Field
    label="Fixed level"
    value={settings.detectLevel}
    quantity={plain(engine.unit)}
    min={-250}
    max={250}
    blank="Off"
    onchange={(detectLevel) => set({ detectLevel })}
    onclear={() => set({ detectLevel: null })}
  />
</Section>
<table aria-label="Signals">
  <thead>
    <tr>
      {#each Object.keys(ORDERS) as (keyof typeof ORDERS)[] as name (name)}
        <th>
          <button class="quiet" aria-pressed={order === name} onclick={() => (order = name)}>
            {name === 'Peak' ? (findings?.unit ?? name) : name}
          </button>
        </th>
      {/each}
    </tr>
  </thead>
  {#each signals.slice(0, MAX_SHOWN) as signal (signal.id)}
    <tbody>
      <tr>
        <td>
          <input
            type="checkbox"
            aria-label="Mark for the report"
            title="Mark for the report"
            checked={ui.marked.some((range) => isMarkOf(range, signal))}
            onchange={(event) => mark(signal, event.currentTarget.checked)}
          />
          <button class="quiet visit" onclick={() => visit(signal)}>
            {centreText(signal)}
          </button>
        </td>
        <td>{formatFrequency(Number(widthOf(signal).toPrecision(2)))}</td>
        <td>{formatLevel(signal.peakLevel, 1)}</td>
        <td>{signal.occupancy > 0 && signal.occupancy < 0.005 ? '<1' : Math.round(100 * signal.occupancy)}%</td>
      </tr>
      <tr class="hint">
        <td colspan="4" title="First and last seen, and where it was strongest">
          {#if signal.kind !== 'hopper'}<RowCells range={signal} />{/if}
          {#if changed(signal)}<b class="badge warn">{signal.change}</b>{/if}
          <span class="kind">{signal.kind}</span>
          {formatClock(signal.firstMs)}–{formatClock(signal.lastMs)}{signal.strongestAt
            ? `, ${formatPosition(signal.strongestAt)}`
            : ''}
        </td>
      </tr>
      {#if signal.kind === 'hopper'}
        <tr class="hint">
          <td colspan="4">
            <details>
              <summary>
                {signal.channels.length} channels, each {formatFrequency(
                  Number(widthOf(signal.channels[0]).toPrecision(2)),
                )} wide
              </summary>
              <ul>
                {#each signal.channels as channel, index (index)}<li>{centreText(channel)}</li>{/each}
              </ul>
            </details>
          </td>
        </tr>
      {/if}
    </tbody>
  {/each}
</table>
{#if signals.length > MAX_SHOWN}<p class="hint">The first {MAX_SHOWN} of {signals.length} signals.</p>{/if}
{#if signals.length === 0}<p class="hint">Nothing stands out of the noise yet.</p>{/if}

<style>
  tbody {
    position: relative;
  }
  /* The whole row is the button's target. */
  .visit::after {
    position: absolute;
    inset: 0;
    content: '';
  }
  /* These lie over that target. */
  input,
  details {
    position: relative;
    z-index: 1;
  }
  input {
    display: inline-grid;
    width: 13px;
    height: 13px;
    margin: 0 2px 0 0;
    padding: 0;
    border: 1px solid var(--muted);
    border-radius: 3px;
    vertical-align: -2px;
    appearance: none;
    cursor: pointer;
  }
  input:checked {
    border-color: var(--accent);
    background: var(--accent);
    box-shadow: inset 0 0 0 2px var(--panel);
  }
  .kind {
    color: var(--text);
  }
  summary {
    cursor: pointer;
  }
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(76px, 1fr));
    margin: 2px 0 0;
    padding: 0;
    list-style: none;
  }
  tbody:hover {
    background: var(--hover);
  }
  tr.hint {
    border: 0;
    font-size: 10.5px;
  }
  tr.hint td {
    padding-top: 0;
    white-space: normal;
  }
</style>
