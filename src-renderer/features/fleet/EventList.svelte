<script lang="ts">
  import {
    formatAlarmFrequency,
    formatAlarmLevel,
    formatStation,
    KIND_LABELS,
    type Alarm,
  } from '../../../src-shared/features/monitor/alarm';
  import type { FleetEvent } from '../../../src-shared/features/fleet/fleet';
  import { formatDayAndTime } from '../../pages/moments';
  import { fleet } from './fleet.svelte';

  const PAGE_ROWS = 40;
  const MAX_RANKED = 20;
  const STATES = {
    raised: { label: 'Raised', colour: 'bad', title: undefined },
    unknown: { label: 'Unknown', colour: 'warn', title: 'It was raised when its sensors last watched it.' },
    cleared: { label: 'Cleared', colour: 'muted', title: undefined },
  };
  let rows = $state(PAGE_ROWS);

  const whatOf = ({ frequencyHz, text, kind, band }: Alarm): string =>
    [frequencyHz === null ? text : KIND_LABELS[kind], band].filter(Boolean).join(', ');

  function choose({ key, strongest }: FleetEvent): void {
    fleet.eventKey = fleet.eventKey === key ? null : key;
    if (fleet.eventKey) fleet.sensorName = strongest.sensor;
  }
</script>

<ul class="scrolling" aria-label="Events">
  {#each fleet.events.slice(0, rows) as event (event.key)}
    {@const { strongest, sensors, names } = event}
    {@const { label, colour, title } = STATES[event.state]}
    {@const isChosen = event.key === fleet.eventKey}
    <li>
      <button class="quiet" aria-expanded={isChosen} onclick={() => choose(event)}>
        <b class={colour} {title}>{label}</b>
        <b class="clip">{formatAlarmFrequency(strongest) || KIND_LABELS[strongest.kind]}</b>
        <b>{formatAlarmLevel(strongest)}</b>
        <span class="hint">{formatDayAndTime(event.time)}</span>
        <span class="hint clip">{whatOf(strongest)}</span>
        <span class="hint clip">{strongest.sensor}{sensors.length > 1 ? ` and ${sensors.length - 1} more` : ''}</span>
        {#if names.length > 0}<span class="names clip">{names.join(' or ')}</span>{/if}
      </button>
      {#if isChosen}
        <ol aria-label="Sensors by level">
          {#each sensors.slice(0, MAX_RANKED) as heard (heard.sensor)}
            <li>
              <span class="row">
                <span class="grow clip">{heard.sensor}</span>
                <span class="muted">{heard.state}</span>{formatAlarmLevel(heard)}
              </span>
            </li>
          {/each}
        </ol>
        {#if formatStation(strongest)}<p class="hint">{formatStation(strongest)}</p>{/if}
        {#if strongest.text}<p class="hint">{strongest.text}</p>{/if}
      {/if}
    </li>
  {:else}<li class="muted end">No alarm has come.</li>{/each}
  {#if fleet.events.length > rows}
    <li class="end"><button onclick={() => (rows += PAGE_ROWS)}>Show more events</button></li>
  {:else if fleet.eventCount > fleet.events.length}
    <li class="muted end">These are the first {fleet.events.length} of {fleet.eventCount}.</li>
  {:else if fleet.lacksOlder}
    <li class="muted end">Older alarms are in the sensors' folders.</li>
  {/if}
</ul>

<style>
  ul {
    margin: 0;
    padding: 0;
    border-top: 1px solid var(--line);
    contain: strict;
    list-style: none;
  }
  ul > li {
    border-bottom: 1px solid var(--grid);
  }
  .quiet {
    display: grid;
    grid-template-columns: 104px minmax(0, 1fr) minmax(0, auto);
    width: 100%;
    height: auto;
    gap: 0 8px;
    padding: 4px 8px;
    border-radius: 0;
    text-align: left;
  }
  .quiet > :nth-child(3n) {
    max-width: 170px;
    text-align: right;
  }
  .names {
    grid-column: 2 / -1;
  }
  .quiet[aria-expanded='true'] {
    background: var(--raised);
  }
  ol,
  p {
    margin: 4px 9px;
    overflow-wrap: anywhere;
  }
  ol .row {
    gap: 12px;
  }
  .end {
    padding: 12px;
    text-align: center;
  }
</style>
