<script lang="ts">
  import type { NamedSignal } from '../../../src-shared/features/names/named-signal';
  import {
    formatSignalCenter,
    signalFacts,
    signalKey,
    signalName,
    signalRange,
  } from '../../../src-shared/features/names/naming';
  import { formatClock } from '../../../src-shared/timeline';
  import { formatDuration } from '../../../src-shared/units';
  import { formatWidth } from '../../../src-shared/wording';
  import { CrossButton } from '../../controls';
  import { engine, run } from '../../link';
  import FlagBadges from '../../readouts/FlagBadges.svelte';
  import { mayDelete } from '../../ui.svelte';

  const { signal }: { signal: NamedSignal } = $props();

  const name = $derived(signalName(signal));
  const width = $derived(signal.kind === 'carrier' ? '' : `, ${formatWidth(signalRange(signal))} wide`);
</script>

<div class="card dense" role="group" aria-label={name}>
  <div class="row">
    <b class="grow">{name}</b>
    <CrossButton
      label="Delete {name}"
      onclick={async () => (await mayDelete(name)) && run('deleteName', { key: signalKey(signal) })}
    />
  </div>
  <p>{formatSignalCenter(signal)}{width}</p>
  <p>{signalFacts(signal, engine.preferences.region).join(', ')}</p>
  <p class="muted">SNR {signal.snrDb} dB, in {formatDuration(signal.durationS)} from {formatClock(signal.timeMs)}</p>
  <FlagBadges flags={signal.flags} />
</div>
