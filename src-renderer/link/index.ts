// The window's link to the engine, for components: state, commands, files and notices.
export * from './audio';
export * from './clips.svelte';
export * from './engine.svelte';
export * from './files';
export * from './identify';
export * from './leave-source';
export * from './marker';
export * from './notices.svelte';
export * from './running';
export * from './tables';
export * from './transport';
export * from './watch.svelte';
export * from './workspace.svelte';
