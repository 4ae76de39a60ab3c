// CONFigure, FETCh, READ and MEASure for the spectrum, channel power and occupied bandwidth.
import type { ChannelReading } from '../../../../src-shared/contract/frame';
import { DEFAULT_SETTINGS, TRACE_COUNT } from '../../../../src-shared/contract/settings';
import { BANDWIDTH_DOUBTS } from '../../../../src-shared/measure/bandwidth-doubt';
import { centerOf, widthOf } from '../../../../src-shared/spectrum';
import { toDb } from '../../../../src-shared/units';
import { readChannel } from '../../../engine/display/channel-reading';
import { quoted, Refusal, refuseUnless } from '../../../protocol/scpi-syntax';
import { DECIBELS, HERTZ, numeric, type Answer, type Command } from '../command';
import type { Instrument } from '../instrument';
import { USUAL, type SetUp } from '../set-up';
import { roomAroundHz } from './frequency';
import { axisOfTraces, encodeValues, levelsOf, withheldValues } from './traces';

type Measurement = SetUp['measurement'];

const NAMES: Record<Measurement, string> = { spectrum: 'SANalyzer', channel: 'CHPower', bandwidth: 'OBWidth' };
/** The span that shows a channel, unless the script has set one. */
const SPAN_PER_CHANNEL = 1.5;
/** A tone is spread over about this many RBWs, so a narrower channel would miss some of its power. */
const LEAST_CHANNEL_RBWS = 2;

/** FETCh reads what is there. READ and MEASure take new sweeps first. @param select makes it the present measurement */
export function measurementQueries(instrument: Instrument, select: () => void, query: Command): Command[] {
  return [':FETCh', '{:READ|:MEASure}'].map((verb) => ({
    ...query,
    header: verb + query.header,
    query(parameters, suffix) {
      select();
      if (verb !== ':FETCh') instrument.initiate();
      return query.query?.(parameters, suffix) ?? NaN;
    },
  }));
}

/**
 * A span that the script has stated holds, unless the channel whose power is wanted does not fit in it. The centre is
 * the channel's, so near an end of the source's range it is the span that gives way.
 */
function fitSpan(instrument: Instrument): void {
  const { settings, setUp } = instrument;
  const { measurement, statedCenterHz, statedSpanHz, channelHz } = setUp;
  const centerHz = statedCenterHz ?? settings.centerHz;
  const ownHz = measurement === 'spectrum' ? (statedSpanHz ?? settings.spanHz) : statedSpanHz;
  const fits = ownHz !== null && (measurement !== 'channel' || ownHz >= channelHz);
  const spanHz = Math.min(fits ? ownHz : SPAN_PER_CHANNEL * channelHz, roomAroundHz(instrument, centerHz));
  instrument.change({ centerHz, spanHz });
}

function leaveZeroSpan(instrument: Instrument): void {
  if (!instrument.isZeroSpan) return;
  instrument.forget('span');
  instrument.change({ mode: instrument.source.describe().can.modes[0] });
}

function select(instrument: Instrument, measurement: Measurement): void {
  const isNew = instrument.setUp.measurement !== measurement;
  instrument.setUp.measurement = measurement;
  if (measurement !== 'spectrum') leaveZeroSpan(instrument);
  if (isNew) fitSpan(instrument);
  else instrument.change();
}

/** The peaks of a hold did not occur together, so their sum is no power. */
const givesPower = ({ settings }: Instrument): boolean => ['write', 'average'].includes(settings.traces[0].mode);
const NO_POWER = 'A power needs trace 1 in WRITe or AVERage.';

async function channelOf(instrument: Instrument): Promise<ChannelReading & { power: number; rbwHz: number }> {
  const { mode } = instrument.settings.traces[0];
  const spectrum = await instrument.readTrace(0, { isSteady: true });
  const reading = readChannel(instrument.session.display, instrument.settings, spectrum);
  const power = mode === 'write' ? (reading.average?.power ?? reading.power) : reading.power;
  refuseUnless(power !== null, -230, 'The trace does not cover all of the channel.');
  const { rbwHz } = spectrum;
  refuseUnless(widthOf(reading.range) >= LEAST_CHANNEL_RBWS * rbwHz, -221, 'The RBW is too wide for this channel.');
  return { ...reading, power, rbwHz };
}

async function channelResults(instrument: Instrument): Promise<number[]> {
  refuseUnless(givesPower(instrument), -221, NO_POWER);
  const { power, range } = await channelOf(instrument);
  return [power, power - toDb(widthOf(range))];
}

