<script lang="ts">
  import { MAX_NAME_CHARS } from '../../src-shared/contract/schemas';
  import { describeLimit, takesBandwidth, type Limit } from '../../src-shared/measure/limits';
  import { verdictLabel } from '../../src-shared/judge/verdict';
  import { formatFrequency, formatLevel } from '../../src-shared/units';
  import {
    bandwidth,
    Choice,
    CrossButton,
    Field,
    optionalPartsOf,
    optionsOf,
    partsOf,
    replaced,
    Switch,
    TextField,
  } from '../controls';
  import { call, chooseAndWrite, engine, link, run, set } from '../link';
  import ChooseAgain from '../chooser/ChooseAgain.svelte';
  import Grounds from './Grounds.svelte';
  import LimitPoints from './LimitPoints.svelte';
  import { classOfVerdict, isStale, view } from './view.svelte';

  const { limit, index }: { limit: Limit; index: number } = $props();
  const spectrum = $derived(link.reading?.spectrum);
  const now = $derived(spectrum?.readouts?.limits[index]);
  const result = $derived(engine.verdicts.limits.at(index));
  const isEdited = $derived(view.edited === index);

  const change = (part: Partial<Limit> | null): void => set({ limits: replaced(engine.settings.limits, index, part) });
  const part = $derived(partsOf(limit, change));

  function remove(): void {
    view.edited = null;
    change(null);
  }
</script>

<div class="card stack" role="group" aria-label="Limit {index + 1}">
  <div class="row">
    <Switch label={limit.name} {...part('enabled')} />
    <button
      aria-pressed={isEdited}
      aria-label="Edit {limit.name}"
      onclick={() => (view.edited = isEdited ? null : index)}
    >
      Edit
    </button>
    <CrossButton label="Remove {limit.name}" onclick={remove} />
  </div>
  {#if result}
    <p>
      <b class={classOfVerdict(result)}>{verdictLabel(result)}</b>
      {#if result.frequencyHz !== null}
        margin {formatLevel(result.marginDb, 1)} dB at {formatFrequency(
          result.frequencyHz,
          spectrum?.binHz,
        )}{result.trace ? ` in ${result.trace}` : ''}, {describeLimit(result)}
      {/if}
    </p>
    <Grounds verdict={result} />
    {#if now && result.checks > 1 && !result.trace && !isStale() && !(now.passed === null && result.passed === null)}
      <p class="hint">
        {now.passed === null
          ? `Not judged now. ${now.reason}`
          : `The margin is now ${formatLevel(now.marginDb, 1)} dB.`}
      </p>
    {/if}
  {/if}
  {#if isEdited}
    <ChooseAgain kinds={['limit']} name={limit.name} read={(request) => call('importLimit', request)} />
    <p class="hint">Drag its points on the plot, or type them here.</p>
    <LimitPoints {limit} onchange={change} />
    <TextField
      label="Name"
      value={limit.name}
      maxlength={MAX_NAME_CHARS}
      onchange={(name) => change({ name: name.trim() || limit.name })}
    />
    <Choice label="Side" {...part('side')} options={optionsOf(['upper', 'lower'] as const)} />
    <Choice
      label="Slopes"
      value={limit.logFrequency ?? false}
      options={[
        [false, 'Linear frequency'],
        [true, 'Log frequency'],
      ]}
      onchange={(logFrequency) => change({ logFrequency })}
    />
    <Field
      label="Power in"
      {...optionalPartsOf(limit, change)('bandwidthHz')}
      quantity={bandwidth}
      min={1}
      max={1e10}
      blank="RBW"
      disabled={!takesBandwidth(limit.unit) && `A line in ${limit.unit} is held against single bins.`}
    />
    <div class="row even">
      <button
        aria-pressed={limit.unit === 'dBc'}
        disabled={limit.bandwidthHz !== undefined}
        title="Follows the channel's centre and its strongest bin"
        onclick={() => run('anchorLimit', { limit: index, relative: limit.unit !== 'dBc' })}
      >
        Relative to carrier
      </button>
      <button
        onclick={() =>
          chooseAndWrite('Export the limit', 'limit', ['csv'], (file) => call('exportLimit', { file, limit: index }))}
      >
        Export line…
      </button>
    </div>
  {/if}
</div>

<style>
  .row > button[aria-label] {
    flex: none;
  }
  .row > :global([role='switch']) {
    flex-basis: 0;
  }
</style>
