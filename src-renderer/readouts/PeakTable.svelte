<script lang="ts">
  import { formatMeasured } from '../../src-shared/precision';
  import { figure, words } from '../../src-shared/table';
  import { formatFrequency, formatLevel } from '../../src-shared/units';
  import { engine, link, placeMarker } from '../link';
  import Sheet from '../table/Sheet.svelte';
  import { describeFrozen, remarkWords } from './wording';

  const spectrum = $derived(link.reading?.spectrum);
  const frozen = $derived(spectrum?.readouts?.channel.frozen);
</script>

<Sheet
  title="Peaks"
  rows={spectrum?.readouts?.peaks ?? []}
  columns={[
    figure('Frequency', ({ frequencyHz }) => formatMeasured(frequencyHz, spectrum?.binHz ?? 1), {
      sortKey: ({ frequencyHz }) => frequencyHz,
    }),
    figure('Level', ({ level }) => formatLevel(level), {
      unit: engine.unit,
      sortKey: ({ level }) => level,
      largestFirst: true,
    }),
    figure('Width', ({ widthHz }) => widthHz && formatFrequency(Number(widthHz.toPrecision(2))), {
      sortKey: ({ widthHz }) => widthHz ?? 0,
      largestFirst: true,
    }),
    words('Remarks', ({ isPassing, ghost }) =>
      [...remarkWords({ ghost }), ...(isPassing ? ['comes and goes'] : [])].join(', '),
    ),
  ]}
  sortedBy="Level"
  remark={frozen && describeFrozen(frozen)}
  visitOf={(peak: { frequencyHz: number }) => () => placeMarker(peak.frequencyHz)}
/>
