<script lang="ts">
  import { captionOf, upperBoundsOf } from '../../../src-shared/features/signals/channel-shares';
  import type { Occupancy } from '../../../src-shared/measure/occupancy';
  import { finiteOrNull, formatFrequency } from '../../../src-shared/units';
  import Bars from '../../plot/Bars.svelte';

  const { occupancy }: { occupancy: Occupancy } = $props();
  const { lowHz, channelHz, shares } = $derived(occupancy);
  const caption = $derived(captionOf(occupancy));
</script>

<Bars
  label="Occupancy by channel"
  values={shares.map(finiteOrNull)}
  upperBounds={upperBoundsOf(occupancy)}
  nameOf={(index) => formatFrequency(lowHz + (index + 0.5) * channelHz, channelHz / 10)}
/>
{#if caption}<p class="hint">{caption}</p>{/if}
