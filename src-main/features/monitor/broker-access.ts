// Where a broker is, and how to get in. No error from here quotes an address as it was typed, since it may hold a password.
import { X509Certificate } from 'node:crypto';
import { isIPv4 } from 'node:net';
import { SettingError } from '../../../src-shared/errors';
import { readShortText } from '../../files/io/text';

const PORTS: Record<string, number> = { 'mqtt:': 1883, 'mqtts:': 8883 };
const MAX_FILE_BYTES = 2 ** 20;

export interface BrokerAccess {
  /** With no user or password, and so fit to show. */
  address: string;
  host: string;
  port: number;
  usesTls: boolean;
  user?: string;
  password?: string;
  /** The certificates to trust, in place of the usual public ones. */
  ca?: string;
}

export interface BrokerSettings {
  broker: string;
  brokerUser?: string;
  brokerPassword?: string;
  brokerPasswordFile?: string;
  brokerCaFile?: string;
  brokerAllowClearPassword?: boolean;
}

export function parseBroker(text: string): BrokerAccess {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text.trim());
    // With a bare / ? or # in a password, its first part would be taken for the port.
    if (Object.hasOwn(PORTS, protocol) && hostname !== '' && /^\/?$/.test(pathname + search + hash)) {
      const portNumber = Number(port) || PORTS[protocol];
      return {
        address: `${protocol}//${hostname}:${portNumber}`,
        host: hostname.replace(/^\[|\]$/g, ''),
        port: portNumber,
        usesTls: protocol === 'mqtts:',
        user: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || undefined,
      };
    }
  } catch {
    // The URL parser's message would quote the address.
  }
  throw new SettingError('A broker is given as mqtt://HOST or mqtts://HOST, with :PORT if that is not the usual one.');
}

async function readCertificates(path: string): Promise<string> {
  const text = await readShortText(path, MAX_FILE_BYTES);
  try {
    new X509Certificate(text);
    return text;
  } catch {
    throw new SettingError(
      'The CA file holds no certificate in PEM form, which starts with -----BEGIN CERTIFICATE-----.',
    );
  }
}

const isThisComputer = (host: string): boolean =>
  /^(localhost|::1)$/i.test(host) || (isIPv4(host) && host.startsWith('127.'));

const exposesPassword = ({ password, usesTls, host }: BrokerAccess): boolean =>
  Boolean(password) && !usesTls && !isThisComputer(host);

export async function brokerAccess(settings: BrokerSettings): Promise<BrokerAccess> {
  const { brokerUser, brokerPassword, brokerPasswordFile, brokerCaFile } = settings;
  const parsed = parseBroker(settings.broker);
  const user = brokerUser || parsed.user;
  const stored = brokerPasswordFile && (await readShortText(brokerPasswordFile, MAX_FILE_BYTES)).split(/\r?\n/)[0];
  const password = brokerPassword || stored || parsed.password;
  if (password && !user) throw new SettingError("A broker's password needs a user name too.");
  if (brokerCaFile && !parsed.usesTls) throw new SettingError('A CA file needs a broker that starts with mqtts://.');
  if (exposesPassword({ ...parsed, password }) && !settings.brokerAllowClearPassword) {
    throw new SettingError(
      `The password would go to ${parsed.host} unencrypted. Use mqtts://, or allow it: ` +
        'with "Allow an unencrypted password" in the window, or "brokerAllowClearPassword": true in a plan.',
    );
  }
  return { ...parsed, user, password, ca: brokerCaFile && (await readCertificates(brokerCaFile)) };
}

export const accessWarnings = (access: BrokerAccess): string[] =>
  exposesPassword(access) ? ["The broker's password crosses the network unencrypted. Use mqtts://."] : [];
