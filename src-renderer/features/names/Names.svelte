<script lang="ts">
  import { nameColumns } from '../../../src-shared/features/names/columns';
  import type { NamedSignal } from '../../../src-shared/features/names/named-signal';
  import { signalKey } from '../../../src-shared/features/names/naming';
  import { ACTIONS } from '../../actions';
  import { Button } from '../../controls';
  import { engine, identify, identifyRefusal } from '../../link';
  import { Picked } from '../../table/picked.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import { clock } from '../../table/table-view.svelte';
  import { ui } from '../../ui.svelte';
  import Cells from '../cells/Cells.svelte';
  import { namedSignals } from './names.svelte';
  import SignalCard from './SignalCard.svelte';

  const signals = $derived(namedSignals());
  const picked = new Picked(() => signals.toSorted((a, b) => b.timeMs - a.timeMs || b.snrDb - a.snrDb), signalKey);
  const chosen = $derived(picked.row);
</script>

<div class="row even">
  <Button action={ACTIONS.identify} disabled={!engine.settings.markers[ui.marker]} whyNot={identifyRefusal()}>
    Identify at the marker
  </Button>
  <Button
    class="primary"
    whyNot={identifyRefusal()}
    title="Name every signal and cell in the span"
    onclick={() => identify({ of: 'all' })}
  >
    Identify all
  </Button>
</div>
{#if identifyRefusal()}<p class="note">{identifyRefusal()}</p>{/if}
{#if chosen}
  <SignalCard signal={chosen} />
  <Sheet
    title="Named signals"
    rows={signals}
    columns={[...nameColumns(engine.preferences.region), clock<NamedSignal>('Seen', ({ timeMs }) => timeMs)]}
    classOf={(signal) => signal === chosen && 'chosen'}
    visitOf={picked.visitOf}
  />
{/if}
<Cells />
