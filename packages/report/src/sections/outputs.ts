import { intervalChart } from '../charts/intervals.ts';
import { elementsOf } from '../elements.ts';
import { outcomesOf, outcomeTexts } from '../outcomes.ts';
import type { Column, Study } from '../study.ts';
import { leftOut, meanHeading, shown } from '../words.ts';
import { groupsOf } from './categories.ts';
import { judgedColumns, marked } from './comparison.ts';
import { columns, note, type Part, section, tables } from './section.ts';

const MOST_CHARTS = 4;
const MOST_COLUMNS = 20;
const MOST_ROWS = 60;

function outputTable(document: Document, study: Study, all: readonly Column[]): Element {
  const { words, outputs } = study;
  const hasMedians = all.some((column) => outcomesOf(study, column, 0));
  const rows = all.map((column) => {
    const { variance, min, max } = column.cell(0);
    const outcomes = outcomesOf(study, column, 0);
    const notation = words.notation(column.name);
    const hasSpread =
      min !== null && !outputs.some((output) => output.isYesNo && output.columns.includes(column));
    const spread = [variance === null ? null : Math.sqrt(variance), min, max].map((value) =>
      hasSpread ? notation.value(value, 4) : '',
    );
    const median = hasMedians ? [outcomes ? outcomeTexts(study, column, outcomes)[0] : ''] : [];
    return [shown(words.title(column.name)), study.estimate(column, 0), ...median, ...spread];
  });
  return elementsOf(document).table(
    ['Output', 'Mean', ...(hasMedians ? ['Median'] : []), 'Standard deviation', 'Least', 'Greatest'],
    rows,
  );
}

/** The outputs that are single numbers, and that no other section shows. */
export function outputsSection(document: Document, study: Study): Part {
  const { outputs, policies, words, rows } = study;
  const grouped = new Set(groupsOf(study).flatMap(({ members }) => members.map(({ column }) => column)));
  const single = outputs
    .flatMap((output) => (output.isArray ? [] : output.columns))
    .filter((column) => !grouped.has(column));
  if (single.length === 0) return undefined;
  if (policies.length === 1)
    return section(document, 'Outputs', [
      outputTable(document, study, single.slice(0, MOST_ROWS)),
      note(document, leftOut(MOST_ROWS, single.length, 'outputs')),
    ]);
  const judged = judgedColumns(study);
  const others = single.filter((column) => !judged.includes(column));
  const differs = (column: Column): boolean =>
    rows.some((policy) => column.cell(policy).mean !== column.cell(rows[0]).mean);
  return section(document, 'Other outputs', [
    ...tables(
      document,
      'Policy',
      rows.map((policy) => marked(study, policy)),
      others.slice(0, MOST_COLUMNS).map((column) => ({
        title: meanHeading(words, column.name),
        cell: (row) => study.estimate(column, rows[row]),
      })),
    ),
    note(document, leftOut(MOST_COLUMNS, others.length, 'other outputs')),
    columns(
      document,
      others
        .filter(differs)
        .slice(0, MOST_CHARTS)
        .map((column) => intervalChart(document, study, column, 'cell')),
    ),
  ]);
}
