<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import FileText from '@lucide/svelte/icons/file-text';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Square from '@lucide/svelte/icons/square';
  import { onMount } from 'svelte';
  import type { Payload } from '../../../src-shared/contract/commands';
  import { formatBytes } from '../../../src-shared/units';
  import { Choice, optionsOf, Segments } from '../../controls';
  import { baseName, call, chooseAndWrite, chooseFile, engine } from '../../link';
  import Page from '../../pages/Page.svelte';
  import { poll } from '../../pages/poll';
  import Alarms from './Alarms.svelte';
  import BandStrip from './BandStrip.svelte';
  import History from './History.svelte';
  import { act, monitor, refresh } from './monitor.svelte';
  import PlanEditor from './PlanEditor.svelte';

  const POLL_MS = 1000;
  const { opened, folders } = $derived(monitor);
  const folderName = $derived(opened && baseName(opened.folder));
  const folderOptions = $derived([
    ...(folders.includes(folderName ?? '') ? [] : [[folderName, folderName ?? 'Choose a folder'] as const]),
    ...folders.map((name) => [name, name] as const),
  ]);
  const isSimulated = $derived(
    opened?.status?.simulated || monitor.band?.layout.simulated || monitor.list?.alarms.at(0)?.simulated,
  );
  const warnings = $derived(
    [
      monitor.problem,
      ...((opened?.isRunning && opened.status?.warnings) || []),
      ...(monitor.list?.warnings ?? []),
    ].filter(Boolean),
  );

  onMount(() => poll(refresh, POLL_MS));

  async function open(which: Payload<'openMonitor'>): Promise<void> {
    if (await act(call('openMonitor', which))) monitor.tab = 'results';
  }

  async function browse(): Promise<void> {
    const file = await chooseFile({ title: "Open a folder's monitor.json, or its plan", extensions: ['json'] });
    if (file) await open({ file });
  }

  function save(what: Payload<'exportMonitor'>['what']): Promise<void> {
    // Alarms may be newer than the last summary, so only a zoomed view ends the report early.
    const isOpenEnded = what === 'report' && typeof monitor.view === 'number';
    const { fromMs = Date.parse(monitor.list?.alarms.at(-1)?.time ?? '') || Date.now(), toMs = 0 } =
      monitor.stretch ?? {};
    const stretch = { fromMs, toMs: Math.max(toMs, (isOpenEnded && Date.parse(opened?.status?.time ?? '')) || fromMs) };
    return chooseAndWrite(`Save the ${what}`, what, [what === 'report' ? 'html' : 'csv'], (file) =>
      call('exportMonitor', { file, what, band: monitor.band?.key ?? '', ...stretch }),
    );
  }
</script>

<Page isEmpty={monitor.tab === 'plan'}>
  {#snippet tools()}
    <Segments
      label="Part"
      bind:value={monitor.tab}
      options={optionsOf(['plan', 'results'] as const)}
      whyNot={(tab) => tab === 'results' && !opened && 'Start a sensor, or open a folder.'}
    />
    {#if folders.length > 0 || opened}
      <div class="folder">
        <Choice
          bare
          label="Folder"
          value={folderName}
          options={folderOptions}
          onchange={(name) => name && open({ name })}
        />
      </div>
    {/if}
    <button onclick={browse}><FolderOpen />Open a folder…</button>
    {#if engine.monitoring !== null}
      <button class="bad" title="Stop {engine.monitoring}" onclick={() => act(call('stopMonitor', {}))}>
        <Square />Stop the sensor
      </button>
    {/if}
    <span class="grow"></span>
    {#if opened && monitor.tab === 'results'}
      <button onclick={() => save('alarms')}><Download />Alarms CSV</button>
      <button disabled={!monitor.band} onclick={() => save('occupancy')}><Download />Occupancy CSV</button>
      <button disabled={!monitor.band} onclick={() => save('levels')}><Download />Levels CSV</button>
      <button onclick={() => save('report')}><FileText />Report</button>
    {/if}
  {/snippet}
  {#if monitor.tab === 'plan'}
    <PlanEditor />
  {:else if opened}
    <div class="row about" role="group" aria-label="Sensor">
      <b>{opened.name}</b>
      <span class="badge {opened.isRunning ? 'good' : 'muted'}">{opened.isRunning ? 'Running' : 'Not running'}</span>
      {#if isSimulated}<span class="badge warn">Simulated</span>{/if}
      {#if opened.status}
        {@const { receiver, broker, folderBytes } = opened.status}
        <span class="muted">
          {[opened.isRunning && receiver, opened.isRunning && broker, formatBytes(folderBytes)]
            .filter(Boolean)
            .join(' · ')}
        </span>
      {/if}
    </div>
    {#if warnings.length > 0}<p class="note">{warnings.join(' ')}</p>{/if}
    <BandStrip {opened} />
    <History />
    <Alarms />
  {:else}<p class="note">{monitor.problem}</p>{/if}
</Page>

<style>
  .folder {
    width: 150px;
  }
  .about {
    gap: 8px;
    padding: 6px 8px 0;
  }
  .note {
    max-height: 52px;
    flex: none;
    padding: 4px 8px 0;
    overflow: auto;
  }
</style>
