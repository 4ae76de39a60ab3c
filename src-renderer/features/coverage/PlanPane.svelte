<!-- The floor in the middle of the window. It fetches the floor for the tasks' controls too. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { messageOf } from '../../../src-shared/errors';
  import { call, engine, link, showError, watch, watchLatest } from '../../link';
  import { caseView, continueCase } from '../case/case.svelte';
  import { chooseAndAddPlan } from './add-plan';
  import PlanView from './PlanView.svelte';
  import { storeys } from './storeys.svelte';

  let plan = $state.raw<ImageBitmap | null>(null);
  let problem = $state<string | null>(null);
  const { key, view, isTesting } = $derived(storeys);
  /** Another window's points show in the case's list, and accepting the vendor's level changes verdicts. */
  const changes = $derived(
    JSON.stringify([
      [key, engine.storeyRevision, link.freshStarts, engine.source?.acceptsVendorLevel],
      storeys.all.find(({ path }) => path === storeys.path)?.about,
    ]),
  );

  /** Keeps the answer only if its floor is still the one on screen. */
  async function fetching<Answer>(
    ask: (path: string) => Promise<Answer>,
    keep: (answer: Answer) => unknown,
  ): Promise<void> {
    const [asked, path] = [key, storeys.path];
    try {
      const answer = path && (await ask(path));
      if (path && asked === key) keep(answer as Answer);
    } catch (error) {
      if (asked === key) problem = messageOf(error);
    }
  }

  async function planAt(path: string): Promise<ImageBitmap> {
    const bytes = await call('getCasePicture', { path });
    return createImageBitmap(new Blob(bytes ? [bytes.slice()] : []));
  }

  watch(
    () => key,
    () => {
      [storeys.view, storeys.heat, plan, problem] = [null, null, null, null];
      void fetching(planAt, (bitmap) => (plan = bitmap));
    },
  );
  watchLatest(
    () => changes,
    () =>
      fetching(
        (path) => call('getStorey', { path }),
        (fetched) => (storeys.view = fetched),
      ),
  );
  watchLatest(
    () => [changes, isTesting],
    async () =>
      isTesting ||
      fetching(
        (path) => call('getHeatMap', { path }),
        (map) => (storeys.heat = map),
      ),
  );
  $effect(() => {
    void [key, isTesting];
    return () => untrack(() => storeys.use(null));
  });
</script>

{#if view}
  {#key key}<PlanView {view} {plan} />{/key}
{:else if !key}
  <div class="stack empty">
    <p class="muted">A plan is a PNG, a JPEG or a page of a PDF. Floors are kept in the case.</p>
    <div class="row">
      <button class="primary" onclick={() => chooseAndAddPlan().catch(showError)}>Choose a floor plan…</button>
      {#if caseView.offered}
        {@const { offered } = caseView}
        <button onclick={() => continueCase(offered).catch(showError)}>Go on with the last case</button>
      {/if}
    </div>
  </div>
{/if}
{#if problem}<p class="bad" role="alert">{problem}</p>{/if}

<style>
  .empty {
    margin: auto;
    align-items: center;
  }
  .bad {
    padding: 6px;
  }
</style>
