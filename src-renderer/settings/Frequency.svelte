<script lang="ts">
  import { spanOf } from '../../src-shared/contract/settings';
  import { centerOf, widthOf, type FrequencyRange } from '../../src-shared/spectrum';
  import { ACTIONS } from '../actions';
  import { Button, endsOf, Field, tuningRange } from '../controls';
  import { engine, set } from '../link';
  import { ui } from '../ui.svelte';
  import { frequencyField } from './fields';

  const { settings, source } = $derived(engine);
  const limits = $derived(tuningRange());

  const cover = (range: FrequencyRange): void => set({ centerHz: centerOf(range), spanHz: widthOf(range) });
  const end = $derived(endsOf(spanOf(settings), cover, limits));
</script>

<Field label="Start" {...frequencyField()} {...end('lowHz')} />
<Field label="Stop" {...frequencyField()} {...end('highHz')} />
<div class="row even">
  <button
    onclick={() =>
      source?.can.live && settings.mode === 'realtime' ? set({ spanHz: widthOf(limits) }) : cover(limits)}
  >
    Full span
  </button>
  <Button action={ACTIONS.spanToView} whyNot={!ui.zoom && 'Zoom in first, with the wheel or two fingers.'}>
    Span to view
  </Button>
</div>
