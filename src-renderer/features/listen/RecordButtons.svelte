<script lang="ts">
  import { formatBytes, formatFrequency } from '../../../src-shared/units';
  import { counted } from '../../../src-shared/wording';
  import { Button } from '../../controls';
  import { engine, run, showError } from '../../link';
  import { settleOffer } from '../case/case.svelte';

  const { listening, audioRecording, channelRecording, source } = $derived(engine);
  const whyNot = $derived(
    !listening
      ? 'Click a signal first.'
      : source?.can.live && listening.problem?.needsStream && 'Stream the channel first.',
  );
  const ofFile = $derived(engine.timeline?.selection ? ' of the selection' : ' of the whole file');
  const extent = $derived(source?.can.live ? ', until you press it again' : ofFile);

  async function recordAudio(): Promise<void> {
    const on = !audioRecording;
    if (on) await settleOffer('Which case is this audio for?').catch(showError);
    await run('recordAudio', { on });
  }
</script>

<div class="row even">
  <Button
    aria-pressed={audioRecording !== null}
    title="Keep a WAV file of each transmission in the case{extent}"
    whyNot={!audioRecording && whyNot}
    onclick={recordAudio}
  >
    Record audio
  </Button>
  <Button
    aria-pressed={channelRecording !== null}
    title="Keep the IQ of just this channel{extent}"
    whyNot={!channelRecording && whyNot}
    onclick={() => run('recordChannel', { on: !channelRecording })}
  >
    Record this channel
  </Button>
</div>
{#if audioRecording}
  <!-- One counts when it ends, which a stuck carrier never does. -->
  {@const { count } = audioRecording}
  <p class="note bad">Recording audio{count > 0 ? `: ${counted(count, 'transmission')} so far` : '…'}</p>
{/if}
{#if channelRecording}
  {@const { frequencyHz, durationS, bytes } = channelRecording}
  <p class="note bad">Recording {formatFrequency(frequencyHz)}: {durationS.toFixed(0)} s, {formatBytes(bytes)}</p>
{/if}

<style>
  div {
    flex-wrap: wrap;
  }
</style>
