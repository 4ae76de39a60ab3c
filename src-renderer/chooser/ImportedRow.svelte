<!-- A table that a job has imported: its name, its columns, and its removal. -->
<script lang="ts">
  import type { TableImport } from '../../src-shared/contract/table-choices';
  import { CrossButton } from '../controls';
  import { showError } from '../link';
  import ChooseAgain from './ChooseAgain.svelte';

  interface Props {
    label: string;
    kind: string;
    name: string;
    /** With no file, it removes the table. */
    read(request: TableImport): Promise<unknown>;
    removeLabel: string;
    onremove?(): unknown;
  }
  const { label, kind, name, read, removeLabel, onremove = () => read({}).catch(showError) }: Props = $props();
</script>

<div class="row" role="group" aria-label={label}>
  <p class="grow clip" title={name}><span class="muted">{label}</span> {name}</p>
  <ChooseAgain kinds={[kind]} {name} {read} />
  <CrossButton framed label={removeLabel} onclick={onremove} />
</div>
