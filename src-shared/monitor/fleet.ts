// A fleet as the window shows it, and how its sensors' alarms become events.
import type { Place } from '../local-plane';
import type { Alarm } from './alarm';
import type { BandStatus } from './status';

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
}

/** One signal, as several sensors saw it. A fault is an event of its own. */
export interface FleetEvent {
  key: string;
  time: string;
  isRaised: boolean;
  /** The alarm of the sensor that hears it best. */
  strongest: FleetAlarm;
  /** Each sensor once, strongest first. */
  sensors: Pick<FleetAlarm, 'sensor' | 'level' | 'unit' | 'state'>[];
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
  /** Null if they are as they were. */
  events: { shown: FleetEvent[]; total: number } | null;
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

function eventOf(members: Placed[]): FleetEvent {
  const alarms = members.map(({ alarm }) => alarm);
  const [first] = alarms;
  const best = new Map<string, FleetAlarm>();
  for (const alarm of [...alarms].sort(byLevel)) if (!best.has(alarm.sensor)) best.set(alarm.sensor, alarm);
  const ranked = [...best.values()];
  return {
    key: `${first.sensor}/${first.id}`,
    time: first.time,
    isRaised: alarms.some(({ state }) => state === 'raised'),
    strongest: ranked[0],
    sensors: ranked.map(({ sensor, level, unit, state }) => ({ sensor, level, unit, state })),
  };
}

/** Raised events come first, ranked by level. Those that have cleared follow, ranked likewise. */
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
    .sort((a, b) => Number(b.isRaised) - Number(a.isRaised) || byLevel(a.strongest, b.strongest));
}
