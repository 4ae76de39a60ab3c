// Names that programs rely on. Later releases may add to these lists, and must never take from them.
// `check` takes seconds, so its JSON keys are held in the run that hosts/cli.alone.test.ts makes anyway.
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import * as lib from '../src-main';
import { identify, lteSymbols, receive } from './support/cells';
import { capture, cli, cliJson, fileWith, open, scratch, startCli } from './support/files';
import { logOf, MIDDLES } from './support/floors';
import { fileOf, recordingOf, sweepItem, type Tones } from './support/recordings';
import { noise, phasor } from './support/signals';
import { FACT_FLAGS, FACTS, rawFile } from './support/time-files';

const words = (text: string) => text.trim().split(/\s+/);
/** `a{b c}` stands for `a`, `a.b` and `a.c`. */
const expand = (text: string) =>
  text.replace(/(\w+)\{(.*?)\}/gs, (_, key, inner) => [key, ...words(inner)].join(` ${key}.`));
const containing = (text: string) => expect.arrayContaining(words(expand(text)));
/** A result's keys, and as `a.b` or `a.b.c` those of its objects and of its lists' first rows. */
const keysOf = (result: object): string[] =>
  Object.entries(result).flatMap(([key, value]) => {
    const inner = Array.isArray(value) ? value[0] : value;
    return [key, ...(inner instanceof Object ? keysOf(inner) : []).map((name) => `${key}.${name}`)];
  });

const UNIT = 'take-lock';
const FILE = 'format rate center swap-iq file-channel column level-unit frequency-unit';
const CABLES = 'loss gain-table table-column table-where table-unit table-level-unit table-positive table-decimal';
const TABLES = `${CABLES} antenna-factor antenna-gain`;
const LIMIT =
  'limit limit-column limit-where limit-unit limit-level-unit limit-side limit-decimal near accept-vendor-level';
const STATIONS =
  'stations stations-column stations-unit stations-width-unit stations-decimal stations-letter-o stations-where within place';
const DETAILS = 'title site operator antenna conclusion logo mark';
const TUNING = 'mode rbw attenuation gain ppm';
const BLOCK = 'center decimation shift';
const MEASURE = `${TABLES} ${LIMIT} judge window fft peaks channel obw offset trace scan force json max-hold with-trace`;
const TEST = `${TABLES} near accept-vendor-level attenuation gain ppm offset report force json`;
const GATE = 'gate trigger trigger-band slope hysteresis hold-off';
const SENSOR = 'test/fixtures/2026-12/sensor';
const VERDICT = 'passed marginDb reason withheldBy flags coverage';
const LIMIT_RESULT = `${VERDICT} name side unit frequencyHz level excesses near range skipped`;
const SPECTRUM = `time instrument{model serial firmware} channels unit startHz stopHz binHz rbwHz points
  peaks{frequencyHz level} channelPower occupiedBandwidth limit flags warnings`;
const DRIVE = `${FILE} positions clock-offset shadowing-distance channel`;

test('the library keeps its exports', () => {
  expect(Object.keys(lib)).toEqual(
    containing(`
      serveRemote measureSpectrum recordReceiver maxHoldOf
      leaseReceiver listSdrs Rtsa discover findModel MODEL_NAMES planSweep buildInfo startSimulator vendorErrorMessage
      computePsd psdSize decodeSamples plainSampleInfo binFrequencyHz levelsDb stopHz trimSpectrum flagWarnings
      findPeaks channelPower adjacentChannelPower noiseDensity occupiedBandwidth xDbBandwidth
      openRecording analyzeRecording exportRecording measurePulses readAgainstTime
      compareRecordings findBursts findSignals locateEmitter locateInRecording readPositionLog readLevelLog readLimit checkLimit judgeLimit writeReport
      readStations designatorWidthHz startMonitor readAlarms identifyCells identifySignals measureNoiseFloor
      listStandards testTransmitter measureHarmonics measureSpurious lteChannel nrArfcnToHz
      listen findIntermodProducts rankIntermodSuspects coordinateFrequencies judgeCoverage logDrive mapDrive
      measureChannels readChannelPlan listChannelPlans channelsOf
      FieldsweepError ConnectionError FileError LockError MissingFactsError ProtocolError ScpiError SettingError
      StateError TableChoiceError TimeoutError`),
  );
});

