<script lang="ts">
  import { LOCAL_NETWORK_ADVICE, NO_SDR_FOUND, type DiscoveredUnit } from '../../src-shared/discovered';
  import { LETTERS } from '../../src-shared/letters';
  import { Choice, Switch } from '../controls';
  import Slot from '../layout/Slot.svelte';
  import { call, engine, hasLiveWork, lossWarning, run } from '../link';
  import { closeDialog } from '../ui.svelte';
  import Dialog from './Dialog.svelte';
  import AttemptButton from './AttemptButton.svelte';

  const SEARCH_ADVICE = navigator.userAgent.includes('Macintosh')
    ? `${LOCAL_NETWORK_ADVICE} If it is allowed already, enter the address.`
    : 'Check the cable, or enter the address.';

  const HF_PATHS: [string, string][] = [
    ['', 'Off'],
    ['direct', 'Direct sampling (V3)'],
    ['upconverter', 'Upconverter (V4)'],
  ];

  let address = $state(engine.lastAddress ?? '');
  let units = $state<DiscoveredUnit[] | null>(null);
  let busy = $state(false);
  let searching = $state<'discover' | 'listSdrs' | null>(null);
  let nothingFound = $state('');
  let locked = $state(false);
  let adds = $state(false);

  async function connect(to: string, takeLock = false): Promise<void> {
    busy = true;
    locked = false;
    try {
      await call(adds ? 'addReceiver' : 'connect', { address: to, takeLock });
      closeDialog();
    } catch (error) {
      locked = (error as Error).name === 'LockError';
      throw error;
    } finally {
      busy = false;
    }
  }

  async function search(command: 'discover' | 'listSdrs'): Promise<void> {
    searching = command;
    units = null;
    units = await call(command, {}).finally(() => (searching = null));
    nothingFound = command === 'discover' ? `No analyzer answered. ${SEARCH_ADVICE}` : NO_SDR_FOUND;
  }

  function chooseHf(path: string): void {
    const [server, query] = address.trim().split('?');
    const options = [...(query?.split('&') ?? []).filter((each) => !/^hf=/i.test(each)), path && `hf=${path}`];
    address = [server, options.filter(Boolean).join('&')].filter(Boolean).join('?');
  }
</script>

<Dialog title="Connect to an analyzer" onsubmit={() => connect(address)} oncancel={() => busy && run('cancel', {})}>
  <div class="row">
    <input
      class="grow"
      aria-label="Address"
      placeholder="IP address or host name"
      spellcheck="false"
      bind:value={address}
    />
    <button class="primary" disabled={busy || !address.trim()}>{busy ? 'Connecting…' : 'Connect'}</button>
  </div>
  {#if /^\s*rtl_tcp:/i.test(address)}
    <Choice label="HF" value={/[?&]hf=(\w+)/i.exec(address)?.[1] ?? ''} options={HF_PATHS} onchange={chooseHf} />
  {:else}
    <p class="hint">For an SDR, list them or enter soapy:driver=NAME. For a dongle's server, rtl_tcp://ADDRESS:1234.</p>
  {/if}
  <div class="row even">
    <AttemptButton
      disabled={searching !== null}
      title="Sends one UDP broadcast on each local network"
      work={() => search('discover')}
    >
      {searching === 'discover' ? 'Searching…' : 'Search the network'}
    </AttemptButton>
    <AttemptButton
      disabled={searching !== null}
      title="Asks each SoapySDR module. Some search the network."
      work={() => search('listSdrs')}
    >
      {searching === 'listSdrs' ? 'Listing…' : 'List SDRs'}
    </AttemptButton>
    <AttemptButton disabled={busy} work={() => connect('sim')}>Use the simulator</AttemptButton>
  </div>
  {#if engine.source && engine.rack.length < LETTERS.length}
    <Switch
      label="Add it beside {engine.rack.length > 1 ? 'the present receivers' : 'the present source'}"
      bind:value={adds}
    />
  {/if}
  {#if hasLiveWork() && !adds}<p class="note">{lossWarning()}</p>{/if}
  {#each units ?? [] as unit (unit.address)}
    <AttemptButton work={() => connect((address = unit.address))}>
      <span class="clip">
        {unit.address.startsWith('soapy:') ? unit.model : `${unit.model}, ${unit.serial}, at ${unit.address}`}
      </span>
    </AttemptButton>
  {:else}
    {#if units}<p class="hint">{nothingFound}</p>{/if}
  {/each}
  {#if locked}<AttemptButton work={() => connect(address, true)}>
      Take it over, and stop the other program's capture
    </AttemptButton>{/if}
  <Slot name="connect" />
</Dialog>
