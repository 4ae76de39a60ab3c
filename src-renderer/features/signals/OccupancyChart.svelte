<script lang="ts">
  import { CHANNELS_WITHHELD } from '../../../src-shared/features/signals/channel-shares';
  import type { Occupancy } from '../../../src-shared/measure/occupancy';
  import { finiteOrNull, formatFrequency } from '../../../src-shared/units';
  import Bars from '../../plot/Bars.svelte';

  const { occupancy }: { occupancy: Occupancy } = $props();
  const { lowHz, channelHz, shares } = $derived(occupancy);
</script>

<Bars
  label="Occupancy by channel"
  values={shares.map(finiteOrNull)}
  nameOf={(index) => formatFrequency(lowHz + (index + 0.5) * channelHz, channelHz / 10)}
/>
{#if shares.some(Number.isNaN)}<p class="hint">{CHANNELS_WITHHELD}</p>{/if}
