// A recording stores raw levels. The offset and tables are stored beside them, and may change along the way.
import {
  Corrector,
  isAntenna,
  sameTables,
  type Correction,
  type LevelSettings,
} from '../../src-shared/measure/corrections';
import type { Spectrum } from '../../src-shared/spectrum';
import { lastAtOrBefore, type Stretch } from '../../src-shared/timeline';
import {
  clipBlock,
  itemEndMs,
  itemStartMs,
  withItemsRewritten,
  type Item,
  type Recording,
  type SettingsChange,
} from './recording';

export type CorrectorAt = (timeMs: number) => Corrector;

export const NO_CORRECTIONS: LevelSettings = { unit: 'dBm', offsetDb: 0, corrections: [] };
/** Settings are stamped with the time of the data that follows them, which may be read back this much earlier. */
const ROUNDING_MS = 0.0005;

/** The settings in force at a moment. Before the first that were recorded, those count. */
export const settingsAt = ({ settings }: Pick<Recording, 'settings'>, timeMs: number): SettingsChange | undefined =>
  settings.at(Math.max(0, lastAtOrBefore(settings, timeMs + ROUNDING_MS)));

/** Equal for two moments with the same attenuation and gain. An automatic attenuator follows the reference level. */
export function gainKeyAt(recording: Pick<Recording, 'settings'>, timeMs: number): string {
  const used = settingsAt(recording, timeMs)?.settings;
  return used ? `${used.attenuationDb ?? `at ${used.referenceLevel}`} ${used.gainDb}` : '';
}

export const sameLevels = (a: LevelSettings, b: LevelSettings): boolean =>
  a.offsetDb === b.offsetDb && sameTables(a.corrections, b.corrections);

/** A corrector keeps its gains for the next spectrum, so it is made anew only when the levels change. */
function correctorsOf(
  recording: Recording,
  settingsFor: (recorded: LevelSettings) => LevelSettings,
  unrecorded = NO_CORRECTIONS,
): CorrectorAt {
  const { unit } = recording.info;
  let last: { recorded: LevelSettings; corrector: Corrector } | null = null;
  return (timeMs) => {
    const recorded = settingsAt(recording, timeMs)?.settings ?? unrecorded;
    if (!last || !sameLevels(last.recorded, recorded)) {
      last = { recorded, corrector: new Corrector(settingsFor(recorded), unit) };
    }
    return last.corrector;
  };
}

/** The recorded offset and tables at any moment, with others added. */
export const recordedCorrector = (recording: Recording, added = NO_CORRECTIONS): CorrectorAt =>
  correctorsOf(recording, ({ offsetDb, corrections }) => ({
    unit: added.unit,
    offsetDb: offsetDb + added.offsetDb,
    corrections: [...corrections, ...added.corrections],
  }));

/** Applies the offset and the cable tables that were in force when each spectrum was recorded. */
export function asRecorded(recording: Recording): (raw: Spectrum) => Spectrum {
  const correctorAt = recordedCorrector(recording);
  return (raw) => correctorAt(raw.timeMs).apply(raw);
}

const undoing = (table: Correction): Correction => ({ ...table, kind: table.kind === 'loss' ? 'gain' : 'loss' });
const cablesOf = ({ corrections }: LevelSettings): Correction[] => corrections.filter((table) => !isAntenna(table));
const antennasOf = ({ corrections }: LevelSettings): Correction[] =>
  corrections.filter((table) => table.enabled && isAntenna(table));

/** The tables that only the first list has. */
function beyond(tables: Correction[], others: Correction[]): Correction[] {
  const unmatched = [...others];
  return tables.filter((table) => {
    const at = unmatched.findIndex((other) => sameTables([table], [other]));
    if (at >= 0) unmatched.splice(at, 1);
    return at < 0;
  });
}

/**
 * The levels recorded for one moment, with the changes that turn `reference` into `settings`. An antenna that the user has
 * chosen since counts for every moment, and so does the present one where none was recorded.
 */
export function levelsAt(recorded: LevelSettings, reference: LevelSettings, settings: LevelSettings): LevelSettings {
  if (sameLevels(recorded, reference)) return settings;
  const added = beyond(cablesOf(settings), cablesOf(reference));
  const removed = beyond(cablesOf(reference), cablesOf(settings));
  const keepsAntenna = antennasOf(recorded).length > 0 && sameTables(antennasOf(settings), antennasOf(reference));
  return {
    unit: settings.unit,
    offsetDb: recorded.offsetDb + (settings.offsetDb - reference.offsetDb),
    corrections: [
      ...beyond(cablesOf(recorded), removed),
      ...added,
      ...beyond(removed, cablesOf(recorded)).map(undoing),
      ...(keepsAntenna ? recorded : settings).corrections.filter(isAntenna),
    ],
  };
}

/** For a file: `settings` hold at `referenceMs`, and any other moment differs by as much as it did when it was recorded. */
export function correctorFrom(recording: Recording, referenceMs: number, settings: LevelSettings): CorrectorAt {
  const reference = settingsAt(recording, referenceMs)?.settings ?? NO_CORRECTIONS;
  return correctorsOf(recording, (recorded) => levelsAt(recorded, reference, settings));
}

/** For a live run: `settings` are for the data to come, and give the past only its unit. */
export const pastCorrector = (recording: Recording, settings: LevelSettings): CorrectorAt =>
  correctorsOf(recording, (recorded) => levelsAt(recorded, settings, settings), settings);

/** The moments at which the recorded offset or tables change. */
export const levelChangesMs = ({ settings }: Pick<Recording, 'settings'>): number[] =>
  settings.flatMap(({ timeMs, settings: next }, at) =>
    at > 0 && !sameLevels(settings[at - 1].settings, next) ? timeMs : [],
  );

/** A stretch in parts that each have one offset and one set of tables. */
export function partsOfOneLevel(recording: Pick<Recording, 'settings'>, { fromMs, toMs }: Stretch): Stretch[] {
  const edgesMs = [fromMs, ...levelChangesMs(recording).filter((timeMs) => timeMs > fromMs && timeMs < toMs), toMs];
  return edgesMs.slice(1).map((endMs, at) => ({ fromMs: edgesMs[at], toMs: endMs }));
}

/** The same recording, in which a run of samples ends where the offset or a table changes. No frame then holds both. */
export function cutAtLevelChanges(recording: Recording): Recording {
  const changesMs = levelChangesMs(recording);
  if (changesMs.length === 0) return recording;
  return withItemsRewritten(recording, () => {
    let next = 0;
    let startsRun = false;
    return function* (item): Generator<Item, void, void> {
      if (item.kind !== 'samples') return yield item;
      for (let fromMs = itemStartMs(item); ; startsRun = true) {
        const toMs = changesMs[next] < itemEndMs(item) ? changesMs[next++] : Infinity;
        const block = clipBlock(item.block, fromMs, toMs);
        if (block) yield { ...item, block: { ...block, continues: block.continues && !startsRun } };
        if (block) startsRun = false;
        if (toMs === Infinity) return;
        fromMs = toMs;
      }
    };
  });
}
