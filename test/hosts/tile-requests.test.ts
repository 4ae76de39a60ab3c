import { expect, test } from 'vitest';
import { isTileRequest } from '../../src-main/hosts/desktop/tile-requests';

test.each([
  ['https://{s}.tiles.example/{z}/{x}/{y}.png', 'https://c.tiles.example/1/0/0.png', true],
  ['https://Tiles.example:443/{z}/{x}/{y}.png', 'https://tiles.example/1/0/0.png', true],
  ['http://tiles.example:80?z={z}&x={x}&y={y}', 'http://tiles.example/?z=1&x=0&y=0', true],
  ['https://{s}.tiles.example/{z}/{x}/{y}.png', 'https://other.tiles.example/1/0/0.png', false],
  ['https://tiles.example/{z}/{x}/{y}.png', 'https://tiles.example:8443/1/0/0.png', false],
  ['', 'https://tiles.example/1/0/0.png', false],
])('with the template "%s", %s is let through: %s', (template, url, isAllowed) => {
  expect(isTileRequest(url, template)).toBe(isAllowed);
});
