// The pulses of more samples than memory holds. The train is learnt where the band is strongest, and then followed throughout.
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { searchChannel, type ChannelSamples } from '../../../src-shared/measure/time/channel';
import { patternOf, PulseFollower, type TrainPattern } from '../../../src-shared/measure/time/pulse-follower';
import { PulseTally } from '../../../src-shared/measure/time/pulse-tally';
import type { Click, Pulse, PulseTrain } from '../../../src-shared/measure/time/pulses';
import type { Box, Stretch } from '../../../src-shared/timeline';
import { formatDuration, fromDb, msToPs } from '../../../src-shared/units';
import type { Envelope, EnvelopeChannel } from '../../dsp/tap/envelope';
import { dspThread, SCAN_THREADS } from '../../dsp/thread';
import { recordedCorrector } from '../../recording/recorded-corrections';
import type { Recording } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import { MARGIN_CYCLES, readChannel, type BoxTuning } from './read-channel';
import { MAX_CHANNEL_SAMPLES, readThrough, type ReadBlock } from './tap-run';

/** The excerpt starts this short, and grows fourfold until it holds so many pulses. */
const EXCERPT = { firstSamples: 2 ** 17 - 1, pulses: 16 };
/** Further pulses and clicks count in the figures, but are not listed. */
const MAX_LISTED = 1_000_000;

export interface ChannelTrain {
  train: PulseTrain;
  channel: Pick<ChannelSamples, 'centerHz' | 'bandwidthHz' | 'flags'>;
  warnings: string[];
}

interface Learnt {
  excerpt: ChannelSamples;
  train: PulseTrain;
  pattern: TrainPattern | null;
}

type Keeping = Pick<EnvelopeChannel, 'keepOver' | 'guardSamples' | 'carrier'>;

class LongReading {
  constructor(
    private readonly recording: Recording,
    private readonly box: Box,
    private readonly tuning: BoxTuning,
    private readonly work: WorkOptions,
  ) {}

