<script lang="ts">
  import Cable from '@lucide/svelte/icons/cable';
  import { engine, run } from '../../link';

  const isDriven = $derived(engine.served.some((each) => each.isDriven));
  const facts = $derived(
    engine.served.map(
      ({ source, host, port, unit, isDriven }) =>
        `${source} is ${isDriven ? 'driven by a script' : 'open to scripts'} at ${host}:${port}, in ${unit}.`,
    ),
  );

  function switchOff(): void {
    for (const { workspaceId } of engine.served) void run('stopRemote', { workspaceId });
  }
</script>

<button
  class:isDriven
  aria-live="polite"
  title="{facts.join(' ')} Click to switch remote control off."
  onclick={switchOff}
>
  <Cable />{isDriven ? 'Driven' : 'Remote'}
</button>

<style>
  button {
    color: var(--accent);
  }
  .isDriven {
    border-color: var(--warn);
    color: var(--warn);
    font-weight: 600;
  }
</style>
