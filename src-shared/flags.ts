/** Reasons to doubt a reading. They travel with it to the screen and to every export. */
export const FLAGS = {
  overload: {
    label: 'Overload',
    warning: 'The input was overloaded, so levels are wrong. Add attenuation, or lower the gain.',
  },
  unlocked: { label: 'Unlocked', warning: 'The frequency reference was unlocked, so frequencies may be wrong.' },
  'invalid-data': {
    label: 'Invalid data',
    warning: 'Some samples were marked invalid, are not numbers, or never change.',
  },
  'lost-samples': {
    label: 'Interrupted',
    warning: 'The data has a gap in time, from a pause or from lost samples. No FFT spans it.',
  },
  'looked-aside': {
    label: 'Alias check',
    warning: 'The radio left its tuning for a moment, to check a new signal. No FFT spans the gap.',
  },
  unchecked: {
    label: 'Aliases not ruled out',
    warning: 'A signal may be the alias of a stronger one outside the band. No other tuning has shown it to be real.',
  },
  'missing-bins': { label: 'Gap', warning: 'Part of the span has no data and is left empty.' },
  'unverified-axis': {
    label: 'Axis unverified',
    warning: 'The frequency axis for these receiver settings is inferred. Check it against a known signal.',
  },
  'unknown-model': { label: 'Unknown model', warning: 'The model is unknown, so levels may be off by 16 dB.' },
  'unverified-level': {
    label: 'Level unverified',
    warning: 'The analyzer was not calibrated against a known tone, so levels may be 6 dB low.',
  },
  unflattened: {
    label: 'Not flattened',
    warning: "The analyzer's correction vectors could not be read, so levels lack its flatness correction.",
  },
  'unknown-unit': {
    label: 'Unit unknown',
    warning:
      'The file does not state the unit of its levels. They are shown as plain dB, and no limit is judged until you name it.',
  },
  'assumed-rbw': {
    label: 'RBW assumed',
    warning:
      'The file states no RBW that can be read. Channel power and noise assume that it equals the spacing of its points.',
  },
  incomplete: { label: 'Incomplete', warning: 'A part of the file was cut off or could not be read.' },
  'other-traces': {
    label: 'One of several',
    warning:
      'The file holds other traces or channels, and none was chosen. Markers and other readings are of the first.',
  },
  averaged: {
    label: 'Averaged',
    warning: 'These spectra are averages of samples whose peaks were higher, and are not in the file.',
  },
  'lost-warnings': {
    label: 'Warnings lost',
    warning: 'This scan was saved from a trace with warnings, and its two columns cannot say which.',
  },
  reduced: { label: 'Reduced', warning: 'This is an average from the survey, older than the full-resolution buffer.' },
  gated: { label: 'Gated', warning: 'Only the samples inside a time gate were analysed.' },
  'max-hold': {
    label: 'Max hold',
    warning:
      'This trace is a max hold. Its peaks did not occur together, so a power that is summed from it reads high.',
  },
  excerpt: {
    label: 'Excerpt',
    warning:
      'This is a snapshot: one view of a measurement that may have seen more. It can fail a limit, but not pass one.',
  },
  'outside-correction': {
    label: 'Outside table',
    warning: 'A correction table does not cover the whole span. Its end values were used beyond it.',
  },
} as const;

export type Flag = keyof typeof FLAGS;

export function mergeFlags(first: readonly Flag[], second: readonly Flag[]): readonly Flag[] {
  return second.every((flag) => first.includes(flag)) ? first : [...new Set([...first, ...second])];
}

export const flagsOf = (parts: readonly { flags: readonly Flag[] }[]): readonly Flag[] =>
  parts.reduce<readonly Flag[]>((all, part) => mergeFlags(all, part.flags), []);

/** Whether levels with these flags are wrong, and not only doubtful. */
export const spoilsLevels = (flags: readonly Flag[]): boolean =>
  flags.includes('overload') || flags.includes('invalid-data');

/** Whether it is about a whole source, and not about something that happened to a part of its data. */
export const isStanding = (flag: Flag): boolean =>
  flag === 'unverified-level' || flag === 'assumed-rbw' || flag === 'other-traces' || flag === 'unchecked';

/** For the row of one signal, whose `unchecked` is its own. */
export const ownLabels = (flags: readonly Flag[]): string[] =>
  flags.filter((flag) => flag === 'unchecked' || !isStanding(flag)).map((flag) => FLAGS[flag].label);

export const flagWarnings = (flags: readonly Flag[]): string[] => flags.map((flag) => FLAGS[flag].warning);
