// Publishes a sensor's status, alarms and summaries. It acts on no message, so a broker cannot command a sensor.
import * as messages from '../../../src-shared/features/monitor/messages';
import { nap, unlessAborted } from '../../recording/work';
import { accessWarnings, type BrokerAccess } from './broker-access';
import { keepTrying, openLink } from './broker-link';
import { Delivery } from './delivery';
import { keyOf } from './folder/layout';
import { Outbox } from './outbox';
import type { Sensor } from './sensor';
import type { Alarm } from '../../../src-shared/features/monitor/alarm';
import type { MonitorStatus } from '../../../src-shared/features/monitor/status';

/** A change of state is published within this time. An alarm does not wait for it. */
const CHECK_INTERVAL_MS = 500;
/** A message that the broker refused is offered again after this long. */
const OFFER_AGAIN_MS = 2000;
/** Alarms that had no echo are sent again, on a new connection, after this long. */
const UNCONFIRMED_MS = 600_000;
const GOODBYE_MS = 2000;
const WAITING = 'Alarms wait on the disk.';

type RetainedKind = 'status' | 'history';

export function statusMessageOf(
  sensor: Sensor,
  state: messages.StatusMessage['state'],
): MonitorStatus & { state: string; sequence: number; alarms: Alarm[] } {
  const { raised, cleared, lastSequence } = sensor.book;
  const most = messages.STATUS_ALARMS;
  const alarms = [...[...raised.values()].slice(-most.raised), ...cleared.slice(-most.cleared)];
  return { state, ...sensor.status(), sequence: lastSequence, alarms };
}

export class Publisher {
  readonly #outbox: Outbox;
  readonly #stopping = new AbortController();
  readonly #done: Promise<void>;
  #delivery: Delivery | null = null;
  #problem: string | null = null;
  #nap = new AbortController();
  /** The retained messages that the broker has accepted on this connection. */
  #retained: Partial<Record<RetainedKind, { gist: string; atMs: number }>> = {};
  #refusedMs: Partial<Record<messages.MessageKind, number>> = {};

