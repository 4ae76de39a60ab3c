import type { Spectrum } from '../../../src-shared/spectrum';
import { samplesForFfts } from '../../dsp/psd';
import { Stitcher } from '../../dsp/stitcher';
import { dspThread } from '../../dsp/thread';
import { randomStartId } from './block-capture';
import { BlockDecoder, type CapturedBlock } from './block-decoder';
import type { Connection } from './connection';
import { ScpiError, TimeoutError } from '../errors';
import { ADC_RATE_HZ, type Tuning } from './tuning';
import type { WaitOptions } from '../socket';
import { defaultSweepMode, planSweep, type SweepPlan, type SweepSettings } from './sweep-plan';
import { sequence } from '../../dsp/complex';

export interface SweepOptions extends SweepSettings, WaitOptions {
  /** Called with the share of the sweep that has arrived, 0 to 1. */
  onProgress?: (share: number) => void;
  /** Added to every level, as for a cable's loss. */
  offsetDb?: number;
}

/**
 * Waking for each short step costs more than its FFT, so several are left to gather. Long steps fill the link and must
 * not wait, and nor must a sweep's end. Windows' timers are too coarse for this.
 */
const GATHER = { durationMs: 3, mostStepSamples: 2 ** 15, leastStepsLeft: 32 };

async function loadList({ scpi, tuner }: Connection, plan: SweepPlan, attenuationDb: number): Promise<void> {
  await scpi.send(':SWE:ENTR:DELETE ALL');
  for (const { mode, firstCenterHz, stepHz, steps } of plan.entries) {
    await scpi.send(':SWE:ENTR:NEW');
    await scpi.send(`:SWE:ENTR:MODE ${mode}`);
    if (mode !== 'DD') {
      await scpi.send(`:SWE:ENTR:FREQ:CENT ${firstCenterHz},${firstCenterHz + (steps - 1) * stepHz}`);
      await scpi.send(`:SWE:ENTR:FREQ:STEP ${stepHz}`);
    }
    await scpi.send(`:SWE:ENTR:SPP ${plan.samplesPerPacket}`);
    await scpi.send(`:SWE:ENTR:PPB ${plan.packets}`);
    await tuner.sendAttenuation(':SWE:ENTR:ATT', attenuationDb);
    await scpi.send(':SWE:ENTR:SAVE');
  }
  // One pass at a time: an endless sweep would fill the analyzer's memory and show the past when the host is slow.
  await scpi.send(':SWE:LIST:ITER 1');
}

const stepsOf = (plan: SweepPlan): Tuning[] =>
  plan.entries.flatMap(({ mode, firstCenterHz, stepHz, steps }) =>
    sequence(steps).map((step) => ({ mode, centerHz: firstCenterHz + step * stepHz, decimation: 1, shiftHz: 0 })),
  );

async function readSweep(link: Connection, plan: SweepPlan, steps: Tuning[], options: SweepOptions): Promise<Spectrum> {
  const { scpi, data } = link;
  const captureMs = (1000 * plan.samplesPerPacket * plan.packets) / ADC_RATE_HZ;
  const wait = { timeoutMs: options.timeoutMs ?? scpi.timeoutMs + captureMs, signal: options.signal };
  const stepSamples = samplesForFfts(plan.fftSize, plan.averages);
  const decoder = new BlockDecoder(link.facts);
  const stitcher = new Stitcher(plan, options.engine);

  const id = randomStartId();
  await scpi.send(`:SWE:LIST:START ${id}`);
  await data.skipToId('sweepStartId', id, wait);
  let packets: CapturedBlock[] = [];
  const gathers = process.platform !== 'win32' && plan.samplesPerPacket * plan.packets <= GATHER.mostStepSamples;
  for (let index = 0; index < steps.length;) {
    if (gathers && steps.length - index > GATHER.leastStepsLeft) await data.gather(GATHER.durationMs);
    const packet = await data.readData(wait);
    // A step is known by its reported centre, so one that went missing leaves a gap and shifts nothing.
    // The DD step has no centre, and is known by its place.
    const missHz = (at: number): number => Math.abs(steps[at].centerHz - (data.context.centerHz ?? steps[at].centerHz));
    while (steps[index].mode !== 'DD' && index + 1 < steps.length && missHz(index + 1) < missHz(index)) {
      index++;
      packets = [];
    }
    packets.push(decoder.decode(packet, data.context, steps[index], false));
    options.onProgress?.((index + packets.length / plan.packets) / steps.length);
    if (packets.length < plan.packets) continue;
    await stitcher.add(packets, stepSamples);
    for (const { bytes } of packets) data.recycle(bytes);
    packets = [];
    index++;
  }
  return stitcher.finish();
}

/** Sweeps again and again. When it ends, the receiver is set as it was before. */
export async function* runSweeps(link: Connection, options: SweepOptions): AsyncGenerator<Spectrum, void> {
  const { tuner, model } = link;
  planSweep(model, options); // Bad settings are refused before the analyzer is touched.
  dspThread().warmUp();
  const release = await link.begin('A sweep');
  const before = await tuner.read().catch((error: unknown) => {
    release();
    throw error;
  });
  let running = false;
  try {
    const mode = options.mode ?? defaultSweepMode(model);
    await tuner.apply({ mode, decimation: 1, shiftHz: 0, trigger: null });
    await link.learnAbout(mode);
    const plan = planSweep(model, options, link.facts.ifHz);
    await loadList(link, plan, options.attenuationDb ?? before.attenuationDb);
    const steps = stepsOf(plan);
    for (;;) {
      running = true;
      const spectrum = await readSweep(link, plan, steps, options);
      running = false;
      yield spectrum;
    }
  } catch (error) {
    if (running && !options.signal?.aborted && (error instanceof TimeoutError || error instanceof ScpiError)) {
      await link.blameLostLock();
    }
    throw error;
  } finally {
    if (running) await link.stopQuietly();
    // The analyzer keeps the last entry's settings. If they cannot be undone, they are read afresh when next needed.
    tuner.forget();
    if (!link.scpi.isSilent) {
      await link
        .requireLock()
        .then(() => tuner.apply(before))
        .catch(() => tuner.forget());
    }
    release();
  }
}