test.each([
  ['serve', 'port host folder'],
  ['remote', `${UNIT} ${FILE} port host folder gain ppm rbw json`],
  ['simulate', 'host model scene free-ports'],
  ['sweep', `${UNIT} ${TUNING} ${MEASURE} start stop count`],
  ['capture', `${UNIT} ${TUNING} ${BLOCK} ${MEASURE} count`],
  ['record', `${UNIT} ${TUNING} ${BLOCK} start stop duration positions force json`],
  ['check', `${UNIT} save force json`],
  ['gnss', `${UNIT} json`],
  ['scpi', UNIT],
  ['discover', 'address port sdr json'],
  ['analyze', `${FILE} ${MEASURE} from to rbw fft-size ${GATE}`],
  ['pulses', `${FILE} from to channel trace force json`],
  ['info', `${FILE} json`],
  ['convert', `${FILE} from to rbw band no-positions force json`],
  ['bursts', `${FILE} ${TABLES} from to rbw pause obw offset csv force json`],
  ['signals', `${FILE} from to rbw frame over-floor ${STATIONS} json`],
  ['stations', 'column frequency-unit width-unit decimal letter-o where json'],
  [
    'channels',
    `${UNIT} ${FILE} plan plan-column plan-unit plan-width-unit plan-decimal plan-where raster threshold over-floor from to rbw duration attenuation gain ppm csv force json`,
  ],
  ['plans', 'json'],
  ['intermod', `${FILE} carrier band order from to rbw json`],
  [
    'coordinate',
    `${FILE} band count lock step width spacing product-spacing threshold tv-plan exclude-tv from to rbw out force json`,
  ],
  [
    'floor',
    `${UNIT} ${FILE} ${CABLES} from to rbw band step uplink reference own-noise averaging ${GATE} duration attenuation gain ppm offset json`,
  ],
  ['compare', `${FILE} from to rbw threshold reference-unit reference-column json`],
  [
    'coverage',
    'threshold grid bounds critical allowed-failures no-adjoining critical-threshold allowed-critical-failures middle longest-side route-share raster column letter-o where level-unit force json',
  ],
  ['drive', `${UNIT} ${TABLES} lte nr channel duration gpsd antenna attenuation gain ppm offset force json`],
  [
    'route',
    'threshold rsrq-threshold sinr-threshold stretch reference compare-anyway column letter-o where level-unit out force json',
  ],
  [
    'listen',
    `${UNIT} ${FILE} at mode out width squelch tone deemphasis region from to duration attenuation gain ppm force json`,
  ],
  ['monitor', 'relearn json'],
  ['alarms', 'csv force json'],
  ['identify', `${FILE} ${UNIT} attenuation gain ppm at start stop from to region json`],
  ['locate', `${DRIVE} letter-o where json`],
  [
    'report',
    `${DRIVE} ${TABLES} ${DETAILS} ${LIMIT} ${STATIONS} rbw baseline baseline-unit baseline-column region force json`,
  ],
  ['transmitter', `${UNIT} ${FILE} ${TEST} from to rbw standard at width power channel adjacent count`],
  ['harmonics', `${UNIT} ${TEST} carrier channel last limit-dbc`],
  [
    'spurious',
    `${UNIT} ${TEST} range ranges ranges-column ranges-where ranges-unit ranges-width-unit ranges-level-unit ranges-decimal channel standby count`,
  ],
  ['standards', 'json'],
])('%s keeps its flags', async (command, flags) => {
  expect((await cli(command, '--help')).stdout.match(/(?<=^ +--)[a-z-]+/gm)).toEqual(containing(flags));
});

