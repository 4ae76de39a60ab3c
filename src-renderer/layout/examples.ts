// Each job has an example, which runs on the simulator.
import type { Settings } from '../../src-shared/contract/settings';
import { call, engine, showError } from '../link/engine.svelte';
import { hasLiveWork, lossWarning } from '../link/leave-source';
import { ask } from '../ui.svelte';
import type { Job } from './feature';

export const EXAMPLE_LINE = 'Example line';

/** Also removes the limit of an earlier example. */
export async function tuneExample(mode: Settings['mode'], centerHz: number, spanHz: number): Promise<void> {
  const gate = engine.settings.gate && { ...engine.settings.gate, enabled: false };
  const limits = engine.settings.limits.filter(({ name }) => name !== EXAMPLE_LINE);
  await call('set', { mode, centerHz, spanHz, rbwHz: null, levelTrigger: null, gate, limits });
  await call('run', { running: true });
}

export async function tryExample({ example }: Job): Promise<void> {
  const { source } = engine;
  try {
    const isSimulator = source?.simulated && source.can.live;
    if (!isSimulator || example?.address) {
      const text = hasLiveWork() ? lossWarning() : !isSimulator && `${source?.name ?? 'The source'} will be closed.`;
      if (text && !(await ask({ title: 'Switch to the simulator?', text, yes: 'Switch' }))) return;
      await call('connect', { address: example?.address ?? 'sim', takeLock: false });
    }
    await example?.run();
  } catch (error) {
    showError(error);
  }
}
