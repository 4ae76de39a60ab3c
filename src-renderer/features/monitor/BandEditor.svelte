<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash';
  import { MAX_LEARN_S, type MonitorBand } from '../../../src-shared/features/monitor/plan';
  import { MAX_PPM } from '../../../src-shared/ppm';
  import {
    bandwidth,
    Choice,
    duration,
    Field,
    FileField,
    frequency,
    IconButton,
    plain,
    Switch,
    TextField,
    type Quantity,
  } from '../../controls';
  import type { TableImport } from '../../../src-shared/contract/table-choices';
  import ChooseAgain from '../../chooser/ChooseAgain.svelte';
  import { baseName, call, readChoosing } from '../../link';
  import { USUAL_MASK } from './draft.svelte';

  type Optional =
    | 'ppm'
    | 'rbwHz'
    | 'attenuationDb'
    | 'gainDb'
    | 'holdS'
    | 'iqS'
    | 'channelHz'
    | 'channelCenterHz'
    | 'occupiedLevel'
    | 'floorRiseDb';
  let { band = $bindable(), onremove }: { band: MonitorBand; onremove?: () => unknown } = $props();
  const MASKS = [
    [false, 'Learnt from the air'],
    [true, 'A limit file'],
  ] as const;
  let showsMore = $state(false);

  /** The plan holds the choices for its limit file, since a sensor has nobody to ask. */
  async function readMask(path: string, request: TableImport): Promise<void> {
    band.mask = { file: path, ...(await call('readMaskFile', request)) };
  }

  async function chooseMask(path = '', file?: string): Promise<void> {
    band.mask = { file: path };
    if (file) await readChoosing((choices) => readMask(path, { ...choices, file }));
  }

  function setHours(end: 'from' | 'to', text = ''): void {
    const hours = { from: '', to: '', ...band.hours, [end]: text };
    band.hours = hours.from || hours.to ? hours : undefined;
  }
</script>

{#snippet optional(label: string, key: Optional, quantity: Quantity, min: number, max: number, blank = 'Auto')}
  <Field {label} {quantity} {min} {max} {blank} bind:value={band[key]} onclear={() => (band[key] = undefined)} />
{/snippet}

<div class="card stack" role="group" aria-label={band.name || 'Band'}>
  <div class="row">
    <input class="grow" aria-label="Band name" maxlength="100" bind:value={band.name} />
    <IconButton icon={Trash} label="Remove {band.name}" disabled={!onremove} onclick={() => onremove?.()} />
  </div>
  {#each [['Start', 'startHz'], ['Stop', 'stopHz']] as const as [label, key] (key)}
    <Field {label} bind:value={band[key]} quantity={frequency()} min={0} max={1e12} />
  {/each}
  {@render optional('RBW', 'rbwHz', bandwidth, 1, 1e8)}
  <Choice
    label="Mask"
    value={'file' in band.mask}
    options={MASKS}
    onchange={(isFile) => (band.mask = isFile ? { file: '' } : { ...USUAL_MASK })}
  />
  {#if 'file' in band.mask}
    <FileField label="Limit file" extensions={[]} path={band.mask.file} onchange={chooseMask} />
    {@const { file: path, column } = band.mask}
    {#if column}<p class="hint">Its levels are in the column {column}.</p>{/if}
    <ChooseAgain kinds={['mask']} name={baseName(path)} read={(request) => readMask(path, request)} />
  {:else}
    <Field label="Learn for" bind:value={band.mask.learnS} quantity={duration} min={0.1} max={MAX_LEARN_S} />
    <Field label="Margin" bind:value={band.mask.marginDb} quantity={plain('dB')} min={0} max={100} />
  {/if}
  {@render optional('Floor rise', 'floorRiseDb', plain('dB'), 1, 60, 'Off')}
  {#if showsMore || band.receiver}
    <TextField label="Own receiver" placeholder="The sensor's" bind:value={band.receiver} />
  {/if}
  {#if showsMore}
    {#if band.receiver}{@render optional(
        'Own error',
        'ppm',
        plain('ppm', 1, 0),
        -MAX_PPM,
        MAX_PPM,
        "The server's",
      )}{/if}
    <TextField
      label="Watch from"
      placeholder="Always, or 22:00"
      bind:value={() => band.hours?.from, (text) => setHours('from', text)}
    />
    <TextField
      label="Watch until"
      placeholder="Always, or 06:00"
      bind:value={() => band.hours?.to, (text) => setHours('to', text)}
    />
    {@render optional('Attenuation', 'attenuationDb', plain('dB', 10), 0, 100, 'Least')}
    {@render optional('SDR gain', 'gainDb', plain('dB'), -100, 100, 'Usual')}
    {@render optional('Own hold', 'holdS', duration, 0, 86_400, 'Off')}
    {@render optional('Keep IQ', 'iqS', duration, 0.001, 2, 'Off')}
    <Switch label="Name and audio" bind:value={() => band.identify, (isOn) => (band.identify = isOn || undefined)} />
    {@render optional('Channels', 'channelHz', bandwidth, 1, 1e10)}
    {@render optional('Centred on', 'channelCenterHz', frequency(), 0, 1e12)}
    {@render optional('In use over', 'occupiedLevel', plain('dBm'), -300, 300)}
  {/if}
  <button class="quiet" aria-expanded={showsMore} onclick={() => (showsMore = !showsMore)}>
    {showsMore ? 'Fewer settings' : 'Hours, IQ and more'}
  </button>
</div>

<style>
  .card {
    background: var(--panel);
  }
  input {
    font-weight: 600;
  }
</style>
