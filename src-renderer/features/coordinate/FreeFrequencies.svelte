<script lang="ts">
  import { TV_PLANS, tvPlanOf } from '../../../src-shared/channel-plans/built-in';
  import { MAX_FREQUENCIES, MAX_RANGES, type TuningRange } from '../../../src-shared/features/coordinate/contract';
  import { parseFrequencies, rangesOf } from '../../../src-shared/features/coordinate/rules';
  import { describeCoordination, frequencyColumns, type Row } from '../../../src-shared/features/coordinate/tables';
  import { carrierName } from '../../../src-shared/features/intermod/products';
  import {
    anyPower,
    bandwidth,
    Button,
    Choice,
    clearable,
    CrossButton,
    endsOf,
    Field,
    frequency,
    partsOf,
    replaced,
    Section,
    setting,
    TextField,
    whole,
    withAuto,
  } from '../../controls';
  import { call, engine, placeMarker, run, set, showError, whyBusy } from '../../link';
  import Sheet from '../../table/Sheet.svelte';
  import { controls } from '../../table/table-view.svelte';
  import { showMarks } from '../intermod/show-marks.svelte';

  const { coordinateList: list, coordinateWidthHz: widthHz } = $derived(engine.settings);
  const ranges = $derived(rangesOf(engine.settings));
  const result = $derived(engine.coordination);
  const rows: Row[] = $derived(list.map((entry, place) => ({ ...result?.assignments[place], ...entry })));
  const said = $derived(result && describeCoordination(result));
  const busy = $derived(whyBusy());
  let typed = $state<string>();

  showMarks(() => ({ carriers: list.map(({ frequencyHz }) => ({ centerHz: frequencyHz, widthHz })), products: [] }));

  async function addTyped(): Promise<void> {
    try {
      const added = [...new Set(parseFrequencies(typed ?? ''))].map((frequencyHz) => ({ frequencyHz, isLocked: true }));
      const others = list.filter((entry) => added.every(({ frequencyHz }) => frequencyHz !== entry.frequencyHz));
      if (others.length + added.length > MAX_FREQUENCIES) {
        throw new Error(`A set has up to ${MAX_FREQUENCIES} frequencies.`);
      }
      await call('set', { coordinateList: [...others, ...added].sort((a, b) => a.frequencyHz - b.frequencyHz) });
      typed = undefined;
    } catch (error) {
      showError(error);
    }
  }
</script>

{#each ranges as range, place (place)}
  {@const change = (part: Partial<TuningRange>) => set({ coordinateRanges: replaced(ranges, place, part) })}
  {@const end = endsOf(range, change, { lowHz: 1, highHz: 1e11 })}
  {@const suffix = ranges.length > 1 ? ` ${place + 1}` : ''}
  <div class="row">
    <div class="stack grow">
      <Field label="Tunes from{suffix}" {...end('lowHz')} quantity={frequency()} />
      <Field label="Tunes to{suffix}" {...end('highHz')} quantity={frequency()} />
      <Field
        label="How many{suffix}"
        {...partsOf(range, change)('count')}
        quantity={whole()}
        min={1}
        max={MAX_FREQUENCIES}
      />
    </div>
    {#if ranges.length > 1}
      <CrossButton
        label="Remove range{suffix}"
        onclick={() => set({ coordinateRanges: replaced(ranges, place, null) })}
      />
    {/if}
  </div>
{/each}
<Choice
  label="TV plan"
  {...setting('coordinateTvPlan')}
  options={withAuto(
    TV_PLANS.map(({ id, name }): [string, string] => [id, name]),
    tvPlanOf(engine.preferences.region) ? "The region's" : 'None',
  )}
/>
<TextField label="Exclude TV" {...setting('coordinateExcluded')} placeholder="Channels, as 21-25, 38" />
<div class="stack" onchange={addTyped}>
  <TextField label="Add locked" placeholder="MHz, as 606.5 608.125" bind:value={typed} />
</div>
<div class="row even">
  <Button
    class="primary"
    title="Replace the frequencies that are not locked"
    whyNot={busy}
    onclick={() => run('findFreeFrequencies', {})}
  >
    Find frequencies
  </Button>
  <Button
    whyNot={busy || (list.length === 0 && 'Type or find some frequencies first.')}
    onclick={() => run('checkFrequencies', {})}
  >
    Check the list
  </Button>
</div>
{#if result && said}
  <div class="card" role="group" aria-label="Coordination">
    <b>{said.lead}</b>
    {said.rest}
    <span class="muted">{result.warnings.join(' ')}</span>
  </div>
{/if}
<Section title="Spacing and more">
  <Field label="Tuning step" {...setting('coordinateStepHz')} quantity={bandwidth} />
  <Field label="Their width" {...setting('coordinateWidthHz')} quantity={bandwidth} />
  <Field label="Spacing" {...setting('coordinateSpacingHz')} quantity={bandwidth} />
  <Field label="From products" {...setting('coordinateProductSpacingHz')} quantity={bandwidth} />
  <Field label="Free up to" {...clearable('coordinateThreshold')} {...anyPower()} blank="Noise + 6 dB" />
  <Button
    title="For transmitters that tune elsewhere"
    disabled={ranges.length >= MAX_RANGES}
    onclick={() => set({ coordinateRanges: [...ranges, { ...ranges[ranges.length - 1], count: 1 }] })}
  >
    Add a tuning range
  </Button>
</Section>

<Sheet
  title="Free frequencies"
  {rows}
  columns={frequencyColumns(result?.unit).toSpliced(
    4,
    0,
    controls('Lock', lock, 'label'),
    controls('Remove', remove, 'label'),
  )}
  remark={result && said
    ? [said.lead, said.rest, result.rules, ...result.warnings].join(' ')
    : list.length > 0 && 'The list has not been checked against this source and these rules.'}
  empty={result ? 'None fits.' : 'Find frequencies, or type your own to check them.'}
  visitOf={(row) => () => placeMarker(row.frequencyHz)}
>
  {#snippet tools()}
    <Button disabled={list.length === 0} onclick={() => set({ coordinateList: [] })}>Remove all</Button>
  {/snippet}
</Sheet>

{#snippet lock({ isLocked }: Row, place: number)}
  <input
    type="checkbox"
    aria-label="Lock {carrierName(place)}"
    checked={isLocked}
    onchange={(event) => set({ coordinateList: replaced(list, place, { isLocked: event.currentTarget.checked }) })}
  />
{/snippet}

{#snippet remove(row: Row, place: number)}
  <CrossButton
    label="Remove {carrierName(place)}"
    onclick={() => set({ coordinateList: list.filter((each) => each.frequencyHz !== row.frequencyHz) })}
  />
{/snippet}
