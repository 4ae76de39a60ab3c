<script lang="ts">
  import type { ReportDetails } from '../../../src-shared/features/report/details';
  import Dialog from '../../dialogs/Dialog.svelte';
  import { engine, run } from '../../link';
  import DetailFields from '../report/DetailFields.svelte';
  import SaveReport from '../report/SaveReport.svelte';

  const { reportOperator: operator, reportLogo: logo } = engine.preferences;
  const details = $state({ title: 'Drive test', site: '', operator, antenna: '', conclusion: '', logo });

  function prepare(): { details: ReportDetails } {
    const own = $state.snapshot(details);
    void run('setPreferences', { reportOperator: own.operator, reportLogo: own.logo });
    return { details: own };
  }
</script>

<Dialog title="Drive report" wide>
  <DetailFields {details} sitePlaceholder={engine.drive?.name} onchange={(change) => Object.assign(details, change)} />
  <p class="hint">
    It has every channel's maps, with the thresholds that are set now. An antenna that the log names comes before this
    one.
  </p>
  <SaveReport writer="writeDrive" stem="drive" {prepare} />
</Dialog>
