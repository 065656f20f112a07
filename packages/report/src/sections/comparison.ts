import {
  formatCount,
  formatRatio,
  formatRounded,
  formatSignificant,
  supportedDecimals,
} from '@samedice/base';
import { intervalChart } from '../charts/intervals.ts';
import { elementsOf } from '../elements.ts';
import type { Column, Study } from '../study.ts';
import { estimateText, percent, shown } from '../words.ts';
import { columns, note, section } from './section.ts';

/** A policy's label, marked as in the charts. */
export function marked({ label, leader, rivals }: Study, policy: number): string {
  return label(policy) + (policy === leader ? '\u00a0★' : rivals?.has(policy) ? '\u00a0○' : '');
}

/** Both ends to the decimals that the width supports. An end that the run could not give is a dash. */
export function boundsText({ low, high }: { low: number | null; high: number | null }): string {
  const width = low === null || high === null ? 0 : high - low;
  const end = (value: number | null): string =>
    value === Number.POSITIVE_INFINITY || value === Number.NEGATIVE_INFINITY
      ? formatSignificant(null, 5)
      : value && width > 0 && width < Number.POSITIVE_INFINITY
        ? formatRounded(value, supportedDecimals(width / 2))
        : formatSignificant(value, 5);
  return `${end(low)} to\u00a0${end(high)}`;
}

/** Only the lead output's table has room for more than means and differences. */
export function policyTable(document: Document, study: Study, column: Column): Element {
  const { comparison } = study.result;
  const cells: [title: string, text: (policy: number) => string][] = [
    ['Policy', (policy) => marked(study, policy)],
    [
      `Mean ${shown(column.name, 30)}`,
      (policy) => estimateText(column.cell(policy), study.warning(column, 'means', policy)),
    ],
    [
      'Minus the baseline',
      (policy) => {
        const difference = column.difference(policy);
        return difference
          ? estimateText(difference, study.warning(column, 'differences', policy))
          : 'baseline';
      },
    ],
  ];
  if (column === study.lead) {
    if (comparison && study.rivals)
      cells.push(['Minus the best of the others', (policy) => boundsText(comparison.intervals[policy])]);
    cells.push(['Variance ratio', (policy) => formatRatio(column.difference(policy)?.varianceRatio ?? null)]);
  }
  const rows = study.rows.map((policy) => cells.map(([, text]) => text(policy)));
  return elementsOf(document).table(
    cells.map(([title]) => title),
    rows,
  );
}

function simultaneous({ result: { comparison, experiment }, rivals, policies }: Study): string | undefined {
  if (!comparison || !rivals) return undefined;
  const cautious =
    comparison.method === 'bounds' && experiment.sampling !== 'independent' && policies.length > 2;
  return [
    `The intervals against the best of the others hold all at once, at ${percent(experiment.confidence)}.`,
    rivals.size && '○ marks the policies that they leave in the running.',
    rivals.size &&
      cautious &&
      'They err on the wide side, since the errors between policies were bounded and not measured.',
  ]
    .filter(Boolean)
    .join(' ');
}

function selection({ rows, policies, leader, lead, result }: Study): string | false {
  const which =
    (result.choice ?? result.frontier)
      ? 'nearest to the answer'
      : `${leader === undefined ? 'highest and lowest' : 'best'} by ${shown(lead.name)}`;
  return (
    rows.length < policies.length &&
    `Of ${formatCount(policies.length)} policies, charts of intervals and tables show the baseline and the ${which}.`
  );
}

/** The lead output across the policies. `overview` is drawn here unless the page has it already. */
export function comparisonSection(document: Document, study: Study, overview?: Element): Element | undefined {
  if (study.policies.length === 1) return undefined;
  const level = percent(study.result.experiment.confidence);
  return section(document, 'The policies compared', [
    columns(document, [intervalChart(document, study, study.lead, 'difference'), overview]),
    policyTable(document, study, study.lead),
    note(document, selection(study)),
    note(
      document,
      `± is half the width of a ${level} interval, which holds on its own. Judge two policies by their difference, not by whether their means overlap.`,
    ),
    note(document, simultaneous(study)),
  ]);
}
