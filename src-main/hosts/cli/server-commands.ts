import { once } from 'node:events';
import type { Command } from 'commander';
import { DATA_PORT, SCPI_PORT } from '../../receivers/thinkrf/address';
import { DISCOVERY_PORT } from '../../protocol/discovery';
import type { Scene } from '../../simulator/scene';
import * as flag from './flag-kinds';
import { interruption } from './output';
import { addCommand, type FlagsOf } from './command';

const MAX_SCENE_BYTES = 2 ** 22;

const host = { ...flag.text('<addr>', 'the address to listen on'), fallback: '127.0.0.1' };
const SERVE_FLAGS = {
  port: { ...flag.port('default: a free one'), fallback: 0 },
  host,
  folder: flag.text('<dir>', 'the one folder whose files the window may open and save'),
};
const SIMULATE_FLAGS = {
  host,
  model: { ...flag.text('<name>', 'the model to be'), fallback: 'R5700-427' },
  scene: flag.file('the signals on the air, as JSON'),
  freePorts: flag.toggle('take free ports instead'),
};

const untilInterrupted = (): Promise<unknown> => once(interruption().signal, 'abort');

async function readScene(path: string): Promise<Scene> {
  const [{ ByteFile }, { jsonIn }, { sceneSchema }] = await Promise.all([
    import('../../files/io/byte-file'),
    import('../../files/io/json-file'),
    import('../../simulator/scene-schema'),
  ]);
  return ByteFile.use(path, (file) => jsonIn(file, sceneSchema, MAX_SCENE_BYTES));
}

async function serve(flags: FlagsOf<typeof SERVE_FLAGS>): Promise<void> {
  const server = await (await import('../web/server')).startWebHost(flags);
  if (!server.isLoopback) {
    console.error(
      'Warning: this is reachable from the network, with no encryption. Whoever has the URL controls the analyzer and the folder.',
    );
  }
  console.error(`Files are opened from and saved to ${server.folder}`);
  console.log(server.url);
  await untilInterrupted();
  await server.close();
}

async function simulate(flags: FlagsOf<typeof SIMULATE_FLAGS>): Promise<void> {
  const { listenAsSimulator } = await import('../../simulator/server');
  const ports = flags.freePorts ? {} : { scpiPort: SCPI_PORT, dataPort: DATA_PORT, discoveryPort: DISCOVERY_PORT };
  const scene = flags.scene ? await readScene(flags.scene) : undefined;
  const simulator = await listenAsSimulator({ ...flags, ...ports, scene });
  console.error(`It answers searches on UDP port ${simulator.discoveryPort}.`);
  console.log(`Simulating a ${flags.model} at ${simulator.address}`);
  await untilInterrupted();
  await simulator.close();
}

export function addCommands(program: Command): void {
  addCommand(program, 'serve', 'serve the window to a browser, and print its URL', SERVE_FLAGS).action(serve);
  addCommand(program, 'simulate', 'run a simulated analyzer on the standard ports', SIMULATE_FLAGS).action(simulate);
}
