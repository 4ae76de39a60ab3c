// The real Mosquitto, on a free loopback port. The benchmark uses it too.
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { freePort } from './ports';

export const mosquittoPath = [...process.env.PATH!.split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'mosquitto'))
  .find((path) => existsSync(path));
export const NO_MOSQUITTO =
  'Mosquitto was not found. Install it, as with: sudo apt-get install mosquitto mosquitto-clients';

/** @param settings further lines of its configuration */
export async function startMosquitto(folder: string, settings = ['allow_anonymous true']) {
  const port = await freePort();
  const config = join(folder, 'mosquitto.conf');
  // Started by root, it would turn into a user that cannot read the folder.
  writeFileSync(config, [`user ${userInfo().username}`, `listener ${port} 127.0.0.1`, ...settings, ''].join('\n'));
  let child: ChildProcess;
  const broker = {
    port,
    url: `mqtt://127.0.0.1:${port}`,
    log: '',
    start: () =>
      new Promise<void>((running, failed) => {
        child = spawn(mosquittoPath!, ['-c', config], { stdio: ['ignore', 'ignore', 'pipe'] });
        child.on('close', () => failed(new Error(broker.log)));
        child.stderr!.on('data', (piece) => {
          broker.log += piece;
          if (String(piece).includes(' running')) running();
        });
      }),
    /** Makes it read its access rules again. */
    reload: () => void child.kill('SIGHUP'),
    async kill(signal: NodeJS.Signals = 'SIGKILL') {
      if (child.kill(signal)) await once(child, 'close');
    },
  };
  await broker.start();
  return broker;
}

/** A private CA, a certificate from it for 127.0.0.1, and one user. It gives the lines that make Mosquitto use them. */
export function secure(folder: string, user: string, password: string) {
  const openssl = (words: string) => execFileSync('openssl', words.split(' '), { cwd: folder, stdio: 'ignore' });
  const fresh = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2';
  openssl(`${fresh} -subj /CN=test-ca -keyout ca.key -out ca.crt`);
  openssl(`${fresh} -subj /CN=other-ca -keyout other.key -out other.crt`);
  openssl(
    `${fresh} -subj /CN=broker -keyout broker.key -out broker.crt -CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1`,
  );
  return [
    `certfile ${join(folder, 'broker.crt')}`,
    `keyfile ${join(folder, 'broker.key')}`,
    usersIn(folder, [user], password),
  ];
}

/** Gives the line that lets in only these users. */
export function usersIn(folder: string, users: string[], password: string) {
  const path = join(folder, 'users');
  writeFileSync(path, users.map((user) => `${user}:${password}\n`).join(''));
  execFileSync('mosquitto_passwd', ['-U', path]);
  return `password_file ${path}`;
}
