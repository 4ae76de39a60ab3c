import { once } from 'node:events';
import type { Command } from 'commander';
import { DATA_PORT, SCPI_PORT } from '../../receivers/thinkrf/address';
import { DISCOVERY_PORT } from '../../protocol/discovery';
import type { Scene } from '../../simulator/scene';
import * as parse from './arguments';
import { interruption } from './output';

const MAX_SCENE_BYTES = 2 ** 22;
const untilInterrupted = (): Promise<unknown> => once(interruption().signal, 'abort');

async function readScene(path: string): Promise<Scene> {
  const [{ ByteFile }, { parseJson }, { decodeText }, { sceneSchema }] = await Promise.all([
    import('../../files/io/byte-file'),
    import('../../files/io/json'),
    import('../../files/io/text'),
    import('../../simulator/scene-schema'),
  ]);
  return ByteFile.use(path, async (file) =>
    parseJson(await decodeText(await file.read(0, MAX_SCENE_BYTES)), sceneSchema, file.name),
  );
}

export function addServerCommands(program: Command): void {
  program
    .command('serve')
    .description('serve the window to a browser, and print its URL')
    .option('--port <n>', 'default: a free one', parse.port, 0)
    .option('--host <addr>', 'the address to listen on', '127.0.0.1')
    .option('--folder <dir>', 'the one folder whose files the window may open and save')
    .action(async (flags: { port: number; host: string; folder?: string }) => {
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
    });

  program
    .command('simulate')
    .description('run a simulated analyzer on the standard ports')
    .option('--host <addr>', 'the address to listen on', '127.0.0.1')
    .option('--model <name>', 'the model to be', 'R5700-427')
    .option('--scene <file>', 'the signals on the air, as JSON')
    .option('--free-ports', 'take free ports instead')
    .action(async (flags: { host: string; model: string; scene?: string; freePorts?: boolean }) => {
      const { listenAsSimulator } = await import('../../simulator/server');
      const ports = flags.freePorts ? {} : { scpiPort: SCPI_PORT, dataPort: DATA_PORT, discoveryPort: DISCOVERY_PORT };
      const simulator = await listenAsSimulator({
        ...flags,
        ...ports,
        scene: flags.scene ? await readScene(flags.scene) : undefined,
      });
      console.error(`It answers searches on UDP port ${simulator.discoveryPort}.`);
      console.log(`Simulating a ${flags.model} at ${simulator.address}`);
      await untilInterrupted();
      await simulator.close();
    });
}
