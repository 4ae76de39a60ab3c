<!-- When a signal counts as there: for the table of signals, and for occupancy. -->
<script lang="ts">
  import { anyLevel, clearable, Field, plain, setting } from '../../controls';
  import { engine } from '../../link';
</script>

<Field
  label="Over the floor"
  {...setting('detectOverFloorDb')}
  quantity={plain('dB')}
  disabled={engine.settings.detectLevel !== null && 'A fixed level is set.'}
/>
<Field label="Fixed level" {...clearable('detectLevel')} {...anyLevel()} blank="Off" />
