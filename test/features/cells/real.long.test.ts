// Recordings made by others, held against what their sources say of them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { identifyCells } from '../../../src-main';
import { hasThirdParty, NO_THIRD_PARTY, open, thirdParty } from '../../support/files';
import { within } from '../../support/near';

const manifest = hasThirdParty ? JSON.parse(readFileSync(thirdParty('cells/manifest.json'), 'utf8')) : [];
/** The source counts to the start of the prefix, which is this share of a symbol. */
const NR_PREFIX_SHARE = 144 / 2048;

const defined = (fields: object) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

function expectLte(cell, { duplex, prb, ports, sfn, offsetHz, mib }, centerHz: number) {
  const offset = offsetHz && { centerHz, offsetHz: within(offsetHz, 50) };
  expect(cell).toMatchObject(
    defined({ duplex, resourceBlocks: prb, ports, frameNumber: sfn, mib: mib && { bits: mib }, ...offset }),
  );
}

function expectNr(cell, truth, rateHz: number) {
  expect(cell).toMatchObject({
    centerHz: truth.ssbHz,
    subcarrierSpacingHz: truth.scsHz,
    beams: [{ index: truth.ssb_idx }],
  });
  expect(cell.frameNumber % 16).toBe(truth.sfn_4lsb);
  expect(cell.mib.subcarrierOffset >> 4).toBe(truth.k_ssb_msb ?? 0);
  // Block 0 starts two symbols into its frame, and the first of them is 0.52 µs longer.
  const blockS = cell.frameStartMs / 1000 + (2 * (1 + NR_PREFIX_SHARE)) / truth.scsHz + 1 / 1.92e6;
  expect(blockS).toEqual(within(truth.t_offset / rateHz, 0.5e-6));
}

test('every stated cell is named, and noise names none', { timeout: 240_000 }, async ({ skip }) => {
  skip(!hasThirdParty, NO_THIRD_PARTY);
  for (const { file, datatype, rate, centre, truth } of manifest) {
    const recording = await open(thirdParty(`cells/${file}`), {
      format: datatype,
      sampleRateHz: rate,
      centerHz: centre ?? 0,
    });
    // The search of a whole wide span takes seconds, and has a test of its own.
    const aroundHz = truth[0].ssbHz ?? centre ?? 0;
    const { cells } = await identifyCells(recording, { range: { lowHz: aroundHz - 1, highHz: aroundHz + 1 } });
    if (truth === 'noise only') expect(cells).toEqual([]);
    else if (typeof truth === 'string') expect(truth).toContain(`PCI ${cells[0].pci}.`);
    for (const stated of Array.isArray(truth) ? truth : []) {
      const cell = cells.find(({ pci }) => pci === stated.pci);
      expect(cell, `${stated.pci} in ${file}`).toMatchObject({ kind: stated.ssbHz ? 'nr' : 'lte', confirmedBy: 'crc' });
      if (stated.ssbHz) expectNr(cell, stated, rate);
      else expectLte(cell, stated, centre);
    }
  }
});

test.for([
  ['raw-iq/modes1.bin', { format: 'cu8', sampleRateHz: 2e6, centerHz: 1090e6 }],
  ['raw-iq/rtlsdr_868.625M_2M4_issue48.cu8', {}],
  ['sigmf/V16-beacon-NB-IoT-uplink.sigmf-meta', {}],
  ['vita49/Example1_1Msps_8bits.pcapng', {}],
] as const)('%s names none', async ([name, options], { skip }) => {
  skip(!hasThirdParty, NO_THIRD_PARTY);
  expect((await identifyCells(await open(thirdParty(name), options))).cells).toEqual([]);
});
