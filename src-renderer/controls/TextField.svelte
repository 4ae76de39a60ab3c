<script lang="ts">
  interface Props {
    label: string;
    /** Where it is bound, it follows each key, and an empty field is undefined. */
    value: string | undefined;
    /** Takes the finished entry, in place of a binding. */
    onchange?(text: string): unknown;
    placeholder?: string;
    maxlength?: number;

    disabled?: boolean;
    isSecret?: boolean;
  }
  let { label, value = $bindable(), onchange, placeholder, maxlength, disabled, isSecret }: Props = $props();
</script>

<label class="labelled">
  <span>{label}</span>
  <input
    type={isSecret ? 'password' : 'text'}
    autocomplete="off"
    spellcheck="false"
    {placeholder}
    {maxlength}
    {disabled}
    value={value ?? ''}
    oninput={({ currentTarget }) => onchange ?? (value = currentTarget.value || undefined)}
    onchange={({ currentTarget }) => onchange?.(currentTarget.value)}
  />
</label>
