// What the window can ask about sensors: its own, one whose folder it has opened, and a fleet.
import { z } from 'zod';
import type { MonitorGap, StoredAlarm } from '../monitor/alarm';
import type { FleetChanges } from '../monitor/fleet';
import type { BandHistory } from '../monitor/history';
import type { MonitorPlan } from '../monitor/plan';
import type { MonitorStatus } from '../monitor/status';
import type { BandLayout } from '../monitor/summary';
import { MAX_NOTE_CHARS, type Stretch } from '../timeline';

/** The window is sent the raised alarms and this many of the latest. Exports have all. */
export const MAX_SHOWN_ALARMS = 2000;
export const MONITOR_EXPORTS = ['alarms', 'occupancy', 'levels', 'report'] as const;

const file = z.string().min(1).max(300);
const nothing = z.strictObject({});
const alarmId = z.string().max(100);
const password = z.string().max(1000).optional();
const timeMs = z.number().min(0).max(1e13);
const bandStretch = { band: z.string().max(20), fromMs: timeMs, toMs: timeMs };

export const monitorSchemas = {
  /** Lets a plan, or the fleet, name a file that the user has chosen. */
  allowMonitorFile: z.object({ file }),
  readPlan: z.object({ file }),
  /** The plan is checked where it is written, with the same words as a file's. */
  savePlan: z.object({ file, plan: z.record(z.string(), z.unknown()), password }),
  /** Follows the plan that was last read or saved. */
  startMonitor: z.object({ relearn: z.boolean() }),
  stopMonitor: nothing,
  /** By its monitor.json or its plan, or by its name in the recordings folder. */
  openMonitor: z.object({ file: file.optional(), name: z.string().max(300).optional() }),
  /** `alarmsMark` is that of the list which the window has. */
  readMonitor: z.object({ alarmsMark: z.string().max(2000) }),
  readHistory: z.object({ ...bandStretch, trace: z.enum(['max', 'mean']), rows: z.int().min(1).max(2000) }),
  noteAlarms: z.object({
    ids: z.array(alarmId).max(2 * MAX_SHOWN_ALARMS),
    acknowledged: z.boolean().optional(),
    note: z.string().max(MAX_NOTE_CHARS).optional(),
  }),
  replayAlarm: z.object({ id: alarmId, kind: z.enum(['spectra', 'iq']) }),
  exportMonitor: z.object({ file, what: z.enum(MONITOR_EXPORTS), ...bandStretch }),
};

export const fleetSchemas = {
  /** `file` holds a private CA's certificate. */
  connectFleet: z.object({
    broker: z.string().max(1000),
    user: z.string().max(200),
    password,
    file: file.optional(),
    allowClearPassword: z.boolean().optional(),
  }),
  disconnectFleet: nothing,
  /** Gives what has changed since a `version` that it gave before. */
  readFleet: z.object({ version: z.int().min(0) }),
};

export interface StoredBand extends Stretch {
  key: string;
  layout: BandLayout;
}

export interface OpenedMonitor {
  name: string;
  folder: string;
  /** Whether any sensor writes it now. */
  isRunning: boolean;
  /** The last that its sensor told. */
  status: MonitorStatus | null;
  bands: StoredBand[];
  alarmsMark: string;
  /** Null if the window has it already. The newest alarm is first. */
  list: { alarms: StoredAlarm[]; total: number; gaps: MonitorGap[]; warnings: string[] } | null;
}

export interface MonitorResults {
  /** The path by which a plan names it. */
  allowMonitorFile: string;
  /** Its paths are whole, and it holds no password. */
  readPlan: MonitorPlan;
  savePlan: MonitorPlan;
  /** `folders` are the sensors' folders within the recordings folder. */
  readMonitor: { folders: string[]; opened: OpenedMonitor | null };
  readHistory: BandHistory;
  /** Null while no broker has been asked for. */
  readFleet: FleetChanges | null;
}
