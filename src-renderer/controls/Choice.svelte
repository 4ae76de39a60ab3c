<script lang="ts" generics="Value">
  interface Props {
    label: string;
    value: Value;
    options: readonly (readonly [Value, string])[];
    onchange(value: Value): unknown;
    /** Leaves the label to screen readers. */
    bare?: boolean;
    note?: string;
    /** Why it is disabled. */
    disabled?: string | false;
  }
  const { label, value, options, onchange, bare = false, note, disabled = false }: Props = $props();
  const id = $props.id();
  const index = $derived(options.findIndex(([option]) => option === value));

  function choose({ currentTarget: select }: { currentTarget: HTMLSelectElement }): void {
    const [chosen] = options[select.selectedIndex];
    // It shows what the engine takes, which may not be what was chosen.
    select.selectedIndex = index;
    onchange(chosen);
  }
</script>

<div class={bare ? 'row grow' : 'labelled'} title={disabled || undefined}>
  {#if !bare}<label for={id}>{label}</label>{/if}
  <select
    {id}
    class="grow"
    aria-label={bare ? label : undefined}
    value={index}
    disabled={Boolean(disabled)}
    onchange={choose}
  >
    {#each options as [, text], at (at)}<option value={at}>{text}</option>{/each}
  </select>
  {#if note}<p class="note">{note}</p>{/if}
</div>
