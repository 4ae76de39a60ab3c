<!-- The ways to settle what keeps a floor from passing: whose signal it is, and whether the receiver is still the same. -->
<script lang="ts">
  import type { StoreyView } from '../../../src-shared/features/coverage/contract';
  import type { GridTest } from '../../../src-shared/features/coverage/grid-test';
  import { describeChannel } from '../../../src-shared/features/coverage/wording';
  import { namesSystemIn, signalKey, signalName } from '../../../src-shared/features/names/naming';
  import { centerOf, type FrequencyRange } from '../../../src-shared/spectrum';
  import { Button } from '../../controls';
  import { notify, run } from '../../link';
  import { ask } from '../../ui.svelte';
  import { namedSignals } from '../names/names.svelte';
  import { storeys } from './storeys.svelte';
  import ToolButton from './ToolButton.svelte';

  const { view, test }: { view: StoreyView; test: GridTest } = $props();
  const { path, testChannel, confirmation } = $derived(view);
  const PRINTED = 'The report will print this as your statement.';

  async function identify(channel: FrequencyRange): Promise<void> {
    const earlier = namedSignals().map(signalKey);
    if ((await run('identify', { frequencyHz: centerOf(channel) })) === undefined) return;
    const signal = namedSignals().find((each) => namesSystemIn(channel, each) && !earlier.includes(signalKey(each)));
    if (!signal) {
      return notify(
        'info',
        'No code was read on the channel. Try where the signal is strong, or confirm it another way.',
      );
    }
    const text = `That is on the channel now. Compare it with the system's licence or a radio's programming.`;
    if (await ask({ title: `Is ${signalName(signal)} the system's?`, text, yes: 'It is' })) {
      await run('confirmSignal', { path, signalKey: signalKey(signal) });
    }
  }

  async function state(channel: FrequencyRange): Promise<void> {
    const text = `You have checked that the signal at ${describeChannel(channel)}, is the system's on this floor, as with one of its radios. ${PRINTED}`;
    if (await ask({ title: 'Did you check the signal?', text, yes: 'I did' })) await run('confirmSignal', { path });
  }

  async function vouch(): Promise<void> {
    const text = `If it was swapped, calibrate the new one, and repeat the earlier points with it. Otherwise: ${PRINTED.toLowerCase()}`;
    if (await ask({ title: 'Did one receiver take all points?', text, yes: 'It did' })) {
      await run('confirmReceiver', { path });
    }
  }
</script>

{#if test.questions.includes('signal') && testChannel}
  <div class="stack" role="group" aria-label="Confirm the signal">
    <h3>Confirm the signal</h3>
    <ToolButton tool="off" whyNot={storeys.whyNotMeasure}>Measure with it switched off</ToolButton>
    <div class="row even">
      <Button
        title="Reads its NAC, colour code or tone"
        whyNot={storeys.whyNotMeasure}
        onclick={() => identify(testChannel)}
      >
        Read its code
      </Button>
      <button onclick={() => state(testChannel)}>I checked it…</button>
    </div>
  </div>
{:else if confirmation}
  <div class="row">
    <p class="hint grow">Confirmed {confirmation.name ? `as ${confirmation.name}` : 'by your statement'}.</p>
    <button onclick={() => run('withdrawConfirmation', { path })}>Withdraw</button>
  </div>
{/if}
{#if test.questions.includes('receiver')}<button onclick={vouch}>It is the same receiver…</button>{/if}
