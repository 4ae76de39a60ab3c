<script lang="ts">
  const {
    label,
    checked,
    onchange,
    disabled = false,
  }: { label: string; checked: boolean; onchange(checked: boolean): unknown; disabled?: boolean } = $props();
</script>

<button
  type="button"
  role="switch"
  class="quiet"
  aria-checked={checked}
  {disabled}
  title={label}
  onclick={() => onchange(!checked)}
>
  <i></i><span class="clip">{label}</span>
</button>

<style>
  button {
    flex: 1 1 auto;
    gap: 8px;
    justify-content: start;
    padding: 0 2px;
  }
  i {
    width: 26px;
    height: 14px;
    flex: none;
    border-radius: 7px;
    background: radial-gradient(circle at 7px, var(--muted) 4.5px, transparent 5px) var(--hover);
  }
  [aria-checked='true'] i {
    background: radial-gradient(circle at 19px, var(--on-accent) 4.5px, transparent 5px) var(--accent);
  }
</style>
