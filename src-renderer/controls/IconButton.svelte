<script lang="ts">
  import type { Component } from 'svelte';

  interface Props {
    icon: Component;
    label: string;
    onclick(): unknown;
    disabled?: boolean;
    pressed?: boolean;
    framed?: boolean;
  }
  const { icon: Icon, label, onclick, disabled = false, pressed, framed = false }: Props = $props();
</script>

<button
  type="button"
  class="icon"
  class:quiet={!framed}
  aria-label={label}
  title={label}
  aria-pressed={pressed}
  {disabled}
  onclick={() => onclick()}
>
  <Icon />
</button>
