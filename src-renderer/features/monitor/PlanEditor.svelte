<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Plus from '@lucide/svelte/icons/plus';
  import {
    DEFAULT_HOLD_S,
    DEFAULT_INTERVAL_S,
    DEFAULT_MAX_BYTES,
    MAX_BANDS,
  } from '../../../src-shared/features/monitor/plan';
  import { MAX_PPM } from '../../../src-shared/ppm';
  import { duration, Field, FileField, plain, Section, Switch, TextField } from '../../controls';
  import { baseName, engine } from '../../link';
  import SensorList from '../stations/SensorList.svelte';
  import BandEditor from './BandEditor.svelte';
  import { bandOnScreen, draft, loadPlan, savePlan, startSensor } from './draft.svelte';
  import { monitor, refresh } from './monitor.svelte';
  import { Attempts } from '../../dialogs/attempts.svelte';

  const COORDINATES = [
    ['Latitude', 'latitude', 90],
    ['Longitude', 'longitude', 180],
  ] as const;
  const attempts = new Attempts();
  const { plan } = $derived(draft);

  async function start(): Promise<void> {
    if (!(await startSensor())) return;
    await refresh();
    monitor.tab = 'results';
  }
</script>

<div class="plan">
  <aside class="stack scrolling" aria-label="Sensor">
    <TextField label="Name" bind:value={() => plan.name, (name) => (plan.name = name ?? '')} />
    <TextField
      label="Receiver"
      placeholder="An address, or sim"
      bind:value={() => plan.receiver, (address) => (plan.receiver = address ?? '')}
    />
    <Field
      label="Size limit"
      value={(plan.maxBytes ?? DEFAULT_MAX_BYTES) / 1e9}
      quantity={plain('GB')}
      min={0.01}
      max={1e5}
      onchange={(gigabytes) => (plan.maxBytes = Math.round(1e9 * gigabytes))}
    />
    <Field
      label="Hold time"
      value={plan.holdS ?? DEFAULT_HOLD_S}
      quantity={duration}
      min={0}
      max={86_400}
      onchange={(holdS) => (plan.holdS = holdS)}
    />
    <div>
      <Section title="More for the sensor">
        <Field
          label="Round time"
          value={plan.intervalS ?? DEFAULT_INTERVAL_S}
          quantity={duration}
          min={0}
          max={60}
          onchange={(intervalS) => (plan.intervalS = intervalS)}
        />
        {#each COORDINATES as [label, key, most] (key)}
          <Field
            {label}
            value={plan.position?.[key] ?? null}
            quantity={plain('°', 0.001, 6)}
            min={-most}
            max={most}
            blank="GNSS"
            onchange={(degrees) => (plan.position = { latitude: 0, longitude: 0, ...plan.position, [key]: degrees })}
            onclear={() => (plan.position = undefined)}
          />
        {/each}
        <Field
          label="Crystal error"
          value={plan.ppm ?? null}
          quantity={plain('ppm')}
          min={-MAX_PPM}
          max={MAX_PPM}
          blank="Its own"
          onchange={(ppm) => (plan.ppm = Math.round(ppm))}
          onclear={() => (plan.ppm = undefined)}
        />
        <Switch
          label="Take the analyzer from other programs"
          value={plan.takeLock}
          onchange={(takes) => (plan.takeLock = takes || undefined)}
        />
        <Switch label="Learn the masks anew at the start" bind:value={draft.relearn} />
      </Section>
      <Section title="Name the stations"><SensorList bind:stations={plan.stations} /></Section>
      <Section title="Publish to a broker">
        <TextField label="Broker" placeholder="mqtts://HOST" bind:value={plan.broker} />
        <TextField label="User" bind:value={plan.brokerUser} />
        <TextField
          label="Password"
          isSecret
          placeholder={plan.brokerPasswordFile && 'Stored beside the plan'}
          bind:value={draft.password}
        />
        <FileField
          label="CA file"
          extensions={['crt', 'pem']}
          path={plan.brokerCaFile}
          onchange={(path) => (plan.brokerCaFile = path)}
        />
        <Switch
          label="Allow an unencrypted password"
          value={plan.brokerAllowClearPassword}
          onchange={(allows) => (plan.brokerAllowClearPassword = allows || undefined)}
        />
      </Section>
    </div>
    <div class="row even">
      <button onclick={() => attempts.run(loadPlan)}>Load a plan…</button>
      <button onclick={() => attempts.run(savePlan)}>Save the plan…</button>
    </div>
    <button class="primary" disabled={engine.monitoring !== null} onclick={() => attempts.run(start)}>
      <Play />{draft.isSaved ? 'Start' : 'Save and start…'}
    </button>
    {#if attempts.error}<p class="bad" role="alert">{attempts.error}</p>{/if}
    <p class="hint">
      {#if engine.monitoring !== null}A sensor is running. Stop it to start this plan.{/if}
      The data goes to {plan.name === draft.savedName ? baseName(plan.folder) : 'a folder beside the plan'}. The sensor
      runs until you stop it or quit; <code>fieldsweep monitor</code> runs the same plan with no window.
    </p>
  </aside>
  <section aria-label="Bands">
    {#each plan.bands as band, index (band)}
      <BandEditor
        bind:band={plan.bands[index]}
        onremove={plan.bands.length > 1 ? () => plan.bands.splice(index, 1) : undefined}
      />
    {/each}
    <button
      disabled={plan.bands.length >= MAX_BANDS}
      title="It starts as the span that the spectrum shows."
      onclick={() => plan.bands.push(bandOnScreen(plan.bands, plan.receiver))}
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
