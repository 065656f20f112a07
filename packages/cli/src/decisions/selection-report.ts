import { formatCount } from '@samedice/base';
import {
  behindRemark,
  type ConstrainedSelection,
  describeGoal,
  leaderOf,
  rankedContestants,
  selectionVerdict,
} from '@samedice/decisions';
import { Wording } from '@samedice/sim';
import { label } from '../report/series.ts';
import { policyColumns } from '../report/tables.ts';
import { warningLines } from '../report/warnings.ts';
import { paragraphs } from '../terminal/paragraphs.ts';
import { tableLines } from '../terminal/table.ts';
import { footer, heading, type Page, sentences } from './layout.ts';

const MOST_ROWS = 10;

export function selectionLines(selection: ConstrainedSelection, page: Page): string[] {
  const best = leaderOf(selection);
  const {
    constraints = [],
    policies,
    experiment,
    totalReplications,
    computedReplications,
    decided,
  } = selection;
  const ranked = rankedContestants(selection);
  const rows = page.all
    ? ranked
    : ranked.slice(
        0,
        Math.max(MOST_ROWS, Math.min(3 * MOST_ROWS, policies.filter(({ dropped }) => !dropped).length)),
      );
  const words = new Wording(selection.descriptions);
  const notation = words.notation(best.output);
  const table = tableLines(
    [
      ...policyColumns(rows),
      {
        title: label(words.title(best.output)),
        cells: rows.map(({ mean }) => notation.rounded(mean, experiment.delta)),
        gap: '   ',
      },
      {
        title: 'behind',
        cells: rows.map(({ behind, index, feasibility }) =>
          index === best.index || feasibility === 'infeasible'
            ? ''
            : notation.ofDifferences.rounded(behind, experiment.delta),
        ),
      },
      ...constraints.map(({ output, tolerance }, at) => ({
        title: label(words.title(output)),
        cells: rows.map((row) =>
          words.notation(output).rounded(row.constraints?.[at].mean ?? null, tolerance),
        ),
        gap: '   ',
      })),
      { title: 'replications', cells: rows.map(({ replications }) => formatCount(replications)) },
      {
        title: '',
        cells: rows.map(({ status }) => status),
        left: true,
      },
    ],
    page.terminal.colours,
  );
  const spare = computedReplications - totalReplications;
  const remarks = [
    behindRemark(selection),
    ...(decided && selection.warnings.length === 0
      ? [
          'The guarantee assumes that the first stage showed how much each difference varies; see --first-stage.',
        ]
      : []),
    ...(rows.length < ranked.length
      ? [`Showing the ${rows.length} that lasted longest; --all shows every policy.`]
      : []),
    `Used ${formatCount(totalReplications)} replications in all` +
      (spare > 0 ? `; ${formatCount(spare)} more were computed but not needed.` : '.'),
  ];
  const title = `${describeGoal(best, constraints)} over ${formatCount(policies.length)} ${policies.length === 1 ? 'policy' : 'policies'}, delta ${experiment.delta}`;
  return paragraphs(
    heading(selection, title, page),
    table,
    sentences(selectionVerdict(selection), page),
    ...warningLines(selection.warnings, page.terminal),
    footer(selection, remarks, page),
  );
}
