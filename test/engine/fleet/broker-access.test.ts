import { expect, test } from 'vitest';
import { accessWarnings, brokerAccess } from '../../../src-main/engine/fleet/broker-access';

test('a password needs a user and a CA file needs TLS, and a password that leaves this computer bare is warned of', async () => {
  const broker = 'mqtt://broker.example';
  await expect(brokerAccess({ broker, brokerPassword: 'p' })).rejects.toThrow('needs a user name');
  await expect(brokerAccess({ broker, brokerCaFile: 'ca.pem' })).rejects.toThrow('mqtts://');
  const warningsOf = async (address: string) => accessWarnings(await brokerAccess({ broker: address })).length;
  const addresses = ['mqtt://u:p@broker.example', 'mqtts://u:p@broker.example', 'mqtt://u:p@127.0.0.1', broker];
  expect(await Promise.all(addresses.map(warningsOf))).toEqual([1, 0, 0, 0]);
});
