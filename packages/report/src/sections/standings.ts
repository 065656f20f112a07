import { judgedOutputs, standingOfPolicy } from '@samedice/sim';
import { tradeOffCharts } from '../charts/trade-off.ts';
import { elementsOf } from '../elements.ts';
import type { Study } from '../study.ts';
import { estimateText, percent, shown } from '../words.ts';
import { columns, note, section } from './section.ts';

/** Under constraints or two objectives: what each policy is judged by, and where it stands. */
export function standingsSection(document: Document, study: Study): Element | undefined {
  const { result, outputs, rows, label } = study;
  if (!result.choice && !result.frontier) return undefined;
  const all = outputs.flatMap((output) => output.columns);
  const judged = judgedOutputs(result).flatMap((output) => all.filter(({ name }) => name === output));
  const table = elementsOf(document).table(
    ['Policy', ...judged.map(({ name }) => shown(name, 30)), 'Standing'],
    rows.map((policy) => [
      label(policy),
      ...judged.map((column) => estimateText(column.cell(policy), study.warning(column, 'means', policy))),
      standingOfPolicy(result, policy).replace('* ', '★\u00a0'),
    ]),
  );
  return section(document, result.frontier ? 'The two objectives' : 'The constraints', [
    columns(document, rows.length > 1 ? tradeOffCharts(document, study) : []),
    table,
    note(
      document,
      result.choice &&
        `Every verdict holds at once, at ${percent(result.experiment.confidence)}. So a policy may be undecided although its own interval clears the bound.`,
    ),
  ]);
}
