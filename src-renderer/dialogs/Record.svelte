<script lang="ts">
  import Field from '../controls/Field.svelte';
  import { duration } from '../controls/quantities';
  import { call, engine } from '../link/engine.svelte';
  import { closeDialog } from '../ui.svelte';
  import Dialog from './Dialog.svelte';

  let durationS = $state(60);
  const bufferedS = $derived(engine.timeline?.bufferedS ?? 0);
</script>

<Dialog title="Record" onsubmit={() => call('record', { durationS }).then(closeDialog)}>
  {#snippet children(attempt)}
    <Field
      label="Duration"
      value={durationS}
      quantity={duration}
      min={0.01}
      max={1e6}
      onchange={(seconds) => (durationS = seconds)}
    />
    <button class="primary" disabled={engine.recording !== null}>Record for that long</button>
    <button type="button" onclick={() => attempt(() => call('saveRecent', {}).then(closeDialog))}>
      Save the last {bufferedS >= 59 ? 'minute' : `${bufferedS.toFixed(0)} s`}
    </button>
    <p class="hint">
      Sweep records spectra, and the other modes record IQ. The buffer holds a minute or 256 MiB. To record when a mask
      fails, see Trigger.
    </p>
  {/snippet}
</Dialog>
