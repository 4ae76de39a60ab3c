// IQ blocks: one pass of zero span, in the spelling of the X-series IQ analyzer.
import { DEFAULT_SETTINGS, MIN_ZERO_SPAN_HZ } from '../../../../src-shared/contract/settings';
import { unitFamily } from '../../../../src-shared/measure/corrections';
import { formatBandwidth, fromDb, toDb } from '../../../../src-shared/units';
import { MILLIVOLTS_PER_ROOT_MW } from '../../../engine/display/time-curves';
import { refuseUnless } from '../../../protocol/scpi-syntax';
import { HERTZ, numeric, type Answer, type Command } from '../command';
import type { Instrument } from '../instrument';
import { weakestOf } from '../points';
import { setMode } from './frequency';
import { measurementQueries } from './measurements';
import { PASS_TIMES, setPassTime } from './sweep';
import { encodeValues, withheldValues } from './traces';

const SCALAR_COUNT = 7;

/** I and Q in turn: in volts, or for an uncalibrated source as shares of its full scale. */
async function samplesOf(instrument: Instrument): Promise<Answer> {
  const { iq, centerHz } = (await instrument.readPass()).trace;
  const { corrector } = instrument.session.display;
  const family = unitFamily(corrector.unit);
  refuseUnless(family !== 'field', -221, 'Samples have no field strength. Choose another unit.');
  const scale =
    Math.sqrt(fromDb(corrector.gainDb(centerHz))) * (family === 'power' ? MILLIVOLTS_PER_ROOT_MW / 1000 : 1);
  return encodeValues(
    instrument,
    iq.map((value) => scale * value),
  );
}

/** In the order of an X-series analyzer, whose third is the mean of several blocks. */
async function scalarsOf(instrument: Instrument): Promise<Answer> {
  const { trace, source } = await instrument.readPass();
  const { rateHz, centerHz } = trace;
  const { corrector } = instrument.session.display;
  const { power, meanPower, peakPower } = source;
  const leastPower = power[weakestOf(power)];
  const [mean, peak, least] = [meanPower, peakPower, leastPower].map(
    (each) => toDb(each) + corrector.powerDb(centerHz),
  );
  return [1 / rateHz, mean, mean, power.length, peak - mean, peak, least];
}

export function waveformCommands(instrument: Instrument): Command[] {
  const select = (): void => {
    if (instrument.isZeroSpan) return;
    setMode(instrument, 'zerospan');
    instrument.forget('span', 'start', 'stop', 'RBW', 'VBW');
  };
  const queries = (query: Command): Command[] => measurementQueries(instrument, select, query);
  return [
    { header: ':CONFigure:WAVeform[:NDEFault]', set: select },
    {
      header: ':INITiate:WAVeform',
      set() {
        select();
        instrument.initiate();
      },
    },
    ...queries({
      header: ':WAVeform0',
      query: () => samplesOf(instrument),
      withheld: () => withheldValues(instrument, 2),
    }),
    ...queries({
      header: ':WAVeform[1]',
      query: () => scalarsOf(instrument),
      withheld: () => Array<Answer>(SCALAR_COUNT).fill(NaN),
    }),
    numeric('[:SENSe]:WAVeform:SWEep:TIME', PASS_TIMES, {
      get: () => instrument.settings.zeroSpanTimeS,
      set: (timeS) => setPassTime(instrument, timeS),
    }),
    numeric(
      '[:SENSe]:WAVeform[:DIF]{:BANDwidth|:BWIDth}[:RESolution]',
      { suffixes: HERTZ, min: MIN_ZERO_SPAN_HZ, max: 1e8, usual: DEFAULT_SETTINGS.zeroSpanBandwidthHz },
      {
        get: () => instrument.settings.zeroSpanBandwidthHz,
        set(wantedHz) {
          instrument.change({ zeroSpanBandwidthHz: wantedHz });
          instrument.ask('RBW', () => {
            const { zeroSpanBandwidthHz: actualHz, mode } = instrument.settings;
            return mode === 'zerospan' && actualHz !== wantedHz && `The bandwidth is ${formatBandwidth(actualHz)}.`;
          });
        },
      },
    ),
    { header: '[:SENSe]:WAVeform:SRATe', query: async () => (await instrument.readPass()).trace.rateHz },
  ];
}
