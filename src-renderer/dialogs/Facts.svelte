<script lang="ts">
  import { untrack } from 'svelte';
  import type { Facts } from '../../src-shared/contract/file-work';
  import type { FileFact } from '../../src-shared/errors';
  import { NAMEABLE_LEVEL_UNITS } from '../../src-shared/spectrum';
  import { FREQUENCY_UNITS } from '../../src-shared/units';
  import Choice from '../controls/Choice.svelte';
  import Field from '../controls/Field.svelte';
  import { optionsOf } from '../controls/options';
  import { frequency } from '../controls/quantities';
  import { closeDialog } from '../ui.svelte';
  import Dialog from './Dialog.svelte';

  interface Props {
    message: string;
    missing: FileFact[];
    /** Those that it was last opened with. They are shown again, so that a mistyped one can be mended. */
    earlier: Facts;
    answer(facts: Facts | null): void;
  }
  const { message, missing, earlier, answer }: Props = $props();
  const FORMATS = {
    cu8: 'cu8: RTL-SDR',
    cs8: 'cs8: HackRF',
    cs16: 'cs16: 16-bit IQ',
    cf32: 'cf32: float IQ',
    ri16: 'ri16: 16-bit real',
    rf32: 'rf32: float real',
  };
  const UNCHOSEN = [undefined, 'Choose…'] as const;
  // Programs that record samples give these two as bare numbers of Hz.
  const inHertz = { ...frequency(), usualUnit: 'Hz' };
  /** A smaller number was surely meant as MS/s, and is refused. */
  const LEAST_RATE_HZ = 200;
  const facts = $state<Facts>(untrack(() => Object.fromEntries(missing.map((fact) => [fact, earlier[fact]]))));

  function submit(): void {
    if (Object.values(facts).filter((value) => value !== undefined).length < missing.length) {
      throw new Error('Fill in every line.');
    }
    const given = { ...facts };
    const reply = answer;
    closeDialog();
    reply(given);
  }
</script>

<Dialog title="More is needed to read this file" onsubmit={submit} oncancel={() => answer(null)}>
  <p>{message}</p>
  {#if missing.includes('format')}<Choice
      label="Sample format"
      value={facts.format}
      options={[UNCHOSEN, ...Object.entries(FORMATS)]}
      onchange={(format) => (facts.format = format)}
    />{/if}
  {#if missing.includes('sampleRateHz')}<Field
      label="Sample rate"
      value={facts.sampleRateHz ?? null}
      quantity={inHertz}
      min={LEAST_RATE_HZ}
      max={1e11}
      onchange={(hz) => (facts.sampleRateHz = hz)}
    />{/if}
  {#if missing.includes('centerHz')}<Field
      label="Centre frequency"
      value={facts.centerHz ?? null}
      quantity={inHertz}
      min={0}
      max={3e11}
      onchange={(hz) => (facts.centerHz = hz)}
    />{/if}
  {#if missing.includes('frequencyUnit')}
    <Choice
      label="Frequencies are in"
      value={facts.frequencyUnit}
      options={[UNCHOSEN, ...optionsOf(FREQUENCY_UNITS)]}
      onchange={(unit) => (facts.frequencyUnit = unit)}
    />
  {/if}
  {#if missing.includes('levelUnit')}
    <Choice
      label="Levels are in"
      value={facts.levelUnit}
      options={[UNCHOSEN, ...optionsOf(NAMEABLE_LEVEL_UNITS)]}
      onchange={(unit) => (facts.levelUnit = unit)}
    />
  {/if}
  <button class="primary">Read it</button>
</Dialog>
