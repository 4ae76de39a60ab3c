import { join } from 'node:path';
import { expect, test } from 'vitest';
import { paletteImageUrl } from '../../src-main/files/report/png';
import { openWindow } from '../support/browser';
import { fileWith } from '../support/files';
import { cornerShareOf } from '../support/pictures';

/** A PMTiles archive of version 3 whose only tile covers the world. */
function pmtiles(tile: Buffer, tileType: number) {
  const header = Buffer.alloc(127);
  const directory = Buffer.from([1, 0, 1, tile.length, 1]);
  const metadata = Buffer.from('{"attribution":"<b>Our</b> tiles"}');
  header.write('PMTiles\x03');
  [127, 5, 132, metadata.length, 0, 0, 132 + metadata.length, tile.length, 1, 1, 1].forEach((value, index) =>
    header.writeBigUInt64LE(BigInt(value), 8 + 8 * index),
  );
  header.set([1, 1, 1, tileType, 0, 0], 96);
  [-180, -85, 180, 85].forEach((degrees, index) => header.writeInt32LE(degrees * 1e7, 102 + 4 * index));
  return Buffer.concat([header, directory, metadata, tile]);
}

const RASTER = Buffer.from(paletteImageUrl(Uint8Array.of(0), 1, [[255, 0, 0]]).split(',')[1], 'base64');
/** A vector tile with one layer, "earth", that a square fills. */
const VECTOR = Buffer.from(
  '1a1f 7802 0a056561727468 1211 1803 220d 090000 1a 804000 008040 ff3f00'.replaceAll(' ', '') + '288020',
  'hex',
);

test.for([
  ['raster', RASTER, 2, [255, 0, 0]],
  ['vector', VECTOR, 1, [52, 55, 61]],
] as const)(
  'a %s PMTiles file gives the map and its picture their detail',
  async ([, tile, tileType, tileRgb], context) => {
    const { page, user, folder } = await openWindow(context);
    await user.press('Hunt');
    await user.press('Street map…');
    await user.pick('Open a PMTiles file…', fileWith('area.pmtiles', pmtiles(tile, tileType)));
    await expect.poll(() => user.text('Legend')).toMatch('Our tiles');
    await expect.poll(() => page.locator('.leaflet-tile-loaded').count()).toBeGreaterThan(0);

    await user.press('Export the plot as PNG');
    await user.type('Name', 'streets');
    await page.getByText('Saved streets.png').waitFor();
    expect(await cornerShareOf(page, join(folder, 'streets.png'), tileRgb)).toBeGreaterThan(0.5);
  },
);
