// What one tuning cannot tell by itself, found at other tunings before a stream starts: which of its signals are aliases,
// and whether its centre holds a carrier beside the radio's spike.
import { SPIKE_MARGIN } from '../../../src-shared/measure/spike';
import type { SampleBlock, SampleInfo } from '../../../src-shared/samples';
import { rangeAround } from '../../../src-shared/spectrum';
import { fromDb } from '../../../src-shared/units';
import { hann } from '../../../src-shared/windows';
import { lentFloats } from '../../dsp/sample-loader';
import { glanceAt, MOST_GLANCE_SAMPLES, visiblePower } from './glance';
import { Lookout, type LookAside } from './lookout';
import type { Radio } from './radio';
import type { Stream } from './stream';

/** The share of the flat band by which the radio is moved to see the centre. It is on no raster of channels. */
const ASIDE = 0.0937;
/** Under this, in dBFS, what a radio leaves of its spike is erratic. */
const ERRATIC = fromDb(-50);
/** What is kept for a scan. */
const KEPT = { tunings: 256, ms: 600_000 };

type Spike = Pick<SampleInfo, 'mostSpikePower' | 'center'>;

export interface Surroundings {
  spike: Spike;
  lookout: Lookout;
}

/** The mean of I and of Q, with a full scale of 1. A window keeps nearby signals out of it. */
function offsetOf({ bytes, info }: SampleBlock): [i: number, q: number] {
  const values = lentFloats(bytes, info);
  const samples = values.length / 2;
  const sums: [number, number] = [0, 0];
  for (let at = 0; at < values.length; at++) sums[at & 1] += (2 * hann((at >> 1) / samples) * values[at]) / samples;
  return sums;
}

async function measureSpike(look: LookAside, { rate, analysis }: Stream, own: SampleBlock | null): Promise<Spike> {
  const byHz = ASIDE * rate.flatHz;
  const aside = (await look(byHz, MOST_GLANCE_SAMPLES)) ?? (await look(-byHz, MOST_GLANCE_SAMPLES));
  if (!aside) return {};
  // A view is tuned beside its centre. A recording is not, and its user may well have tuned to a carrier.
  const mostSpikePower = analysis ? undefined : Math.max(ERRATIC, SPIKE_MARGIN * Math.hypot(...offsetOf(aside)) ** 2);
  if (!own) return { mostSpikePower };
  const glance = glanceAt(aside, MOST_GLANCE_SAMPLES);
  const [i, q] = offsetOf(own);
  const signalPower = visiblePower(glance, rangeAround(own.info.zeroHz, 2 * glance.mean.binHz));
  return { mostSpikePower, center: { i, q, signalPower } };
}

async function lookAround(radio: Radio, stream: Stream, look: LookAside): Promise<Surroundings> {
  const { centerHz, rate, usable, analysis } = stream;
  const band = usable ?? rangeAround(centerHz, rate.flatHz);
  const lookout = new Lookout(radio, rate, centerHz, band, analysis?.range ?? band);
  const own = await look(0, MOST_GLANCE_SAMPLES);
  await lookout.start(look, own);
  return { lookout, spike: usable ? {} : await measureSpike(look, stream, own) };
}

/** A scan comes back to the same tunings, and looks around each only once. */
export class KnownSurroundings {
  readonly #known = new Map<string, Surroundings & { timeMs: number }>();

  async of(radio: Radio, stream: Stream, look: LookAside): Promise<Surroundings> {
    if (!stream.isScanning) return lookAround(radio, stream, look);
    const key = JSON.stringify(stream);
    const known = this.#known.get(key);
    if (known && performance.now() - known.timeMs < KEPT.ms) return known;
    const found = await lookAround(radio, stream, look);
    this.#known.set(key, { ...found, timeMs: performance.now() });
    if (this.#known.size > KEPT.tunings) this.#known.delete([...this.#known.keys()][0]);
    return found;
  }

  forget(): void {
    this.#known.clear();
  }
}
