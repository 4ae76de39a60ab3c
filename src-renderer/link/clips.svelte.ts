import { playClip } from './audio';
import { engine, showError } from './engine.svelte';

let playing = $state.raw<{ name: string; controller: AbortController } | null>(null);

export const isPlaying = (name: string): boolean => playing?.name === name;

/** Plays a WAV file, or stops it. One plays at a time. */
export async function toggleClip(name: string, fetchWav: () => Promise<Uint8Array>): Promise<void> {
  const before = playing;
  before?.controller.abort();
  if (before?.name === name) return;
  const own = (playing = { name, controller: new AbortController() });
  try {
    await playClip(await fetchWav(), engine.settings.volume, own.controller.signal);
  } catch (error) {
    showError(error);
  }
  if (playing === own) playing = null;
}
