// A fleet's sensors and alarms, as a broker has told them. No message is trusted: each message is checked, and every list has a limit.
import type { Alarm } from '../../../src-shared/features/monitor/alarm';
import { alarmSchema } from '../../../src-shared/features/monitor/alarm-schema';
import { isStaleAlarm } from '../../../src-shared/features/monitor/status';
import {
  groupEvents,
  type FleetAlarm,
  type FleetChanges,
  type FleetSensor,
} from '../../../src-shared/features/fleet/fleet';
import {
  HISTORY_ALARMS,
  historyMessageSchema,
  MAX_MESSAGE_BYTES,
  STATUS_INTERVAL_MS,
  statusMessageSchema,
  type StatusMessage,
} from '../../../src-shared/features/monitor/messages';
import { sensorNameSchema } from '../../../src-shared/features/monitor/plan-schema';
import { parseIfValid } from '../../../src-shared/validation';

export const FLEET_LIMITS = {
  messageBytes: MAX_MESSAGE_BYTES,
  messagesPerS: 5000,
  sensors: 2000,
  alarmsPerSensor: HISTORY_ALARMS,
  alarms: 5000,
  shownEvents: 200,
};
const SILENT_MS = 3 * STATUS_INTERVAL_MS;

interface Entry {
  sensor: FleetSensor;
  version: number;
  isOnline: boolean;
  heardMs: number;
  /** The sequence number of the sensor's last status. It falls only when the sensor starts on a new folder. */
  sequence: number;
  /** By id. */
  alarms: Map<string, FleetAlarm>;
}

/** Versions go on rising from one roster to the next, so that a window can tell that it has an old one. */
let version = 0;

export class Roster {
  readonly #entries = new Map<string, Entry>();
  readonly #firstVersion = ++version;
  #eventsVersion = version;
  #alarmCount = 0;
  #lacksOlder = false;
  #refused = { count: 0, why: '' };
  #rate = { second: 0, count: 0 };

  /** @param isRetained whether the broker had stored the message, which may then be old */
  take(topic: string, payload: Uint8Array, isRetained: boolean, nowMs: number): void {
    const why = this.#apply(topic, payload, isRetained, nowMs);
    if (why !== null) this.#refused = { count: this.#refused.count + 1, why };
  }

