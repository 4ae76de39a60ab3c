<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import { untrack } from 'svelte';
  import { formatClock, isNote, MAX_NOTE_CHARS, standingEvents, type TimelineEvent } from '../../src-shared/timeline';
  import { IconButton } from '../controls';
  import { call, engine, showError } from '../link';
  import { closeDialog, mayDelete } from '../ui.svelte';
  import { selectionOf } from '../waterfall/area';
  import { timeAxis } from '../waterfall/time-axis.svelte';
  import Dialog from './Dialog.svelte';
  import AttemptButton from './AttemptButton.svelte';

  const MAX_LISTED = 200;
  /** The note whose label was clicked on the waterfall takes the selection with it, since its box may have been moved. */
  const picked = untrack(() => timeAxis().note);
  let edited = $state.raw(picked);
  let text = $state(picked?.text ?? '');
  const notes = $derived(standingEvents(engine.events).filter(isNote).slice(-MAX_LISTED));
  const selection = $derived(engine.timeline?.selection);
  /** A note is of the moment at which it was begun, unless a selection was in view then. */
  const begunMs = untrack(() => {
    const { fromMs, toMs } = timeAxis().stretch;
    const isInView = selection && (!selection.range || (selection.toMs >= fromMs && selection.fromMs <= toMs));
    return isInView ? undefined : engine.timeline?.positionMs;
  });
  const place = begunMs === undefined ? 'on the selection' : 'at this moment';

  function finish(): void {
    timeAxis().note = null;
    closeDialog();
  }

  async function save(): Promise<void> {
    const moved = edited === picked && selection?.range ? selection : undefined;
    await (edited
      ? call('editNote', { note: edited, text, place: moved })
      : call('addNote', { text, timeMs: begunMs }));
    finish();
  }

  async function remove(note: TimelineEvent): Promise<void> {
    if (await mayDelete('this note')) await call('deleteNote', { note }).then(finish, showError);
  }

  async function goTo(note: TimelineEvent): Promise<void> {
    if (note.range) await call('select', { stretch: selectionOf(note) });
    await call('seek', { timeMs: note.timeMs });
    closeDialog();
  }
</script>

<Dialog title={edited ? 'Edit the note' : `Note ${place}`} onsubmit={save} oncancel={() => selection ?? finish()}>
  <div class="row">
    <input class="grow" aria-label="Note" maxlength={MAX_NOTE_CHARS} bind:value={text} />
    <button class="primary" disabled={!text.trim()}>{edited ? 'Save' : 'Add'}</button>
    {#if edited}
      {@const note = edited}
      <button type="button" onclick={() => remove(note)}>Delete</button>
    {/if}
  </div>
  {#each edited ? [] : notes as listed, index (index)}
    <div class="row">
      <AttemptButton class="quiet grow" title={listed.text} work={() => goTo(listed)}>
        <span class="muted">{formatClock(listed.timeMs, 3)}</span><span class="grow clip">{listed.text}</span>
      </AttemptButton>
      <IconButton icon={Pencil} label="Edit {listed.text}" onclick={() => ([edited, text] = [listed, listed.text])} />
    </div>
  {/each}
</Dialog>

<style>
  span {
    text-align: left;
  }
</style>
