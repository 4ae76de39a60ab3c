import {
  bandOf,
  CARRIER_COLUMNS,
  describeAttenuator,
  describeRanking,
  listedProducts,
  productColumns,
} from '../../../src-shared/features/intermod/tables';
import type { ReportPart, ReportSubject } from '../../engine/feature';
import { markup } from '../../files/io/markup';
import { htmlTable } from '../../files/report/html-table';
import { Results, suspectsTable } from './results';

const MOST_ROWS = 40;

/** The list of carriers outlasts its job, so it is printed only with a ranking of this source. */
export function reportPart({ settings, parts }: ReportSubject): ReportPart {
  const { intermodCarriers: carriers, intermodTarget: target, intermodOrder: order } = settings;
  const { ranking, attenuator } = parts.use(Results).state(settings).intermod;
  const findings = [
    target && ranking && describeRanking(ranking, target, carriers),
    target && attenuator && describeAttenuator(attenuator, target),
  ].filter((finding) => finding !== null);
  if (!ranking) return { rank: 3, body: null, findings };

  const { products, remark } = listedProducts(carriers, bandOf(settings), order);
  const suspects = htmlTable(suspectsTable(ranking, settings), MOST_ROWS);
  const body = markup`${htmlTable({ title: 'Intermodulation carriers', rows: carriers, columns: CARRIER_COLUMNS })}${suspects}${htmlTable(
    {
      title: 'Intermodulation products',
      caption: `${remark} They are where products can fall, and were not measured.`,
      rows: products,
      columns: productColumns(carriers),
    },
    MOST_ROWS,
  )}`;
  return { rank: 3, body, findings };
}
