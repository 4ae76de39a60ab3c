// A network has only some hundred PCIs, and gives each to many cells, far enough apart that no phone hears two.
import { distanceM, type Place } from '../../local-plane';

/** The places where a code was heard belong to one cell while none lies further than this from the next. */
const SAME_CELL_M = 5000;
/** Places are kept this far apart. */
const STEP_M = 500;
const REUSED_CODE = /\b(pci|psc|bsic|phys)/i;
const AREA = / \(area \d+\)$/;

/** The name that the readings have for a cell. */
export const codeOfCell = (cell: string): string => cell.replace(AREA, '');

/** A name for each of the places where a code was heard, such as "PCI 7 (area 2)". The code itself if they are of one cell. */
export function cellsOfCode(code: string, places: readonly Place[]): string[] {
  if (!REUSED_CODE.test(code)) return places.map(() => code);
  const kept: { place: Place; area: number }[] = [];
  const keptOf = places.map((place) => {
    const last = kept.at(-1);
    if (last && distanceM(last.place, place) < STEP_M) return last;
    const known = kept.find((each) => distanceM(each.place, place) < STEP_M);
    if (known) return known;
    const near = new Set(kept.filter((each) => distanceM(each.place, place) <= SAME_CELL_M).map(({ area }) => area));
    const own = { place, area: Math.min(kept.length, ...near) };
    for (const each of kept) if (near.has(each.area)) each.area = own.area;
    kept.push(own);
    return own;
  });
  const areas = [...new Set(kept.map(({ area }) => area))];
  return keptOf.map(({ area }) => (areas.length > 1 ? `${code} (area ${areas.indexOf(area) + 1})` : code));
}
