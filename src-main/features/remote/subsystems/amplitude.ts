// The unit, the scale and the front end.
import { DEFAULT_SETTINGS, type Settings } from '../../../../src-shared/contract/settings';
import {
  CALIBRATED_UNITS,
  DISPLAY_UNITS,
  displayUnit,
  type DisplayUnit,
} from '../../../../src-shared/measure/corrections';
import { refuseUnless } from '../../../protocol/scpi-syntax';
import { choice, DECIBELS, fixed, idle, numeric, toggle, type Command, type Quantity } from '../command';
import { unitWord, type Instrument } from '../instrument';
import { MEASUREMENT } from './frequency';

const SCALE = `:DISPlay${MEASUREMENT}[:VIEW[1]][:WINDow[1]]:TRACe:Y[:SCALe]`;
const OFFSETS: Quantity = { suffixes: DECIBELS, min: -200, max: 200, usual: 0 };
const POWER = '[:SENSe]:POWer[:RF]';
/** A receiver's steps of gain are not round numbers. */
const STEP_ROUNDING_DB = 0.5;

export const levelsIn = (unit: DisplayUnit): Quantity => ({ suffixes: { [unitWord(unit)]: 1 }, min: -300, max: 300 });

/** The unit counts as stated even where the source cannot give it, so that its levels are then withheld. */
function setUnit(instrument: Instrument, unit: DisplayUnit): void {
  const { unit: data } = instrument.source.describe().can;
  instrument.setUp.statedUnit = unit;
  const wanted = CALIBRATED_UNITS.find((each) => displayUnit(each, data) === unit);
  if (wanted) instrument.change({ unit: wanted });
  const why = instrument.session.workspace.notes.unit ?? `Levels stay in ${instrument.unit} here.`;
  refuseUnless(instrument.unit === unit, -221, why);
}

export function amplitudeCommands(instrument: Instrument): Command[] {
  const { source } = instrument;
  const stepsOf = (key: 'attenuationsDb' | 'gainsDb', name: string): Quantity => {
    const steps = source.describe().can.receiver?.[key] ?? [];
    refuseUnless(steps.length > 0, -241, `This source has no ${name}.`);
    return { suffixes: DECIBELS, min: Math.min(...steps), max: Math.max(...steps) };
  };
  const attenuations = (): Quantity => stepsOf('attenuationsDb', 'attenuator');
  const gains = (): Quantity => stepsOf('gainsDb', 'gain to set');
  const attenuationDb = (): number => attenuations() && (source.status().applied.attenuationDb ?? NaN);
  const gainDb = (): number => gains() && (instrument.settings.gainDb ?? NaN);
  const referenceOffsetDb = (): number => instrument.settings.offsetDb + instrument.setUp.externalGainDb;
  const setFrontEnd = (name: 'attenuation' | 'gain', wantedDb: number | null, actualDb: () => number): void => {
    instrument.change({ [`${name}Db`]: wantedDb });
    const isMoved = (): boolean => wantedDb !== null && Math.abs(actualDb() - wantedDb) > STEP_ROUNDING_DB;
    instrument.ask(name, () => isMoved() && `The ${name} is ${actualDb()} dB, not ${wantedDb} dB.`);
  };
  const setting = (
    header: string,
    key: keyof Settings & `${string}${'Level' | 'Division'}`,
    quantity: () => Quantity,
  ): Command =>
    numeric(header, () => ({ ...quantity(), usual: Number(DEFAULT_SETTINGS[key]) }), {
      get: () => Number(instrument.settings[key]),
      set: (value) => instrument.change({ [key]: value }),
    });
  return [
    instrument.essential(
      'unit',
      choice(':UNIT:POWer', Object.fromEntries(DISPLAY_UNITS.map((unit) => [unitWord(unit), unit])), {
        get() {
          // A driver may ask and never look, so only a setting accepts levels that are not calibrated.
          if (!instrument.isUncalibrated) instrument.setUp.statedUnit ??= instrument.unit;
          return instrument.unit;
        },
        set: (unit) => setUnit(instrument, unit),
      }),
    ),
    setting(`${SCALE}:RLEVel`, 'referenceLevel', () => levelsIn(instrument.unit)),
    numeric(`${SCALE}:RLEVel:OFFSet`, OFFSETS, {
      get: referenceOffsetDb,
      set: (db) => instrument.change({ offsetDb: db - instrument.setUp.externalGainDb }),
    }),
    toggle(`${SCALE}:RLEVel:OFFSet:STATe`, {
      get: () => referenceOffsetDb() !== 0,
      set: (isOn) => isOn || instrument.change({ offsetDb: 0 - instrument.setUp.externalGainDb }),
    }),
    numeric('[:SENSe]:CORRection:SA[:RF]:GAIN', OFFSETS, {
      get: () => instrument.setUp.externalGainDb,
      set(db) {
        instrument.change({ offsetDb: referenceOffsetDb() - db });
        instrument.setUp.externalGainDb = db;
      },
    }),
    fixed('[:SENSe]:CORRection:IMPedance[:INPut][:MAGNitude]', '50'),
    fixed(`${SCALE}:SPACing`, 'LOGarithmic'),
    // Scripts switch the screen and the self-alignment off, for speed.
    idle(':DISPlay:ENABle'),
    idle(':CALibration:AUTO'),
    setting(`${SCALE}:PDIVision`, 'dbPerDivision', () => ({ suffixes: DECIBELS, min: 0.1, max: 30 })),
    toggle('[:SENSe]:CORRection:CSET:ALL[:STATe]', {
      get: () => instrument.settings.corrections.some(({ enabled }) => enabled),
      set(enabled) {
        const { corrections } = instrument.settings;
        refuseUnless(!enabled || corrections.length > 0, -221, 'There is no correction table.');
        instrument.change({ corrections: corrections.map((table) => ({ ...table, enabled })) });
      },
    }),
    numeric(`${POWER}:ATTenuation`, attenuations, {
      get: attenuationDb,
      set: (db) => setFrontEnd('attenuation', db, attenuationDb),
    }),
    toggle(`${POWER}:ATTenuation:AUTO`, {
      get: () => instrument.settings.attenuationDb === null,
      set: (isOn) => setFrontEnd('attenuation', isOn ? null : attenuationDb(), attenuationDb),
    }),
    numeric(`${POWER}:GAIN:LEVel`, gains, { get: gainDb, set: (db) => setFrontEnd('gain', db, gainDb) }),
    toggle(`${POWER}:GAIN[:STATe]`, {
      get: () => false,
      set: (isOn) =>
        refuseUnless(!isOn, -241, 'There is no preamplifier to switch. POWer:GAIN:LEVel sets the gain of an SDR.'),
    }),
  ];
}
