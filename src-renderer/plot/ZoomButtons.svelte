<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import { IconButton } from '../controls';

  /** `whole` completes "Show …". */
  const { whole, onwhole, onzoom }: { whole: string; onwhole(): unknown; onzoom(steps: 1 | -1): unknown } = $props();
</script>

<IconButton framed icon={Maximize} label="Show {whole}" onclick={onwhole} />
<IconButton framed icon={Plus} label="Zoom in" onclick={() => onzoom(1)} />
<IconButton framed icon={Minus} label="Zoom out" onclick={() => onzoom(-1)} />
