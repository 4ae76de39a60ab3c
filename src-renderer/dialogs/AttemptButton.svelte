<!-- Starts work, whose failure the surrounding dialog shows. With `closes`, success closes the dialog. -->
<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import { closeDialog } from '../ui.svelte';
  import { getDialogAttempts } from './attempts.svelte';

  type Props = HTMLButtonAttributes & { work(): Promise<unknown>; closes?: boolean };
  const { work, closes, children, ...attributes }: Props = $props();
  const attempts = getDialogAttempts();
  const onclick = (): unknown => attempts.run(closes ? () => work().then(closeDialog) : work);
</script>

<button type="button" {onclick} {...attributes}>{@render children?.()}</button>
