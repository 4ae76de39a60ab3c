// A grid test in words and in a table, for the window, the report and the terminal.
import { verdictTone, verdictWord } from '../../judge/verdict';
import { centerOf, widthOf, type FrequencyRange } from '../../spectrum';
import { figure, label, rounded, words, type Column } from '../../table';
import { formatBandwidth, formatFrequency } from '../../units';
import { counted, percent } from '../../wording';
import type { GridRules } from './grid';
import { nameAreas, type GridTest, type TestedArea } from './grid-test';

export const describeChannel = (channel: FrequencyRange): string =>
  `${formatFrequency(centerOf(channel))}, ${formatBandwidth(widthOf(channel))} wide`;

/** Rounded down, so that a level under a threshold never reads as the threshold. */
export const levelText = (level: number): string => (Math.floor(10 * level + 1e-3) / 10).toFixed(1);

const isCritical = ({ index }: TestedArea): boolean => index === null;

/** Such as "19 of 20 areas passed at -95 dBm or more (1 may fail). Area 7 failed." */
export function describeTest(
  { areas, allowedFailures, hasAdjoining }: GridTest,
  rules: GridRules,
  unit: string,
): string {
  const tally = (some: TestedArea[], noun: string, allowed: number): string | false =>
    some.length > 0 &&
    `${some.filter(({ verdict }) => verdict.passed).length} of ${counted(some.length, noun)} passed at ${`${some[0].threshold} ${unit}`.trim()} or more (${allowed || 'none'} may fail).`;
  const failed = areas.filter(({ verdict }) => verdict.passed === false);
  return [
    tally(
      areas.filter((area) => !isCritical(area)),
      'area',
      allowedFailures,
    ),
    tally(areas.filter(isCritical), 'critical area', rules.allowedCriticalFailures),
    failed.length > 0 && `${nameAreas(failed)} failed.`,
    hasAdjoining && 'Failed areas adjoin, which they may not.',
  ]
    .filter(Boolean)
    .join(' ');
}

export const describeShare = (share: number): string =>
  `${percent(share)} of the measured places reached the threshold.`;

export function areaColumns(
  unit: string,
): Record<'area' | 'level' | 'noise' | 'margin' | 'result' | 'note', Column<TestedArea>> {
  const replacedNote = ({ replacedLevel }: TestedArea): string | false =>
    replacedLevel !== null && `An earlier reading of ${levelText(replacedLevel)} ${unit} no longer counts.`;
  const shown = (level: number | null | undefined): string | null =>
    typeof level === 'number' ? levelText(level) : null;
  return {
    area: label('Area', (area) => (isCritical(area) ? `${area.name}, critical` : area.name)),
    level: figure('Level', ({ sample }) => shown(sample?.level), { unit }),
    noise: figure('Noise', ({ sample }) => rounded(sample?.noise, 0), { unit }),
    margin: figure('Margin', ({ verdict }) => shown(verdict.marginDb), { unit: 'dB' }),
    result: label('Result', ({ verdict }) => verdictWord(verdict.passed), {
      tone: ({ verdict }) => verdictTone(verdict.passed),
    }),
    note: words('Note', (area) => [area.verdict.reason, replacedNote(area)].filter(Boolean).join(' ') || null),
  };
}
