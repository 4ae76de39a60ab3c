<script lang="ts">
  import { call, engine, pickFiles } from '../../link';
  import { closeDialog, ui } from '../../ui.svelte';
  import Dialog from '../../dialogs/Dialog.svelte';

  let { tileUrl, tileCredit } = $state(engine.preferences);

  async function goOnline(): Promise<void> {
    if (tileUrl && (!tileCredit.trim() || !tileUrl.includes('{z}'))) {
      throw new Error('Give a URL with {z}, {x} and {y}, and the credit that its provider asks for.');
    }
    await call('setPreferences', { tileUrl: tileUrl.trim(), tileCredit });
    useFile(null);
  }

  function useFile(file: File | null): void {
    ui.basemap = file;
    closeDialog();
  }

  async function pick(): Promise<void> {
    const file = (await pickFiles('.pmtiles')).at(0);
    if (file) useFile(file);
  }
</script>

<Dialog title="Street map" onsubmit={goOnline}>
  <h3>Offline</h3>

  <div class="row even">
    <button type="button" onclick={pick}>Open a PMTiles file…</button>
    {#if ui.basemap}<button type="button" onclick={() => useFile(null)}>Close it</button>{/if}
  </div>
  <h3>Online</h3>
  <label class="labelled">
    <span>Tile URL</span><input placeholder={'https://…/{z}/{x}/{y}.png'} spellcheck="false" bind:value={tileUrl} />
  </label>
  <label class="labelled"><span>Credit</span><input bind:value={tileCredit} /></label>
  <p class="hint">That server learns where you look. Empty the URL to stay offline.</p>
  <button>Apply</button>
</Dialog>
