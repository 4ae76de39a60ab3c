// The words and columns that the window, the report and the command line share.
import { spanOf, type Settings } from '../../contract/settings';
import { widthOf, type FrequencyRange } from '../../spectrum';
import { figure, label, words, type Column, type Tone } from '../../table';
import { hasClock } from '../../timeline';
import { formatFrequency } from '../../units';
import { counted, formatCenter, formatEnds, listed, shareField, timeOfDay } from '../../wording';
import type { AttenuatorResult } from './contract';
import type { Suspect, Suspects } from './suspect';
import { carrierName, productsIn, type Carrier, type Product } from './products';

const MAX_LISTED_PRODUCTS = 2000;

export const bandOf = (settings: Settings): FrequencyRange => settings.intermodBand ?? spanOf(settings);

export function listedProducts(
  carriers: readonly Carrier[],
  band: FrequencyRange,
  order: number,
): { products: Product[]; remark: string } {
  const { products, total } = productsIn(carriers, { band, order, most: MAX_LISTED_PRODUCTS });
  const cut = total > products.length ? ` These are the ${products.length} of lowest order, of ${total}.` : '';
  return { products, remark: `Calculated to order ${order}, from ${formatEnds(band)}.${cut}` };
}

export const CARRIER_COLUMNS = [
  label<Carrier>('Carrier', (_, index) => carrierName(index)),
  figure<Carrier>('Centre', ({ centerHz }) => formatFrequency(centerHz)),
  figure<Carrier>('Width', ({ widthHz }) => formatFrequency(widthHz)),
];

const parentsOf = ({ terms }: Product, carriers: readonly Carrier[]): string =>
  listed(terms.map(({ carrier }) => formatFrequency(carriers[carrier].centerHz)));

export const productColumns = (carriers: readonly Carrier[]): Column<Product>[] => [
  label('Product', ({ formula }) => formula),
  figure('Order', ({ order }) => order),
  figure('Centre', ({ centerHz }) => formatFrequency(centerHz)),
  figure('Width', (product) => formatFrequency(widthOf(product))),
  words('Parents', (product) => parentsOf(product, carriers)),
];

const EVIDENCE_WORDS: Record<Suspect['evidence'], [string, Tone?]> = {
  follows: ['Follows', 'strong'],
  partly: ['Partly follows', 'warn'],
  none: ['No evidence'],
  against: ['Does not follow', 'muted'],
};

export function suspectColumns(carriers: readonly Carrier[]): Column<Suspect>[] {
  const [formula, order, centre, , parents] = productColumns(carriers);
  return [
    formula,
    label('Evidence', ({ evidence }) => EVIDENCE_WORDS[evidence][0], {
      tone: ({ evidence }) => EVIDENCE_WORDS[evidence][1],
    }),
    order,
    centre,
    figure('With parents', ({ withShare }) => shareField(withShare), { largestFirst: true }),
    figure('Without', ({ withoutShare }) => shareField(withoutShare)),
    parents,
    words('Why', ({ reason }) => reason),
  ];
}

export const describeGrounds = ({ observations, stretch }: Suspects): string =>
  stretch
    ? `From ${counted(observations, 'observation')}, ${timeOfDay(stretch.fromMs)} to ${timeOfDay(stretch.toMs)}${hasClock(stretch.fromMs) ? ' UTC' : ''}.`
    : '';

interface Conclusion {
  lead: string;
  rest: string;
}

export const CONCLUSION_COLUMNS = [
  words<Conclusion>('Result', ({ lead }) => lead),
  words<Conclusion>('Why', ({ rest }) => rest),
];

/** Parents are named only where the signal follows one set of them and no other. */
export function describeRanking(
  { suspects }: Suspects,
  target: FrequencyRange,
  carriers: readonly Carrier[],
): Conclusion {
  const name = formatCenter(target);
  if (suspects.length === 0) {
    return { lead: `No product of these carriers falls on ${name}.`, rest: 'Others, or a higher order, may.' };
  }
  const [best] = suspects;
  const following = new Set(
    suspects.filter(({ evidence }) => evidence === 'follows').map((each) => parentsOf(each, carriers)),
  );
  if (following.size === 1) {
    const hasParent = ({ terms }: Product, parent: number): boolean => terms.some(({ carrier }) => carrier === parent);
    const rival = suspects
      .slice(1)
      .find((each) => each.evidence !== 'against' && best.terms.every(({ carrier }) => hasParent(each, carrier)));
    const besides = rival ? ` ${rival.formula} is not ruled out.` : '';
    return {
      lead: `${name} follows ${parentsOf(best, carriers)}.`,
      rest: `It fits ${best.formula}, of order ${best.order}. ${best.reason}${besides} They may mix outside the receiver, or in it.`,
    };
  }
  if (best.evidence === 'against') {
    return {
      lead: `${name} follows none of ${counted(suspects.length, 'suspect')}.`,
      rest: 'It is there without their parents too.',
    };
  }
  const rest =
    following.size > 1
      ? `It follows ${following.size} sets of parents. Key them one at a time.`
      : `The first suspect is ${best.formula}, of ${parentsOf(best, carriers)}. ${best.reason}`;
  return { lead: `The parents of ${name} are not established.`, rest };
}

export function describeAttenuator(
  { origin, reason, attenuationsDb, timeMs }: AttenuatorResult,
  target: FrequencyRange,
): Conclusion {
  const name = formatCenter(target);
  const at = `At ${attenuationsDb[0]} dB of attenuation, ${name}`;
  const leads = { outside: `${at} comes from outside the receiver.`, receiver: `${at} is made in the receiver.` };
  return {
    lead: origin ? leads[origin] : `The attenuator cannot tell where ${name} is made.`,
    rest: `${reason} Tested at ${timeOfDay(timeMs)} UTC.`,
  };
}
