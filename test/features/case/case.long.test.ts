import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportRecording } from '../../../src-main';
import { itemsOf, reportOf, takeSnapshot } from '../../support/cases';
import { startWindow, until, type Window } from '../../support/engine';
import { fileWith, scratch } from '../../support/files';
import { jpegWith, pngWith, type PhotoFacts } from '../../support/photos';
import { fileOf, recordedAt, recordingOf, samplesItem, sweepItem } from '../../support/recordings';
import { flatLimit, scripted, START_MS } from '../../support/scripted';

const addPhoto = (window: Window, name: string, facts: PhotoFacts = {}) =>
  window.call('addPhoto', { name, bytes: jpegWith(facts), print: jpegWith({}) });

async function withCase(name = 'Depot') {
  const window = await startWindow();
  await window.call('newCase', { name });
  return Object.assign(window, { caseFolder: window.state.case!.folder });
}

/** Another computer has other settings, and the case at another path. */
async function moved(window: Window) {
  const { folder } = window.state.case!;
  await window.close();
  const other = await startWindow();
  renameSync(folder, join(other.folder, 'Unzipped'));
  const [known] = await other.call('listCases');
  await other.call('openCase', { folder: known.folder });
  return other;
}

test('recordings go into the open case, with the ticks and notes that follow them, and no longer once it is closed', async () => {
  const window = await scripted();
  await window.call('newCase', { name: 'Depot' });
  const record = async () => {
    await window.call('record', { durationS: null });
    await window.sweep({ 1000: -30 }, { 1000: -30 });
    await window.call('stopRecording');
  };
  await record();
  await window.call('markSignals', { marked: [{ lowHz: 999.8e6, highHz: 1000.2e6 }] });
  await until(() => itemsOf(window).length === 1);
  const { folder } = window.state.case!;
  await window.call('closeCase');
  await record();
  expect(readdirSync(window.folder).filter((name) => name.endsWith('.fsweep'))).toHaveLength(1);
  await window.call('openCase', { folder });
  const other = await moved(window);
  expect(itemsOf(other)).toMatchObject([{ kind: 'recording', timeMs: START_MS, simulated: true }]);
  expect(await reportOf(other)).toMatch(/SIMULATED.*Part 1: Recording.*Close-up 1: 1\.000 00 GHz/);
});

test("an added file takes its notes, facts, limits, offset and place to another computer, and the case's report has them", async () => {
  const window = await withCase();
  const settings = [recordedAt(0, { offsetDb: 0 }), recordedAt(100, { offsetDb: 5 })];
  await window.call('open', {
    file: await fileOf([sweepItem({ 1000: -30 }, 0), sweepItem({ 1000: -60 }, 100)], { settings }),
  });
  await window.call('addNote', { text: 'Made before', timeMs: 0 });
  await window.call('addSourceToCase');
  await expect(window.call('addSourceToCase')).rejects.toThrow('made.fsweep is in this case already.');
  await window.call('playback', { playing: false });
  await window.call('seek', { timeMs: 0 });
  await window.call('addNote', { text: 'Made after', timeMs: 0 });
  await window.call('set', { limits: [flatLimit(-50)], offsetDb: 2 });
  await window.call('setPosition', { place: { latitude: 45.5, longitude: -75 } });
  await window.call('open', {
    file: fileWith(
      'raw: 1.bin',
      new Uint8Array(8192).map((_, at) => 100 + (at % 7)),
    ),
    format: 'cu8',
    sampleRateHz: 1e6,
    centerHz: 433e6,
  });
  await window.call('addSourceToCase');

  const other = await moved(window);
  expect(itemsOf(other).map(({ path }) => path)).toEqual([
    'recordings/made/made.fsweep',
    'recordings/raw- 1/raw- 1.bin',
  ]);
  const report = await reportOf(other);
  expect(report).toMatch(
    /at worst by 22\.0 dB.*Part 1: Recording.*Map.*Made before.*Made after.*Part 2: Recording.*432\.5 MHz/,
  );
  expect(report).not.toMatch(/ --[a-z]|SIMULATED|[a-z]Hz\b(?<!kHz)/);
  await other.call('openCaseItem', { path: itemsOf(other)[0].path });
  await until(() => other.state.survey.share === 1 && other.state.verdicts.limits[0]?.passed === false);
  expect(other.state.verdicts.limits[0]?.marginDb).toBeCloseTo(-22, 3);
  expect(other.state.position.origin).toBe('hand');
});