  constructor(
    private readonly sensor: Sensor,
    private readonly access: BrokerAccess,
  ) {
    this.#outbox = new Outbox(sensor.folder, sensor.book);
    sensor.on('alarm', () => this.#nap.abort());
    sensor.on('summary', (layout, summary) => {
      if (this.#maySpeak()) this.#delivery?.post('summary', messages.summaryMessage(layout, summary));
    });
    const noteProblem = (text: string): void => void (this.#problem = `${text} ${WAITING}`);
    this.#done = keepTrying(() => this.#session(), noteProblem, this.#stopping.signal);
  }

  /** The broker's address while it is connected, and accepts this sensor's messages. */
  get connectedTo(): string | null {
    return this.#delivery?.refusals.size === 0 && this.#retained.status ? this.access.address : null;
  }

  get warnings(): string[] {
    const { refusals, isUnconfirmed } = this.#delivery ?? {};
    const refusal = refusals?.get('alarm') ?? refusals?.get('status');
    const unconfirmed =
      'The broker knows only MQTT 3.1.1 and does not echo alarms, so it may be dropping them. Its access rules must ' +
      `let this user read and write ${messages.topicOf(this.sensor.plan.name, 'alarm')}. ${WAITING}`;
    return [
      this.#problem,
      refusal ? `${refusal} ${WAITING}` : refusals?.get('history'),
      isUnconfirmed && unconfirmed,
      this.#outbox.hasOverflowed && 'Some alarms left the log before the broker got them.',
      ...accessWarnings(this.access),
    ].filter((text) => typeof text === 'string');
  }

  /** Sends the remaining alarms and says that the sensor has stopped, if the broker takes that in time. */
  async close(): Promise<void> {
    this.#stopping.abort();
    this.#nap.abort();
    const limit = setTimeout(() => this.#delivery?.link.client.stream.destroy(), GOODBYE_MS);
    await this.#done;
    clearTimeout(limit);
  }

  /** A sensor that has lost its folder would overwrite the new owner's status, and push it off the broker. */
  #maySpeak(): boolean {
    return !this.sensor.folder.ownership.isLost();
  }

  async #session(): Promise<void> {
    if (!this.#maySpeak()) return;
    const { name } = this.sensor.plan;
    const payload = JSON.stringify({ state: 'offline', name });
    const will = { topic: messages.topicOf(name, 'status'), payload, qos: 1, retain: true } as const;
    // With the same id, a new connection ends the old one, whose will would otherwise come late and overwrite the status.
    const options = { clientId: `fieldsweep${keyOf(name)}`, will, reschedulePings: false };
    const link = await openLink(this.access, options, this.#stopping.signal);
    const delivery = (this.#delivery = new Delivery(link, name));
    [this.#problem, this.#retained, this.#refusedMs] = [null, {}, {}];
    this.#outbox.rewind();
    // An answer to a ping shows that the broker still lived when the ping left.
    let pingedMs = -Infinity;
    link.client.on('packetsend', ({ cmd }) => cmd === 'pingreq' && (pingedMs = performance.now()));
    link.client.on('packetreceive', ({ cmd }) => cmd === 'pingresp' && this.#outbox.settle(pingedMs));
    try {
      await this.#publishUntilStopped(delivery);
      if (this.#stopping.signal.aborted) await this.#publish(delivery, 'offline');
      await unlessAborted(link.client.endAsync(), link.closed).catch(() => undefined);
    } finally {
      this.#delivery = null;
      link.client.end(true);
    }
  }

  async #publishUntilStopped(delivery: Delivery): Promise<void> {
    const renewMs = performance.now() + UNCONFIRMED_MS;
    while (!this.#stopping.signal.aborted && !(delivery.isUnconfirmed && performance.now() > renewMs)) {
      const { signal } = (this.#nap = new AbortController());
      await this.#publish(delivery, 'online');
      await unlessAborted(nap(CHECK_INTERVAL_MS, signal), delivery.link.closed);
    }
  }

  async #publish(delivery: Delivery, state: messages.StatusMessage['state']): Promise<void> {
    await this.#sendAlarms(delivery);
    const { book } = this.sensor;
    const { STATUS_INTERVAL_MS } = messages;
    const [raised, cleared, sequence] = [[...book.raised.values()], book.cleared, book.lastSequence];
    const status = statusMessageOf(this.sensor, state);
    // The history and the status repeat alarms, and must not deliver an alarm ahead of earlier ones.
    await this.#sendAlarms(delivery);
    if (this.#retained.history?.gist !== `${sequence}`) {
      await this.#retain(delivery, 'history', `${sequence}`, messages.historyMessage([...cleared, ...raised]));
    }
    const gist = JSON.stringify([state, sequence, status.receiver, status.bands.map((band) => band.state)]);
    const last = this.#retained.status;
    const dueMs = last ? last.atMs + (gist === last.gist ? STATUS_INTERVAL_MS : CHECK_INTERVAL_MS) : -Infinity;
    if (state === 'offline' || performance.now() >= dueMs) await this.#retain(delivery, 'status', gist, status);
  }

  /** Only a connection's first retained message goes at QoS 1, to learn whether the broker refuses it. More would fill subscribers' queues. */
  async #retain(delivery: Delivery, kind: RetainedKind, gist: string, message: object): Promise<void> {
    const isSent = this.#retained[kind]
      ? this.#maySpeak() && delivery.post(kind, message)
      : await this.#offer(delivery, kind, message);
    if (isSent) this.#retained[kind] = { gist, atMs: performance.now() };
  }

  async #sendAlarms(delivery: Delivery): Promise<void> {
    while (!this.#wasJustRefused('alarm')) {
      const alarms = this.#outbox.waiting();
      if (alarms.length === 0) return;
      for (const alarm of alarms) {
        if (!(await this.#offer(delivery, 'alarm', alarm))) return;
        this.#outbox.noteAcknowledged(alarm, delivery.isUnconfirmed ? Infinity : performance.now());
      }
    }
  }

  #wasJustRefused(kind: messages.MessageKind): boolean {
    return performance.now() - (this.#refusedMs[kind] ?? -Infinity) < OFFER_AGAIN_MS;
  }

  async #offer(delivery: Delivery, kind: messages.MessageKind, message: object): Promise<boolean> {
    if (this.#wasJustRefused(kind) || !this.#maySpeak()) return false;
    const isAccepted = await delivery.send(kind, message);
    if (!isAccepted) this.#refusedMs[kind] = performance.now();
    return isAccepted;
  }
}
