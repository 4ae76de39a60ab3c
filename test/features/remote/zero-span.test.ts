// Zero span on a file of 60 ms, with pulses of -20 dBFS from 20 to 22 ms and of -30 dBFS from 25 to 26 ms.
import { expect, test } from 'vitest';
import { fileOf, samplesItem } from '../../support/recordings';
import { NOT_A_NUMBER, remoteOn } from '../../support/remote';
import { phasor } from '../../support/signals';

const FLOOR = 1e-4;
const TRIGGER = ':TRIG:SOUR VID;VID:LEV -36';

function amplitudeAt(us: number) {
  if (us >= 20e3 && us < 22e3) return 0.1;
  return us >= 25e3 && us < 26e3 ? 0.1 / Math.sqrt(10) : FLOOR;
}

async function onPulses() {
  const file = await fileOf([samplesItem(0, 60, (us) => phasor(0.01 * us, amplitudeAt(us)))]);
  const script = await remoteOn({ file });
  script.send('UNIT:POW DBFS;:SWE:TIME 10 ms;:FREQ:SPAN 0;:BAND 200 kHz');
  return script;
}

const db = (level: number) => expect.closeTo(level, 1);
/** Within 50 µs. */
const ms = (timeMs: number) => expect.closeTo(timeMs / 1000, 4);

test('markers read the samples at their times from the trigger', async () => {
  const { numbers, errors } = await onPulses();
  expect(await numbers(`${TRIGGER};:CALC:MARK:X 1 ms;X?;Y?;X 3 ms;Y?`)).toEqual([ms(1), db(-20), db(-80)]);
  expect(await numbers('CALC:MARK:X 1 ms;:CALC:MARK2:MODE DELT;X 4.5 ms;X?;Y?')).toEqual([ms(4.5), db(-10)]);
  // The filter rings at both edges of a pulse.
  const [topS, rightS] = await numbers('CALC:MARK:MAX;X?;X 4 ms;MAX:RIGH;:CALC:MARK:X?');
  expect([topS > 0 && topS < 0.002, rightS > 0.0049 && rightS < 0.0061]).toEqual([true, true]);
  expect(await errors()).toEqual([]);
  expect([await numbers('CALC:MARK:X 11 ms;Y?'), await errors()]).toEqual([[NOT_A_NUMBER], [-230]]);
  expect(await errors('CALC:MARK:X 1 MHz;MODE DELT;FUNC NOIS;CENT')).toEqual([-131, -221, -224, -221]);
});

test('the delay and the slope move the trace and its axis alike', async () => {
  const { numbers, errors } = await onPulses();
  const axis = [-1, 1.5, 4, 6.5, 9].map(ms);
  expect(await numbers(`${TRIGGER};DEL -1 ms;:SWE:POIN 5;:DET SAMP;:TRAC:X?`)).toEqual(axis);
  expect(await numbers('TRAC?')).toEqual([-80, -20, -80, -80, -80].map(db));
  expect(await numbers('TRIG:VID:SLOP NEG;DEL -1.5 ms;:TRAC?')).toEqual([-20, -80, -30, -80, -80].map(db));
  expect(await errors()).toEqual([]);
  expect(await errors('TRIG:VID:DEL 1 ms;:TRIG:SOUR EXT')).toEqual([-222, -224]);
});

test('no pass from another time stands in for that of a stretch', async () => {
  const { ask, number, errors } = await onPulses();
  const level = async (line: string) => [await number(`${line};:CALC:MARK:X 0.5 ms;Y?`), await errors()];
  expect(await level('PLAY:SEL 0.025,0.03')).toEqual([db(-30), []]);
  expect(await level('PLAY:SEL 0.055,0.06')).toEqual([NOT_A_NUMBER, [-230]]);
  expect(await level(`PLAY:SEL 0.025,0.03;${TRIGGER}`)).toEqual([db(-30), []]);
  expect(await level('PLAY:SEL 0.005,0.01')).toEqual([NOT_A_NUMBER, [-210]]);
  expect(await level('PLAY:SEL ALL;:TRIG:VID:LEV -10')).toEqual([NOT_A_NUMBER, [-210]]);
  expect([await ask('CALC:LLIN:DATA 99.6e6,0,0,100.4e6,0,1;VERD?'), await errors()]).toEqual(['NONE', [-221]]);
});

test('a spectrum says that it followed neither the sweep time nor the trigger', async () => {
  const { ask } = await onPulses();
  expect(await ask(`${TRIGGER};:FREQ:SPAN MAX;:BAND:AUTO ON;:TRIG:SOUR?`)).toBe('VID');
  expect(await ask('CALC:MARK:MAX;:SYST:ERR:ALL?')).toMatch(/^-221,[^,]*file's sweep.*-221,.*ran free\."$/);
});
