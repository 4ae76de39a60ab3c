import type { Handlers } from '../../../src-shared/contract/commands';
import type { fleetSchemas } from '../../../src-shared/contract/monitor';
import { brokerAccess } from './broker-access';
import type { Subscriber } from './subscriber';

/** No broker is contacted, and MQTT.js is not loaded, before `connectFleet`. The password is never stored. */
export function windowFleet(): Handlers<typeof fleetSchemas> {
  let connecting: Subscriber | null = null;
  let connected: Subscriber | null = null;

  function disconnectFleet(): void {
    connecting?.stop();
    connecting = connected = null;
  }

  return {
    async connectFleet({ broker, user, password, file, allowClearPassword }) {
      const access = await brokerAccess({
        broker,
        brokerUser: user,
        brokerPassword: password,
        brokerCaFile: file,
        brokerAllowClearPassword: allowClearPassword,
      });
      const { Subscriber } = await import('./subscriber');
      disconnectFleet();
      const subscriber = (connecting = new Subscriber(access));
      await subscriber.start();
      if (connecting === subscriber) connected = subscriber;
    },
    disconnectFleet,
    readFleet: ({ version }) => connected?.changes(version) ?? null,
  };
}
