// What Identify found is what a client asks for first.
import { expect, test } from 'vitest';
import { namedSignalsOf } from '../../../src-shared/features/names/naming';
import { seededRandom } from '../../../src-shared/random';
import { itemsOf, reportOf, siteReportOf } from '../../support/cases';
import { live, startWindow, until } from '../../support/engine';
import { fileWith } from '../../support/files';
import { NAMED } from '../../support/named-scenes';
import { air, CENTER_HZ } from '../../support/radios';

async function identified(bytes: Uint8Array) {
  const window = await startWindow();
  await window.call('open', { file: fileWith('air.cf32', bytes), sampleRateHz: 48e3, centerHz: CENTER_HZ });
  await window.call('identify', { of: 'all' });
  return window;
}
const findingsIn = (report: string) => /Findings (.*?)(Contents|Identified signals)/.exec(report)?.[1];

test("a file's names are among the report's findings", async () => {
  const window = await identified(air([{ ...NAMED.CTCSS.radio(1), offsetHz: -12e3 }]).bytes);
  expect(findingsIn(await siteReportOf(window))).toMatch(/1 signal was identified\. FM · CTCSS 162\.2 Hz at \d/);
});

test("those of a live run that was not recorded are on the case's first page", async () => {
  const window = await live([{ kind: 'tone', frequencyHz: 1000.1e6, levelDbm: -50 }]);
  await window.call('newCase', { name: 'Mast' });
  await window.call('identify', { frequencyHz: 1000.1e6 });
  expect(findingsIn(await reportOf(window))).toMatch(/1 signal was identified\. Carrier at 1\.000.1/);

  // A later recording has the name too, but is no evidence that the signal was still on.
  const [{ timeMs }] = namedSignalsOf(window.state.events);
  await until(() => window.picture!.timeMs > timeMs + 1500);
  await window.call('record', { durationS: 0.3 });
  await until(() => itemsOf(window).some(({ kind }) => kind === 'recording'));
  expect(await reportOf(window)).toMatch(/Part 2: Recording.*1 signal was identified before this was measured/);
});

test('a signal that is not recognised is not given as a name', async () => {
  // Noise in 8 kHz: tones of random phase, closer than the capture resolves.
  const random = seededRandom(3);
  const tones = Array.from({ length: 120 }, () => [5e3 + 8e3 * random(), random()]);
  const samples = Float32Array.from({ length: 4 * 48e3 }, (_, at) => {
    const turnsOf = ([hz, phase]: number[]) => (hz * (at >> 1)) / 48e3 + phase - (at % 2) / 4;
    return tones.reduce((sum, tone) => sum + 0.01 * Math.cos(2 * Math.PI * turnsOf(tone)), 0.002 * (random() - 0.5));
  });
  const window = await identified(new Uint8Array(samples.buffer));
  expect(window.notices.at(-1)).toMatch(/^Found a signal of unknown kind at \d/);
  const findings = findingsIn(await siteReportOf(window));
  expect(findings).toMatch(/1 signal could not be identified\. It is at \d/);
  expect(findings).not.toContain('was identified');
});
