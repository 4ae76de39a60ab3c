// The controls that components are built from.
export { default as BandFields } from './BandFields.svelte';
export { default as Button } from './Button.svelte';
export { default as Choice } from './Choice.svelte';
export { default as ControlPlace } from './ControlPlace.svelte';
export { default as CrossButton } from './CrossButton.svelte';
export { default as Field } from './Field.svelte';
export { default as FileField } from './FileField.svelte';
export { default as IconButton } from './IconButton.svelte';
export { default as Section } from './Section.svelte';
export { default as Segments } from './Segments.svelte';
export { default as Splitter } from './Splitter.svelte';
export { default as Switch } from './Switch.svelte';
export { default as TextField } from './TextField.svelte';
export * from './options';
export * from './quantities';
export * from './ranges';
export * from './setting';
