import { capitalised, describeFields, formatCount, formatRatio } from '@samedice/base';
import type { Sensitivity } from '@samedice/decisions';
import { derivativeName, sensitivityVerdict } from '@samedice/decisions';
import { columnsOf, Wording } from '@samedice/sim';
import { warningFinder } from '@samedice/stats/doubts';
import { label } from '../report/series.ts';
import { estimateColumns } from '../report/tables.ts';
import { aboutMarks, warningLines } from '../report/warnings.ts';
import { paragraphs } from '../terminal/paragraphs.ts';
import { tableLines } from '../terminal/table.ts';
import { footer, heading, type Page, percent, sentences } from './layout.ts';

const MOST_TABLES = 8;

export function sensitivityLines(sensitivity: Sensitivity, page: Page): string[] {
  const { derivatives, policy, replications, experiment, warnings } = sensitivity;
  const find = warningFinder(warnings);
  const words = new Wording(sensitivity.descriptions);
  const outputs = columnsOf(sensitivity.outputs);
  const shown = page.all ? outputs : outputs.slice(0, MOST_TABLES);
  const tables = shown.map(([output, estimate], column) => {
    const slopes = derivatives.map((derivative) => columnsOf(derivative.outputs)[column][1]);
    const table = tableLines(
      [
        {
          title: 'field',
          cells: derivatives.map((derivative) => label(derivativeName(derivative, derivatives))),
          left: true,
        },
        { title: 'from', cells: derivatives.map(({ low }) => String(low)) },
        { title: 'to', cells: derivatives.map(({ high }) => String(high)) },
        ...estimateColumns(
          'derivative',
          slopes.map((slope, at) =>
            words.notation(output).ofDifferences.parts(slope, find(output, 'differences', at)),
          ),
        ),
        { title: 'variance ratio', cells: slopes.map(({ varianceRatio }) => formatRatio(varianceRatio)) },
        {
          title: '',
          cells: derivatives.map(({ scheme }) => (scheme === 'central' ? '' : `one-sided (${scheme})`)),
          left: true,
        },
      ],
      page.terminal.colours,
    );
    const title = label(
      `${capitalised(words.meanOf(output))}: ${words.notation(output).phrase(estimate, find(output, 'means', 0))}`,
    );
    return [title, ...table, ...sentences(sensitivityVerdict(sensitivity, output, column), page)];
  });
  const oneSided = derivatives.some(({ scheme }) => scheme !== 'central');
  const remarks = [
    `± is half the width of a ${percent(experiment.confidence)} confidence interval for the slope between the two values.`,
    ...aboutMarks(warnings),
    ...(oneSided ? ["One-sided: the model's schema refuses the other side."] : []),
    ...(shown.length < outputs.length ? [`Showing ${shown.length} outputs; --all shows the rest.`] : []),
  ];
  const fields = describeFields(policy);
  const title = `derivatives${fields && ` at ${fields}`}, ${formatCount(replications)} replications`;
  return paragraphs(
    heading(sensitivity, title, page),
    ...tables,
    ...warningLines(warnings, page.terminal),
    footer(sensitivity, remarks, page),
  );
}
