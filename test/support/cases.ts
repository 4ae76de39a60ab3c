import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { KeptTable } from '../../src-shared/features/case/kept-table';
import type { ReportRequest } from '../../src-shared/features/report/contract';
import type { Window } from './engine';
import { scratch } from './files';
import { pngWith } from './photos';

export const itemsOf = (window: Window) => window.state.case?.items ?? [];

/** Gives the item's path. */
export async function takeSnapshot(window: Window, tables: KeptTable[] = []) {
  await window.call('holdSnapshot');
  return window.call('saveSnapshot', { png: pngWith(), tables });
}

/** The words that a reader sees. */
export const wordsOf = (html: string) =>
  html
    .replace(/<style>.*?<\/style>|<[^>]*>/gs, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');

export async function reportOf(window: Window) {
  const file = join(scratch(), 'report.html');
  await window.call('writeCaseReport', { file });
  return wordsOf(readFileSync(file, 'utf8'));
}

/** The same of the open source alone. */
export async function siteReportOf(window: Window, request: ReportRequest = {}) {
  const file = join(scratch(), 'report.html');
  await window.call('writeReport', { file, ...request });
  return wordsOf(readFileSync(file, 'utf8'));
}
