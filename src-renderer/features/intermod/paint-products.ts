import { carrierName, type Carrier, type Product } from '../../../src-shared/features/intermod/products';
import { rangeAround, type FrequencyRange } from '../../../src-shared/spectrum';
import { labelPlacer } from '../../plot/paint-labels';
import type { Scale } from '../../plot/scale';
import { fill, write, type Context } from '../../theme/colours';

const LINE_PX = 14;
const ROWS = 2;
const BAR_PX = 14;

export interface Marks {
  carriers: readonly Carrier[];
  products: readonly Product[];
}

/** The marks of the task that is on screen. */
export const painted = new Set<Marks>();

/** Along the top, a bar as wide as each carrier and product. Lower orders are longer, and are the first to get a label. */
function paintMarks(context: Context, scale: Scale, { carriers, products }: Marks): void {
  const marks: (FrequencyRange & { text: string; colour: string; share: number })[] = [
    ...carriers.map(({ centerHz, widthHz }, place) => ({
      ...rangeAround(centerHz, widthHz),
      text: carrierName(place),
      colour: 'accent',
      share: 1,
    })),
    ...products.map(({ lowHz, highHz, formula, order }) => ({
      lowHz,
      highHz,
      text: formula,
      colour: 'replay',
      share: Math.min(1, 3 / order) ** 2,
    })),
  ].filter(({ lowHz, highHz }) => highHz >= scale.range.lowHz && lowHz <= scale.range.highHz);
  const findSpot = labelPlacer(scale, ROWS);
  context.textAlign = 'left';
  for (const { lowHz, highHz, colour, share } of marks) {
    const [from, to] = scale.edges(lowHz, highHz, 0);
    fill(context, colour, to - from > 8 ? 0.2 : 0.8, from - 1, 0, Math.max(2, to - from + 1), share * BAR_PX);
  }
  for (const { lowHz, highHz, text, colour } of marks.filter((mark) => mark.share === 1 || marks.length < 12)) {
    const widthPx = context.measureText(text).width + 6;
    const spot = findSpot({ lowHz, highHz }, widthPx);
    if (!spot) continue;
    const { left, row } = spot;
    const top = BAR_PX + row * LINE_PX;
    fill(context, 'ground', 0.3, left, top, widthPx, LINE_PX);
    write(context, colour, text, left + 3, top + LINE_PX - 3);
  }
}

export const paintProducts = (context: Context, scale: Scale): void =>
  painted.forEach((marks) => paintMarks(context, scale, marks));