test.each([
  [
    [
      'analyze',
      capture('sh.vrt'),
      '--with-trace',
      '--channel',
      '990M:992M',
      '--limit',
      'test/faults/limit-dbm-per-mhz.csv',
    ],
    `${SPECTRUM} trace channels{lowHz highHz power occupiedBandwidth} occupiedBandwidth{percent lowHz highHz widthHz}
     limit{${LIMIT_RESULT} bandwidthHz range.lowHz range.highHz}
     limit{coverage.lineShare coverage.timeShare coverage.frames coverage.durationS coverage.isSwept}`,
  ],
  [['sweep', 'sim', '--start', '88M', '--stop', '108M'], SPECTRUM],
  [['capture', 'sim'], `${SPECTRUM} instrument{simulated}`],
  [
    ['info', capture('sh.vrt')],
    `format durationS sampleRateHz centerHz samples sweeps positions lostSamples startTime lowHz highHz unit channels notes
     instrument warnings`,
  ],
  [
    ['locate', capture('drive.vrt'), '--channel', '858.2M:859.2M'],
    'latitude longitude radiusM points bearings next region warnings',
  ],
  [
    ['pulses', capture('sh.vrt')],
    'widthS periodS duty riseS fallS topLevel smoothingS swingS carrier clicks pulses unit centerHz bandwidthHz flags warnings',
  ],
  [
    ['route', 'test/faults/drive-two-cells-a.csv'],
    `lengthM readings unit
     channels{name cells maps maps.show maps.title maps.threshold maps.shares maps.classes maps.findings} warnings`,
  ],
  [
    ['signals', capture('sh.vrt')],
    'signals{kind centerHz widthHz level occupancy isUpperBound reason channels firstMs lastMs strongestMs} unit observations warnings',
  ],
  [['locate', 'test/faults/drive-two-cells-a.csv', '--where', 'pci=101'], 'next{latitude longitude advice}'],
  [['identify', capture('hdr.vrt')], 'cells signals unit searched warnings'],
  [['bursts', capture('sh.vrt')], 'bursts unit startMs rbwHz pauseS warnings'],
  [['gnss', 'sim'], 'enabled fix{latitude longitude altitudeM}'],
  [['alarms', SENSOR], 'name alarms gaps warnings'],
  [['standards'], 'standards warnings'],
  [['plans'], 'plans warnings'],
  [
    ['channels', capture('sh.vrt'), '--raster', '990M:1M:4'],
    `channels{name centerHz widthHz level maxLevel latestLevel occupancy occupancyLow occupancyHigh reason busyHour
     isUpperBound isActive lastActiveMs} band unit threshold thresholdUnit overFloorDb rbwHz observations revisitS longestGapS warnings`,
  ],
  [
    ['compare', capture('sh.vrt'), capture('sh.vrt')],
    'changes uncompared sparse name thresholdDb comparedHz cautions warnings',
  ],
  [
    ['intermod', '--carrier', '935M', '--carrier', '960M', '--band', '880M:915M'],
    'products{order formula centerHz lowHz highHz terms} warnings',
  ],
  [
    ['coordinate', capture('sh.vrt'), '--band', '995M:1000M', '--count', '2'],
    'frequenciesHz assignments wanted isComplete threshold unit observations stretch warnings',
  ],
  [
    ['floor', capture('sh.vrt'), '--band', '995M:1000M'],
    `density unit uncertaintyDb withheld riseDb reference overOwnNoiseDb isReceiverLimit airDensity history
     blocks{lowHz highHz density withCarriers uncertaintyDb quietShare withheld riseDb riseWithCarriersDb overOwnNoiseDb}
     name fromMs toMs rbwHz looks gate setUp raisedShare warnings`,
  ],
  [
    ['transmitter', capture('sh.vrt'), '--channel', '990M:992M', '--adjacent', '2M:2M'],
    `${VERDICT} name frequencyHz unit carrierLevel timeMs failures checks isProvisional standard warnings
     rows{kind side fromHz toHz bandwidthHz hasLimit passed marginDb frequencyHz level dbc atNoiseFloor reason near}`,
  ],
  [
    ['harmonics', 'sim', '--carrier', '10.525G', '--last', '2'],
    `${VERDICT} unit timeMs carrier{lowHz highHz level} limitDbc warnings
     rows{order frequencyHz widthHz level dbc passed marginDb atNoiseFloor covered flags reason}`,
  ],
  [
    ['spurious', 'sim', '--range', '10.52G:10.53G:100k:-30', '--standby'],
    `${VERDICT} timeMs skipped standby warnings
     rows{lowHz highHz rbwHz limit unit passed marginDb frequencyHz level emissions atNoiseFloor covered flags reason near}`,
  ],
])('%j keeps its JSON keys', async (args, keys) => {
  expect(keysOf(await cliJson(...args))).toEqual(containing(keys));
});

