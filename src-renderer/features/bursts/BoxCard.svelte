<script lang="ts">
  import type { BoxReading } from '../../../src-shared/features/bursts/contract';
  import { messageOf } from '../../../src-shared/errors';
  import { powerUnit } from '../../../src-shared/measure/corrections';
  import { centerOf, widthOf } from '../../../src-shared/spectrum';
  import type { Box } from '../../../src-shared/timeline';
  import { formatBandwidth, formatDuration, formatFrequency, formatLevel } from '../../../src-shared/units';
  import { ACTIONS } from '../../actions';
  import FactsTable from '../../table/FactsTable.svelte';
  import { Button, CrossButton } from '../../controls';
  import { call, chooseAndWrite, engine, identify, identifyRefusal, run, watch } from '../../link';
  import FlagBadges from '../../readouts/FlagBadges.svelte';
  import { timePlot } from '../../time/time-plot.svelte';

  const { box }: { box: Box } = $props();

  let reading = $state.raw<BoxReading | null>(null);
  let problem = $state<string | null>(null);
  let takesLong = $state(false);
  let requests = 0;
  /** The reading's inputs, as text, so that other changes do not start the reading again. */
  const subject = $derived.by(() => {
    const { unit, offsetDb, corrections, obwPercent, rbwHz, window } = engine.settings;
    return JSON.stringify([engine.workspaceId, box, unit, offsetDb, corrections, obwPercent, rbwHz, window]);
  });

  async function read(evenIfLong: boolean): Promise<void> {
    const request = ++requests;
    [reading, problem, takesLong] = [null, null, false];
    try {
      const result = await call('readBox', { evenIfLong });
      if (request === requests) [reading, takesLong] = [result, result === null];
    } catch (error) {
      if (request !== requests) return;
      takesLong = evenIfLong;
      problem = (error as Error).name === 'Cancelled' ? null : messageOf(error);
    }
  }

  const readAnew = (): unknown => read(false);
  watch(() => subject, readAnew);

  const lacksSamplesTo = (use: string): string | null => (reading?.sweeps ? `Sweeps hold no samples to ${use}.` : null);
  const exportSignal = (): Promise<void> =>
    chooseAndWrite('Export the signal in the box', 'signal', ['sigmf-meta', 'wav'], (file) =>
      call('exportBox', { file }),
    );
</script>

<div class="card" role="group" aria-label="Box reading">
  <div class="row">
    <h3 class="grow">Mean power in the box</h3>
    <CrossButton label="Remove the box" onclick={() => run('select', { stretch: null })} />
  </div>
  <p class="large">{formatLevel(reading?.level)} <small>{reading?.unit ?? powerUnit(engine.unit)}</small></p>
  <FlagBadges flags={reading?.flags ?? []} />
  {#if reading?.sweeps}
    <p class="hint">
      From the {reading.sweeps === 1 ? 'one sweep' : `${reading.sweeps} sweeps`} in it. Sweeps miss what comes between them.
    </p>
  {/if}
  {#if problem}<p class="note">{problem}</p>{/if}
  {#each reading?.warnings ?? [] as text (text)}<p class="note">{text}</p>{/each}
  <FactsTable
    facts={[
      ['Duration', formatDuration((box.toMs - box.fromMs) / 1000)],
      ['Centre', formatFrequency(centerOf(box.range), widthOf(box.range) / 1000)],
      ['Bandwidth', formatBandwidth(widthOf(box.range))],
      [
        `Occupied, ${engine.settings.obwPercent}%`,
        reading?.occupied ? formatBandwidth(reading.occupied.widthHz) : '–',
        reading?.rbwHz ? `At an RBW of ${formatBandwidth(reading.rbwHz)}, noise included` : undefined,
      ],
    ]}
  />
  <div class="row even actions">
    {#if takesLong}
      <button class="primary" title="The box is large, so this takes a while" onclick={() => read(true)}>
        Read it
      </button>
    {/if}
    <Button
      action={ACTIONS.againstTime}
      aria-pressed={timePlot().showsBox}
      whyNot={lacksSamplesTo('show against time')}
    >
      Against time
    </Button>
    <button title="Show the average spectrum of the box's time" onclick={() => run('measureSelection', {})}>
      Show average
    </button>
    <Button
      whyNot={lacksSamplesTo('export')}
      title="Just this signal: shifted, filtered and decimated"
      onclick={exportSignal}
    >
      Export signal…
    </Button>
    <Button
      whyNot={identifyRefusal()}
      title="Name the signals and cells in the box"
      onclick={() => identify({ of: 'box' })}
    >
      Identify
    </Button>
  </div>
</div>

<style>
  .card {
    padding-top: 4px;
  }

  .actions {
    flex-wrap: wrap;
    margin-top: 4px;
  }
</style>
