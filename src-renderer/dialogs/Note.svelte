<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import { untrack } from 'svelte';
  import { formatClock, isNote, MAX_NOTE_CHARS, standingEvents, type TimelineEvent } from '../../src-shared/timeline';
  import IconButton from '../controls/IconButton.svelte';
  import { call, engine } from '../link/engine.svelte';
  import { closeDialog } from '../ui.svelte';
  import { selectionOf } from '../waterfall/area';
  import { timeView } from '../waterfall/time-view.svelte';
  import Dialog from './Dialog.svelte';

  const MAX_LISTED = 200;
  /** The note whose label was clicked on the waterfall takes the selection with it, since its box may have been moved. */
  const picked = untrack(() => timeView.note);
  let edited = $state.raw(picked);
  let text = $state(picked?.text ?? '');
  const notes = $derived(standingEvents(engine.events).filter(isNote).slice(-MAX_LISTED));
  const selection = $derived(engine.timeline?.selection);
  /** A note is of the moment at which it was begun, unless a selection was in view then. */
  const begunMs = untrack(() => {
    const { fromMs, toMs } = timeView.stretch;
    const isInView = selection && (!selection.range || (selection.toMs >= fromMs && selection.fromMs <= toMs));
    return isInView ? undefined : engine.timeline?.positionMs;
  });
  const place = begunMs === undefined ? 'on the selection' : 'at this moment';

  function finish(): void {
    timeView.note = null;
    closeDialog();
  }

  async function save(): Promise<void> {
    const moved = edited === picked && selection?.range ? selection : undefined;
    await (edited
      ? call('editNote', { note: edited, text, place: moved })
      : call('addNote', { text, timeMs: begunMs }));
    finish();
  }

  async function goTo(note: TimelineEvent): Promise<void> {
    if (note.range) await call('select', { stretch: selectionOf(note) });
    await call('seek', { timeMs: note.timeMs });
    closeDialog();
  }
</script>

<Dialog title={edited ? 'Edit the note' : `Note ${place}`} onsubmit={save} oncancel={() => selection ?? finish()}>
  {#snippet children(attempt)}
    {@const note = edited}
    <div class="row">
      <input class="grow" aria-label="Note" maxlength={MAX_NOTE_CHARS} bind:value={text} />
      <button class="primary" disabled={!text.trim()}>{note ? 'Save' : 'Add'}</button>
      {#if note}
        <button type="button" onclick={() => attempt(() => call('deleteNote', { note }).then(finish))}>Delete</button>
      {/if}
    </div>
    {#each note ? [] : notes as listed, index (index)}
      <div class="row">
        <button type="button" class="quiet grow" title={listed.text} onclick={() => attempt(() => goTo(listed))}>
          <span class="muted">{formatClock(listed.timeMs, 3)}</span><span class="grow clip">{listed.text}</span>
        </button>
        <IconButton icon={Pencil} label="Edit {listed.text}" onclick={() => ([edited, text] = [listed, listed.text])} />
      </div>
    {/each}
  {/snippet}
</Dialog>

<style>
  span {
    text-align: left;
  }
</style>
