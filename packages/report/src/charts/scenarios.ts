import { dot, lineY, type Markish, ruleX, ruleY } from '@observablehq/plot';
import { capitalised } from '@samedice/base';
import { columnsOf, type OutputStatistics, type ScenarioResult } from '@samedice/sim';
import type { Study } from '../study.ts';
import { counted, meanTitle, PLAIN, percent, sentences, shown } from '../words.ts';
import { type ChartAxis, numberAxis, wholeTicks } from './axes.ts';
import { CROSS, draw, figure, intervalOf, RING, STAR, STROKES } from './figure.ts';
import { rowChart, strokeKey } from './rows.ts';

const MOST_DRAWN = 200;
const MOST_TICKS = 6;
const MOST_WINNERS = 12;

export function cellIn(
  { policies }: ScenarioResult,
  policy: number,
  output: string,
): OutputStatistics | undefined {
  return columnsOf(policies[policy].outputs).find(([name]) => name === output)?.[1];
}

/** Along the swept param, if there is just one and it is a number. Otherwise in the order of the table. */
function alongScenarios({ result }: Study): {
  scenarios: (ScenarioResult & { x: number })[];
  axis: ChartAxis;
} {
  const scenarios = (result.scenarios ?? []).slice(0, MOST_DRAWN);
  const swept = scenarios.map(({ params }) => Object.entries(params));
  const isNumeric = swept.every(
    (entries) =>
      entries.length === 1 && entries[0][0] === swept[0][0][0] && typeof entries[0][1] === 'number',
  );
  const places = swept.map((entries, at) => (isNumeric ? (entries[0][1] as number) : at + 1));
  const sorted = places.toSorted((a, b) => a - b);
  const isEven = sorted.every(
    (place, at) => at < 2 || place - sorted[at - 1] >= 0.99 * (sorted[1] - sorted[0]),
  );
  const choose =
    isEven && places.length <= MOST_TICKS
      ? () => sorted
      : places.every(Number.isInteger)
        ? wholeTicks
        : undefined;
  return {
    scenarios: scenarios.map((scenario, at) => ({ ...scenario, x: places[at] })),
    axis: numberAxis(isNumeric ? shown(swept[0][0][0]) : 'scenario, numbered as in the table', PLAIN, {
      inset: 12,
      choose,
    }),
  };
}

/** Those that are best somewhere, the safest, the named, and then others. */
function notable({ result, rows }: Study, most: number): number[] {
  const winners = (result.scenarios ?? []).flatMap(({ best }) => best?.index ?? []);
  const named = rows.filter((policy) => result.policies[policy].name);
  const others = result.constraints && winners.length > 0 ? [] : rows;
  return [...new Set([...winners, ...[result.sweep?.safest ?? []].flat(), ...named, ...others])].slice(
    0,
    most,
  );
}

function drawnOf({ policies }: Study, drawn: readonly number[]): string {
  return drawn.length < policies.length
    ? `Drawn: ${drawn.length} of ${counted(policies.length, 'policy', 'policies')}.`
    : '';
}

/** A row for each policy that is named or is best somewhere, with how it stands in each scenario. */
export function winnersChart(document: Document, study: Study): Element | undefined {
  if (!study.result.sweep) return undefined;
  const { scenarios, axis } = alongScenarios(study);
  const winners = new Set(scenarios.map(({ best }) => best?.index));
  const policies = notable(study, MOST_WINNERS).filter(
    (policy) =>
      winners.has(policy) || policy === study.result.sweep?.safest || study.result.policies[policy].name,
  );
  const cells = policies.flatMap((policy, row) =>
    scenarios.map(({ x, best, choice, comparison, policies: own }) => {
      const isOpen = (choice ?? comparison)?.contenders.includes(policy) ?? true;
      const standing =
        policy === best?.index
          ? 'best'
          : own[policy].feasibility === 'infeasible'
            ? 'infeasible'
            : isOpen
              ? 'open'
              : 'beaten';
      return { x, row, standing };
    }),
  );
  const chart = rowChart(document, policies.map(study.label), axis, (y) => {
    const marked = (standing: string, style: object): Markish =>
      dot(
        cells.filter((cell) => cell.standing === standing),
        { x: 'x', y: ({ row }) => y(row), ...style },
      );
    return [
      marked('beaten', { fill: 'grey', r: 2 }),
      marked('infeasible', CROSS),
      marked('open', RING),
      marked('best', STAR),
    ];
  });
  const keys = Object.entries({
    best: '★\u00a0best estimate',
    open: '○\u00a0may be the best',
    beaten: '•\u00a0ruled out',
    infeasible: '×\u00a0infeasible',
  })
    .filter(([standing]) => cells.some((cell) => cell.standing === standing))
    .map(([, key]) => key);
  return figure(
    document,
    [chart],
    `The best policy in each scenario: ${keys.join(', ')}. ${drawnOf(study, policies)}`.trim(),
  );
}

/** One output across the scenarios, with a line for each notable policy and any bound on it. */
export function scenarioChart(document: Document, study: Study, output: string): Element | undefined {
  const { label, result, words } = study;
  const { scenarios, axis } = alongScenarios(study);
  const policies = notable(study, STROKES.length);
  const lines = policies.map((policy) =>
    scenarios
      .flatMap((scenario) =>
        intervalOf(cellIn(scenario, policy, output)).map((interval) => ({
          ...interval,
          x: scenario.x,
          isBest: result.sweep !== undefined && scenario.best?.index === policy,
        })),
      )
      .sort((a, b) => a.x - b.x),
  );
  const isFlat = lines.every((points) =>
    points.every(({ low, high }) => low === points[0].mean && high === low),
  );
  if (lines.flat().length === 0 || (isFlat && result.sweep)) return undefined;
  const bounds = (result.constraints ?? []).filter((constraint) => constraint.output === output);
  const chart = draw(document, {
    x: { ...axis, grid: false },
    y: numberAxis(meanTitle(words, output), words.notation(output)),
    marks: [
      ruleY(bounds, { y: 'bound', strokeWidth: 1.5 }),
      ...lines.flatMap((points, at) => [
        ruleX(points, { x: 'x', y1: 'low', y2: 'high', stroke: STROKES[at].stroke }),
        lineY(points, { x: 'x', y: 'mean', ...STROKES[at] }),
      ]),
      dot(
        lines.flat().filter(({ isBest }) => isBest),
        { x: 'x', y: 'mean', ...STAR, r: 4 },
      ),
    ],
  });
  const caption = sentences(
    `${capitalised(shown(words.meanOf(output)))} in each scenario, with ${percent(result.experiment.confidence)} intervals.`,
    result.sweep && '★\u00a0the best estimate.',
    bounds.length > 0 && `The black line: ${shown(words.rules(bounds))}.`,
    drawnOf(study, policies),
  );
  return figure(
    document,
    study.policies.length > 1 ? [chart, strokeKey(document, policies.map(label))] : [chart],
    caption,
  );
}
