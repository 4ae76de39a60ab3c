import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { identifyCells } from '../../../src-main';
import { notesPath } from '../../../src-main/recording/recording';
import { cellKey, cellsOf } from '../../../src-shared/cellular/named-cells';
import { rangeAround } from '../../../src-shared/spectrum';
import { channelAt, lteSymbols, receive } from '../../support/cells';
import { startWindow } from '../../support/engine';
import { fileWith } from '../../support/files';
import { IQ_CENTER_HZ, recordingOf, samplesItem } from '../../support/recordings';
import { scripted } from '../../support/scripted';
import { noise } from '../../support/signals';

const FACTS = { sampleRateHz: 1.92e6, centerHz: 1815e6 };
const iq = receive(
  { rateHz: FACTS.sampleRateHz, centerHz: FACTS.centerHz, durationS: 0.012, noiseDb: -70 },
  { symbols: lteSymbols({ pci: 263, frameNumber: 600 }), frequencyHz: FACTS.centerHz },
);

async function onCellFile() {
  const file = fileWith('cell.cf32', new Uint8Array(iq.buffer));
  const window = await startWindow();
  await window.call('open', { file, ...FACTS });
  return { file, window, identify: () => window.call('identify', { range: channelAt(FACTS.centerHz) }) };
}

test('a cell that is named twice is stored once, and the gate does not lock to FDD', async () => {
  const { window, identify } = await onCellFile();
  await identify();
  await identify();
  expect(window.state.events).toMatchObject([{ cell: { pci: 263 } }]);
  const cell = cellKey(cellsOf(window.state.events)[0]);
  await expect(window.call('lockGate', { cell })).rejects.toThrow('only to a TDD cell');
});

test('names that cannot be stored are shown all the same', async () => {
  const { file, window, identify } = await onCellFile();
  mkdirSync(notesPath(file));
  await identify();
  expect(window.state.events).toMatchObject([{ cell: { pci: 263 } }]);
  expect(window.notices.join()).toMatch('The names are not stored');
});

test('a search says when it had no samples there, too few to hold a cell, or too few to be sure', async () => {
  const next = noise(1);
  const ofLength = (toMs: number) => recordingOf([samplesItem(0, toMs, next)]);
  expect((await identifyCells(ofLength(0.1))).warnings).toEqual([expect.stringMatching('cannot hold a cell')]);
  expect((await identifyCells(ofLength(2))).warnings).toEqual([expect.stringMatching('Under 20 ms')]);
  const retuned = recordingOf([samplesItem(0, 1, next), samplesItem(1, 2, next, { centerHz: 2 * IQ_CENTER_HZ })]);
  await expect(identifyCells(retuned, { range: rangeAround(150e6, 1e6) })).rejects.toThrow('no IQ samples at that');
  const window = await scripted();
  await expect(window.call('identify', { range: rangeAround(40e9, 1e6) })).rejects.toThrow('This receiver covers');
});
