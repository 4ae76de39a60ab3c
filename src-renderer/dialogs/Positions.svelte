<script lang="ts">
  import Field from '../controls/Field.svelte';
  import { duration, plain } from '../controls/quantities';
  import Switch from '../controls/Switch.svelte';
  import { call, engine, run } from '../link/engine.svelte';
  import { chooseAndRead } from '../link/files';
  import { closeDialog } from '../ui.svelte';
  import Dialog from './Dialog.svelte';

  let gpsdAddress = $state('gpsd://127.0.0.1');
  let clockOffsetS = $state(0);
  let latitude = $state(engine.position.fix?.latitude ?? null);
  let longitude = $state(engine.position.fix?.longitude ?? null);
  const degrees = plain('°', 0.001, 6);

  function importLog(): void {
    const offsetS = clockOffsetS;
    closeDialog();
    void chooseAndRead('GPX and NMEA logs', ['gpx', 'nmea', 'log', 'txt'], ({ file }) =>
      call('importPositions', { file, clockOffsetS: offsetS }),
    );
  }
</script>

<Dialog title="Positions">
  {#snippet children(attempt)}
    {@const place = latitude !== null && longitude !== null ? { latitude, longitude } : null}
    {#if engine.source?.can.live}
      <h3>Live, from gpsd</h3>
      <div class="row">
        <input class="grow" aria-label="Address of gpsd" spellcheck="false" bind:value={gpsdAddress} />
        <button
          type="button"
          onclick={() => attempt(() => call('followGpsd', { address: gpsdAddress }).then(closeDialog))}
        >
          Follow gpsd
        </button>
      </div>
    {/if}
    <h3>From a log, matched by time</h3>
    <Field
      label="Add to its clock"
      value={clockOffsetS}
      quantity={{ ...duration, format: (seconds) => `${seconds} s`, step: (seconds, direction) => seconds + direction }}
      min={-1e10}
      max={1e10}
      onchange={(seconds) => (clockOffsetS = seconds)}
    />
    <button type="button" onclick={importLog}>Open a GPX or NMEA log…</button>
    <h3>By hand</h3>
    <Field
      label="Latitude, north"
      value={latitude}
      quantity={degrees}
      min={-90}
      max={90}
      onchange={(value) => (latitude = value)}
    />
    <Field
      label="Longitude, east"
      value={longitude}
      quantity={degrees}
      min={-180}
      max={180}
      onchange={(value) => (longitude = value)}
    />
    <div class="row even">
      <button
        type="button"
        disabled={!place}
        onclick={() => attempt(() => call('setPosition', { place }).then(closeDialog))}
      >
        Use this place
      </button>
      <button
        type="button"
        disabled={!['hand', 'log', 'gpsd'].includes(engine.position.origin)}
        onclick={() => attempt(() => call('setPosition', { place: null }).then(closeDialog))}
      >
        Use the source's own
      </button>
    </div>
    <h3>In exported recordings and traces</h3>
    <Switch
      label="Include positions"
      checked={engine.preferences.exportsPositions}
      onchange={(exportsPositions) => run('setPreferences', { exportsPositions })}
    />
  {/snippet}
</Dialog>
