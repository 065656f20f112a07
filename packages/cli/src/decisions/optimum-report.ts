import { formatCount } from '@samedice/base';
import {
  type ConstrainedOptimum,
  describeGoal,
  guaranteeAdvice,
  optimumVerdict,
  shownRounds,
  winnerOf,
} from '@samedice/decisions';
import { columnsOf, Wording } from '@samedice/sim';
import { warningFinder } from '@samedice/stats/doubts';
import { histogramLines, riskTable } from '../report/risk-tables.ts';
import { label } from '../report/series.ts';
import { estimateColumns, policyColumns } from '../report/tables.ts';
import { aboutMarks, warningLines } from '../report/warnings.ts';
import { paragraphs } from '../terminal/paragraphs.ts';
import { tableLines } from '../terminal/table.ts';
import { footer, heading, type Page, percent, sentences } from './layout.ts';

const MOST_OUTPUTS = 20;

export function optimumLines(optimum: ConstrainedOptimum, page: Page): string[] {
  const [best, rounds] = [winnerOf(optimum), shownRounds(optimum, page.all)];
  const { experiment, totalReplications, warnings } = optimum;
  const { colours } = page.terminal;
  const words = new Wording(optimum.descriptions);
  const find = warningFinder(warnings);
  const history = tableLines(
    [
      { title: 'round', cells: rounds.map(({ number }) => String(number)) },
      { title: 'policies', cells: rounds.map(({ policies }) => formatCount(policies)) },
      { title: 'replications', cells: rounds.map(({ replications }) => formatCount(replications)) },
      ...policyColumns(rounds.map(({ leader }) => ({ policy: leader }))),
      {
        title: label(words.title(best.output)),
        cells: rounds.map(({ mean }) => words.notation(best.output).value(mean, 5)),
        gap: '   ',
      },
    ],
    colours,
  );
  const outputs = columnsOf(best.outputs);
  const shown = outputs.slice(0, MOST_OUTPUTS);
  const estimates = tableLines(
    [
      { title: 'output', cells: shown.map(([name]) => label(words.title(name))), left: true },
      ...estimateColumns(
        'mean',
        shown.map(([name, estimate]) => words.notation(name).parts(estimate, find(name, 'means', 0))),
      ),
    ],
    colours,
  );
  const remarks = [
    `Each round shows its leader. ± is half the width of a ${percent(experiment.confidence)} confidence interval.`,
    ...(rounds.length < optimum.rounds.length
      ? [`Showing ${rounds.length} of ${optimum.rounds.length} rounds; --all shows the rest.`]
      : []),
    ...aboutMarks(warnings),
    guaranteeAdvice(optimum),
    `Used ${formatCount(totalReplications)} of a budget of ${formatCount(experiment.budget ?? 0)} replications.`,
  ];
  return paragraphs(
    heading(optimum, `${describeGoal(best, optimum.constraints)} within ${experiment.bounds}`, page),
    rounds.length > 0 ? history : [],
    outputs.length > 1 ? estimates : [],
    ...columnsOf(best.outputs)
      .slice(0, MOST_OUTPUTS)
      .flatMap(([name, own]) => [
        riskTable(
          [best],
          { title: label(words.title(name)), notation: words.notation(name), statistics: [own] },
          [0],
          colours,
        ),
        own.histogram
          ? [
              `Histogram of ${label(words.title(name))}`,
              ...histogramLines(own.histogram, words.notation(name), colours),
            ]
          : [],
      ]),
    sentences(optimumVerdict(optimum), page),
    ...warningLines(warnings, page.terminal),
    footer(optimum, remarks, page),
  );
}
