<script lang="ts">
  import { duration, Field } from '../controls';
  import { call, engine } from '../link';
  import { closeDialog } from '../ui.svelte';
  import Dialog from './Dialog.svelte';
  import AttemptButton from './AttemptButton.svelte';

  let durationS = $state(60);
  const bufferedS = $derived(engine.timeline?.bufferedS ?? 0);
</script>

<Dialog title="Record" onsubmit={() => call('record', { durationS }).then(closeDialog)}>
  <Field label="Duration" bind:value={durationS} quantity={duration} min={0.01} max={1e6} />
  <button class="primary" disabled={engine.recording !== null}>Record for that long</button>
  <AttemptButton closes work={() => call('saveRecent', {})}>
    Save the last {bufferedS >= 59 ? 'minute' : `${bufferedS.toFixed(0)} s`}
  </AttemptButton>
  <p class="hint">
    Sweep records spectra, and the other modes record IQ. The buffer holds a minute or 256 MiB. To record when a mask
    fails, see Trigger.
  </p>
</Dialog>
