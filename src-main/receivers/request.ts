// Requests to any receiver, from the window, the command line, a sensor or the library.
import { SettingError } from '../../src-shared/errors';
import { MAX_PPM } from '../../src-shared/ppm';
import type { PsdOptions } from '../dsp/block-psd';
import type { Receiver } from './receiver';
import type { View } from './view';

/** A receiver declares which of these it has. One that is not given takes the receiver's default, or stays as it is. */
export interface FrontEndSettings {
  attenuationDb?: number;
  gainDb?: number;
  /** How fast the crystal runs, in whole parts per million. */
  ppm?: number;
  /** One of an analyzer's receiver modes. */
  mode?: string;
  decimation?: number;
  shiftHz?: number;
}

export type SpectrumOptions = Pick<PsdOptions, 'rbwHz' | 'window' | 'engine'>;

/** Spectra across a range. */
export type SweepRequest = FrontEndSettings & SpectrumOptions & { kind: 'sweep'; startHz: number; stopHz: number };
/** Spectra of single blocks, or gap-free samples, at one tuning. */
export type TunedRequest = FrontEndSettings & SpectrumOptions & { kind: 'block' | 'stream'; centerHz?: number };
export type CaptureRequest = SweepRequest | TunedRequest | View;

type Stated = { [Key in 'attenuationDb' | 'gainDb' | 'mode']?: FrontEndSettings[Key] | null };

/** The settings that a receiver's own noise depends on. The words are stored and compared, so they must not change. */
export function describeFrontEnd({ attenuationDb = null, gainDb = null, mode }: Stated, sweeps: boolean): string {
  const parts = [attenuationDb !== null && `attenuation ${attenuationDb} dB`, gainDb !== null && `gain ${gainDb} dB`];
  return [...parts, mode, sweeps ? 'sweeps' : 'one tuning'].filter(Boolean).join(', ');
}

/** The same for a request. Undefined if it leaves an attenuator as it was. */
export function frontEndOf(
  { can }: Receiver,
  request: FrontEndSettings & Pick<CaptureRequest, 'kind'>,
): string | undefined {
  const isKnown = request.attenuationDb !== undefined || !can.receiver?.attenuationsDb.length;
  return isKnown ? describeFrontEnd(request, request.kind === 'sweep') : undefined;
}

/** A gain this far past the receiver's last step is that step, rounded. */
const GAIN_ROUNDING_DB = 0.5;

/** Refuses a setting that the receiver does not declare. @param nameOf gives the name that the user knows it by */
export function checkControls(
  settings: FrontEndSettings,
  { can, info }: Receiver,
  nameOf: (key: keyof FrontEndSettings) => string = String,
): void {
  const { attenuationsDb = [], gainsDb = [], decimations, tuning, hasPpm } = can.receiver ?? {};
  const controls: [key: keyof FrontEndSettings, isThere: unknown, name: string][] = [
    ['mode', tuning, 'receiver modes'],
    ['decimation', tuning ?? decimations, 'decimation'],
    ['shiftHz', tuning, 'frequency shift'],
    ['attenuationDb', attenuationsDb.length > 0, 'attenuator'],
    ['gainDb', gainsDb.length > 0, 'gain to set'],
    ['ppm', hasPpm, 'correction for its crystal'],
  ];
  const [key, , name] = controls.find(([key, isThere]) => !isThere && settings[key] !== undefined) ?? [];
  if (key) throw new SettingError(`The ${info.model} has no ${name}. Leave out ${nameOf(key)}.`);
}

export function checkValues({ gainDb, decimation, ppm = 0 }: FrontEndSettings, { can, info }: Receiver): void {
  const { gainsDb = [], decimations } = can.receiver ?? {};
  const [leastDb, mostDb] = [Math.min(...gainsDb), Math.max(...gainsDb)];
  if (gainDb !== undefined && !(gainDb >= leastDb - GAIN_ROUNDING_DB && gainDb <= mostDb + GAIN_ROUNDING_DB)) {
    throw new SettingError(`The ${info.model} has gains from ${leastDb} to ${mostDb} dB.`);
  }
  if (decimation !== undefined && decimations && !decimations.includes(decimation)) {
    throw new SettingError(
      `The ${info.model} has no decimation of ${decimation}. Choose from ${decimations.join(', ')}.`,
    );
  }
  if (!Number.isInteger(ppm) || Math.abs(ppm) > MAX_PPM) {
    throw new SettingError(`The crystal's error is a whole number of ppm from ${-MAX_PPM} to ${MAX_PPM}.`);
  }
}
