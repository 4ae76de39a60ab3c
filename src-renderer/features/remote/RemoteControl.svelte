<script lang="ts">
  import { OPEN_TO_NETWORK, THIS_COMPUTER, unitWarnings, visaResource } from '../../../src-shared/features/remote/port';
  import { Field, Switch, TextField, whole } from '../../controls';
  import { engine, run } from '../../link';

  let host = $state<string | undefined>();
  const { workspaceId } = $derived(engine);
  const served = $derived(engine.served.find((each) => each.workspaceId === workspaceId));
  const port = $derived(engine.preferences.remotePort);

  const turn = (isOn: boolean): unknown =>
    isOn ? run('startRemote', { host: host?.trim() || THIS_COMPUTER, port }) : run('stopRemote', { workspaceId });
</script>

<Switch label="Let scripts drive this source" value={served !== undefined} onchange={turn} />
{#if served}
  <p class="hint">
    {served.isDriven ? 'A script is connected to' : 'Waiting for a script at'}
    <b>{visaResource(served.host, served.port)}</b>
  </p>
  <p class="hint">Scripts reach only {served.folder}</p>
  {#each unitWarnings(served.unit) as warning (warning)}<p class="note">{warning}</p>{/each}
  {#if !served.isLoopback}<p class="note">{OPEN_TO_NETWORK}</p>{/if}
{:else}
  <Field
    label="Port"
    value={port}
    quantity={whole()}
    min={0}
    max={65535}
    onchange={(remotePort) => run('setPreferences', { remotePort })}
  />
  <TextField label="Listen on" placeholder="This computer" bind:value={host} />
  {#if host}<p class="note">{OPEN_TO_NETWORK}</p>{/if}
{/if}

<style>
  p {
    overflow-wrap: anywhere;
    user-select: text;
  }
</style>
