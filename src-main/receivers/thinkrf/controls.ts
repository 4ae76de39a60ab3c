// The analyzer's own settings, as controls for the window.
import { z } from 'zod';
import type { Control, ControlPanel, ControlValue } from '../../../src-shared/contract/receiver';
import { SettingError } from '../../../src-shared/errors';
import { formatFrequency } from '../../../src-shared/units';
import { describeIssue } from '../../../src-shared/validation';
import { ConnectionError } from '../errors';
import type { Rtsa } from './rtsa';
import * as words from './vocabulary';

const changeSchema = z
  .strictObject({
    pllReference: z.enum(words.PLL_REFERENCES),
    ppsReference: z.enum(words.PPS_REFERENCES),
    outputMode: z.enum(words.OUTPUT_MODES),
    preselectorGain: z.enum(words.PRESELECTOR_GAINS),
    hdrGainDb: z.number(),
    gnssEnabled: z.boolean(),
    antennaDelayNs: z.number(),
    constellations: z.array(z.enum(words.CONSTELLATIONS)).max(3),
  })
  .partial();
export type ControlChange = z.infer<typeof changeSchema>;

const CONSTELLATION_SETS = ['GPS', 'BEIDOU', 'GLONASS', 'GPS,BEIDOU', 'GPS,GLONASS', 'BEIDOU,GLONASS'].map((set) =>
  set.split(','),
);
const FIX_TEXTS = { GNSS: ', with a fix', INT: ', no fix' };

export function parseControlChange(change: Record<string, ControlValue>): ControlChange {
  const parsed = changeSchema.safeParse(change);
  if (!parsed.success) throw new SettingError(`The analyzer has no such setting. ${describeIssue(parsed.error)}`);
  return parsed.data;
}

/** GNSS goes first, since its other settings need it on. */
export async function applyControls({ frontEnd, gnss }: Rtsa, change: ControlChange): Promise<void> {
  if (change.gnssEnabled !== undefined) await gnss.setEnabled(change.gnssEnabled);
  if (change.antennaDelayNs !== undefined) await gnss.setAntennaDelayNs(change.antennaDelayNs);
  if (change.constellations) await gnss.setConstellations(change.constellations);
  if (change.pllReference) await frontEnd.setPllReference(change.pllReference);
  if (change.ppsReference) await frontEnd.setPpsReference(change.ppsReference);
  if (change.outputMode) await frontEnd.setOutputMode(change.outputMode);
  if (change.preselectorGain) await frontEnd.setPreselectorGain(change.preselectorGain);
  if (change.hdrGainDb !== undefined) await frontEnd.setHdrGainDb(change.hdrGainDb);
}

type Status = ControlChange & { referenceLocked?: boolean; fixSource?: 'GNSS' | 'INT'; ifHz?: number | null };

/** What the analyzer lacks or would not say is left out. */
async function readStatus({ frontEnd, gnss, model }: Rtsa): Promise<Status> {
  const ask = <T>(present: boolean | undefined, read: () => Promise<T>): Promise<T | undefined> | undefined =>
    present
      ? read().catch((error: unknown) => (error instanceof ConnectionError ? Promise.reject(error) : undefined))
      : undefined;
  const gnssEnabled = await ask(model.hasGnss, () => gnss.isEnabled());
  return {
    gnssEnabled,
    fixSource: await ask(gnssEnabled, () => gnss.getFixSource()),
    antennaDelayNs: await ask(gnssEnabled, () => gnss.getAntennaDelayNs()),
    constellations: await ask(gnssEnabled, () => gnss.getConstellations()),
    ppsReference: await ask(model.hasGnss, () => frontEnd.getPpsReference()),
    pllReference: await ask(true, () => frontEnd.getPllReference()),
    referenceLocked: await ask(true, () => frontEnd.isReferenceLocked()),
    outputMode: await ask(true, () => frontEnd.getOutputMode()),
    preselectorGain: await ask(model.hasPreselector, () => frontEnd.getPreselectorGain()),
    hdrGainDb: await ask(true, () => frontEnd.getHdrGainDb()),
    ifHz: await ask(true, () => frontEnd.getIfFrequencyHz()),
  };
}

/** Sets only the controls that differ: `:GNSS:ENAB ON` starts a new acquisition even if GNSS is on. */
export async function restoreControls(rtsa: Rtsa, wanted: ControlChange): Promise<void> {
  if (Object.keys(wanted).length === 0) return;
  const status = await readStatus(rtsa);
  const textOf = (value: unknown): string => [value].flat().sort().join();
  const differing = Object.entries(wanted).filter(
    ([key, value]) => textOf(value) !== textOf(status[key as keyof ControlChange]),
  );
  await applyControls(rtsa, Object.fromEntries(differing));
}

export async function readControls(rtsa: Rtsa): Promise<ControlPanel> {
  const status = await readStatus(rtsa);
  const { model } = rtsa;
  const controls: Control[] = [];
  const choice = (
    group: string,
    key: keyof ControlChange,
    label: string,
    values: readonly ControlValue[],
    note?: string,
  ): void => {
    const value = status[key];
    const options = values.map((each): [ControlValue, string] => [
      each,
      [each]
        .flat()
        .join(' and ')
        .replace(/^[a-z]/, (first) => first.toUpperCase()),
    ]);
    if (value !== undefined && values.length > 1) {
      controls.push({ kind: 'choice', group, key, label, value, options, note });
    }
  };
  const number = (
    group: string,
    key: 'antennaDelayNs' | 'hdrGainDb',
    label: string,
    unit: string,
    limits: { min: number; max: number },
  ): void => {
    const value = status[key];
    if (value !== undefined) controls.push({ kind: 'number', group, key, label, value, unit, ...limits });
  };
  if (status.gnssEnabled !== undefined) {
    const label = `Receiver on${status.fixSource ? FIX_TEXTS[status.fixSource] : ''}`;
    controls.push({ kind: 'switch', group: 'GNSS', key: 'gnssEnabled', label, value: status.gnssEnabled });
  }
  choice('GNSS', 'constellations', 'Constellations', CONSTELLATION_SETS);
  number('GNSS', 'antennaDelayNs', 'Antenna delay', 'ns', words.ANTENNA_DELAY_LIMITS_NS);
  const group = 'References and front end';
  const references = words.PLL_REFERENCES.filter((name) => name !== 'GNSS' || model.hasGnss);
  choice(
    group,
    'pllReference',
    '10 MHz reference',
    references,
    status.referenceLocked === false ? 'It is not locked.' : undefined,
  );
  choice(group, 'ppsReference', 'PPS reference', words.PPS_REFERENCES);
  choice(
    group,
    'outputMode',
    'IF output',
    model.outputModes,
    status.outputMode === 'DIGITIZER' ? undefined : 'No samples are sent meanwhile.',
  );
  choice(group, 'preselectorGain', 'Preselector gain', words.PRESELECTOR_GAINS);
  number(group, 'hdrGainDb', 'HDR gain', 'dB', words.HDR_GAIN_LIMITS_DB);
  if (typeof status.ifHz === 'number') {
    controls.push({ kind: 'reading', group, key: 'ifHz', label: 'Last IF', value: formatFrequency(status.ifHz) });
  }
  return { ...status, controls };
}
