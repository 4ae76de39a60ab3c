<!-- The remedy for a verdict that is withheld because the analyzer's level was never verified. -->
<script lang="ts">
  import type { Verdict } from '../../src-shared/judge/verdict';
  import { run } from '../link';

  const { withheldBy }: Pick<Verdict, 'withheldBy'> = $props();
</script>

{#if withheldBy.includes('unverified-level')}
  <button title="Kept for this analyzer, until it is calibrated" onclick={() => run('acceptVendorLevel', {})}>
    Accept the vendor's level
  </button>
{/if}
