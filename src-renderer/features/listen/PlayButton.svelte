<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import type { KeptTransmission } from '../../../src-shared/features/listen/transmission';
  import { formatClock } from '../../../src-shared/timeline';
  import { IconButton } from '../../controls';
  import { call, isPlaying, toggleClip } from '../../link';

  const { transmission }: { transmission: KeptTransmission } = $props();
  const { path, timeMs } = $derived(transmission);
</script>

<IconButton
  icon={isPlaying(path) ? Square : Play}
  label="{isPlaying(path) ? 'Stop' : 'Play'} the transmission of {formatClock(timeMs)}"
  onclick={() => toggleClip(path, () => call('getTransmission', { path }))}
/>