test('a SigMF pair is added and deleted whole, but not while it is open', async () => {
  const window = await withCase();
  const path = join(scratch(), 'pair.sigmf-meta');
  await exportRecording(recordingOf([samplesItem(0, 5, (us) => [Math.cos(us) / 4, Math.sin(us) / 4])]), path);
  await window.call('open', { file: path.replace(/meta$/, 'data') });
  await window.call('addSourceToCase');
  const [item] = itemsOf(window);
  expect(readdirSync(join(window.caseFolder, 'recordings/pair'))).toEqual(
    expect.arrayContaining(['pair.sigmf-data', 'pair.sigmf-meta']),
  );
  await expect(window.call('deleteCaseItem', item)).rejects.toThrow('Recording pair.sigmf-meta is open.');
  await window.call('open', { file: path });
  await window.call('deleteCaseItem', item);
  expect([itemsOf(window), readdirSync(join(window.caseFolder, 'recordings'))]).toEqual([[], []]);
});

test("a PortaPack's capture takes the file with its facts along", async () => {
  const window = await withCase();
  const file = fileWith(
    'BBD_0001.C16',
    new Uint8Array(8192).map((_, at) => at % 7),
  );
  writeFileSync(file.replace(/C16$/, 'TXT'), 'sample_rate=500000\ncenter_frequency=433000000\n');
  await window.call('open', { file });
  await window.call('addSourceToCase');
  expect(await reportOf(await moved(window))).toMatch(/Frequencies 432\.75 MHz to 433\.25 MHz/);
});

test("a live run's notes and bearings are kept without a recording, and outlast Start anew", async () => {
  const window = await scripted();
  await window.sweep({ 1000: -30 });
  await window.call('addNote', { text: 'Gate open', timeMs: START_MS });
  await window.call('newCase', { name: 'First' });
  await window.call('addBearing', { place: { latitude: 45, longitude: -75 }, bearingDeg: 120, uncertaintyDeg: 5 });
  await window.call('editNote', { note: { timeMs: START_MS, text: 'Gate open' }, text: 'Gate shut' });
  await until(() => itemsOf(window)[0]?.about === '1 note and 1 finding');
  await window.call('clearSurvey');
  const report = await reportOf(window);
  expect(report).toMatch(/Bearing 120° ± 5° true.*Gate shut/);
  expect(report).not.toContain('Gate open');
  await window.call('newCase', { name: 'Another client' });
  expect(itemsOf(window)).toEqual([]);
});

test.each<[PhotoFacts, object]>([
  [
    { latitude: ['S', 33, 51, 36], longitude: ['W', 70, 30, 0], taken: '2026:03:14 12:00:00', zone: '-03:00' },
    { place: { latitude: expect.closeTo(-33.86, 6), longitude: -70.5 }, timeMs: Date.UTC(2026, 2, 14, 15) },
  ],
  [{ taken: '2026:03:14 12:00:00' }, { about: "2026-03-14 12:00:00 by the camera's clock" }],
  [{ latitude: ['N', 0, 0, 0], longitude: ['E', 0, 0, 0], taken: '0000:00:00 00:00:00' }, {}],
])('a photo gives only the place and the time that it states: %j', async (facts, expected) => {
  const window = await withCase();
  await addPhoto(window, 'a.jpeg', facts);
  await window.call('addPhoto', { name: 'a.png', bytes: pngWith(facts), print: jpegWith({}) });
  const plain = { kind: 'photo', about: '', caption: '', inReport: true, isMissing: false, ...expected };
  expect(itemsOf(window)).toEqual(['photos/a.jpg', 'photos/a.png'].map((path) => ({ ...plain, path })));
});

test('names are valid on Windows, and differ by more than their case', async () => {
  const window = await withCase('CON');
  for (const name of ['Mast.jpg', 'mast.JPG', 'a:b?.jpg', 'nul.jpg', '../.up.jpg']) await addPhoto(window, name);
  const names = ['Mast', 'mast_2', 'a-b-', '_nul', '-.up'];
  expect(itemsOf(window).map(({ path }) => path)).toEqual(names.map((name) => `photos/${name}.jpg`));
  await window.call('newCase', { name: 'Site 4/5: "north".' });
  expect(readdirSync(window.folder)).toEqual(expect.arrayContaining(['_CON', 'Site 4-5- -north-']));
  expect(window.state.case?.name).toBe('Site 4/5: "north".');
});

