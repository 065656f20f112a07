import { figureTexts, riskFigures } from '@samedice/stats/risk';
import { outcomesChart } from '../charts/fan.ts';
import { histogramChart } from '../charts/histogram.ts';
import { type Cell, elementsOf } from '../elements.ts';
import type { Column, Study } from '../study.ts';
import { leftOut, percent, sentences, shown } from '../words.ts';
import { marked } from './comparison.ts';
import { columns, note, type Part, section, tables } from './section.ts';
import { isSeries } from './series.ts';

const MOST_DRAWN = 4;
const MOST_TABLES = 8;

/** The lead first. A series is represented by its end, and what never varied or is only yes or no by nothing. */
function columnsOf(study: Study): Column[] {
  const { outputs, lead, rows } = study;
  const varies = (column: Column): boolean =>
    rows.some((policy) => column.cell(policy).min !== column.cell(policy).max);
  return outputs
    .filter(({ isYesNo }) => !isYesNo)
    .toSorted((a, b) => Number(a.isArray) - Number(b.isArray))
    .flatMap((output) =>
      isSeries(study, output)
        ? output.columns.filter((column, at, all) => column === lead || at === all.length - 1)
        : output.columns,
    )
    .filter(varies)
    .sort((a, b) => Number(b === lead) - Number(a === lead));
}

function riskTables(document: Document, study: Study, column: Column): Element[] {
  const { element } = elementsOf(document);
  const { rows, words } = study;
  const figures = rows.map((policy) => riskFigures(column.cell(policy)));
  const isAlone = study.policies.length === 1;
  const cells = figures[0].map(({ label }, at) => ({
    title: label,
    cell(row: number): Cell {
      const own = figures[row][at];
      const [value, interval] = figureTexts(own, words.notation(column.name));
      return [value, element('small', own.low === null && own.high === null ? 'no interval' : interval)];
    },
  }));
  const title = shown(words.title(column.name));
  const names = isAlone ? [title] : rows.map((policy) => marked(study, policy));
  return [
    ...(isAlone ? [] : [element('h3', title)]),
    ...tables(document, isAlone ? 'Output' : 'Policy', names, cells),
  ];
}

export function riskSection(document: Document, study: Study): Part {
  const { result, outputs, lead, featured } = study;
  const all = columnsOf(study);
  const single = new Set(outputs.flatMap((output) => (output.isArray ? [] : output.columns)));
  const drawable = all.filter((column) => column === lead || single.has(column));
  const drawn = drawable.filter((column) => column.cell(featured[0]).histogram?.counts.length);
  const measured = all.filter((column) => riskFigures(column.cell(0)).length > 0);
  const lacksInterval = measured.some((column) =>
    riskFigures(column.cell(0)).some(({ low, high }) => low === null && high === null),
  );
  const hasSeries = measured.some((column) =>
    outputs.some((output) => isSeries(study, output) && output.columns.includes(column)),
  );
  return section(document, 'Spread and risk', [
    columns(
      document,
      drawable
        .slice(0, MOST_DRAWN)
        .flatMap((column) => [
          outcomesChart(document, study, column),
          histogramChart(document, study, column),
        ]),
    ),
    note(document, leftOut(MOST_DRAWN, drawn.length, 'histograms')),
    ...measured.slice(0, MOST_TABLES).flatMap((column) => riskTables(document, study, column)),
    note(
      document,
      measured.length > 0 &&
        sentences(
          `Under each figure is its ${percent(result.experiment.confidence)} interval.`,
          lacksInterval &&
            'Quantiles and CVaR have none under antithetic or Sobol sampling, or with too few replications.',
          hasSeries && "A series is shown at its end; the result's JSON and CSV have every point.",
          leftOut(MOST_TABLES, measured.length, 'outputs'),
        ),
    ),
  ]);
}
