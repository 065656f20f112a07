import { formatCount, formatRounded, supportedDecimals } from '@samedice/base';
import {
  type ConstrainedSelection,
  describeGoal,
  leaderOf,
  rankedContestants,
  selectionVerdict,
} from '@samedice/decisions';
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
  const rows = page.all ? ranked : ranked.slice(0, MOST_ROWS);
  const decimals = supportedDecimals(experiment.delta);
  const table = tableLines(
    [
      ...policyColumns(rows),
      { title: label(best.output), cells: rows.map(({ mean }) => formatRounded(mean, decimals)), gap: '   ' },
      {
        title: 'behind',
        cells: rows.map(({ behind, index, feasibility }) =>
          index === best.index || feasibility === 'infeasible' ? '' : formatRounded(behind, decimals),
        ),
      },
      ...constraints.map(({ output, tolerance }, at) => ({
        title: label(output),
        cells: rows.map((row) =>
          formatRounded(row.constraints?.[at].mean ?? Number.NaN, supportedDecimals(tolerance)),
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
    "Behind: short of the leader on the same replications. The winner's mean tends to flatter it.",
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
