// A fleet as the window shows it, and how its sensors' alarms become events.
import type { Place } from '../../local-plane';
import { formatSignal, type Alarm } from '../monitor/alarm';
import type { BandStatus } from '../monitor/status';

/** Sensors' clocks and sweeps differ, so alarms this far apart in time still count as simultaneous. */
const SAME_TIME_MS = 5000;
/** Likewise for their frequencies. */
const SAME_FREQUENCY_HZ = 5000;

export const SENSOR_STATE_LABELS = {
  alarm: 'Alarm',
  offline: 'Offline',
  silent: 'Silent',
  quiet: 'Quiet',
};

export interface FleetSensor {
  name: string;
  /** A silent one has not said that it is offline, but its status is overdue. */
  state: keyof typeof SENSOR_STATE_LABELS;
  raised: number;
  position: Place | null;
  simulated: boolean;
  bands: BandStatus[];
  warnings: string[];
}

export interface FleetAlarm extends Alarm {
  sensor: string;
  /** It was raised when its sensor last watched, and nobody knows whether it still is. */
  isStale: boolean;
}

/** In the order in which events are listed. */
const EVENT_STATES = ['raised', 'unknown', 'cleared'] as const;
export type EventState = (typeof EVENT_STATES)[number];

/** One signal, as several sensors saw it. A fault is an event of its own. */
export interface FleetEvent {
  key: string;
  time: string;
  state: EventState;
  /** The alarm of the sensor that hears it best. */
  strongest: FleetAlarm;
  /** What its sensors have named the signal. Not each of them identifies, and they may differ. */
  names: string[];
  /** Each sensor once, strongest first. */
  sensors: (Pick<FleetAlarm, 'sensor' | 'level' | 'unit'> & { state: EventState })[];
}

export interface FleetChanges {
  version: number;
  broker: string;
  /** Why the broker cannot be reached, while it cannot. */
  problem: string | null;
  warnings: string[];
  /** Whether `sensors` has all of them, and not only those that changed. */
  isWhole: boolean;
  sensors: FleetSensor[];
  /** Null if they are as they were. `lacksOlder` is set once there are more alarms than Fleet keeps. */
  events: { shown: FleetEvent[]; total: number; lacksOlder: boolean } | null;
}

/** An alarm with its place in plain numbers, since thousands of them may each be compared with all the others. */
interface Placed {
  alarm: FleetAlarm;
  fromMs: number;
  toMs: number;
  /** NaN for a fault, which matches nothing. */
  frequencyHz: number;
  lowHz: number;
  highHz: number;
}

function placed(alarm: FleetAlarm): Placed {
  const { kind, state, time, lastSeenTime, clearedTime } = alarm;
  const toMs = state === 'raised' ? Infinity : Date.parse(lastSeenTime ?? clearedTime ?? time);
  const frequencyHz = kind === 'excess' || kind === 'scattered' ? (alarm.frequencyHz ?? NaN) : NaN;
  const lowHz = (alarm.lowHz ?? frequencyHz) - SAME_FREQUENCY_HZ;
  const highHz = (alarm.highHz ?? frequencyHz) + SAME_FREQUENCY_HZ;
  return { alarm, fromMs: Date.parse(time), toMs, frequencyHz, lowHz, highHz };
}

const covers = (a: Placed, { frequencyHz }: Placed): boolean =>
  frequencyHz >= a.lowHz && frequencyHz <= a.highHz && !Number.isNaN(a.frequencyHz);

const isSameSignal = (a: Placed, b: Placed): boolean => (covers(a, b) || covers(b, a)) && a.alarm.kind === b.alarm.kind;

/** Levels relative to nothing known cannot be set against dBm, and so come after it. */
function byLevel(a: Alarm, b: Alarm): number {
  const rank = ({ level, unit }: Alarm): number => (level === null ? 2 : Number(unit !== null && unit !== 'dBm'));
  return rank(a) - rank(b) || (b.level ?? 0) - (a.level ?? 0);
}

const stateOf = ({ state, isStale }: FleetAlarm): EventState => (isStale ? 'unknown' : state);
const byState = (a: EventState, b: EventState): number => EVENT_STATES.indexOf(a) - EVENT_STATES.indexOf(b);

function eventOf(members: Placed[]): FleetEvent {
  const alarms = members.map(({ alarm }) => alarm);
  const [first] = alarms;
  const best = new Map<string, FleetAlarm>();
  // A signal that returns gives a sensor a second alarm, and the raised one then speaks for that sensor.
  const inOrder = alarms.toSorted((a, b) => byState(stateOf(a), stateOf(b)) || byLevel(a, b));
  for (const alarm of inOrder) if (!best.has(alarm.sensor)) best.set(alarm.sensor, alarm);
  const ranked = [...best.values()].sort(byLevel);
  return {
    key: `${first.sensor}/${first.id}`,
    time: first.time,
    state: stateOf(inOrder[0]),
    strongest: ranked[0],
    names: [...new Set(ranked.flatMap((alarm) => formatSignal(alarm) ?? []))],
    sensors: ranked.map((alarm) => ({
      sensor: alarm.sensor,
      level: alarm.level,
      unit: alarm.unit,
      state: stateOf(alarm),
    })),
  };
}

/** Raised events come first, ranked by level. Unknown and cleared ones follow, ranked likewise. */
export function groupEvents(alarms: readonly FleetAlarm[]): FleetEvent[] {
  const groups: { members: Placed[]; toMs: number }[] = [];
  let open: typeof groups = [];
  for (const next of alarms.map(placed).sort((a, b) => a.fromMs - b.fromMs)) {
    const hasEnded = ({ toMs }: { toMs: number }): boolean => toMs + SAME_TIME_MS < next.fromMs;
    if (open.some(hasEnded)) open = open.filter((group) => !hasEnded(group));
    // What one sensor tells apart at one time is two signals.
    const isRival = (member: Placed): boolean =>
      member.alarm.sensor === next.alarm.sensor && member.toMs >= next.fromMs;
    const group = open.find(({ members }) => isSameSignal(members[0], next) && !members.some(isRival));
    if (group) {
      group.members.push(next);
      group.toMs = Math.max(group.toMs, next.toMs);
    } else {
      groups.push({ members: [next], toMs: next.toMs });
      open.push(groups[groups.length - 1]);
    }
  }
  return groups
    .map(({ members }) => eventOf(members))
    .sort((a, b) => byState(a.state, b.state) || byLevel(a.strongest, b.strongest));
}
