<script lang="ts">
  import { closeDialog, type Question } from '../ui.svelte';
  import Dialog from './Dialog.svelte';

  const { question, answer }: { question: Question; answer(agreed: boolean): void } = $props();

  function done(agreed: boolean): void {
    const reply = answer;
    closeDialog();
    reply(agreed);
  }
</script>

<Dialog title={question.title} onsubmit={() => done(true)} oncancel={() => answer(false)}>
  <p>{question.text}</p>
  <div class="row even">
    <button type="button" onclick={() => done(false)}>Cancel</button>
    <button class="primary">{question.yes}</button>
  </div>
</Dialog>
