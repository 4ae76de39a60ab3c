<script lang="ts">
  import { messageOf } from '../../src-shared/errors';
  import Switch from '../controls/Switch.svelte';
  import { call } from '../link/engine.svelte';
  import FileField from '../pages/FileField.svelte';
  import TextField from '../pages/TextField.svelte';
  import { fleet, refreshFleet } from './fleet.svelte';

  let password = $state<string>();
  let isConnecting = $state(false);
  let error = $state('');

  async function connect(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const { broker = '', user = '', ca, allowClearPassword } = fleet.form;
    [isConnecting, error] = [true, ''];
    try {
      await call('connectFleet', { broker, user, password, file: ca?.token, allowClearPassword });
      await refreshFleet();
      // The form comes back after a disconnection, and must not show a password that was typed in the address.
      fleet.form.broker = fleet.link?.broker;
    } catch (thrown) {
      error = messageOf(thrown);
    }
    isConnecting = false;
  }
</script>

<form class="card stack" onsubmit={connect}>
  <p>See every sensor that publishes to an MQTT broker. Nothing is contacted until you connect.</p>
  <TextField label="Broker" placeholder="mqtt://HOST or mqtts://HOST" bind:value={fleet.form.broker} />
  <TextField label="User" placeholder="None" bind:value={fleet.form.user} />
  <TextField label="Password" placeholder="Not stored" isSecret bind:value={password} />
  <FileField
    label="CA file"
    extensions={['crt', 'pem']}
    path={fleet.form.ca?.path}
    onchange={(path, token) => (fleet.form.ca = path && token ? { path, token } : undefined)}
  />
  <Switch
    label="Allow an unencrypted password"
    checked={fleet.form.allowClearPassword ?? false}
    onchange={(allows) => (fleet.form.allowClearPassword = allows)}
  />
  <button class="primary" disabled={isConnecting || !fleet.form.broker}>
    {isConnecting ? 'Connecting…' : 'Connect to the broker'}
  </button>
  {#if error}<p class="bad" role="alert">{error}</p>{/if}
</form>

<style>
  form {
    width: 420px;
    gap: 8px;
    margin: 12vh auto auto;
    padding: 16px;
    background: var(--panel);
  }
</style>
