<script lang="ts">
  import { spanOf, type Settings } from '../../src-shared/contract/settings';
  import { Button, Choice, duration, endsOf, Field, frequency, optionsOf, plain, setting } from '../controls';
  import { engine, set } from '../link';
  import { toggleTool, ui } from '../ui.svelte';

  const { settings, applied, source } = $derived(engine);
  const { maskAction, levelTrigger: trigger } = $derived(settings);
  const actions = $derived(
    optionsOf<Settings['maskAction']>(source?.can.live ? ['none', 'stop', 'log', 'record'] : ['none', 'stop'], {
      none: 'Carry on',
    }),
  );
  const disabled = $derived(!source?.can.receiver?.hasLevelTrigger && 'Only an analyzer has a level trigger.');
  const change = (part: Partial<NonNullable<typeof trigger>>): void =>
    set({ levelTrigger: { ...spanOf(settings), levelDbm: -50, ...trigger, ...part } });
</script>

<h3>Mask</h3>
<Choice
  label="On failure"
  {...setting('maskAction')}
  options={actions}
  note={maskAction !== 'none' && !settings.limits.some((limit) => limit.enabled)
    ? 'Add a limit under Test.'
    : undefined}
/>
{#if maskAction === 'record'}
  <Field label="Before" {...setting('preTriggerS')} quantity={duration} />
  <Field label="After" {...setting('postTriggerS')} quantity={duration} />
{/if}
<h3>Analyzer's level trigger</h3>
<Field
  label="Level"
  value={trigger?.levelDbm ?? null}
  quantity={plain('dBm')}
  min={-150}
  max={10}
  blank="Off"
  {disabled}
  note={applied.notes.levelTrigger}
  onchange={(level) => change({ levelDbm: Math.round(level) })}
  onclear={() => set({ levelTrigger: null })}
/>
{#if trigger}
  {@const end = endsOf(trigger, change, { lowHz: 0, highHz: 27e9 })}
  <Field label="From" {...end('lowHz')} quantity={frequency()} />
  <Field label="To" {...end('highHz')} quantity={frequency()} />
{/if}
<Button
  aria-pressed={ui.tool === 'trigger'}
  disabled={settings.mode !== 'realtime'}
  whyNot={disabled}
  title="In Real-time, drag a box on the plot."
  onclick={() => toggleTool('trigger')}
>
  Draw a box
</Button>
