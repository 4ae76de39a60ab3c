// What the window can ask about sensors: its own, and one whose folder it has opened.
import { z } from 'zod';
import type { MonitorGap, StoredAlarm } from './alarm';
import type { BandHistory } from './history';
import type { MonitorPlan } from './plan';
import type { MonitorStatus } from './status';
import type { BandLayout } from './summary';
import { MAX_NOTE_CHARS, type Stretch } from '../../timeline';
import { giving, inputFile, nothing, outputFile } from '../../contract/parts';
import { tableImportSchema } from '../../contract/table-choices';
import type { TableChoices } from '../../table-choices';

/** The window is sent the raised alarms and this many of the latest. Exports have all. */
export const MAX_SHOWN_ALARMS = 2000;
const MONITOR_EXPORTS = ['alarms', 'occupancy', 'levels', 'report'] as const;

const alarmId = z.string().max(100);
const password = z.string().max(1000).optional();
const timeMs = z.number().min(0).max(1e13);
const bandStretch = { band: z.string().max(20), fromMs: timeMs, toMs: timeMs };

export const monitor = {
  commands: {
    /** Lets a plan, or the fleet, name a file that the user has chosen. Gives the path to name it by. */
    allowMonitorFile: giving<string>()(z.object({ file: inputFile })),
    /** Reads a band's limit file, and gives the choices that the plan must hold for it. */
    readMaskFile: giving<TableChoices>()(tableImportSchema),
    /** The plan's paths are whole, and it holds no password. */
    readPlan: giving<MonitorPlan>()(z.object({ file: inputFile })),
    /** The plan is checked where it is written, with the same words as a file's. */
    savePlan: giving<MonitorPlan>()(z.object({ file: outputFile, plan: z.record(z.string(), z.unknown()), password })),
    /** Follows the plan that was last read or saved. */
    startMonitor: z.object({ relearn: z.boolean() }),
    stopMonitor: nothing,
    /** By its monitor.json or its plan, or by its name in the recordings folder. */
    openMonitor: z.object({ file: inputFile.optional(), name: z.string().max(300).optional() }),
    /** `alarmsMark` is that of the list which the window has. */
    readMonitor: giving<MonitorReading>()(z.object({ alarmsMark: z.string().max(2000) })),
    readHistory: giving<BandHistory>()(
      z.object({ ...bandStretch, trace: z.enum(['max', 'mean']), rows: z.int().min(1).max(2000) }),
    ),
    noteAlarms: z.object({
      ids: z.array(alarmId).max(2 * MAX_SHOWN_ALARMS),
      acknowledged: z.boolean().optional(),
      note: z.string().max(MAX_NOTE_CHARS).optional(),
    }),
    replayAlarm: z.object({ id: alarmId, kind: z.enum(['spectra', 'iq']) }),
    /** The bytes of its WAV file. */
    getAlarmClip: giving<Uint8Array>()(z.object({ id: alarmId })),
    exportMonitor: z.object({ file: outputFile, what: z.enum(MONITOR_EXPORTS), ...bandStretch }),
  },
  /** The name of the sensor that this window runs. */
  state: { monitoring: null as string | null },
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

export interface MonitorReading {
  /** The sensors' folders within the recordings folder. */
  folders: string[];
  opened: OpenedMonitor | null;
}
