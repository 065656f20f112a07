import { dot, lineY, ruleX, text } from '@observablehq/plot';
import { columnsOf, judgedOutputs, type ScenarioResult, standingOfPolicy } from '@samedice/sim';
import { warningFinder } from '@samedice/stats/doubts';
import { valueScale } from '../charts/curves.ts';
import { draw, figure, intervalOf, TICKS, VERMILION } from '../charts/figure.ts';
import { elementsOf } from '../elements.ts';
import type { Study } from '../study.ts';
import { counted, estimateText, LONGEST_LABEL, percent, shortened, shown } from '../words.ts';
import { leftOut } from './outputs.ts';
import { note, section } from './section.ts';

const MOST_ROWS = 60;
const MOST_DRAWN = 200;
const MOST_OUTPUTS = 5;
/** Okabe and Ito's, less the vermilion that marks the best. */
const COLOURS = ['#0072b2', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#555555'];
const DASHES = [undefined, '6 2', '2 2', '8 2 2 2', '1 3', '4 4'];

function cellIn(
  { policies }: ScenarioResult,
  policy: number,
  output: string,
): { mean: number; halfWidth: number | null } | undefined {
  return columnsOf(policies[policy].outputs).find(([name]) => name === output)?.[1];
}

function estimateIn(scenario: ScenarioResult, policy: number | undefined, output: string): string {
  const cell = policy === undefined ? undefined : cellIn(scenario, policy, output);
  return cell ? estimateText(cell, warningFinder(scenario.warnings)(output, 'means', policy as number)) : '';
}

/** A line for each policy that is best somewhere, and then for others while there is room. */
function scenarioChart(
  document: Document,
  study: Study,
  all: readonly ScenarioResult[],
): Element | undefined {
  const { lead, label, result } = study;
  const scenarios = all.slice(0, MOST_DRAWN);
  const swept = scenarios.map(({ params }) => Object.entries(params));
  const isNumeric = swept.every(
    (entries) =>
      entries.length === 1 && entries[0][0] === swept[0][0][0] && typeof entries[0][1] === 'number',
  );
  const winners = scenarios.flatMap(({ best }) => best?.index ?? []);
  const others = result.constraints && winners.length > 0 ? [] : study.rows;
  const policies = [...new Set([...winners, ...[result.sweep?.safest ?? []].flat(), ...others])].slice(
    0,
    COLOURS.length,
  );
  const lines = policies.map((policy) =>
    scenarios
      .flatMap((scenario, at) =>
        intervalOf(cellIn(scenario, policy, lead.name)).map((interval) => ({
          ...interval,
          x: isNumeric ? (swept[at][0][1] as number) : at + 1,
          isBest: result.sweep !== undefined && scenario.best?.index === policy,
        })),
      )
      .sort((a, b) => a.x - b.x),
  );
  if (lines.flat().length === 0) return undefined;
  const chart = draw(document, {
    height: 300,
    x: {
      ...TICKS,
      ticks: Math.min(6, scenarios.length),
      inset: 10,
      label: isNumeric ? shown(swept[0][0][0], 30) : 'scenario',
    },
    y: valueScale(shown(lead.name, 30)),
    marks: [
      ...lines.flatMap((points, at) => [
        ruleX(points, { x: 'x', y1: 'low', y2: 'high', stroke: COLOURS[at] }),
        lineY(points, { x: 'x', y: 'mean', stroke: COLOURS[at], strokeDasharray: DASHES[at] }),
      ]),
      dot(
        lines.flat().filter(({ isBest }) => isBest),
        { x: 'x', y: 'mean', symbol: 'star', fill: VERMILION, r: 4 },
      ),
    ],
  });
  const names = policies.map((policy) => shortened(label(policy), 2 * LONGEST_LABEL));
  const key = draw(document, {
    ...{ height: 18 * policies.length, marginTop: 0, marginBottom: 0 },
    x: { domain: [0, 10], axis: null },
    y: { domain: [policies.length - 0.5, -0.5], axis: null },
    marks: names.flatMap((name, at) => [
      lineY([0, 1], { x: (end) => end, y: () => at, stroke: COLOURS[at], strokeDasharray: DASHES[at] }),
      text([name], { x: () => 1.3, y: () => at, textAnchor: 'start' }),
    ]),
  });
  const caption =
    `${shown(lead.name)} in each scenario${isNumeric ? '' : ', numbered as in the table'}, with ${percent(result.experiment.confidence)} intervals.` +
    (result.sweep ? ' ★\u00a0the best estimate.' : '');
  return figure(document, study.policies.length > 1 ? [chart, key] : [chart], caption);
}

function scenarioTable(document: Document, study: Study, scenarios: readonly ScenarioResult[]): Element {
  const { result, label, lead, outputs, rows } = study;
  const { table } = elementsOf(document);
  const named = scenarios
    .slice(0, MOST_ROWS)
    .map((scenario, at) => [`${at + 1}. ${shown(scenario.name)}`, scenario] as const);
  if (result.sweep) {
    const judged = judgedOutputs(result);
    const rivals = ({ choice, comparison, best }: ScenarioResult): string => {
      const others = (choice ?? comparison)?.contenders.filter((policy) => policy !== best?.index);
      return !others
        ? 'not known'
        : others.length > 2
          ? counted(others.length, 'policy', 'policies')
          : others.map(label).join(', ') || 'none';
    };
    return table(
      ['Scenario', 'Best policy', ...judged.map((output) => shown(output, 30)), 'Others that may be best'],
      named.map(([name, scenario]) => [
        name,
        scenario.best ? label(scenario.best.index) : 'none shown feasible',
        ...judged.map((output) => estimateIn(scenario, scenario.best?.index, output)),
        rivals(scenario),
      ]),
    );
  }
  const names = [
    ...new Set([
      lead.name,
      ...judgedOutputs(result),
      ...outputs.flatMap(({ name, isArray }) => (isArray ? [] : name)),
    ]),
  ].slice(0, MOST_OUTPUTS);
  const all = named.flatMap(([name, scenario]) =>
    rows.map((policy) => [
      name,
      ...(rows.length > 1 ? [label(policy)] : []),
      ...names.map((output) => estimateIn(scenario, policy, output)),
      standingOfPolicy({ ...scenario, best: undefined }, policy).replace('* ', '★\u00a0'),
    ]),
  );
  return table(
    ['Scenario', ...(rows.length > 1 ? ['Policy'] : []), ...names.map((name) => shown(name, 30)), ''],
    all.slice(0, 4 * MOST_ROWS),
  );
}

function regretSection(
  document: Document,
  { result: { sweep, scenarios = [] }, label }: Study,
): Element | undefined {
  if (!sweep) return undefined;
  const size = (policy: number): number => sweep.regrets[policy].worst?.mean ?? Number.MAX_VALUE;
  const rows = [...sweep.regrets.keys()]
    .sort((a, b) => size(a) - size(b))
    .slice(0, MOST_ROWS)
    .map((policy) => {
      const { worst, notFeasibleIn = [] } = sweep.regrets[policy];
      const where = worst
        ? worst.mean === 0
          ? ''
          : shown(scenarios[worst.scenario].name)
        : `not shown feasible in ${notFeasibleIn.length} of ${scenarios.length}`;
      return [
        label(policy) + (policy === sweep.safest ? '\u00a0★' : ''),
        worst ? estimateText(worst) : '–',
        where,
      ];
    });
  return section(document, 'The worst regret of each policy', [
    elementsOf(document).table(['Policy', 'Worst regret', 'Where'], rows),
    note(
      document,
      "A policy's regret is by how much it falls short of a scenario's best policy. ★\u00a0the least at its worst.",
    ),
    note(document, leftOut(MOST_ROWS, sweep.regrets.length, 'policies')),
  ]);
}

export function scenarioSections(document: Document, study: Study): (Element | undefined)[] {
  const { scenarios = [] } = study.result;
  return [
    section(document, 'The scenarios', [
      scenarioChart(document, study, scenarios),
      scenarioTable(document, study, scenarios),
      note(document, leftOut(MOST_ROWS, scenarios.length, 'scenarios')),
      note(document, "All scenarios use the same random numbers. Each one's conclusion holds by itself."),
    ]),
    regretSection(document, study),
  ];
}
