<!-- Another tool's survey on the plan, and its alignment. -->
<script lang="ts">
  import type { TableImport } from '../../../src-shared/contract/table-choices';
  import type { StoreyView } from '../../../src-shared/features/coverage/contract';
  import ImportedRow from '../../chooser/ImportedRow.svelte';
  import { Button, Field, partsOf, plain, Switch } from '../../controls';
  import { call, chooseAndRead, showError } from '../../link';
  import { mayDelete } from '../../ui.svelte';
  import { storeys } from './storeys.svelte';
  import ToolButton from './ToolButton.svelte';

  const { view }: { view: StoreyView } = $props();
  const { path, log, alignment } = $derived(view);
  const part = $derived(partsOf(alignment, (change) => storeys.edit({ alignment: { ...alignment, ...change } })));

  const read = (request: TableImport): Promise<void> => call('setStoreyLog', { ...request, path });

  async function remove(): Promise<void> {
    if (await mayDelete('the log from this floor')) await read({}).catch(showError);
  }
</script>

{#if log}
  <ImportedRow
    label="Survey log"
    kind="survey"
    name={log.name}
    {read}
    removeLabel="Remove the survey log"
    onremove={remove}
  />
  <ToolButton tool="origin">Place the log's origin</ToolButton>
  <Field label="Turn clockwise" {...part('turnDeg')} quantity={plain('°', 90)} min={-360} max={360} />
  {#if !log.isGeographic}<Switch label="Its y runs up the plan" {...part('isYUp')} />{/if}
{/if}
<Button
  title="Another tool's CSV of x, y and level"
  whyNot={!view.scale && 'Scale the plan first.'}
  onclick={() => chooseAndRead('Open a log of places and levels', ['csv', 'txt', 'tsv'], read)}
>
  {log ? 'Another survey log…' : 'Survey log…'}
</Button>