const output = (name: string) => join(scratch(), name);

async function simulator() {
  const started = await lib.startSimulator();
  onTestFinished(() => started.close());
  return started;
}

const hiss =
  (draw = noise(1)) =>
  () =>
    draw().map((part) => part / 1000);

/** Pulses of 2 ms, every 10 ms. */
function pulseTrain() {
  return rawFile(50_000, hiss(), (n) => phasor(n / 10, (n + 5000) % 10_000 < 2000 ? 0.5 : 0));
}

const sweepsWith = (tones: Tones, startHz?: number) =>
  fileOf(Array.from({ length: 8 }, (_, at) => sweepItem(tones, 100 * at, startHz ? { startHz } : {})));

// These need a file or a server, which can only be made while the test runs.
test.each([
  ['convert', () => [capture('sh.vrt'), output('a.csv')], 'path warnings'],
  [
    'report',
    () => [capture('sh.vrt'), output('a.html'), '--limit', 'test/faults/limit-dbm-per-mhz.csv'],
    `path unit observations findings limits{${LIMIT_RESULT} timeMs failures checks description} comparison estimate warnings`,
  ],
  [
    'record',
    () => ['sim', output('a.fsweep'), '--start', '88M', '--stop', '108M', '--duration', '0.2s'],
    'bytes sweeps samples lostSamples warnings',
  ],
  [
    'listen',
    () => ['sim', '--at', '98.1M', '--mode', 'wfm', '--duration', '0.2s', '--out', output('a.wav')],
    `out frequencyHz mode widthHz sampleRateHz durationS level unit carrierHz deviationHz depth sinadDb withheld
     transmissions{timeMs startS durationS level tone} warnings`,
  ],
  [
    'stations',
    () => [fileWith('list.csv', 'Name,Frequency (MHz)\nTown FM,98.1\n')],
    'name stations{name frequencyHz widthHz latitude longitude receiveHz transmits isBlock} warnings',
  ],
  [
    'coverage',
    () => [logOf(MIDDLES.map(({ x, y }, at) => [x, y, -70 - at / 2])), '--threshold', '-95'],
    'share passed reason unit allowedFailures areas{name x y level passed reason critical} warnings',
  ],
  [
    'discover',
    async () => ['--address', '127.0.0.1', '--port', String((await simulator()).discoveryPort)],
    'units{address model serial firmware} warnings',
  ],
  [
    'bursts',
    () => [pulseTrain(), ...FACT_FLAGS],
    'bursts{startS lengthS centerHz widthHz level lowHz highHz remarks flags}',
  ],
  [
    'pulses',
    () => [pulseTrain(), ...FACT_FLAGS],
    'pulses{startS widthS periodS riseS fallS topLevel} widthS{mean deviation least most count}',
  ],
  [
    'compare',
    async () => [await sweepsWith({ 1000: -50 }), await sweepsWith({}, 992e6)],
    'changes{kind lowHz highHz deltaDb isTraffic} uncompared{lowHz highHz reason}',
  ],
  [
    'coordinate',
    () => [capture('sh.vrt'), '--band', '995M:1000M', '--lock', '996'],
    'assignments{frequencyHz isLocked level problems}',
  ],
  [
    'intermod',
    () => [capture('sh.vrt'), '--carrier', '998M', '--carrier', '1004M', '--band', '991.9M:992.1M'],
    'products{evidence withShare withoutShare reason} observations stretch warnings',
  ],
  [
    'signals',
    () => [capture('sh.vrt'), '--stations', fileWith('list.csv', 'Name,Frequency (MHz)\nLink,1000.5\n')],
    `signals{match station stationHz offsetHz distanceKm tooWide note} searched
     unheard{station stationHz distanceKm silent note}`,
  ],

  [
    'drive',
    () => ['sim', output('a.fsdrive'), '--channel', '98M:98.2M', '--duration', '0.6s'],
    'lengthM readings unit channels warnings',
  ],
])('%s keeps its JSON keys', async (command, args, keys) => {
  expect(keysOf(await cliJson(command, ...(await args())))).toEqual(containing(keys));
});

