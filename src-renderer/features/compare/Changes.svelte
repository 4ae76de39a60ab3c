<script lang="ts">
  import { CHANGE_COLUMNS, changeRows, type ChangeRow } from '../../../src-shared/features/compare/columns';
  import { comparedAmong, type Changes } from '../../../src-shared/features/compare/contract';
  import { describeComparison, describeSparse } from '../../../src-shared/features/compare/wording';
  import { centerOf, widthOf } from '../../../src-shared/spectrum';
  import { shownHere } from '../../commands/places.svelte';
  import { Choice, Field, plain, Section, setting, Switch } from '../../controls';
  import { call, engine, placeMarker, run, set, watchLatest } from '../../link';
  import { zoomAround } from '../../plot/zoom.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import AddReference from './AddReference.svelte';
  import ReferenceCard from './ReferenceCard.svelte';

  /** A change is shown with this many of its widths around it. */
  const CONTEXT = 20;

  const isShown = shownHere();
  const { settings, references, source } = $derived(engine);
  const compared = $derived(comparedAmong(references, settings.comparedReference));

  /** A result holds only for what it was asked with. */
  const grounds = $derived(
    JSON.stringify([engine.workspaceId, compared?.slot, compared?.about, settings.changeThresholdDb]),
  );
  let answer = $state.raw<{ grounds: string; changes: Changes | null } | null>(null);
  const changes = $derived(answer?.grounds === grounds ? answer.changes : null);
  const version = $derived(engine.survey.version);
  watchLatest(
    () => ({ asked: grounds, version, isWanted: isShown() && !!compared?.about }),
    async ({ asked, isWanted }) => {
      answer = isWanted ? { grounds: asked, changes: await call('getChanges', {}).catch(() => null) } : null;
    },
  );
  const lead = $derived(changes && describeComparison(changes).lead);
  const doubts = $derived(changes ? [...describeSparse(changes), ...changes.cautions] : []);

  function average(isOn: boolean): void {
    set({ traces: settings.traces.with(0, { ...settings.traces[0], mode: isOn ? 'average' : 'write' }) });
  }

  async function visit(row: ChangeRow): Promise<void> {
    await placeMarker(centerOf(row));
    zoomAround(centerOf(row), CONTEXT * widthOf(row));
  }
</script>

<AddReference />
{#each references as reference (reference.slot)}<ReferenceCard {reference} />{/each}
{#if compared}
  {#if references.length > 1}
    <Choice
      label="Compare with"
      value={compared.slot}
      options={references.map(({ slot, title }) => [slot, `R${slot + 1} ${title}`] as const)}
      onchange={(comparedReference) => set({ comparedReference })}
    />
  {/if}
  <section class="card stack" aria-label="Comparison">
    {#if changes}
      <b class:warn={changes.changes.length > 0}>{lead}</b>
      <p class="muted">Before: {compared.about}.</p>
      <p class="muted">Now: {changes.about}.</p>
    {:else}<p class="muted">
        {compared.problem ? 'The reference cannot be used.' : 'Waiting for the spectra…'}
      </p>{/if}
    {#if source?.can.live}
      <button title="Compares only what is measured from now on" onclick={() => run('restartComparison', {})}>
        Start again
      </button>
    {/if}
  </section>
  <Switch label="Difference trace" {...setting('differenceTrace')} />
  <Switch label="Difference waterfall" {...setting('differenceWaterfall')} />
  <Switch label="Average the trace" value={settings.traces[0].mode === 'average'} onchange={average} />
  <Field label="Least change" {...setting('changeThresholdDb')} quantity={plain('dB', 0.5)} />
  {#if doubts.length > 0}
    <Section title="What limits the comparison" open>
      {#each doubts as doubt (doubt)}<p class="muted">{doubt}</p>{/each}
    </Section>
  {/if}
  <Sheet
    title="Changes"
    rows={changes ? changeRows(changes) : []}
    columns={CHANGE_COLUMNS}
    visitOf={(row) => () => visit(row)}
    remark={[lead, changes && `Before: ${compared.about}. Now: ${changes.about}.`, ...doubts].filter(Boolean).join(' ')}
    empty={lead ?? 'There is nothing to compare yet.'}
  />
{/if}

<style>
  section {
    overflow-wrap: anywhere;
  }
</style>
