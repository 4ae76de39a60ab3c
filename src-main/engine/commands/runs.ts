// The harmonics and spurious runs, which take the receiver away from the plot for a while.
import type { Handlers } from '../../../src-shared/contract/commands';
import { MAX_SPURIOUS_RANGES } from '../../../src-shared/contract/standards';
import { SettingError } from '../../../src-shared/errors';
import { Corrector } from '../../../src-shared/measure/corrections';
import { strongestCarrier } from '../../../src-shared/measure/emissions/carrier';
import { channelOnScreen } from '../../../src-shared/standards/set-up';
import type { WorkOptions } from '../../recording/work';
import { sweeperOf, type Sweeper } from '../emissions/sweeper';
import { correctWith } from '../emissions/transmitter-watch';
import { levelsKey } from '../judge/verdicts';
import { needLive } from '../live/live-source';
import type { Session } from '../session';
import { mainTrace } from './settings';

/** The settings are never touched, so the receiver goes back to them however the run ends. */
function withSweeper<T>(
  session: Session,
  label: string,
  job: (sweeper: Sweeper, work: WorkOptions) => Promise<T>,
): Promise<T> {
  const live = needLive(session);
  const { run, receiver, recordings } = live;
  if (recordings.recorder) {
    throw new SettingError('This retunes the receiver, so the recording would have a gap. Stop it first.');
  }
  if (!run.connected) throw new SettingError('The receiver is not connected.');
  const { gainDb, ppm } = session.settings;
  const frontEnd = { attenuationDb: run.plan.applied.attenuationDb ?? undefined, gainDb: gainDb ?? undefined, ppm };
  const levelsBefore = levelsKey(session.settings);
  // The display's corrector is that of the data on screen, which may be older than the settings.
  const sweeper = sweeperOf(receiver, frontEnd, correctWith(new Corrector(session.settings, receiver.can.unit)));
  return session.runTask(label, async (work) => {
    const wasRunning = run.running;
    // A run that counted as running would be reported as a receiver gone silent.
    run.setRunning(false);
    try {
      const result = await run.exclusive(() => job(sweeper, work));
      if (levelsKey(session.settings) === levelsBefore) return result;
      throw new SettingError('The unit, the offset or a table changed during the measurement. Measure again.');
    } finally {
      if (wasRunning && session.source === live) run.setRunning(true);
    }
  });
}

export function runCommands(
  session: Session,
): Pick<Handlers, 'measureHarmonics' | 'measureSpurious' | 'importSpuriousRanges'> {
  return {
    async measureHarmonics() {
      needLive(session);
      const { settings } = session;
      const { highestHarmonic, harmonicLimitDbc } = settings;
      const channel = channelOnScreen(settings);
      const band = channel ?? strongestCarrier(mainTrace(session));
      if (!band) throw new SettingError('No carrier stands out on the trace. Set a channel around it.');
      const { measureHarmonics } = await import('../emissions/harmonics');
      const job = { band, search: !channel, highest: highestHarmonic, limitDbc: harmonicLimitDbc };
      const harmonics = await withSweeper(session, 'Measuring harmonics', (sweeper, work) =>
        measureHarmonics(sweeper, { ...job, ...work }),
      );
      session.runs.keep('harmonics', harmonics, settings);
    },
    async measureSpurious() {
      const { settings } = session;
      const { channel, spuriousRanges, spuriousSweeps, spuriousSkipsCarrier } = settings;
      if (spuriousSkipsCarrier && !channel) {
        throw new SettingError('Set a channel, so that its carrier can be left out.');
      }
      const { measureSpurious } = await import('../emissions/spurious');
      const job = { ranges: spuriousRanges, sweeps: spuriousSweeps, carrier: spuriousSkipsCarrier ? channel : null };
      const spurious = await withSweeper(session, 'Sweeping for spurious', (sweeper, work) =>
        measureSpurious(sweeper, { ...job, ...work }),
      );
      session.runs.keep('spurious', spurious, settings);
    },
    async importSpuriousRanges({ file, frequencyUnit }) {
      const { readSpuriousRanges } = await import('../../files/tables/spurious-ranges');
      const spuriousRanges = [...session.settings.spuriousRanges, ...(await readSpuriousRanges(file, frequencyUnit))];
      if (spuriousRanges.length > MAX_SPURIOUS_RANGES) {
        throw new SettingError(`There can be ${MAX_SPURIOUS_RANGES} ranges. Remove some first.`);
      }
      session.change({ spuriousRanges });
      session.imports.protect(file);
    },
  };
}
