<!-- The chosen job's controls. -->
<script lang="ts">
  import { optionsOf, ControlPlace, Segments } from '../controls';
  import FileCard from '../readouts/FileCard.svelte';
  import { ui } from '../ui.svelte';
  import Begin from './Begin.svelte';
  import { currentTask, JOBS, showTask, tasksOf } from './jobs';
  import Lazy from './Lazy.svelte';
  import Slot from './Slot.svelte';
  import { engine } from '../link';
  import RegionCard from '../region/RegionCard.svelte';
</script>

<div class="stack scrolling">
  <FileCard />
  <Slot name="panel" />
  {#each JOBS.filter(({ middle }) => middle !== 'page') as job (job.name)}
    <ControlPlace name={job.name} shown={job.name === ui.job} show={() => (ui.job = job.name)}>
      {@const task = currentTask(job)}
      <Begin job={{ ...job, begin: task?.begin ?? job.begin, example: task?.example ?? job.example }} />
      {#if job.load}<Lazy load={job.load} />{/if}
      {#if task}
        <Segments
          label="Task"
          bind:value={() => task.name, (name) => showTask(job.name, name)}
          options={optionsOf(tasksOf(job).map(({ name }) => name))}
        />
      {/if}
      {#each tasksOf(job) as { name, load } (name)}
        <ControlPlace {name} shown={name === task?.name} show={() => showTask(job.name, name)}>
          <Lazy {load} />
        </ControlPlace>
      {/each}
    </ControlPlace>
  {/each}
  <!-- It comes last, so that nothing moves when it goes. -->
  {#if engine.preferences.region === null}<RegionCard />{/if}
</div>

<style>
  div {
    height: 100%;
    padding: 8px 8px 4px 2px;
    --label-width: 96px;
    --segment-padding: 4px;
  }
  div > :global(*),
  div :global(.place > *) {
    flex: none;
  }
  div :global(details > div) {
    padding-inline: 2px;
  }
</style>
