// The harmonics and spurious runs, which take the receiver away from the plot for a while.
import { basename } from 'node:path';
import { spanOf } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { Corrector } from '../../../src-shared/measure/corrections';
import { strongestCarrier } from '../../../src-shared/measure/emissions/carrier';
import { channelOnScreen } from '../../../src-shared/measure/emissions/set-up';
import { viewOf } from '../../receivers/view';
import type { WorkOptions } from '../../recording/work';
import { sweeperOf, type Sweeper } from './sweeper';
import { correctWith } from '../../engine/judge/transmitter-watch';
import { levelsKey } from '../../engine/judge/verdicts';
import { needLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { mainTrace } from '../../engine/commands/settings';
import type { Handlers } from '../../../src-shared/contract/parts';
import type { transmitters } from '../../../src-shared/features/transmitters/contract';
import { RunBook } from './run-book';
import { MAX_SPURIOUS_RANGES } from '../../../src-shared/features/transmitters/schemas';

/** The settings are never touched, so the receiver goes back to them however the run ends. */
export function withSweeper<T>(
  session: Session,
  label: string,
  job: (sweeper: Sweeper, work: WorkOptions, attenuatedBy: (attenuationDb: number) => Sweeper) => Promise<T>,
): Promise<T> {
  const live = needLive(session);
  const { run, lease, recordings } = live;
  if (recordings.recorder) {
    throw new SettingError('This retunes the receiver, so the recording would have a gap. Stop it first.');
  }
  const { gainDb, ppm } = viewOf(session.settings);
  const frontEnd = { attenuationDb: run.plan.applied.attenuationDb ?? undefined, gainDb, ppm };
  const levelsBefore = levelsKey(session.settings);
  // The display's corrector is that of the data on screen, which may be older than the settings.
  const correct = correctWith(new Corrector(session.settings, lease.can.unit));
  const attenuatedBy = (attenuationDb?: number): Sweeper => sweeperOf(lease, correct, { ...frontEnd, attenuationDb });
  return session.runTask(label, async (work) => {
    const wasRunning = run.running;
    // A run that counted as running would be reported as a receiver gone silent.
    run.setRunning(false);
    try {
      const result = await run.exclusive(() => job(attenuatedBy(frontEnd.attenuationDb), work, attenuatedBy));
      if (levelsKey(session.settings) === levelsBefore) return result;
      throw new SettingError('The unit, the offset or a table changed during the measurement. Measure again.');
    } finally {
      if (wasRunning && session.source === live) run.setRunning(true);
    }
  });
}

export function runCommands(
  session: Session,
): Pick<Handlers<typeof transmitters.commands>, 'measureHarmonics' | 'measureSpurious' | 'importSpuriousRanges'> {
  return {
    async measureHarmonics() {
      needLive(session);
      const { settings } = session;
      const { highestHarmonic, harmonicLimitDbc } = settings;
      const channel = channelOnScreen(settings);
      const band = channel ?? strongestCarrier(mainTrace(session));
      if (!band) throw new SettingError('No carrier stands out on the trace. Set a channel around it.');
      const keep = session.workspace.use(RunBook).harmonics.begin(session);
      const { measureHarmonics } = await import('./harmonics');
      const job = { band, search: !channel, highest: highestHarmonic, limitDbc: harmonicLimitDbc };
      const harmonics = await withSweeper(session, 'Measuring harmonics', (sweeper, work) =>
        measureHarmonics(sweeper, { ...job, ...work }),
      );
      keep(harmonics);
    },
    async measureSpurious() {
      needLive(session);
      const { settings } = session;
      const { channel, spuriousRanges, spuriousSweeps, spuriousSkipsCarrier, spuriousStandby: standby } = settings;
      if (spuriousSkipsCarrier && !channel) {
        throw new SettingError('Set a channel, so that its carrier can be left out.');
      }
      const keep = session.workspace.use(RunBook).spurious.begin(session);
      const { measureSpurious } = await import('./spurious');
      const carrier = spuriousSkipsCarrier ? channel : null;
      const job = { ranges: spuriousRanges, sweeps: spuriousSweeps, carrier, standby };
      const run = await withSweeper(session, 'Sweeping for spurious', (sweeper, work) =>
        measureSpurious(sweeper, { ...job, ...work }),
      );
      keep({ run, span: spanOf(settings) });
    },
    async importSpuriousRanges(request) {
      const { readSpuriousRanges } = await import('./spurious-ranges');
      const { importTable, withoutRows } = await import('../../engine/table-imports');
      await importTable(session, request, {
        kind: 'ranges',
        read: readSpuriousRanges,
        take(added, replaced, path) {
          const spuriousRanges = [...withoutRows(session.settings.spuriousRanges, replaced?.content), ...added];
          if (spuriousRanges.length > MAX_SPURIOUS_RANGES) {
            throw new SettingError(`There can be ${MAX_SPURIOUS_RANGES} ranges. Remove some first.`);
          }
          session.change({ spuriousRanges });
          return basename(path);
        },
      });
    },
  };
}
