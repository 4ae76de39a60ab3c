<!-- The ends of a band that is the span until it is given. -->
<script lang="ts">
  import { spanOf } from '../../src-shared/contract/settings';
  import type { FrequencyRange } from '../../src-shared/spectrum';
  import { engine } from '../link/engine.svelte';
  import Field from './Field.svelte';
  import type { ControlProps } from './props';
  import { frequency } from './quantities';
  import { endsOf } from './ranges';

  const { label, value, onchange, min }: Required<ControlProps<FrequencyRange | null>> & { min: number } = $props();
  const band = $derived(value ?? spanOf(engine.settings));
  const end = $derived(endsOf(band, onchange, { lowHz: min, highHz: 1e11 }));
</script>

{#each [['from', 'lowHz'], ['to', 'highHz']] as const as [word, key] (key)}
  <Field
    label="{label} {word}"
    {...end(key)}
    value={value?.[key]}
    applied={band[key]}
    quantity={frequency()}
    blank="Span"
    onclear={() => onchange(null)}
  />
{/each}
