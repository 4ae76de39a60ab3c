<script lang="ts">
  import { DENSITY_FLOORS } from '../../src-shared/contract/settings';
  import { Choice, clearable, duration, Field, setting, Switch } from '../controls';
  import { engine, link } from '../link';
  import { describeSureBurst, formatDensity } from '../readouts/wording';

  const { persistence } = $derived(engine.settings);
  const sure = $derived(link.reading?.spectrum?.sureBurst);
  const disabled = $derived(!persistence && 'Switch persistence on first.');
</script>

<Switch label="Persistence" {...setting('persistence')} />
<Field label="Decay" {...clearable('persistenceDecayS')} quantity={duration} blank="Never" {disabled} />
<Choice
  label="Density"
  {...setting('densityFloor')}
  options={DENSITY_FLOORS.map((share) => [share, `${formatDensity(share)} to 100%`] as const)}
  {disabled}
/>
{#if sure}<p class="hint">{describeSureBurst(sure).full}</p>{/if}
