<!-- What the author adds to a report. It must stand in a dialog. -->
<script lang="ts">
  import {
    checkLogoSize,
    DETAIL_CHARS,
    logoUrlOf,
    type ReportDetails,
  } from '../../../src-shared/features/report/details';
  import AttemptButton from '../../dialogs/AttemptButton.svelte';
  import { pickFiles } from '../../link';

  interface Props {
    details: ReportDetails;
    sitePlaceholder?: string;
    onchange(change: Partial<ReportDetails>): void;
  }
  const { details, sitePlaceholder = '', onchange }: Props = $props();

  const lines = $derived([
    ['title', 'Title', 'Site report'],
    ['site', 'Site', sitePlaceholder],
    ['operator', 'Operator', ''],
    ['antenna', 'Antenna', ''],
  ] as const);

  async function takeLogo(): Promise<void> {
    const file = (await pickFiles('.png,.jpg,.jpeg')).at(0);
    if (!file) return;
    checkLogoSize(file.name, file.size);
    const logo = logoUrlOf(file.name, new Uint8Array(await file.arrayBuffer()));
    await Object.assign(new Image(), { src: logo })
      .decode()
      .catch(() => Promise.reject(new Error(`${file.name} is damaged.`)));
    onchange({ logo });
  }
</script>

{#each lines as [key, label, placeholder] (key)}
  <label class="labelled">
    <span>{label}</span>
    <input
      {placeholder}
      maxlength={DETAIL_CHARS[key]}
      bind:value={() => details[key], (text) => onchange({ [key]: text })}
    />
  </label>
{/each}
<label class="labelled">
  <span>Conclusion</span>
  <textarea
    rows="8"
    maxlength={DETAIL_CHARS.conclusion}
    bind:value={() => details.conclusion, (conclusion) => onchange({ conclusion })}></textarea>
</label>
<div class="labelled">
  <span>Logo</span>
  <div class="row logo">
    {#if details.logo}<img alt="Logo" src={details.logo} />{/if}
    <AttemptButton work={takeLogo}>Choose a logo…</AttemptButton>
    {#if details.logo}<button type="button" onclick={() => onchange({ logo: null })}>Remove the logo</button>
    {:else}<span class="hint">PNG or JPEG, up to 512 KiB</span>{/if}
  </div>
</div>

<style>
  textarea {
    padding: 5px 8px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--ground);
    color: inherit;
    font: inherit;
    resize: none;
  }
  span:has(+ textarea) {
    align-self: start;
    padding-top: 5px;
  }
  .logo {
    flex-wrap: wrap;
  }
  img {
    max-width: 140px;
    max-height: 40px;
    padding: 2px;
    border-radius: var(--radius);
    /* The report's paper is white in either theme. */
    background: #fff;
  }
</style>
