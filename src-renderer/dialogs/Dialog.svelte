<script lang="ts">
  import type { Snippet } from 'svelte';
  import { CrossButton } from '../controls';
  import { closeDialog } from '../ui.svelte';
  import { Attempts, setDialogAttempts } from './attempts.svelte';

  interface Props {
    title: string;
    /** `attempt` runs some work, and shows its failure in the dialog. */
    children: Snippet<[attempt: Attempts['run']]>;
    onsubmit?(): unknown;
    oncancel?(): void;
    wide?: boolean;
  }
  const { title, children, onsubmit, oncancel, wide = false }: Props = $props();
  const attempts = new Attempts();
  setDialogAttempts(attempts);

  function cancel(): void {
    closeDialog();
    oncancel?.();
  }
</script>

<dialog class:wide aria-label={title} {@attach (dialog) => dialog.showModal()} onclose={cancel}>
  <h2>{title}</h2>
  <form
    class="stack"
    onsubmit={(event) => {
      event.preventDefault();
      void attempts.run(() => onsubmit?.());
    }}
  >
    {@render children(attempts.run)}
    {#if attempts.error}<p class="bad" role="alert">{attempts.error}</p>{/if}
  </form>
  <div><CrossButton label="Close" onclick={cancel} /></div>
</dialog>

<style>
  dialog {
    width: 420px;
    padding: 14px 16px 16px;
    --label-width: 120px;
  }
  .wide {
    width: 640px;
  }
  h2 {
    margin: -4px var(--control) 8px 0;
    line-height: var(--control);
    font-size: 15px;
  }
  form {
    gap: 8px;
  }
  div {
    position: absolute;
    top: 10px;
    right: 10px;
  }
</style>
