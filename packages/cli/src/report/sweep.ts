import { describeFields, formatCount } from '@samedice/base';
import {
  describeMisses,
  judgedOutputs,
  type Result,
  type ScenarioResult,
  type SweepSummary,
  Wording,
} from '@samedice/sim';
import { type Column, tableLines } from '../terminal/table.ts';
import type { Colours } from '../terminal/terminal.ts';
import { label, type Series, seriesOf } from './series.ts';
import { estimateColumns, policyColumns } from './tables.ts';

const MOST_ROWS = 30;
const MOST_REGRETS = 10;
/** Estimates that fit side by side. */
const MOST_ACROSS = 5;

interface Row {
  readonly scenario: ScenarioResult;
  readonly series: readonly Series[];
}

function scenarioColumn(rows: readonly Row[]): Column {
  return { title: 'scenario', cells: rows.map(({ scenario }) => label(scenario.name)), left: true };
}

/** One output of one policy in each scenario. */
function across(
  rows: readonly Row[],
  output: string,
  policyIn: (scenario: ScenarioResult) => number | undefined,
): Column[] {
  const cells = rows.map(({ scenario, series }) => {
    const [own, policy] = [series.find(({ name }) => name === output), policyIn(scenario)];
    return own && policy !== undefined
      ? own.notation.parts(own.statistics[policy], own.warning('means', policy))
      : [''];
  });
  return estimateColumns(rows[0].series.find(({ name }) => name === output)?.title ?? output, cells);
}

function remarkOn({ best, choice, comparison }: ScenarioResult): string {
  const rivals = ((choice ?? comparison)?.contenders.length ?? 1) - 1;
  if (!best) return choice?.contenders.length ? 'none shown feasible' : 'none feasible';
  return rivals > 0 ? `or ${formatCount(rivals)} more` : '';
}

function bestTable(result: Result, rows: readonly Row[], colours: Colours): string[] {
  const outputs = judgedOutputs(result);
  const winners = rows.map(({ scenario: { best, policies } }) =>
    best ? policies[best.index] : { policy: {} },
  );
  return [
    'The best policy in each scenario',
    ...tableLines(
      [
        scenarioColumn(rows),
        ...policyColumns(winners),
        ...outputs
          .slice(0, MOST_ACROSS)
          .flatMap((output) => across(rows, label(output), ({ best }) => best?.index)),
        { title: '', cells: rows.map(({ scenario }) => remarkOn(scenario)), left: true },
      ],
      colours,
    ),
  ];
}

function regretTable(
  { policies, scenarios = [], descriptions }: Result,
  { regrets, safest }: SweepSummary,
  all: boolean,
  colours: Colours,
): string[] {
  const notation = new Wording(descriptions).notation(
    scenarios.find(({ best }) => best)?.best?.output ?? '',
  ).ofDifferences;
  const size = (policy: number): number => regrets[policy].worst?.mean ?? Number.MAX_VALUE;
  const missed = (policy: number): number => regrets[policy].notFeasibleIn?.length ?? 0;
  const rows = [...regrets.keys()]
    .sort((a, b) => size(a) - size(b) || missed(a) - missed(b))
    .slice(0, all ? undefined : MOST_REGRETS);
  const where = (policy: number): string => {
    const { worst } = regrets[policy];
    if (worst) return worst.mean === 0 ? '' : label(scenarios[worst.scenario].name);
    return describeMisses(scenarios, policy);
  };
  return tableLines(
    [
      ...policyColumns(rows.map((policy) => policies[policy])),
      ...estimateColumns(
        `worst regret${notation.unit ? ` (${label(notation.unit)})` : ''}`,
        rows.map((policy) => (regrets[policy].worst ? notation.parts(regrets[policy].worst) : ['–'])),
      ),
      { title: 'where', cells: rows.map(where), left: true },
      { title: '', cells: rows.map((policy) => (policy === safest ? '* least' : '')), left: true },
    ],
    colours,
  );
}

/** What the scenarios show side by side, and remarks for under it. */
export function sweepBody(
  result: Result,
  all: boolean,
  colours: Colours,
): { paragraphs: string[][]; remarks: string[] } {
  const { scenarios = [], sweep, policies } = result;
  const rows = scenarios
    .slice(0, all ? undefined : MOST_ROWS)
    .map((scenario) => ({ scenario, series: seriesOf({ ...scenario, descriptions: result.descriptions }) }));
  const names = rows[0].series.map(({ name }) => name);
  const outputs = [...new Set([...judgedOutputs(result).map(label), ...names])];
  const standings = (policy: number): Column[] =>
    result.constraints
      ? [
          {
            title: '',
            cells: rows.map(({ scenario }) => String(scenario.policies[policy].feasibility)),
            left: true,
          },
        ]
      : [];
  const ofPolicy = (policy: number): string[] => [
    ...(policies.length > 1 ? [label(policies[policy].name ?? describeFields(policies[policy].policy))] : []),
    ...tableLines(
      [
        scenarioColumn(rows),
        ...outputs.slice(0, MOST_ACROSS).flatMap((name) => across(rows, name, () => policy)),
        ...standings(policy),
      ],
      colours,
    ),
  ];
  const shown = [...policies.keys()].slice(0, MOST_ACROSS);
  const rest =
    rows.length < scenarios.length
      ? `Showing ${rows.length} of ${formatCount(scenarios.length)} scenarios; `
      : '';
  return {
    paragraphs: sweep
      ? [bestTable(result, rows, colours), regretTable(result, sweep, all, colours)]
      : shown.map(ofPolicy),
    remarks: [
      ...(sweep
        ? [
            "Regret: by how much a policy falls short of a scenario's best. Each scenario's conclusion holds by itself.",
          ]
        : []),
      ...(all ? [] : [`${rest}--all shows every scenario's policies and outputs.`]),
    ],
  };
}
