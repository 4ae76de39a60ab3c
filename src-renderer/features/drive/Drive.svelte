<script lang="ts">
  import { DRIVE_EXTENSION } from '../../../src-shared/features/drive/drive';
  import { DETAIL_CHARS } from '../../../src-shared/features/report/details';
  import ImportedRow from '../../chooser/ImportedRow.svelte';
  import { shownHere } from '../../commands/places.svelte';
  import { Button, Field, preference, Section, Switch, TextField, whole } from '../../controls';
  import { call, chooseAndRead, engine, run, showError, watch } from '../../link';
  import { openDialog } from '../../ui.svelte';
  import MapExports from '../hunt/MapExports.svelte';
  import { caseView, needCase } from '../case/case.svelte';
  import { drive } from './drive.svelte';
  import Layers from './Layers.svelte';
  import LiveReadings from './LiveReadings.svelte';
  import Targets from './Targets.svelte';

  const isShown = shownHere();
  const { driveTargets: targets, driveAntenna: antenna } = $derived(engine.preferences);
  const whyNotStart = $derived(
    (!engine.source?.can.live && 'Connect to a receiver first.') ||
      (targets.length === 0 && 'Add a channel to log first.'),
  );
  const whyNotNow = $derived(engine.driving && !engine.driving.isEnding && 'Stop the drive first.');

  // The command list mounts this unseen, which must not read a log.
  watch(
    () => isShown() && engine.workspaceId,
    (id) => id && run('recallDrive', {}),
  );

  /** After a restart, the rest of a route belongs beside its first part. */
  async function start(): Promise<void> {
    if (caseView.offered) await needCase('Which case is this drive for?');
    await call('startDrive', { targets, antenna });
  }

  const open = (title: string, command: 'setDrive' | 'setDriveReference'): Promise<void> =>
    chooseAndRead(title, [DRIVE_EXTENSION, 'csv', 'txt', 'tsv'], (request) => call(command, request));
</script>

{#if engine.driving}
  <button class="primary" onclick={() => run('stopDrive', {})}>
    {engine.driving.isEnding ? 'Finishing the log…' : 'Stop the drive'}
  </button>
  <LiveReadings driving={engine.driving} />
{:else}
  {#if engine.drive}<Section title="Channels to log"><Targets /></Section>{:else}<Targets />{/if}
  <div class="row even">
    <Button class="primary" whyNot={whyNotStart} onclick={() => start().catch(showError)}>Start a drive</Button>
    <button title="Fieldsweep's log, or another tool's" onclick={() => open('Open a drive', 'setDrive')}>
      Open a drive…
    </button>
  </div>
{/if}

{#if engine.drive}
  {@const { name, reference, isForced } = engine.drive}
  {#if !engine.driving}
    <ImportedRow
      label="Drive"
      kind="drive shown"
      {name}
      read={(request) => call('setDrive', request)}
      removeLabel="Close the drive"
    />
  {/if}
  {#if reference !== null}
    <ImportedRow
      label="Earlier drive"
      kind="drive reference"
      name={reference}
      read={(request) => call('setDriveReference', request)}
      removeLabel="End the comparison"
    />
    {#if drive().view?.setUpsDiffer}
      <Switch
        label="Compare anyway"
        value={isForced}
        onchange={(isForced) => run('forceDriveComparison', { isForced })}
      />
    {/if}
  {/if}
  <Layers isShown={isShown()} />
  <div class="row even">
    <button onclick={() => open('Open an earlier drive of this route', 'setDriveReference')}>Compare with…</button>
    <button onclick={() => openDialog(import('./DriveReport.svelte'))}>Drive report…</button>
  </div>
{/if}

<Section title="More about the drive">
  <TextField
    label="Antenna"
    {...preference('driveAntenna')}
    maxlength={DETAIL_CHARS.antenna}
    placeholder="Kept with each log"
    disabled={engine.driving !== null}
  />
  <Field label="Average over" {...preference('driveStretchM')} quantity={whole('m', 5)} />
  <div class="row even">
    <button onclick={() => openDialog(import('../../dialogs/Positions.svelte'))}>Positions…</button>
    <button onclick={() => openDialog(import('../hunt/Basemap.svelte'))}>Street map…</button>
  </div>
  {#if engine.drive?.isOwn}
    <Button whyNot={whyNotNow} onclick={() => run('joinDrive', {})}>Join to the log before</Button>
  {/if}
  {#if engine.drive}
    <h3>Export the drive</h3>
    <MapExports of="drive" command="writeDrive" />
    <Button whyNot={(!engine.case && 'Start or open a case first.') || whyNotNow} onclick={() => run('keepDrive', {})}>
      Add the drive to the case
    </Button>
  {/if}
</Section>
