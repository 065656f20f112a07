import { describeMisses, judgedOutputs, type ScenarioResult } from '@samedice/sim';
import { warningFinder } from '@samedice/stats/doubts';
import { cellIn } from '../charts/scenarios.ts';
import { elementsOf } from '../elements.ts';
import type { Study } from '../study.ts';
import { counted, estimateText, leftOut, meanHeading, shown } from '../words.ts';
import { standingText } from './comparison.ts';
import { note, section } from './section.ts';

const MOST_ROWS = 60;
const MOST_OUTPUTS = 5;

function estimateIn(
  { words }: Study,
  scenario: ScenarioResult,
  policy: number | undefined,
  output: string,
): string {
  const cell = policy === undefined ? undefined : cellIn(scenario, policy, output);
  const warning = warningFinder(scenario.warnings)(output, 'means', policy ?? 0);
  return cell ? estimateText(cell, warning, words.notation(output)) : '';
}

function scenarioTable(document: Document, study: Study, scenarios: readonly ScenarioResult[]): Element {
  const { result, label, lead, outputs, rows, words } = study;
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
          : others.map(label).join('; ') || 'none';
    };
    return table(
      [
        'Scenario',
        'Best policy',
        ...judged.map((output) => meanHeading(words, output)),
        'Others that may be best',
      ],
      named.map(([name, scenario]) => [
        name,
        scenario.best ? label(scenario.best.index) : 'none shown feasible',
        ...judged.map((output) => estimateIn(study, scenario, scenario.best?.index, output)),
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
      ...names.map((output) => estimateIn(study, scenario, policy, output)),
      ...(result.constraints ? [standingText({ ...scenario, best: undefined }, policy)] : []),
    ]),
  );
  return table(
    [
      'Scenario',
      ...(rows.length > 1 ? ['Policy'] : []),
      ...names.map((name) => meanHeading(words, name)),
      ...(result.constraints ? ['Standing'] : []),
    ],
    all.slice(0, 4 * MOST_ROWS),
  );
}

function regretSection(
  document: Document,
  { result: { sweep, scenarios = [] }, label, words, lead }: Study,
): Element | undefined {
  if (!sweep) return undefined;
  const notation = words.notation(lead.name).ofDifferences;
  const size = (policy: number): number => sweep.regrets[policy].worst?.mean ?? Number.MAX_VALUE;
  const failures = (policy: number): number => sweep.regrets[policy].notFeasibleIn?.length ?? 0;
  const rows = [...sweep.regrets.keys()]
    .sort((a, b) => size(a) - size(b) || failures(a) - failures(b))
    .slice(0, MOST_ROWS)
    .map((policy) => {
      const { worst } = sweep.regrets[policy];
      const where = worst
        ? worst.mean === 0
          ? ''
          : shown(scenarios[worst.scenario].name)
        : describeMisses(scenarios, policy);
      return [
        label(policy) + (policy === sweep.safest ? '\u00a0★' : ''),
        worst ? estimateText(worst, undefined, notation) : '–',
        where,
      ];
    });
  return section(document, 'The worst regret of each policy', [
    elementsOf(document).table(
      ['Policy', `Worst regret${notation.unit ? ` (${shown(notation.unit)})` : ''}`, 'Where'],
      rows,
    ),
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
      scenarioTable(document, study, scenarios),
      note(document, leftOut(MOST_ROWS, scenarios.length, 'scenarios')),
      note(document, "All scenarios use the same random numbers. Each one's conclusion holds by itself."),
    ]),
    regretSection(document, study),
  ];
}
