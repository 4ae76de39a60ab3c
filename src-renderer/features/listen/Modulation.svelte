<!-- The figures and the audio spectrum of the last seconds. They are measured only while they are on screen. -->
<script lang="ts">
  import { isFm } from '../../../src-shared/demodulation';
  import type { MeasuredAudio } from '../../../src-shared/features/listen/contract';
  import { formatCarrier, formatDepth, formatDeviation } from '../../../src-shared/features/listen/transmission';
  import { groupBy } from '../../../src-shared/lists';
  import { MODULATION_LACKS, type ModulationFigure } from '../../../src-shared/measure/modulation';
  import { formatClock } from '../../../src-shared/timeline';
  import { formatFrequency } from '../../../src-shared/units';
  import { listed } from '../../../src-shared/wording';
  import { shownHere } from '../../commands/places.svelte';
  import { call, engine } from '../../link';
  import { poll } from '../../pages/poll';
  import Canvas from '../../plot/Canvas.svelte';
  import FactsTable from '../../table/FactsTable.svelte';
  import { paintAudioSpectrum } from './paint-audio';

  const INTERVAL_MS = 700;
  const FIGURES: Record<ModulationFigure, [name: string, format: (value: number) => string, tip: string]> = {
    carrierHz: ['Carrier', formatCarrier, "By the receiver's own frequency reference"],
    deviationHz: ['Peak deviation', formatDeviation, 'The greater of the peaks above and below the carrier'],
    depth: ['AM depth', formatDepth, "The greater of the peaks above and below the carrier's level"],
    sinadDb: ['SINAD', (db) => `${db.toFixed(1)} dB`, 'Of one steady tone, unweighted and with no de-emphasis'],
  };

  const isShown = shownHere();
  let measured = $state.raw<MeasuredAudio | null>(null);
  $effect(() =>
    isShown() ? poll(async () => (measured = await call('measureModulation', {})), INTERVAL_MS) : undefined,
  );

  const { modulation } = $derived(engine.settings);
  const reading = $derived(measured?.reading);
  const keys = $derived.by((): ModulationFigure[] => {
    if (modulation === 'usb' || modulation === 'lsb') return [];
    return modulation === 'cw' ? ['carrierHz'] : ['carrierHz', isFm(modulation) ? 'deviationHz' : 'depth', 'sinadDb'];
  });
  const facts = $derived(
    keys.map((key) => {
      const [name, format, tip] = FIGURES[key];
      const [value = null, lack, toneHz] = [reading?.[key], reading?.withheld[key], reading?.toneHz];
      const at = key === 'sinadDb' && toneHz ? ` at ${formatFrequency(Math.round(toneHz))}` : '';
      return [name + at, value === null ? '–' : format(value), lack ? MODULATION_LACKS[lack] : tip] as const;
    }),
  );
  /** Speech never has a SINAD, which needs no remark. */
  const remarks = $derived(
    [...groupBy(keys, (key) => reading?.withheld[key])].flatMap(([lack, group]) => {
      if (!lack || lack === 'no-tone') return [];
      const subject = group.length < keys.length ? `${listed(group.map((key) => FIGURES[key][0]))}: ` : '';
      return subject + MODULATION_LACKS[lack];
    }),
  );
</script>

<div class="stack" role="group" aria-label="Modulation measured">
  <div class="spectrum" role="img" aria-label="Audio spectrum">
    <Canvas
      paint={(context, ...sizePx) => paintAudioSpectrum(context, measured?.spectrum ?? null, modulation, sizePx)}
    />
  </div>
  {#if facts.length > 0}<FactsTable {facts} tone={measured?.lastHeardMs ? 'muted' : undefined} />{/if}
  {#if measured?.lastHeardMs}<p class="hint">Off the air. These are of {formatClock(measured.lastHeardMs)}.</p>{/if}
  {#each remarks as remark (remark)}<p class="hint">{remark}</p>{/each}
</div>

<style>
  .stack {
    gap: 2px;
  }
  .spectrum {
    position: relative;
    height: 78px;
  }
</style>
