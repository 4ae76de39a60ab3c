<script lang="ts">
  import { ALL_ACTIONS } from '../actions';
  import Dialog from './Dialog.svelte';

  const KEYS = [
    ...ALL_ACTIONS.flatMap(({ key, label }) => (key ? [[key, label]] : [])),
    ['1 to 8', 'Choose the marker'],
  ];
  const MOUSE = [
    ['Wheel', 'Zoom about the pointer'],
    ['Drag', 'Pan, or move a marker or an edge'],
    ['Double-click', 'Show the whole span'],
    ['Click', 'Place the marker'],
    ['Shift+drag', 'Choose a channel; on the timeline, a stretch'],
    ["Channel's top", 'Drag to move it'],
    ['Shift+wheel', 'Scroll the waterfall back'],
    ['Click the track', 'See the spectrum there'],
    ['In fields', 'Type 2.4g, 915M or 10k; the arrow keys step'],
    ['Enter', 'Take the value, and give the keys back to the plot'],
    ['Two fingers', 'Zoom and pan; one above the other, change the scale'],
    ['One finger', 'As the mouse; a tap on a field opens the keypad'],
  ];
</script>

<Dialog title="Keys, mouse and touch" wide>
  <div>
    {#each [KEYS, MOUSE] as rows (rows)}
      <dl>
        {#each rows as [how, what] (how)}<dt>{how}</dt>
          <dd>{what}</dd>{/each}
      </dl>
    {/each}
  </div>
</Dialog>

<style>
  div {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 14px;
  }
  dt {
    color: var(--accent);
    font-weight: 600;
  }
</style>
