<script lang="ts">
  import type { Quantity } from './quantities';

  interface Props {
    label: string;
    value: number | null;
    quantity: Quantity;
    min: number;
    max: number;
    onchange(value: number): unknown;
    /** Lets the field be emptied. `blank` names that state. */
    onclear?(): unknown;
    blank?: string;
    /** What is really in use, where that may differ from `value`. */
    applied?: number | null;
    note?: string;
    /** Why it is disabled. */
    disabled?: string | false;
  }
  const {
    label,
    value,
    quantity,
    min,
    max,
    onchange,
    onclear,
    blank = 'Auto',
    applied = null,
    note,
    disabled = false,
  }: Props = $props();
  const id = $props.id();

  let draft = $state<string | null>(null);
  let error = $state<string | null>(null);
  const shown = $derived(applied ?? value);

  function submit(next: number | null): void {
    error =
      next === null || !(next >= min && next <= max)
        ? `Enter ${quantity.format(min)} to ${quantity.format(max)}, as ${quantity.example}.`
        : null;
    if (next !== null && !error) onchange(next);
  }

  function commit(): void {
    const text = draft?.trim().toLowerCase();
    draft = null;
    if (text === undefined) return;
    error = null;
    if (onclear && ['', 'auto', 'off', blank.toLowerCase()].includes(text)) onclear();
    else submit(quantity.parse(text));
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key === 'Enter') commit();
    if (event.key === 'Escape') {
      draft = null;
      error = null;
    }
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    // An applied RBW is a little under its round request, and steps start from that.
    const from = value ?? (applied === null ? Math.max(min, Math.min(max, 0)) : Number(applied.toPrecision(1)));
    draft = null;
    submit(Math.max(min, Math.min(max, quantity.step(from, event.key === 'ArrowUp' ? 1 : -1))));
  }
</script>

<div class="labelled" title={disabled || undefined}>
  <label for={id}>{label}</label>
  <div class="row">
    <input
      {id}
      class="grow"
      value={draft ?? (shown === null ? '' : quantity.format(shown))}
      placeholder={onclear ? blank : ''}
      disabled={Boolean(disabled)}
      aria-invalid={error !== null}
      autocomplete="off"
      spellcheck="false"
      oninput={(event) => (draft = event.currentTarget.value)}
      onfocus={(event) => event.currentTarget.select()}
      onblur={() => (draft === null ? (error = null) : commit())}
      {onkeydown}
    />
    {#if onclear && !disabled && (applied !== null || value !== null)}
      <button
        type="button"
        aria-label="{label}: {blank}"
        aria-pressed={value === null}
        onclick={() => (value === null && applied !== null ? onchange(applied) : onclear())}
      >
        {blank}
      </button>
    {/if}
  </div>
  {#if error}<p class="note bad" role="alert">{error}</p>{:else if note}<p class="note">{note}</p>{/if}
</div>

<style>
  input {
    text-align: right;
  }
  button {
    flex: none;
    padding: 0 5px;
    font-size: 11px;
  }
</style>