test('two windows on one case lose nothing', async () => {
  const [first, second] = [await withCase(), await startWindow()];
  await second.call('openCaseFile', { file: join(first.caseFolder, 'case.json') });
  await addPhoto(first, 'shared.jpg');
  await Promise.all([
    ...[first, second].flatMap((window) => [1, 2, 3].map(() => addPhoto(window, 'same.jpg'))),
    first.call('setCaseReport', { site: 'North depot' }),
    second.call('setCaseReport', { conclusion: 'All is well.' }),
    first.call('editCaseItem', { path: 'photos/shared.jpg', caption: 'The mast' }),
    second.call('editCaseItem', { path: 'photos/shared.jpg', inReport: false }),
  ]);
  await first.call('renameCase', { name: 'Yard' });
  expect(itemsOf(first)).toHaveLength(7);
  expect(itemsOf(first)[0]).toMatchObject({ caption: 'The mast', inReport: false });
  expect(first.state.case?.report).toMatchObject({ site: 'North depot', conclusion: 'All is well.' });
});

test('the report follows the order and the ticks, and names what is missing, damaged or unknown', async () => {
  const window = await scripted();
  await window.sweep({ 1000: -30 });
  const snapshot = await takeSnapshot(window);
  const { folder } = window.state.case!;
  for (const name of ['gone', 'mast', 'private']) await addPhoto(window, `${name}.jpg`);
  await window.call('editCaseItem', { path: 'photos/private.jpg', inReport: false });
  for (let steps = 0; steps < 3; steps++) await window.call('moveCaseItem', { path: 'photos/mast.jpg', by: -1 });
  await window.call('closeCase');
  rmSync(join(folder, 'photos/gone.jpg'));
  for (const name of ['recordings', 'clips']) mkdirSync(join(folder, name));
  fileWith('broken.fsweep', 'not a recording', join(folder, 'recordings'));
  fileWith('voice.wav', 'RIFF', join(folder, 'clips'));
  const stored = JSON.parse(readFileSync(join(folder, 'case.json'), 'utf8'));
  const later = { kind: 'clip', path: 'clips/voice.wav', seconds: 4 };
  writeFileSync(join(folder, 'case.json'), JSON.stringify({ ...stored, items: [...stored.items, later] }));

  await window.call('openCase', { folder });
  expect(window.notices.at(-1)).toBe("Missing from the case's folder: Photo gone.jpg.");
  expect(itemsOf(window)[1].path).toBe(snapshot);
  const report = await reportOf(window);
  expect(report).toMatch(
    /Photo gone\.jpg is not in this report\. It is missing.*voice\.wav is not.*later release.*broken\.fsweep is not/,
  );
  expect(report).toMatch(/left out 1 other item.*Part 1: Photo.*Part 2: Snapshot/);
  expect(report).not.toContain('private');
  expect(window.notices.at(-1)).toMatch(/3 ticked items could not be read/);
  expect(JSON.parse(readFileSync(join(folder, 'case.json'), 'utf8')).items[4]).toMatchObject(later);
});

test('among measured parts, a simulated one is marked by itself', async () => {
  const window = await scripted();
  await window.sweep({ 1000: -30 });
  await takeSnapshot(window);
  await window.call('open', { file: await fileOf([sweepItem({ 1000: -30 }, 0)]) });
  await window.call('addSourceToCase');
  const [first, simulated, measured] = (await reportOf(window)).split(/Part \d: (?:Snapshot|Recording)/);
  expect(first).toContain('Part 1: This data is simulated.');
  expect(simulated).toContain('This data is simulated.');
  expect(measured).not.toMatch(/simulated/i);
});

test.each([
  ['{"version": 2}', 'it has format version 2. Update Fieldsweep'],
  ['{"version": 1, "na', 'case.json is not valid JSON'],
])('a list that cannot be read is left as it is, and the open case stays open: %s', async (text, message) => {
  const window = await withCase();
  const file = fileWith('case.json', text);
  await expect(window.call('openCaseFile', { file })).rejects.toThrow(message);
  expect([readFileSync(file, 'utf8'), window.state.case?.name]).toEqual([text, 'Depot']);
});

test('a case that is moved while open says so, and is not made again in its old place', async () => {
  const window = await withCase();
  renameSync(window.caseFolder, `${window.caseFolder} moved`);
  await expect(addPhoto(window, 'a.jpg')).rejects.toThrow('The case is no longer in');
  expect(window.state.case?.problem).toMatch(/If it was moved, open it there/);
  expect(existsSync(window.caseFolder)).toBe(false);
});