test('remote keeps its JSON keys', async () => {
  const { line } = await startCli(['remote', capture('sh.vrt'), '--port', '0', '--json']);
  expect(Object.keys(JSON.parse(line))).toEqual(containing('host port resource folder unit warnings'));
});

test('a cell keeps its keys', async () => {
  const air = { rateHz: 1.92e6, centerHz: 1815e6, durationS: 0.012, noiseDb: -70 };
  const iq = receive(air, { symbols: lteSymbols({ pci: 263, frameNumber: 600 }), frequencyHz: air.centerHz });
  expect(keysOf(await identify(iq, air))).toEqual(
    containing(`cells{kind pci centerHz offsetHz isChannelCertain bands bands.name bands.channelNumber gscn level sinrDb
      beams duplex cyclicPrefix subcarrierSpacingHz resourceBlocks bandwidthHz ports mib frameNumber frameStartMs
      framePeriodS tddConfiguration confirmedBy score timeMs flags} searched{lowHz highHz fromMs toMs}`),
  );
});

test('a named signal keeps its keys', async () => {
  const carrier = rawFile(30_000, hiss(), (n) => phasor(n / 10, 0.5));
  expect(keysOf(await lib.identifySignals(await open(carrier, { ...FACTS, sampleRateHz: 100e3 })))).toEqual(
    containing(`signals{kind centerHz bandwidthHz deviationHz depth ctcssHz dcs dcsAliases isStereo pi ps pty colourCode
      nac ran variant symbolRateHz snrDb timeMs durationS flags}`),
  );
});

test("the library's own results keep their keys", async () => {
  const recording = await open(capture('sh.vrt'));
  const read = await lib.readLimit('test/faults/limit-dbm-per-mhz.csv');
  const log = await lib.readLevelLog('test/faults/drive-two-cells-a.csv');
  const suspects = { carriers: [{ centerHz: 998e6 }], band: { lowHz: 990e6, highHz: 992e6 } };
  for (const [result, keys] of [
    [read, 'limit{name side unit points bandwidthHz} warnings'],
    [await lib.judgeLimit(recording, read.limit), `${LIMIT_RESULT} timeMs failures checks warnings`],
    [log, 'name unit readings{latitude longitude level} commonestStation warnings'],
    [lib.locateEmitter([]), 'estimate points bearings region next warnings'],
    [await lib.rankIntermodSuspects(recording, suspects), 'suspects observations stretch warnings'],
    [await lib.readChannelPlan(fileWith('plan.csv', 'Name,MHz\nCalling,156.8\n')), 'plan warnings'],
    [await lib.writeReport(recording, output('a.html')), 'findings limits location comparison warnings'],
  ] as const) {
    expect(keysOf(result)).toEqual(containing(keys));
  }
});

const TIMES = 'fromMs toMs';
const LICENCES = 'stations withinKm place';
const COLUMNS = 'nameColumn frequencyColumn widthColumn frequencyUnit widthUnit decimal where';

