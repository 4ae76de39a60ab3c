<script lang="ts" module>
  import { engine, ofWorkspace, run } from '../../link';

  /** Whether the remembered site and conclusion were written for this source. */
  const written = ofWorkspace(() => ({ isHere: false }));
</script>

<script lang="ts">
  import type { ReportRequest } from '../../../src-shared/features/report/contract';
  import { MAX_CLOSE_UPS } from '../../../src-shared/features/report/details';
  import { ui } from '../../ui.svelte';
  import Dialog from '../../dialogs/Dialog.svelte';
  import DetailFields from './DetailFields.svelte';
  import SaveReport from './SaveReport.svelte';

  const last = engine.preferences;
  // A site and a conclusion belong to one survey. For any other, they come back only when they are asked for.
  const isSameSource = written().isHere;
  const details = $state({
    title: last.reportTitle,
    site: isSameSource ? last.reportSite : '',
    operator: last.reportOperator,
    antenna: last.reportAntenna,
    conclusion: isSameSource ? last.reportConclusion : '',
    logo: last.reportLogo,
  });
  const isBlank = $derived(!details.site && !details.conclusion);
  const canRecall = $derived(isBlank && Boolean(last.reportSite || last.reportConclusion));
  const closeUps = $derived(Math.min(ui.marked.length, MAX_CLOSE_UPS));

  function remember(): void {
    const { title, site, operator, antenna, conclusion, logo } = details;
    const ofSurvey = isBlank && !isSameSource ? null : { reportSite: site, reportConclusion: conclusion };
    if (ofSurvey) written().isHere = true;
    void run('setPreferences', {
      reportTitle: title,
      reportOperator: operator,
      reportAntenna: antenna,
      reportLogo: logo,
      ...ofSurvey,
    });
  }

  async function prepare(): Promise<ReportRequest> {
    remember();
    const streetMapPng = (await ui.renderMapPng?.())?.slice();
    return { details: $state.snapshot(details), marked: ui.marked, streetMapPng };
  }
</script>

<Dialog title="Site report" oncancel={remember} wide>
  <DetailFields {details} onchange={(change) => Object.assign(details, change)} />
  {#if canRecall}
    <div class="labelled">
      <span></span>
      <button
        type="button"
        onclick={() => Object.assign(details, { site: last.reportSite, conclusion: last.reportConclusion })}
      >
        Use the last site and conclusion
      </button>
    </div>
  {/if}
  <p class="hint">
    {#if engine.levelLog !== null}This report holds only the level log {engine.levelLog}.
    {:else if closeUps === 0}Tick signals under Signals to give each a close-up.
    {:else}{closeUps} ticked {closeUps === 1 ? 'signal gets' : 'signals get'} a close-up.{/if}
  </p>
  <SaveReport writer="writeReport" stem="report" {prepare} />
</Dialog>
