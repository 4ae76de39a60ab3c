<!-- Chooses a band, or an uplink by its numbers or from an identified cell. -->
<script lang="ts">
  import { lteChannel } from '../../../src-shared/cellular/channel-numbers';
  import { spanOf } from '../../../src-shared/contract/settings';
  import type { Cell, CellBand, CellKind } from '../../../src-shared/features/cells/cell';
  import { cellKey } from '../../../src-shared/features/cells/named-cells';
  import type { UplinkSetting } from '../../../src-shared/features/floor/contract';
  import {
    bandName,
    bandwidthsHz,
    SPACINGS_HZ,
    uplinkBands,
    usualSpacingHz,
  } from '../../../src-shared/features/floor/uplink';
  import { bestOf } from '../../../src-shared/lists';
  import { overlapOf } from '../../../src-shared/spectrum';
  import { formatFrequency } from '../../../src-shared/units';
  import { BandFields, bandwidth, Choice, clearable, Field, Segments, setting, whole } from '../../controls';
  import { engine, run, set } from '../../link';
  import { namedCells } from '../cells/cells.svelte';

  const KINDS = [
    [null, 'Band'],
    ['lte', 'LTE uplink'],
    ['nr', 'NR uplink'],
  ] as const;
  const uplink = $derived(engine.settings.floorUplink);

  const numberOf = ({ name }: CellBand): number => Number(name.replace('n', ''));
  /** A cell does not say which of the bands that overlap it is in, so each is offered. */
  const cells = $derived(
    namedCells().flatMap((cell) =>
      cell.bands
        .filter((each) => uplinkBands(cell.kind).some(({ band }) => band === numberOf(each)))
        .map((each): [[Cell, CellBand], string] => [
          [cell, each],
          `${bandName(cell.kind, numberOf(each))} · PCI ${cell.pci}`,
        ]),
    ),
  );

  /** The width is kept as nearly as the standard allows. */
  function setUplink(next: UplinkSetting): void {
    const bandwidthHz = bestOf(bandwidthsHz(next.kind, next.spacingHz), (hz) => -Math.abs(hz - next.bandwidthHz));
    set({ floorUplink: { ...next, bandwidthHz } });
  }

  /** With no number, it is the band on screen. */
  function chooseBand(kind: CellKind, number?: number): void {
    const bands = uplinkBands(kind);
    const span = spanOf(engine.settings);
    const onScreen = bands.find(({ uplink, downlink }) =>
      [uplink, downlink].some((link) => link && overlapOf(link, span)),
    );
    const chosen = bands.find(({ band }) => band === number) ?? onScreen ?? bands[0];
    const bandwidthHz = uplink?.bandwidthHz ?? 10e6;
    setUplink({ kind, band: chosen.band, channel: null, bandwidthHz, spacingHz: usualSpacingHz(kind, chosen) });
  }

  async function chooseCell([cell, inBand]: [Cell, CellBand]): Promise<void> {
    const { kind, bandwidthHz, subcarrierSpacingHz: spacingHz } = cell;
    // An NR cell is found by its SSB, which is not the carrier's centre.
    const channel = kind === 'lte' && cell.isChannelCertain ? inBand.channelNumber : null;
    setUplink({ kind, band: numberOf(inBand), channel, bandwidthHz: bandwidthHz ?? 20e6, spacingHz });
    if (cell.duplex === 'TDD') await run('lockGate', { cell: cellKey(cell) });
  }
</script>

<Segments
  label="Floor of"
  value={uplink?.kind ?? null}
  options={KINDS}
  onchange={(kind) => kind !== (uplink?.kind ?? null) && (kind ? chooseBand(kind) : set({ floorUplink: null }))}
/>
{#if cells.length > 0}
  <Choice
    label="From a cell"
    value={null}
    options={[[null, 'Choose…'], ...cells]}
    onchange={(chosen: [Cell, CellBand] | null) => chosen && chooseCell(chosen)}
  />
{/if}
{#if uplink}
  {@const { kind, spacingHz } = uplink}
  <Choice
    label="Uplink band"
    value={uplink.band}
    options={uplinkBands(kind).map(({ band, duplex }) => [band, `${bandName(kind, band)} ${duplex}`] as const)}
    onchange={(number) => chooseBand(kind, number)}
  />
  <Field
    label={kind === 'lte' ? 'EARFCN' : 'NR-ARFCN'}
    value={uplink.channel}
    quantity={whole()}
    min={0}
    max={3_279_165}
    onchange={(channel) =>
      setUplink({ ...uplink, channel, band: (kind === 'lte' && lteChannel(channel)?.band) || uplink.band })}
  />
  <Choice
    label="Carrier width"
    value={uplink.bandwidthHz}
    options={bandwidthsHz(kind, spacingHz).map((hz) => [hz, formatFrequency(hz)] as const)}
    onchange={(bandwidthHz) => setUplink({ ...uplink, bandwidthHz })}
  />
  {#if kind === 'nr'}
    <Choice
      label="Subcarriers"
      value={spacingHz}
      options={SPACINGS_HZ.map((hz) => [hz as number, formatFrequency(hz)] as const)}
      onchange={(spacingHz) => setUplink({ ...uplink, spacingHz })}
    />
  {/if}
{:else}
  <!-- A file with no centre has negative frequencies. -->
  <BandFields label="Band" {...setting('floorBand')} min={-1e11} />
  <Field label="Blocks of" {...clearable('floorStepHz')} quantity={bandwidth} min={1} />
{/if}
