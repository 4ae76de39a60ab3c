<!-- The verdict of a transmitter's test, with its tables of margins. -->
<script lang="ts">
  import type { EmissionRow } from '../../../src-shared/measure/emissions/types';
  import { offsetsName, sideName } from '../../../src-shared/measure/emissions/wording';
  import { isPartialPass, verdictTone, verdictWord } from '../../../src-shared/judge/verdict';
  import { figure, label, words } from '../../../src-shared/table';
  import { formatBandwidth, formatFrequency, formatLevel } from '../../../src-shared/units';
  import { engine, goTo, link, run } from '../../link';
  import HoldBadge from '../../readouts/HoldBadge.svelte';
  import Grounds from '../../limits/Grounds.svelte';
  import { classOfVerdict, emissionVerdict, isStale } from '../../limits/view.svelte';
  import type { ScreenColumn } from '../../table/table-view.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import { ui } from '../../ui.svelte';

  const spectrum = $derived(link.reading?.spectrum);
  const now = $derived(spectrum?.readouts?.emissions);
  const past = $derived(engine.verdicts.emissions);
  const verdict = $derived(emissionVerdict());
  const rows = $derived(now?.rows.map((row, index) => ({ row, worst: past?.rows.at(index) })) ?? []);
  const [mask, adjacent] = $derived(
    (['mask', 'adjacent'] as const).map((kind) => rows.filter(({ row }) => row.kind === kind)),
  );
  const hasLimits = $derived(adjacent.some(({ row }) => row.hasLimit));
  const notes = $derived(
    [...new Set([now?.reason, ...rows.map(({ row }) => row.reason), ...(past?.warnings ?? [])])].filter(
      (note) => note && !verdict?.reason?.includes(note),
    ),
  );

  type Row = (typeof rows)[number];
  const place = (heading: string) => label<Row>(heading, ({ row }) => `${sideName(row)} ${offsetsName(row)}`);
  const margin = (heading: string, pick: (row: Row) => EmissionRow | undefined): ScreenColumn<Row> => ({
    ...figure<Row>(heading, (row) => formatLevel(pick(row)?.marginDb, 1)),
    unit: 'dB',
    tone: (row) => (pick(row)?.hasLimit ? verdictTone(pick(row)?.passed ?? null) : undefined),
    tip: (row) => pick(row)?.reason,
  });
  const margins = (heading: string): ScreenColumn<Row>[] => [
    margin(heading, ({ row }) => (isStale() ? undefined : row)),
    margin('Worst', ({ worst }) => worst),
  ];
  const note = words<Row>('Note', ({ row, worst }) => worst?.reason ?? row.reason);
  const underFloor = ({ atNoiseFloor, level }: EmissionRow): string => (atNoiseFloor && level !== null ? '<' : '');
  const visitTip = 'Put the marker there';
  const visitOf = ({ row: { frequencyHz } }: Row) => (frequencyHz === null ? null : () => goToEmission(frequencyHz));

  /** A standard with the peak detector is judged on max hold, so the marker takes that trace. */
  async function goToEmission(frequencyHz: number): Promise<void> {
    await goTo(frequencyHz);
    const { standard, traces, markers } = engine.settings;
    const marker = markers[ui.marker];
    const trace = standard?.detector === 'peak' ? traces.findIndex(({ mode }) => mode === 'max') : -1;
    if (marker && trace >= 0) await run('set', { markers: markers.with(ui.marker, { ...marker, trace }) });
  }
</script>

{#if now}
  <div class="card stack" role="group" aria-label="Transmitter test">
    <h3>
      {past?.name ?? 'ACPR'}
      {#if !verdict}<HoldBadge reading={spectrum?.readouts?.channel} />{/if}
    </h3>
    {#if verdict}
      <div class="row">
        <p class="large grow {classOfVerdict(verdict)}">
          {isPartialPass(verdict) ? 'Partial PASS' : verdictWord(verdict.passed)}
        </p>
        {#if engine.source?.can.live}<button
            title="Forget the failures, and start the averages anew"
            onclick={() => run('resetVerdicts', {})}
          >
            Reset test
          </button>{/if}
      </div>
      {#if verdict.frequencyHz !== null}
        <p>
          Worst margin {formatLevel(verdict.marginDb, 1)} dB at {formatFrequency(verdict.frequencyHz, spectrum?.binHz)}
        </p>
      {/if}
      <Grounds {verdict} />
    {/if}
    {#each notes as text (text)}<p class="note">{text}</p>{/each}
  </div>
  {@const levels = [
    figure<Row>('Bandwidth', ({ row }) => formatBandwidth(row.bandwidthHz)),
    figure<Row>('Power', ({ row }) => underFloor(row) + formatLevel(row.level, 1), { unit: now.unit }),
    figure<Row>('dBc', ({ row }) => underFloor(row) + formatLevel(row.dbc, 1)),
  ]}
  {#if mask.length > 0}
    <Sheet
      title="Mask margins"
      rows={mask}
      columns={[place('Offset'), ...levels, ...margins('Margin'), note]}
      {visitOf}
      {visitTip}
    />
  {/if}
  {#if adjacent.length > 0}
    <Sheet
      title="Adjacent channels"
      rows={adjacent}
      columns={[place('Offset'), ...levels, ...(hasLimits ? margins('Margin') : []), note]}
      {visitOf}
      {visitTip}
    />
  {/if}
{/if}