  /** @param half of the whole work, for its progress */
  #envelopes(stretch: Stretch, keeping: Keeping, thread: number, half: number): AsyncGenerator<ReadBlock<'envelope'>> {
    const { signal, onProgress } = this.work;
    const work = { signal, onProgress: (share: number) => thread === 0 && onProgress?.((half + share) / 2) };
    const channelFor: Parameters<typeof readThrough<'envelope'>>[3] = (block) => {
      const channel = this.tuning.channelFor(block);
      return channel && { ...channel, ...keeping };
    };
    return readThrough('envelope', this.recording, stretch, channelFor, dspThread(SCAN_THREADS[thread]), work);
  }

  /** The time of a run's first output, from the recording's start. */
  #runS({ start, delayS }: ReadBlock<'envelope'>): number {
    return Number(start.block.timePs - msToPs(this.recording.info.startMs)) / 1e12 + delayS;
  }

  /** The middle of the block with the most power. Each thread reads a part. */
  async strongestMs(): Promise<number> {
    const { fromMs, toMs } = this.box;
    const partMs = (toMs - fromMs) / SCAN_THREADS.length;
    let strongest = { meanPower: 0, timeMs: fromMs };
    const scan = async (thread: number): Promise<void> => {
      const part = { fromMs: fromMs + thread * partMs, toMs: fromMs + (thread + 1) * partMs };
      const keeping = { keepOver: Infinity, guardSamples: 0, carrier: null };
      for await (const read of this.#envelopes(part, keeping, thread, 0)) {
        const { meanPower, first, count, rateHz } = read;
        const timeMs = this.recording.info.startMs + 1000 * (this.#runS(read) + (first + count / 2) / rateHz);
        if (rateHz === this.tuning.rateHz && meanPower > strongest.meanPower) strongest = { meanPower, timeMs };
      }
    };
    await Promise.all(SCAN_THREADS.map((_, thread) => scan(thread)));
    return strongest.timeMs;
  }

  async learnAround(timeMs: number): Promise<Learnt> {
    const { box, tuning, work } = this;
    let best: Learnt | undefined;
    for (let samples = EXCERPT.firstSamples; samples < MAX_CHANNEL_SAMPLES; samples *= 4) {
      const lengthMs = (1000 * samples) / tuning.rateHz;
      const fromMs = Math.max(box.fromMs, Math.min(timeMs - lengthMs / 2, box.toMs - lengthMs));
      const excerpt = await readChannel(
        this.recording,
        { ...box, fromMs, toMs: fromMs + lengthMs },
        { signal: work.signal },
        SCAN_THREADS[0],
      );
      const searched = searchChannel(excerpt, 0);
      const pattern = patternOf(searched, excerpt.rateHz);
      if (pattern || !best?.pattern) best = { excerpt, train: searched.train, pattern };
      if (searched.train.pulses.length >= EXCERPT.pulses) break;
    }
    return best!;
  }

  async follow(excerpt: ChannelSamples, learnt: PulseTrain, pattern: TrainPattern): Promise<ChannelTrain> {
    const { recording, box } = this;
    const { rateHz, centerHz, bandwidthHz } = excerpt;
    const correctorAt = recordedCorrector(recording);
    const gainDbAt = (timeS: number): number => correctorAt(recording.info.startMs + 1000 * timeS).gainDb(centerHz);
    const tally = new PulseTally();
    const [pulses, clicks]: [Pulse[], Click[]] = [[], []];
    let [flags, runS, runs, measuredS]: [readonly Flag[], number, number, number] = [excerpt.flags, 0, 0, 0];
    const newFollower = (): PulseFollower =>
      new PulseFollower(pattern, rateHz, {
        pulse(pulse) {
          pulse.topLevel += gainDbAt((pulse.startS += runS));
          tally.add(pulse);
          if (pulses.length < MAX_LISTED) pulses.push(pulse);
        },
        click(click) {
          click.level += gainDbAt((click.startS += runS));
          if (clicks.length < MAX_LISTED) clicks.push(click);
        },
        unmeasured: (lengthS) => void (measuredS -= lengthS),
      });
    const carrier = learnt.carrier && Math.sqrt(fromDb(learnt.carrier.level));
    const keeping = { keepOver: pattern.faintLevel, guardSamples: pattern.guardSamples, carrier };
    let follower: PulseFollower | null = null;
    for await (const read of this.#envelopes(box, keeping, 0, 1)) {
      if (read.rateHz !== rateHz) continue;
      if (!follower) [follower, runS, runs] = [newFollower(), this.#runS(read), runs + 1];
      addStretches(follower, read);
      measuredS += read.count / rateHz;
      if (read.block) flags = mergeFlags(flags, read.block.flags);
      else {
        follower.finish();
        follower = null;
      }
    }
    const { figures } = tally;
    const missedS = (box.toMs - box.fromMs) / 1000 - measuredS;
    const warnings = [
      runs > 1 && 'The samples have gaps. No pulse or period across one was measured.',
      missedS > (2 * MARGIN_CYCLES) / bandwidthHz &&
        `${formatDuration(missedS)} were not measured. There the samples are missing, or the level does not rest between pulses.`,
      pulses.length < (figures.widthS?.count ?? 0) &&
        `The figures are of all pulses, but only the first ${MAX_LISTED.toLocaleString('en')} are listed.`,
    ].filter((warning) => typeof warning === 'string');
    const level = (learnt.carrier?.level ?? 0) + gainDbAt((excerpt.timeMs - recording.info.startMs) / 1000);
    const train = { ...learnt, ...figures, pulses, clicks, carrier: learnt.carrier && { ...learnt.carrier, level } };
    return { train, channel: { centerHz, bandwidthHz, flags }, warnings };
  }
}

function addStretches(follower: PulseFollower, { amplitudes, stretches }: Envelope): void {
  for (let index = 0, at = 0; index < stretches.length; index += 2) {
    follower.add({ first: stretches[index], amplitudes: amplitudes.subarray(at, (at += stretches[index + 1])) });
  }
}

export async function measureLongTrain(
  recording: Recording,
  box: Box,
  tuning: BoxTuning,
  work: WorkOptions,
): Promise<ChannelTrain> {
  const reading = new LongReading(recording, box, tuning, work);
  const { excerpt, train, pattern } = await reading.learnAround(await reading.strongestMs());
  if (pattern) return reading.follow(excerpt, train, pattern);
  const fromS = (excerpt.timeMs - recording.info.startMs) / 1000;
  const where = `${formatDuration(excerpt.iq.length / 2 / excerpt.rateHz)} from ${formatDuration(fromS)} on`;
  const warning = `A train was sought only where the band is strongest, in the ${where}. Choose another time or a narrower band.`;
  return { train: { ...train, clicks: [], carrier: null }, channel: excerpt, warnings: [warning] };
}
