import { dot, lineY, type Markish, ruleX, ruleY, text } from '@observablehq/plot';
import { capitalised } from '@samedice/base';
import { type Constraint, type Feasibility, shortlist, type Wording } from '@samedice/sim';
import type { Study } from '../study.ts';
import { meanTitle, percent, sentences, shown } from '../words.ts';
import { numberAxis } from './axes.ts';
import { BLUE, CROSS, draw, figure, type Interval, intervalOf, RING, STAR, STROKES } from './figure.ts';

const MOST_POINTS = 400;
const MOST_WITH_INTERVALS = 60;
const MOST_CHARTS = 4;
const MOST_NAMED = 8;
const LONGEST_CALLOUT = 22;

export interface TradePoint {
  readonly label: string;
  readonly x: Interval;
  readonly y: Interval;
  readonly feasibility: Feasibility;
  readonly isStarred: boolean;
}

/** One output against another, with a point for each policy, and the constraints on either drawn as lines. */
export function scatter(
  document: Document,
  words: Wording,
  [across, up]: readonly [string, string],
  points: readonly TradePoint[],
  constraints: readonly Constraint[],
  key: string,
): Element | undefined {
  if (points.length === 0) return undefined;
  const boundsOn = (name: string): Constraint[] => constraints.filter(({ output }) => output === name);
  const place = { x: ({ x }: TradePoint) => x.mean, y: ({ y }: TradePoint) => y.mean };
  const that = (verdict: Feasibility): TradePoint[] =>
    points.filter(({ feasibility }) => feasibility === verdict);
  const starred = points.filter(({ isStarred }) => isStarred).sort((a, b) => a.x.mean - b.x.mean);
  const near = points.slice(0, MOST_WITH_INTERVALS);
  const [xs, ys] = [
    [...points.map(place.x), ...boundsOn(across).map(({ bound }) => bound)],
    points.map(place.y),
  ];
  const [left, wide, high] = [
    Math.min(...xs),
    Math.max(...xs) - Math.min(...xs),
    Math.max(...ys) - Math.min(...ys),
  ];
  const crowds = (one: TradePoint, other: TradePoint): boolean =>
    Math.abs(one.x.mean - other.x.mean) <= wide / 2 && Math.abs(one.y.mean - other.y.mean) <= high / 12;
  const named = (points.length <= MOST_NAMED ? points : starred.length === 1 ? starred : [])
    .filter(({ label }) => label.length <= LONGEST_CALLOUT)
    .filter((point, at, all) => !all.slice(0, at).some((earlier) => crowds(point, earlier)));
  const callouts = (textAnchor: 'start' | 'end'): Markish =>
    text(
      named.filter(({ x }) => x.mean <= left + wide / 2 === (textAnchor === 'start')),
      {
        ...{ ...place, text: 'label', dy: -15, textAnchor },
        ...{ fill: 'currentColor', stroke: 'white', strokeWidth: 4 },
      },
    );
  const chart = draw(document, {
    height: 300,
    x: numberAxis(meanTitle(words, across), words.notation(across), { inset: 10, grid: false }),
    y: numberAxis(meanTitle(words, up), words.notation(up), { inset: 14, insetTop: 24 }),
    marks: [
      ruleX(boundsOn(across), { x: 'bound', ...STROKES[1] }),
      ruleY(boundsOn(up), { y: 'bound', ...STROKES[1] }),
      ruleY(near, { y: place.y, x1: ({ x }) => x.low, x2: ({ x }) => x.high, strokeOpacity: 0.35 }),
      ruleX(near, { x: place.x, y1: ({ y }) => y.low, y2: ({ y }) => y.high, strokeOpacity: 0.35 }),
      lineY(starred, { ...place, stroke: BLUE }),
      dot(that('infeasible'), { ...place, title: 'label', ...CROSS }),
      dot(that('undecided'), { ...place, title: 'label', ...RING }),
      dot(that('feasible'), { ...place, title: 'label', fill: BLUE, r: 3 }),
      dot(starred, { ...place, title: 'label', ...STAR, r: starred.length > 1 ? 4 : 6 }),
      callouts('start'),
      callouts('end'),
    ],
  });
  const lines = [across, up].flatMap(boundsOn);
  const caption = sentences(
    `${capitalised(shown(words.inSentence(up)))} against ${shown(words.inSentence(across))}.`,
    lines.length > 0 && `Dashed: ${shown(words.rules(lines))}.`,
    constraints.length > 0 && '●\u00a0feasible, ○\u00a0undecided, ×\u00a0infeasible.',
    key,
  );
  return figure(document, [chart], caption);
}

/** The two objectives against each other, or else the lead output against each that is bounded. */
export function tradeOffCharts(document: Document, study: Study): (Element | undefined)[] {
  const { result, lead, leader } = study;
  const { frontier, constraints = [] } = result;
  const others = new Set(
    [...(frontier?.objectives.slice(1) ?? []), ...constraints].map(({ output }) => output),
  );
  const policies = (shortlist(result) ?? []).slice(0, MOST_POINTS);
  const key = sentences(
    frontier
      ? '★\u00a0beaten by no other on both.'
      : leader !== undefined && '★\u00a0the best feasible estimate.',
    `Grey lines are ${percent(result.experiment.confidence)} intervals.`,
    study.policies.length > MOST_POINTS && `The ${MOST_POINTS} policies nearest to the answer are drawn.`,
  );
  return study.outputs
    .flatMap(({ columns }) => columns)
    .filter((column) => others.has(column.name) && column !== lead)
    .slice(0, MOST_CHARTS)
    .map((across) => {
      const points = policies.flatMap((policy): TradePoint[] => {
        const [[x], [y]] = [across, lead].map((column) => intervalOf(column.cell(policy)));
        const { feasibility = 'feasible' } = result.policies[policy];
        const isStarred = frontier ? frontier.policies.includes(policy) : policy === leader;
        return x && y ? [{ label: study.label(policy), x, y, feasibility, isStarred }] : [];
      });
      return scatter(document, study.words, [across.name, lead.name], points, constraints, key);
    });
}
