<!-- The buttons of a report's dialog. A browser cannot write a PDF, so it prints. -->
<script lang="ts" generics="Writer extends ReportWriter">
  import type { Payload } from '../../../src-shared/contract/commands';
  import { REPORT_RENDERERS, type ReportWriter } from '../../../src-shared/contract/host';
  import { Button } from '../../controls';
  import { call, chooseAndWrite, desktop, notify, showError } from '../../link';
  import { closeDialog } from '../../ui.svelte';
  import { printHtml } from './print';

  interface Props {
    writer: Writer;
    /** Of the file's name. */
    stem: string;
    /** Stores what the user has typed, and gives the writer's request. */
    prepare(): Omit<Payload<Writer>, 'file'> | Promise<Omit<Payload<Writer>, 'file'>>;
    whyNot?: string | false;
  }
  const { writer, stem, prepare, whyNot = false }: Props = $props();

  /** With no extension, it prints. */
  async function save(...extensions: string[]): Promise<void> {
    const [command, name]: [ReportWriter, string] = [writer, stem];
    const request = await prepare();
    closeDialog();
    if (extensions.length > 0) {
      return chooseAndWrite('Write the report', name, extensions, (file) => call(command, { ...request, file }));
    }
    const { html, remarks } = await call(REPORT_RENDERERS[command], request);
    for (const remark of remarks) notify('info', remark);
    await printHtml(html);
  }
</script>

<div class="row even">
  <Button type="button" {whyNot} onclick={() => save('html').catch(showError)}>Save as HTML…</Button>
  <Button
    type="button"
    class="primary"
    {whyNot}
    onclick={() => (desktop ? save('pdf', 'html') : save()).catch(showError)}
  >
    {desktop ? 'Save as PDF…' : 'Print or save as PDF…'}
  </Button>
</div>