/** In the order of an X-series analyzer. A bandwidth that the window withholds is NaN, with the window's reason. */
async function bandwidthResults(instrument: Instrument, needsPower: boolean): Promise<number[]> {
  // Standards ask for the bandwidth of a max hold.
  const isHeld = instrument.settings.traces[0].mode === 'max';
  refuseUnless(isHeld || givesPower(instrument), -221, 'A bandwidth needs trace 1 in WRITe, AVERage or MAXHold.');
  const { occupied, xDb, withheld, power: sum, rbwHz } = await channelOf(instrument);
  const power = isHeld ? NaN : sum;
  if (isHeld && needsPower) instrument.report(new Refusal(-221, NO_POWER));
  const { centerHz, spanHz } = instrument.settings;
  if (withheld) instrument.report(new Refusal(-231, BANDWIDTH_DOUBTS[withheld]));
  const errorHz = occupied ? centerOf(occupied) - centerHz : NaN;
  return [occupied?.widthHz ?? NaN, power, spanHz, instrument.setUp.points, rbwHz, errorHz, xDb?.widthHz ?? NaN];
}

export function measurementCommands(instrument: Instrument): Command[] {
  const queries = (measurement: Measurement, query: Command): Command[] =>
    measurementQueries(instrument, () => select(instrument, measurement), query);
  /** All results at once, and some of them under a node of their own. */
  const scalars = (
    measurement: Measurement,
    resultsOf: (instrument: Instrument, isAll: boolean) => Promise<number[]>,
    count: number,
    nodes: Record<string, number>,
  ): Command[] => [
    ...queries(measurement, {
      header: `:${NAMES[measurement]}[1]`,
      query: () => resultsOf(instrument, true),
      withheld: () => Array<Answer>(count).fill(NaN),
    }),
    ...Object.entries(nodes).flatMap(([node, at]) =>
      queries(measurement, {
        header: `:${NAMES[measurement]}:${node}`,
        query: async () => (await resultsOf(instrument, false))[at],
      }),
    ),
  ];
  /** A trace's frequencies and levels in turn. */
  const pairs = (header: string): Command => ({
    header,
    suffixes: [1, TRACE_COUNT],
    async query(_, trace) {
      const levels = await levelsOf(instrument, trace - 1);
      const axis = axisOfTraces(instrument);
      return encodeValues(
        instrument,
        new Float64Array(2 * levels.length).map((_, at) => (at % 2 ? levels : axis)[at >> 1]),
      );
    },
    withheld: () => withheldValues(instrument, 2 * instrument.setUp.points),
  });
  return [
    ...(Object.keys(NAMES) as Measurement[]).flatMap((measurement): Command[] => [
      {
        header: `:CONFigure:${NAMES[measurement]}[:NDEFault]`,
        set() {
          leaveZeroSpan(instrument);
          select(instrument, measurement);
        },
      },
      {
        header: `:INITiate:${NAMES[measurement]}`,
        set() {
          select(instrument, measurement);
          instrument.initiate();
        },
      },
    ]),
    {
      header: ':CONFigure',
      query: () => (instrument.isZeroSpan ? 'WAV' : NAMES[instrument.setUp.measurement].slice(0, 3)),
    },
    { header: ':CONFigure:CATalog', query: () => quoted('SAN, CHP, OBW, WAV') },
    ...queries('spectrum', pairs(':SANalyzer#')),
    pairs(':CALCulate:DATA#'),
    ...scalars('channel', channelResults, 2, { CHPower: 0, DENSity: 1 }),
    ...scalars('bandwidth', bandwidthResults, 7, { OBWidth: 0, FERRor: 5, XDB: 6 }),
    numeric(
      '[:SENSe]:CHPower{:BANDwidth|:BWIDth}:INTegration',
      { suffixes: HERTZ, min: 100, max: 1e11, usual: USUAL.channelHz },
      {
        get: () => instrument.setUp.channelHz,
        set(hz) {
          instrument.setUp.channelHz = hz;
          if (instrument.setUp.measurement === 'channel') fitSpan(instrument);
        },
      },
    ),
    numeric(
      '[:SENSe]:OBWidth:PERCent',
      { suffixes: { PCT: 1 }, min: 1, max: 99.99, usual: DEFAULT_SETTINGS.obwPercent },
      { get: () => instrument.settings.obwPercent, set: (obwPercent) => instrument.change({ obwPercent }) },
    ),
    numeric(
      '[:SENSe]:OBWidth:XDB',
      { suffixes: DECIBELS, min: -100, max: -0.1, usual: -DEFAULT_SETTINGS.xDb },
      { get: () => -instrument.settings.xDb, set: (db) => instrument.change({ xDb: -db }) },
    ),
  ];
}
