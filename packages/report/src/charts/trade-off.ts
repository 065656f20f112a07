import { dot, lineY, ruleX, ruleY } from '@observablehq/plot';
import { type Constraint, shortlist } from '@samedice/sim';
import type { Column, Study } from '../study.ts';
import { percent, shown } from '../words.ts';
import { valueScale } from './curves.ts';
import { BLUE, draw, figure, intervalOf, STROKES, TICKS, VERMILION } from './figure.ts';

const MOST_POINTS = 400;
const MOST_WITH_INTERVALS = 60;
const MOST_CHARTS = 4;

/** One output against another, with a point for each policy, and the constraints on the first drawn as lines. */
function scatter(document: Document, study: Study, across: Column, up: Column): Element | undefined {
  const { result, leader } = study;
  const { frontier, constraints = [] } = result;
  const points = (shortlist(result) ?? []).slice(0, MOST_POINTS).flatMap((policy) => {
    const [[x], [y]] = [across, up].map((column) => intervalOf(column.cell(policy)));
    const { feasibility = 'feasible' } = result.policies[policy];
    return x && y
      ? { policy, feasibility, x: x.mean, x1: x.low, x2: x.high, y: y.mean, y1: y.low, y2: y.high }
      : [];
  });
  if (points.length === 0) return undefined;
  const boundsOn = ({ name }: Column): Constraint[] => constraints.filter(({ output }) => output === name);
  const unbeaten = points
    .filter(({ policy }) => frontier?.policies.includes(policy))
    .sort((a, b) => a.x - b.x);
  const place = { x: 'x', y: 'y', title: ({ policy }: { policy: number }) => study.label(policy) };
  const that = (verdict: string): typeof points =>
    points.filter(({ feasibility }) => feasibility === verdict);
  const withIntervals = points.slice(0, MOST_WITH_INTERVALS);
  const chart = draw(document, {
    height: 300,
    x: { ...TICKS, inset: 10, label: shown(across.name, 30) },
    y: { ...valueScale(shown(up.name, 30)), inset: 10 },
    marks: [
      ruleX(boundsOn(across), { x: 'bound', ...STROKES[1] }),
      ruleY(boundsOn(up), { y: 'bound', ...STROKES[1] }),
      ruleY(withIntervals, { y: 'y', x1: 'x1', x2: 'x2', strokeOpacity: 0.35 }),
      ruleX(withIntervals, { x: 'x', y1: 'y1', y2: 'y2', strokeOpacity: 0.35 }),
      lineY(unbeaten, { x: 'x', y: 'y', stroke: BLUE }),
      dot(that('infeasible'), { ...place, symbol: 'times', stroke: 'grey', r: 3 }),
      dot(that('undecided'), { ...place, fill: 'white', stroke: 'black', r: 3 }),
      dot(that('feasible'), { ...place, fill: BLUE, r: 3 }),
      dot(frontier ? unbeaten : points.filter(({ policy }) => policy === leader), {
        ...place,
        symbol: 'star',
        fill: VERMILION,
        r: frontier ? 4 : 6,
      }),
    ],
  });
  const lines = [across, up].flatMap(boundsOn).map(({ text }) => shown(text));
  const caption = [
    `${shown(up.name)} against ${shown(across.name)}, with ${percent(result.experiment.confidence)} intervals.`,
    lines.length > 0 && `Dashed: ${lines.join(' and ')}.`,
    constraints.length > 0 && '●\u00a0feasible, ○\u00a0undecided, ×\u00a0infeasible.',
    frontier
      ? '★\u00a0beaten by no other on both.'
      : leader !== undefined && '★\u00a0the best feasible estimate.',
    study.policies.length > MOST_POINTS && `The ${MOST_POINTS} policies nearest to the answer are drawn.`,
  ];
  return figure(document, [chart], caption.filter(Boolean).join(' '));
}

/** The two objectives against each other, or else the lead output against each that is bounded. */
export function tradeOffCharts(document: Document, study: Study): (Element | undefined)[] {
  const { frontier, constraints = [] } = study.result;
  const named = (output: string): Column[] =>
    study.outputs.flatMap(({ columns }) => columns).filter(({ name }) => name === output);
  const others = new Set(
    [...(frontier?.objectives.slice(1) ?? []), ...constraints].map(({ output }) => output),
  );
  return [...others]
    .flatMap(named)
    .filter((column) => column !== study.lead)
    .slice(0, MOST_CHARTS)
    .map((across) => scatter(document, study, across, study.lead));
}