  changes(since: number, nowMs: number): Omit<FleetChanges, 'broker' | 'problem'> {
    for (const entry of this.#entries.values()) {
      const state = stateOf(entry, nowMs);
      if (state !== entry.sensor.state) {
        Object.assign(entry, { sensor: { ...entry.sensor, state }, version: ++version });
      }
      for (const alarm of entry.alarms.values()) {
        const isStale = isStaleAlarm(alarm, state === 'offline' || state === 'silent' ? null : entry.sensor.bands);
        if (isStale === alarm.isStale) continue;
        entry.alarms.set(alarm.id, { ...alarm, isStale });
        this.#eventsVersion = ++version;
      }
    }
    const isWhole = since < this.#firstVersion || since > version;
    const entries = [...this.#entries.values()];
    const events =
      isWhole || since < this.#eventsVersion
        ? groupEvents(entries.flatMap(({ alarms }) => [...alarms.values()]))
        : null;
    const { count, why } = this.#refused;
    return {
      version,
      warnings: count > 0 ? [`Messages refused: ${count}. The last ${why}.`] : [],
      isWhole,
      sensors: entries.flatMap((entry) => (isWhole || entry.version > since ? entry.sensor : [])),
      events: events && {
        shown: events.slice(0, FLEET_LIMITS.shownEvents),
        total: events.length,
        lacksOlder: this.#lacksOlder,
      },
    };
  }

  /** Returns why the message is refused, if it is. */
  #apply(topic: string, payload: Uint8Array, isRetained: boolean, nowMs: number): string | null {
    const second = Math.floor(nowMs / 1000);
    this.#rate = { second, count: 1 + (second === this.#rate.second ? this.#rate.count : 0) };
    if (this.#rate.count > FLEET_LIMITS.messagesPerS) return 'came among too many';
    const [, name, kind] = topic.split('/');
    if (!sensorNameSchema.safeParse(name).success) return 'had a name that no sensor can have';
    if (payload.length > FLEET_LIMITS.messageBytes) return `from ${name} was too large`;
    // An empty message is how a retained status is removed.
    if (payload.length === 0) return null;
    if (!this.#entries.has(name) && this.#entries.size >= FLEET_LIMITS.sensors) {
      return `came from a sensor beyond the first ${FLEET_LIMITS.sensors}`;
    }
    const json = new TextDecoder().decode(payload);
    const status = kind === 'status' ? parseIfValid(json, statusMessageSchema) : undefined;
    const alarm = kind === 'alarm' ? parseIfValid(json, alarmSchema) : undefined;
    const history = kind === 'history' ? parseIfValid(json, historyMessageSchema) : undefined;
    if (history) {
      // A stored history is no sign of life.
      const entry = this.#entry(name, isRetained ? -Infinity : nowMs);
      this.#lacksOlder ||= !history.isWhole;
      for (const each of history.alarms) this.#takeAlarm(entry, each);
    }
    if (status) {
      this.#takeStatus(this.#entry(name, nowMs), status, isRetained ? Date.parse(status.time ?? '') || nowMs : nowMs);
    }
    if (alarm) this.#takeAlarm(this.#entry(name, nowMs), alarm);
    return status || alarm || history ? null : `from ${name} was not as documented`;
  }

  #entry(name: string, heardMs: number): Entry {
    const entry = this.#entries.get(name) ?? {
      sensor: { name, state: 'quiet', raised: 0, position: null, simulated: false, bands: [], warnings: [] },
      version: ++version,
      isOnline: true,
      heardMs,
      sequence: 0,
      alarms: new Map(),
    };
    this.#entries.set(name, entry);
    return entry;
  }

  #takeStatus(entry: Entry, status: StatusMessage, heardMs: number): void {
    const { raised, position, simulated, bands, warnings, alarms, sequence } = status;
    Object.assign(entry, { isOnline: status.state === 'online', heardMs, version: ++version });
    // A last will says nothing else, and the last full status stays on show.
    if (status.state === 'offline' && status.time === null) return;
    entry.sensor = { ...entry.sensor, raised, position, simulated, bands, warnings };
    for (const alarm of alarms) this.#takeAlarm(entry, alarm);
    const stillRaised = new Set(alarms.flatMap(({ id, state }) => (state === 'raised' ? id : [])));
    const isNewFolder = sequence < entry.sequence;
    const toldUpTo = isNewFolder ? Infinity : sequence;
    entry.sequence = sequence;
    if (stillRaised.size < raised) return;
    // The status names every raised alarm, so any other cleared while nobody was listening.
    for (const alarm of [...entry.alarms.values()]) {
      const hasCleared = alarm.state === 'raised' && alarm.sequence < toldUpTo && !stillRaised.has(alarm.id);
      if (hasCleared) this.#takeAlarm(entry, { ...alarm, state: 'cleared' });
    }
  }

  #takeAlarm(entry: Entry, alarm: Alarm): void {
    const known = entry.alarms.get(alarm.id);
    const clears = known?.state === 'raised' && alarm.state === 'cleared';
    const isNews = !known || alarm.sequence > known.sequence || (clears && alarm.sequence === known.sequence);
    if (!isNews) return;
    this.#alarmCount += Number(!entry.alarms.delete(alarm.id));
    entry.alarms.set(alarm.id, { ...alarm, sensor: entry.sensor.name, isStale: false });
    this.#eventsVersion = ++version;
    if (entry.alarms.size > FLEET_LIMITS.alarmsPerSensor) this.#dropOldest(entry);
    if (this.#alarmCount <= FLEET_LIMITS.alarms) return;
    // The sensor with the most gives one up, so that one that floods cannot push out the alarms of the others.
    this.#dropOldest([...this.#entries.values()].reduce((a, b) => (b.alarms.size > a.alarms.size ? b : a)));
  }

  #dropOldest({ alarms }: Entry): void {
    const all = [...alarms.values()];
    const cleared = all.filter(({ state }) => state === 'cleared');
    // A history brings old alarms after new ones, so the order of arrival does not tell their age.
    const timeOf = ({ clearedTime, time }: Alarm): string => clearedTime ?? time;
    alarms.delete((cleared.length > 0 ? cleared : all).reduce((a, b) => (timeOf(b) < timeOf(a) ? b : a)).id);
    this.#lacksOlder = true;
    this.#alarmCount--;
  }
}

function stateOf({ isOnline, heardMs, sensor, alarms }: Entry, nowMs: number): FleetSensor['state'] {
  if (!isOnline) return 'offline';
  if (nowMs - heardMs > SILENT_MS) return 'silent';
  return sensor.raised > 0 || [...alarms.values()].some(({ state }) => state === 'raised') ? 'alarm' : 'quiet';
}
