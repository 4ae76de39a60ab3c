// Everything that casts doubt on what is on screen, with what to do about it.
import { FLAGS, isStanding, type Flag } from '../../src-shared/flags';
import { UNCHECKED_REMEDY } from '../../src-shared/measure/ghosts';
import { engine, link } from '../link/engine.svelte';

export interface Warning {
  text: string;
  /** Null where the text names a remedy itself, or there is nothing to be done. */
  remedy: string | null;
  isGrave: boolean;
}

const CALIBRATE = 'Calibrate against a known tone, under More › Advanced.';
const USE_RECORDING = 'Open the recording that this was made from.';

const REMEDIES: Record<Flag, string | null> = {
  overload: 'Attenuation and gain are under More.',
  unlocked: 'Mend the external reference, or choose the internal one under More › Advanced.',
  'invalid-data': 'Measure again, or use a stretch without them.',
  'lost-samples': 'Narrow the span, or check the link and the disk.',
  'looked-aside': null,
  unchecked: UNCHECKED_REMEDY,
  'missing-bins': 'Sweep again, or keep markers and limits off the gap.',
  'unverified-axis': null,
  'unknown-model': CALIBRATE,
  'unverified-level': CALIBRATE,
  unflattened: 'Connect again.',
  'unknown-unit': 'Choose it at the top of the side panel.',
  'assumed-rbw': 'Test asks for the RBW where a verdict depends on it.',
  incomplete: 'Get the whole file, or use a stretch that ends before the cut.',
  'other-traces': 'Choose a Trace in the side panel, or a Channel under More › Advanced.',
  excerpt: USE_RECORDING,
  averaged: USE_RECORDING,
  'max-hold': USE_RECORDING,
  'lost-warnings': USE_RECORDING,
  reduced: 'Record a run to keep all of it.',
  gated: null,
  'outside-correction': 'Narrow the span, or add a wider table under More › Corrections.',
};

/** The gravest come first. A gate is the user's own choice, and no warning. */
export function warningsOnScreen(): Warning[] {
  const flagged = (link.reading?.flags ?? [])
    .filter((flag) => flag !== 'gated')
    .map((flag) => ({ text: FLAGS[flag].warning, remedy: REMEDIES[flag], isGrave: !isStanding(flag) }));
  const others = [...new Set(engine.source?.warnings)]
    .filter((text) => !flagged.some((warning) => warning.text === text))
    .map((text) => ({ text, remedy: null, isGrave: false }));
  return [...flagged, ...others].sort((a, b) => Number(b.isGrave) - Number(a.isGrave));
}
