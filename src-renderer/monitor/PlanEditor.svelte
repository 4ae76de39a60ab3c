<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Plus from '@lucide/svelte/icons/plus';
  import { messageOf } from '../../src-shared/errors';
  import { DEFAULT_HOLD_S, DEFAULT_INTERVAL_S, DEFAULT_MAX_BYTES, MAX_BANDS } from '../../src-shared/monitor/plan';
  import { MAX_PPM } from '../../src-shared/ppm';
  import Field from '../controls/Field.svelte';
  import { duration, plain } from '../controls/quantities';
  import Section from '../controls/Section.svelte';
  import Switch from '../controls/Switch.svelte';
  import { engine } from '../link/engine.svelte';
  import FileField from '../pages/FileField.svelte';
  import TextField from '../pages/TextField.svelte';
  import BandEditor from './BandEditor.svelte';
  import { bandOnScreen, draft, loadPlan, savePlan, startSensor } from './draft.svelte';
  import { monitor, refresh } from './monitor.svelte';

  const COORDINATES = [
    ['Latitude', 'latitude', 90],
    ['Longitude', 'longitude', 180],
  ] as const;
  let error = $state('');

  function attempt(job: () => Promise<unknown>): void {
    error = '';
    job().catch((thrown: unknown) => (error = messageOf(thrown)));
  }

  async function start(): Promise<void> {
    if (!(await startSensor())) return;
    await refresh();
    monitor.tab = 'results';
  }
</script>

<div class="plan">
  <aside class="stack" aria-label="Sensor">
    <TextField label="Name" bind:value={() => draft.plan.name, (name) => (draft.plan.name = name ?? '')} />
    <TextField
      label="Receiver"
      placeholder="An address, or sim"
      bind:value={() => draft.plan.receiver, (address) => (draft.plan.receiver = address ?? '')}
    />
    <Field
      label="Size limit"
      value={(draft.plan.maxBytes ?? DEFAULT_MAX_BYTES) / 1e9}
      quantity={plain('GB')}
      min={0.01}
      max={1e5}
      onchange={(gigabytes) => (draft.plan.maxBytes = Math.round(1e9 * gigabytes))}
    />
    <Field
      label="Hold time"
      value={draft.plan.holdS ?? DEFAULT_HOLD_S}
      quantity={duration}
      min={0}
      max={86_400}
      onchange={(holdS) => (draft.plan.holdS = holdS)}
    />
    <div>
      <Section title="More for the sensor">
        <Field
          label="Round time"
          value={draft.plan.intervalS ?? DEFAULT_INTERVAL_S}
          quantity={duration}
          min={0}
          max={60}
          onchange={(intervalS) => (draft.plan.intervalS = intervalS)}
        />
        {#each COORDINATES as [label, key, most] (key)}
          <Field
            {label}
            value={draft.plan.position?.[key] ?? null}
            quantity={plain('°', 0.001, 6)}
            min={-most}
            max={most}
            blank="GNSS"
            onchange={(degrees) =>
              (draft.plan.position = { latitude: 0, longitude: 0, ...draft.plan.position, [key]: degrees })}
            onclear={() => (draft.plan.position = undefined)}
          />
        {/each}
        <Field
          label="Dongle error"
          value={draft.plan.ppm ?? null}
          quantity={plain('ppm')}
          min={-MAX_PPM}
          max={MAX_PPM}
          blank="The server's"
          onchange={(ppm) => (draft.plan.ppm = Math.round(ppm))}
          onclear={() => (draft.plan.ppm = undefined)}
        />
        <Switch
          label="Take the analyzer from other programs"
          checked={draft.plan.takeLock ?? false}
          onchange={(takes) => (draft.plan.takeLock = takes || undefined)}
        />
        <Switch
          label="Learn the masks anew at the start"
          checked={draft.relearn}
          onchange={(on) => (draft.relearn = on)}
        />
      </Section>
      <Section title="Publish to a broker">
        <TextField label="Broker" placeholder="mqtts://HOST" bind:value={draft.plan.broker} />
        <TextField label="User" bind:value={draft.plan.brokerUser} />
        <TextField
          label="Password"
          isSecret
          placeholder={draft.plan.brokerPasswordFile && 'Stored beside the plan'}
          bind:value={draft.password}
        />
        <FileField
          label="CA file"
          extensions={['crt', 'pem']}
          path={draft.plan.brokerCaFile}
          onchange={(path) => (draft.plan.brokerCaFile = path)}
        />
        <Switch
          label="Allow an unencrypted password"
          checked={draft.plan.brokerAllowClearPassword ?? false}
          onchange={(allows) => (draft.plan.brokerAllowClearPassword = allows || undefined)}
        />
      </Section>
    </div>
    <div class="row even">
      <button onclick={() => attempt(loadPlan)}>Load a plan…</button>
      <button onclick={() => attempt(savePlan)}>Save the plan…</button>
    </div>
    <button class="primary" disabled={engine.monitoring !== null} onclick={() => attempt(start)}>
      <Play />{draft.isSaved ? 'Start' : 'Save and start…'}
    </button>
    {#if error}<p class="bad" role="alert">{error}</p>{/if}
    <p class="hint">
      {#if engine.monitoring !== null}A sensor is running. Stop it to start this plan.{/if}
      The data goes to {draft.plan.name === draft.savedName
        ? draft.plan.folder.replace(/.*[\\/]/, '')
        : 'a folder beside the plan'}. The sensor runs until you stop it or quit; <code>fieldsweep monitor</code> runs the
      same plan with no window.
    </p>
  </aside>
  <section aria-label="Bands">
    {#each draft.plan.bands as band, index (band)}
      <BandEditor
        bind:band={draft.plan.bands[index]}
        onremove={draft.plan.bands.length > 1 ? () => draft.plan.bands.splice(index, 1) : undefined}
      />
    {/each}
    <button
      disabled={draft.plan.bands.length >= MAX_BANDS}
      title="It starts as the span that the spectrum shows."
      onclick={() => draft.plan.bands.push(bandOnScreen(draft.plan.bands))}
    >
      <Plus />Add a band
    </button>
  </section>
</div>

<style>
  .plan {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 310px minmax(0, 1fr);
    min-height: 0;
  }
  aside {
    padding: 10px;
    overflow: hidden auto;
    border-right: 1px solid var(--line);
  }
  aside > :global(*) {
    flex: none;
  }
  section {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(270px, 1fr));
    gap: 10px;
    align-content: start;
    align-items: start;
    padding: 10px;
    overflow: auto;
    background: var(--ground);
  }
</style>
