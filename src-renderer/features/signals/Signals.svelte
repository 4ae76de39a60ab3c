<script lang="ts">
  import { ANY_WIDTH, clearable, Field, frequency, Section } from '../../controls';
  import OccupancyChart from './OccupancyChart.svelte';
  import SignalSheet from './SignalSheet.svelte';
  import { describeBlindSpans } from '../../../src-shared/features/signals/blind-spans';
  import type { SignalFindings } from '../../../src-shared/features/signals/contract';
  import ThresholdFields from './ThresholdFields.svelte';

  let findings = $state.raw<SignalFindings | null>(null);
</script>

<Section title="Detection and occupancy" open>
  {#if findings?.occupancy}<OccupancyChart occupancy={findings.occupancy} />
  {:else if findings}
    {#each describeBlindSpans(findings.blindSpans.slice(-1), findings.unit) as { lead, rest } (lead)}
      <p class="muted">{lead} {rest}</p>
    {/each}
  {/if}
  <Field
    label="Channels"
    {...clearable('occupancyChannelHz')}
    applied={findings?.occupancy?.channelHz}
    {...ANY_WIDTH}
  />
  <Field
    label="One centred on"
    {...clearable('occupancyCenterHz')}
    quantity={frequency()}
    min={0}
    max={3e10}
    blank="0 Hz"
  />
  <ThresholdFields />
</Section>
<SignalSheet bind:findings />
