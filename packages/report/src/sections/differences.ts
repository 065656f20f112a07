import { formatRatio } from '@samedice/base';
import type { DifferenceStatistics } from '@samedice/sim';
import { intervalChart } from '../charts/intervals.ts';
import { elementsOf } from '../elements.ts';
import type { Column, Study } from '../study.ts';
import { estimateText, samplingName, shown } from '../words.ts';
import { judgedColumns, marked } from './comparison.ts';
import { gaining, gainSentences } from './gain.ts';
import { columns, note, type Part, section, tables } from './section.ts';

const MOST_OUTPUTS = 9;
const MOST_CHARTS = 2;

/** Each policy minus the baseline, paired by replication. */
export function differencesSection(document: Document, study: Study): Part {
  const { words, outputs, label } = study;
  const { lead } = gaining(study);
  const rows = study.rows.filter((policy) => policy > 0);
  if (rows.length === 0) return undefined;
  const judged = judgedColumns(study);
  const all = [
    ...new Set([...judged, ...outputs.flatMap((output) => (output.isArray ? [] : output.columns))]),
  ];
  const varies = (column: Column): boolean =>
    rows.some((policy) => column.difference(policy)?.halfWidth !== 0);
  const cells = all.slice(0, MOST_OUTPUTS).map((column) => {
    const notation = words.notation(column.name).ofDifferences;
    return {
      title: shown(words.label(column.name) + (notation.unit ? ` (${notation.unit})` : '')),
      cell: (row: number): string =>
        estimateText(
          column.difference(rows[row]) as DifferenceStatistics,
          study.warning(column, 'differences', rows[row]),
          notation,
        ),
    };
  });
  const ratios = {
    title: 'Variance ratio',
    cell: (row: number): string => formatRatio(lead.difference(rows[row])?.varianceRatio ?? null),
  };
  const drawn = judged.filter((column) => varies(column) || judged.length === 1).slice(0, MOST_CHARTS);
  return section(document, 'Differences from the baseline', [
    note(
      document,
      `Each figure is a policy's mean minus that of ${label(0)}. Judge two policies by their difference, and not by whether their own intervals overlap.`,
    ),
    columns(
      document,
      drawn.map((column) => intervalChart(document, study, column, 'difference')),
    ),
    ...tables(
      document,
      'Policy',
      rows.map((policy) => marked(study, policy)),
      varies(lead) ? cells.toSpliced(all.indexOf(lead) + 1, 0, ratios) : cells,
    ),
  ]);
}

/** What common random numbers gained, with each difference as every one of the studies found it. They are of the same policies. */
export function gainPanel(document: Document, studies: readonly Study[]): Part[] {
  const { element, table } = elementsOf(document);
  const study = gaining(studies[0]);
  const { lead, words, label } = study;
  const rows = study.rows.filter((policy) => policy > 0);
  if (rows.length === 0) return [];
  const notation = words.notation(lead.name).ofDifferences;
  const found = (own: Study, policy: number): string => {
    const column = judgedColumns(own).find(({ name }) => name === lead.name) as Column;
    return estimateText(
      column.difference(policy) as DifferenceStatistics,
      own.warning(column, 'differences', policy),
      notation,
    );
  };
  return [
    ...gainSentences(study).map((text) => element('p', text)),
    note(
      document,
      `The difference in ${shown(words.meanOf(lead.name))}${notation.unit ? ` (${shown(notation.unit)})` : ''} from the baseline, ${label(0)}:`,
    ),
    table(
      ['Policy', ...studies.map(({ result }) => samplingName(result)), 'Variance ratio'],
      rows.map((policy) => [
        marked(study, policy),
        ...studies.map((own) => found(own, policy)),
        formatRatio(lead.difference(policy)?.varianceRatio ?? null),
      ]),
    ),
  ];
}
