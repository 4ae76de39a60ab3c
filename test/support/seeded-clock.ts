// A simulated analyzer whose sweeps can be repeated exactly, whatever the machine's load.
import { onTestFinished, vi } from 'vitest';
import { Rtsa, type Scene } from '../../src-main';
import { Digitizer } from '../../src-main/simulator/digitizer';
import { listenAsSimulator } from '../../src-main/simulator/server';
import { seededRandom } from '../../src-shared/random';

const PACE_S = 0.015;
const { startSweep } = Digitizer.prototype;

/** The scene's time moves on only when a sweep starts, by a seeded step. */
export async function onSeededClock(scene: Scene, seed = 1) {
  const random = seededRandom(seed);
  let nowS = 0;
  const spies = [vi.spyOn(Digitizer.prototype, 'nowS', 'get'), vi.spyOn(Digitizer.prototype, 'startSweep')] as const;
  spies[0].mockImplementation(() => nowS);
  spies[1].mockImplementation(function (this: Digitizer, id) {
    nowS += PACE_S * (0.75 + random() / 2);
    startSweep.call(this, id);
  });
  const simulator = await listenAsSimulator({ paced: false, scene, seed });
  const rtsa = await Rtsa.connect(simulator.address);
  onTestFinished(async () => {
    await rtsa.close();
    await simulator.close();
    for (const spy of spies) spy.mockRestore();
  });
  return rtsa;
}
