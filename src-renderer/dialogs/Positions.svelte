<script lang="ts">
  import { duration, Field, plain, preference, Switch } from '../controls';
  import { call, chooseAndRead, engine } from '../link';
  import { closeDialog } from '../ui.svelte';
  import Dialog from './Dialog.svelte';
  import AttemptButton from './AttemptButton.svelte';

  let gpsdAddress = $state('gpsd://127.0.0.1');
  let clockOffsetS = $state(0);
  let latitude = $state(engine.position.fix?.latitude ?? null);
  let longitude = $state(engine.position.fix?.longitude ?? null);
  const place = $derived(latitude !== null && longitude !== null ? { latitude, longitude } : null);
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
  {#if engine.source?.can.live}
    <h3>Live, from gpsd</h3>
    <div class="row">
      <input class="grow" aria-label="Address of gpsd" spellcheck="false" bind:value={gpsdAddress} />
      <AttemptButton closes work={() => call('followGpsd', { address: gpsdAddress })}>Follow gpsd</AttemptButton>
    </div>
  {/if}
  <h3>From a log, matched by time</h3>
  <Field
    label="Add to its clock"
    bind:value={clockOffsetS}
    quantity={{ ...duration, format: (seconds) => `${seconds} s`, step: (seconds, direction) => seconds + direction }}
    min={-1e10}
    max={1e10}
  />
  <button type="button" onclick={importLog}>Open a GPX or NMEA log…</button>
  <h3>By hand</h3>
  <Field label="Latitude, north" bind:value={latitude} quantity={degrees} min={-90} max={90} />
  <Field label="Longitude, east" bind:value={longitude} quantity={degrees} min={-180} max={180} />
  <div class="row even">
    <AttemptButton closes disabled={!place} work={() => call('setPosition', { place })}>Use this place</AttemptButton>
    <AttemptButton
      closes
      disabled={!['hand', 'log', 'gpsd'].includes(engine.position.origin)}
      work={() => call('setPosition', { place: null })}
    >
      Use the source's own
    </AttemptButton>
  </div>
  <h3>In exported recordings and traces</h3>
  <Switch label="Include positions" {...preference('exportsPositions')} />
</Dialog>