// A function that refuses an option lists those that it takes. The number is the place of its options.
test.each([
  ['leaseReceiver', 1, 'attenuationDb gainDb ppm calibrationDb takeLock signal'],
  ['measureSpectrum', 1, 'startHz stopHz rbwHz window count channels'],
  ['readAgainstTime', 1, `range ${TIMES}`],
  ['measurePulses', 1, `range ${TIMES}`],
  ['findSignals', 1, `${TIMES} rbwHz frameS overFloorDb ${LICENCES} signal onProgress`],
  ['compareRecordings', 2, `thresholdDb rbwHz ${TIMES}`],
  ['readStations', 1, `${COLUMNS} stopColumn latitudeColumn longitudeColumn`],
  ['measureChannels', 1, `plan threshold overFloorDb rbwHz ${TIMES}`],
  ['readChannelPlan', 1, COLUMNS],
  ['findIntermodProducts', 0, 'carriers band order'],
  ['rankIntermodSuspects', 1, `carriers band order ${TIMES} rbwHz`],
  [
    'coordinateFrequencies',
    1,
    `ranges lockedHz stepHz widthHz spacingHz productSpacingHz threshold tvPlan excludeTv ${TIMES} rbwHz`,
  ],
  ['findBursts', 1, `${TIMES} rbwHz pauseS`],
  ['listen', 2, `frequencyHz mode widthHz squelch tone deemphasisS overwrite ${TIMES}`],
  ['measureNoiseFloor', 1, `band stepHz uplink ${TIMES} rbwHz gate averaging reference ownNoise`],
  ['judgeCoverage', 1, 'threshold grid bounds raster'],
  ['logDrive', 2, 'channels durationS signal gpsd antenna overwrite onReading'],
  ['mapDrive', 1, 'threshold rsrqThresholdDb sinrThresholdDb stretchM reference compareAnyway choices'],
  ['identifyCells', 1, `${TIMES} range`],
  ['identifySignals', 1, `${TIMES} atHz range`],
  ['locateEmitter', 1, 'shadowingM bearings'],
  ['locateInRecording', 2, 'shadowingM bearings fixes'],
  ['readPositionLog', 2, 'clockOffsetS'],
  ['readLevelLog', 1, 'column latitudeColumn longitudeColumn letterO stationColumn levelUnit where'],
  ['readLimit', 1, 'unit column'],
  ['checkLimit', 2, 'channel'],
  ['judgeLimit', 2, `channel offsetDb ${TIMES} rbwHz fftSize window engine`],
  [
    'writeReport',
    2,
    `title site operator antenna conclusion logo marked channel limits fixes shadowingM baseline region overwrite ${LICENCES}`,
  ],
  ['testTransmitter', 1, 'standard channelNumber centerHz widthHz channel adjacent transmitterDbm sweeps offsetDb'],
  ['measureHarmonics', 1, 'carrierHz channel highest limitDbc offsetDb'],
  ['measureSpurious', 2, 'sweeps channel standby offsetDb'],
])('%s keeps its options', async (name, place, options) => {
  const call = async () => lib[name](...Array(place).fill(recordingOf([sweepItem({}, 0)])), { unheardOf: 1 });
  const refusal = await call().catch((error) => error.message);
  expect(refusal.match(/(?<=Use .*)\w+/g)).toEqual(containing(options));
});

test("an analyzer keeps the counterparts of the vendor's functions", async () => {
  const rtsa = await lib.Rtsa.connect((await simulator()).address);
  onTestFinished(() => rtsa.close());
  const names = words(
    expand(`close send configure query queryBinary setAttenuationDb getAttenuationDb arm readBlock captureBlock
    readSpectrum captureSpectrum stream readData readPacket getSpan sweep sweeps sweepPeak sweepChannelPower
    sweepOccupiedBandwidth frontEnd{setPllReference getPllReference setPpsReference getPpsReference}
    gnss{setEnabled isEnabled getPosition getFixSource setAntennaDelayNs getAntennaDelayNs setConstellations
    getConstellations readContext onReport}`),
  );
  expect(names.filter((name) => !name.split('.').reduce((owner, key) => owner[key], rtsa))).toEqual([]);
});

test('an alarm keeps its keys', async () => {
  expect(Object.keys((await lib.readAlarms(SENSOR)).alarms[0])).toEqual(
    containing(`id sequence kind band state time lastSeenTime clearedTime frequencyHz level marginDb unit lowHz highHz
      position flags simulated text acknowledged note evidence`),
  );
});

test('a recording that a program built from plain objects can be exported', async () => {
  const timeMs = Date.UTC(2026, 0, 1);
  const fix = { latitude: 45, longitude: -75, altitudeM: null, speedMps: null, trackDeg: null };
  const grid = { startHz: 800e6, binHz: 50e3, rbwHz: 75e3, window: 'hann', unit: 'dBm', flags: [] };
  const recording = {
    info: { startMs: timeMs, endMs: timeMs + 1000, instrument: null },
    fixes: { reports: [{ timeMs, fix }], lifetimeMs: 3000 },
    events: [],
    settings: [],
    read: () =>
      Readable.from([{ kind: 'spectrum', spectrum: { ...grid, timeMs, power: new Float32Array(8).fill(1) } }]),
  };
  const path = join(scratch(), 'made.fsweep');
  await lib.exportRecording(recording as never, path);
  expect(await cliJson('info', path)).toMatchObject({ sweeps: 1, positions: 1 });
});
