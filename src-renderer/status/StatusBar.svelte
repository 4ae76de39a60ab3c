<script lang="ts">
  import { formatPosition, STALE_FIX_MS } from '../../src-shared/position';
  import { formatBytes, formatFrequency } from '../../src-shared/units';
  import { ACTIONS } from '../actions';
  import { engine, isReplay, link, run } from '../link';
  import Download from '@lucide/svelte/icons/download';
  import ImageDown from '@lucide/svelte/icons/image-down';
  import SunMoon from '@lucide/svelte/icons/sun-moon';
  import { Button, IconButton } from '../controls';
  import Warnings from './Warnings.svelte';

  const { status, position, recording, task, source, applied, survey, lastRecording } = $derived(engine);
  const percent = (share: number): string => `${Math.round(100 * share)}%`;

  const place = $derived.by(() => {
    const { fix, ageMs, origin } = position;
    const age = ageMs === null ? '' : `${Math.round(ageMs / 1000)} s old`;
    if (origin === 'none') return 'No GNSS';
    if (!fix) return (ageMs ?? 0) >= STALE_FIX_MS ? `No fix: the last report is ${age}` : 'No fix';
    const names = {
      gnss: age ? `GNSS fix, ${age}` : 'Recorded place',
      gpsd: `gpsd fix, ${age}`,
      log: 'From the log',
      hand: 'Set by hand',
    };
    return `${names[origin]}: ${formatPosition(fix)}`;
  });
  const facts = $derived(
    [
      source?.can.live ? !isReplay() && applied.receiver : source?.detail,
      link.reading?.spectrum && `${link.reading.spectrum.points.toLocaleString('en')} points`,
      status.sweepRateHzPerS && `${formatFrequency(Number(status.sweepRateHzPerS.toPrecision(2)))}/s`,
      status.sweepShare !== null && `sweep ${percent(status.sweepShare)}`,
      status.dutyCycle !== null && `duty ${status.dutyCycle < 0.005 ? '<1%' : percent(status.dutyCycle)}`,
      survey.share < 1 && `scanning ${percent(survey.share)}`,
      status.temperatureC !== null && `${Math.round(status.temperatureC)} °C`,
      place,
    ].filter(Boolean),
  );
</script>

<footer class="row">
  <p class="muted clip">{link.lost ? 'No connection' : facts.join('  ·  ')}</p>
  {#if !link.lost}<Warnings />{/if}
  <span class="grow"></span>
  {#if task}
    <p role="status">{task.label} {task.share > 0 ? percent(task.share) : '…'}</p>
    <button onclick={() => run('cancel', {})}>Cancel</button>
  {/if}
  {#if recording}
    <p class="bad" title={recording.name}>
      Recording {Math.floor(recording.elapsedS)} s, {formatBytes(recording.bytes)}, {formatBytes(
        recording.bytesPerS,
      )}/s{recording.freeBytes === null ? '' : `, ${formatBytes(recording.freeBytes)} free`}
    </p>
  {:else if lastRecording && lastRecording !== source?.name}
    <button title={lastRecording} onclick={ACTIONS.openLast.run}>{ACTIONS.openLast.label}</button>
  {/if}
  <span class="row tools">
    <Button class="quiet" action={ACTIONS.exportTrace} disabled={!source}><Download />Export trace</Button>
    <IconButton icon={ImageDown} label="Export the plot as PNG" onclick={ACTIONS.exportImage.run} />
    <IconButton icon={SunMoon} label="Light or dark theme" onclick={ACTIONS.theme.run} />
  </span>
</footer>

<style>
  footer {
    min-height: 24px;
    gap: 12px;
    padding: 0 8px 0 12px;
    border-top: 1px solid var(--line);
    font-size: 12px;
    white-space: nowrap;
  }
  .muted {
    white-space: pre;
  }
  footer > :global(button),
  .tools :global(button) {
    height: 20px;
    flex: none;
  }
  .tools {
    flex: none;
    gap: 0;
  }
</style>
