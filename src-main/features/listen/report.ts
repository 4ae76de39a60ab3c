// A folder of transmissions, as a case lists it and reports it.
import { basename } from 'node:path';
import type { ItemFacts } from '../../../src-shared/features/case/case-file';
import { MODULATION_NAMES, toneName } from '../../../src-shared/features/listen/station';
import {
  formatCarrier,
  formatDepth,
  formatDeviation,
  TRANSMISSION_COLUMNS,
} from '../../../src-shared/features/listen/transmission';
import { flagsOf, flagWarnings } from '../../../src-shared/flags';
import { lettered } from '../../../src-shared/letters';
import { groupBy, sumBy } from '../../../src-shared/lists';
import { formatPosition } from '../../../src-shared/position';
import { label, type Column } from '../../../src-shared/table';
import { formatBandwidth, formatDuration, formatFrequency, formatLevel } from '../../../src-shared/units';
import { counted, formatMoment, listed, timeOfDay } from '../../../src-shared/wording';
import { markup } from '../../files/io/markup';
import { instrumentText, startText, type Statement } from '../../files/report/frame';
import { htmlTable } from '../../files/report/html-table';
import { SIMULATED_WARNING } from '../../recording/recording';
import type { ItemReport } from '../case/kind';
import { MAX_TRANSMISSIONS } from './audio-recorder';
import { clipsIn, type ClipFacts } from './clip-file';

const MAX_NAMED = 6;

const distinct = (texts: string[]): string[] => [...new Set(texts)];
const some = (texts: string[]): string => listed(distinct(texts), MAX_NAMED);
const frequenciesOf = (clips: ClipFacts[]): string => some(clips.map((clip) => formatFrequency(clip.frequencyHz)));
const lengthOf = (clips: ClipFacts[]): string =>
  formatDuration(Number(sumBy(clips, ({ durationS }) => durationS).toPrecision(3)));

/** Such as "62% to 70%". Null if no transmission has the figure. */
function spread(values: (number | null)[], format: (value: number) => string): string | null {
  const known = values.filter((value) => value !== null);
  return known.length === 0 ? null : distinct([Math.min(...known), Math.max(...known)].map(format)).join(' to ');
}

/** Of one channel, heard in one way. */
function statementOf(clips: ClipFacts[]): Statement {
  const [{ frequencyHz, modulation, unit }] = clips;
  const of = (key: 'level' | 'carrierHz' | 'deviationHz' | 'depth'): (number | null)[] =>
    clips.map((clip) => clip[key]);
  const figures = Object.entries({
    Level: `${spread(of('level'), (level) => formatLevel(level, 1))} ${unit}`,
    carrier: spread(of('carrierHz'), formatCarrier),
    'peak deviation': spread(of('deviationHz'), formatDeviation),
    'AM depth': spread(of('depth'), formatDepth),
    tone: some(clips.flatMap(({ tone }) => (tone ? toneName(tone) : []))),
  }).flatMap(([name, value]) => (value ? `${name} ${value}` : []));
  return {
    lead: `Audio of ${counted(clips.length, 'transmission')} on ${formatFrequency(frequencyHz)} is kept.`,
    rest: `${lengthOf(clips)} in all, heard as ${MODULATION_NAMES[modulation]}. ${figures.join('; ')}.`,
  };
}

function squelchText({ squelch: { level, tone }, unit }: ClipFacts): string {
  return (
    [level !== null && `${formatLevel(level, 1)} ${unit}`, tone && toneName(tone)].filter(Boolean).join(' and ') ||
    'Off'
  );
}

export async function describeAudio(folder: string): Promise<ItemFacts> {
  const { clips } = await clipsIn(folder);
  if (clips.length === 0) return { about: 'No transmission can be read.' };
  const [{ timeMs, place, instrument }] = clips;
  return {
    about: lettered(
      instrument?.rack?.letter,
      `${counted(clips.length, 'transmission')} on ${frequenciesOf(clips)}, ${lengthOf(clips)}`,
    ),
    timeMs,
    ...(place && { place }),
    simulated: instrument?.simulated,
  };
}

export async function reportAudio(folder: string): Promise<ItemReport> {
  const { clips, unread } = await clipsIn(folder);
  if (clips.length === 0) throw new Error('It holds no transmission that can be read.');
  const [{ timeMs, instrument, source, place, unit }] = clips;
  const channels = [...groupBy(clips, (clip) => `${clip.frequencyHz} ${clip.modulation} ${clip.unit}`).values()];
  const isOneDay = formatMoment(timeMs).slice(0, 10) === formatMoment(clips[clips.length - 1].timeMs).slice(0, 10);
  const columns: Column<ClipFacts>[] = [
    label('Start', (clip) => (isOneDay ? timeOfDay : formatMoment)(clip.timeMs)),
    ...TRANSMISSION_COLUMNS,
  ];
  const caption =
    `Each is a WAV file in the case's folder audio/${basename(folder)}, named by its time and frequency. ` +
    "The level is the mean power in the passband. The carrier, by the receiver's reference, and the peak deviation or " +
    'depth are of its strongest seconds, and are left out where noise or a neighbour would make them wrong.';
  return {
    facts: [
      ['First heard', startText(timeMs)],
      ['Source', source === instrument?.model ? null : source],
      ['Instrument', instrumentText(instrument)],
      ['Place', place && formatPosition(place)],
      ['Passband', some(clips.map(({ widthHz }) => formatBandwidth(widthHz)))],
      ['Squelch', some(clips.map(squelchText))],
    ],
    info: { instrument, unit: unit === 'dBFS' || unit === 'dB' ? unit : 'dBm' },
    warnings: [
      ...(instrument?.simulated ? [SIMULATED_WARNING] : []),
      ...flagWarnings(flagsOf(clips)),
      ...(unread.length > 0 ? [`These files state no time or frequency, and are not listed: ${some(unread)}.`] : []),
    ],
    findings:
      channels.length <= MAX_NAMED
        ? channels.map(statementOf)
        : [{ lead: `Audio of ${clips.length} transmissions is kept.`, rest: `They were on ${frequenciesOf(clips)}.` }],
    body: markup`${htmlTable<ClipFacts>({ title: 'Transmissions', caption, rows: clips, columns }, MAX_TRANSMISSIONS)}`,
  };
}
