// The flags of the commands that hold a recording against a list.
import { SettingError } from '../../../src-shared/errors';
import { DEFAULT_WITHIN_KM, WITHIN_KM, type StationList } from '../../../src-shared/features/stations/station';
import type { Place } from '../../../src-shared/local-plane';
import type { TableChoices } from '../../../src-shared/table-choices';
import { parseNumber } from '../../../src-shared/units';
import type { FlagsOf } from '../../hosts/cli/command';
import * as flag from '../../hosts/cli/flag-kinds';
import { withProgress } from '../../hosts/cli/output';
import { choiceFlags, choicesIn, curedByFlagsOf } from '../../hosts/cli/table-flags';
import { isPlace } from '../../library/checks';
import type { StationOptions } from './options';

const LIST = "the list's";
export const ROLES = 'name, frequency, stop, width, latitude or longitude';

function readPlace(text: string): Place | null {
  const [latitude, longitude, extra] = text.split(',').map((part) => parseNumber(part) ?? NaN);
  return extra === undefined && isPlace({ latitude, longitude }) ? { latitude, longitude } : null;
}

const CHOICE_FLAGS = {
  stationsColumn: flag.repeated(choiceFlags.column(LIST, ROLES)),
  stationsUnit: choiceFlags.frequencyUnit(LIST),
  stationsWidthUnit: choiceFlags.widthUnit(LIST),
  stationsDecimal: choiceFlags.decimal(LIST),
  stationsLetterO: choiceFlags.letterO,
  stationsWhere: flag.repeated(choiceFlags.where(LIST)),
};

export const STATION_FLAGS = {
  stations: flag.file("a regulator's list to hold the signals against"),
  within: flag.kind(
    '<km>',
    (text) => parseNumber(text, 'km'),
    `Give ${WITHIN_KM.min} to ${WITHIN_KM.max} km.`,
    (km) => km >= WITHIN_KM.min && km <= WITHIN_KM.max,
  )(`how far away a station may be (default ${DEFAULT_WITHIN_KM})`),
  place: flag.kind(
    '<lat,lon>',
    readPlace,
    'Give degrees north and east, such as 45.34,-75.91.',
  )("where distances count from (default: the recording's positions)"),
  ...CHOICE_FLAGS,
};

/** A column with no role is the frequency's. */
export async function listOf(path: string, { column, ...choices }: TableChoices): Promise<StationList> {
  const [{ readList }, { Chooser }] = await Promise.all([import('./read-list'), import('../../files/tables/chooser')]);
  const chooser = new Chooser({ frequencyColumn: column, ...choices });
  const list = await withProgress('Reading', (work) => readList(path, chooser, work));
  return { ...list, warnings: [...list.warnings, ...chooser.warnings] };
}

export async function stationOptionsOf(flags: FlagsOf<typeof STATION_FLAGS>): Promise<StationOptions> {
  const { within, place } = flags;
  const choices = choicesIn(flags, CHOICE_FLAGS);
  if (flags.stations === undefined) {
    if (within || place || Object.keys(choices).length > 0) throw new SettingError('Give the list with --stations.');
    return {};
  }
  return { stations: await listOf(flags.stations, choices).catch(curedByFlagsOf('stations')), withinKm: within, place };
}
