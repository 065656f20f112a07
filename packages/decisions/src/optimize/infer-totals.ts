// A rule of the schema, such as a + b + c = 10, can only be asked whether it holds. These trials recognise one that is a total.

import { haltonPoint } from '@samedice/rng';
import { tidy } from '../numeric-fields.ts';
import type { SearchSpace } from './search-space.ts';
import { onAxis, type Total } from './totals.ts';

const TRIALS = 64;
/** Whole numbers that are tried as the total, where no allowed policy is known. */
const MOST_GUESSES = 1000;
/** A real field is moved by this share of its range, which is more than a rule's allowance for rounding. */
const NUDGE = 0.03;

function anyAllowed(
  space: SearchSpace,
  points: readonly (readonly number[])[],
): readonly number[] | undefined {
  const { axes } = space;
  const tried = [...space.starts, ...points]
    .map((point) => space.valuesAt(point))
    .find((values) => space.allows(values));
  if (tried) return tried;
  const lists = new Set(axes.map(({ field }) => field.replace(/[[.].*/, '')));
  const groups = [
    [...axes.keys()],
    ...[...lists].map((list) =>
      [...axes.keys()].filter((at) => axes[at].field.replace(/[[.].*/, '') === list),
    ),
  ];
  for (const members of groups.filter(({ length }) => length > 1)) {
    const [least, most] = (['low', 'high'] as const).map((end) =>
      members.reduce((sum, at) => sum + axes[at][end], 0),
    );
    for (let sum = Math.ceil(least); sum <= Math.min(most, least + MOST_GUESSES); sum++) {
      const values = space.valuesAt(
        axes.map(() => 0.5),
        [{ members, sum }],
      );
      if (space.allows(values)) return values;
    }
  }
  return undefined;
}

/** Groups of fields that cannot move alone, but can in exchange for each other. */
function exchanging(space: SearchSpace, values: readonly number[]): number[][] {
  const { axes } = space;
  const nudgeOf = (at: number): number =>
    axes[at].isReal ? NUDGE * (axes[at].high - axes[at].low) : axes[at].step;
  function allowsMove(one: number, by: number, other?: number): boolean {
    const moved = values.with(one, onAxis(axes[one], values[one] + by));
    if (other !== undefined) moved[other] = tidy(values[other] - (moved[one] - values[one]));
    return moved[one] !== values[one] && space.allows(moved);
  }
  const groups: number[][] = [];
  for (const one of axes.keys()) {
    if ([1, -1].some((sign) => allowsMove(one, sign * nudgeOf(one)))) continue;
    groups.push([one]);
  }
  for (let at = 0; at < groups.length; at++) {
    const trades = (one: number): boolean =>
      groups[at].some((other) =>
        [1, -1].some((sign) => allowsMove(one, sign * Math.max(nudgeOf(one), nudgeOf(other)), other)),
      );
    for (let next = at + 1; next < groups.length; next++) {
      if (!trades(groups[next][0])) continue;
      groups[at].push(...groups.splice(next, 1)[0]);
      next = at;
    }
  }
  return groups.filter(({ length }) => length > 1).map((members) => members.sort((a, b) => a - b));
}

/** The totals that the schema seems to demand, if keeping them makes it allow most of the policies that it otherwise refuses. */
export function inferTotals(space: SearchSpace): Total[] {
  if (space.axes.length < 2) return [];
  const points = Array.from({ length: TRIALS }, (_, at) =>
    Array.from(haltonPoint(997 * (at + 1), space.axes.length)),
  );
  const allowedWith = (totals: readonly Total[]): number[][] =>
    points.map((point) => space.valuesAt(point, totals)).filter((values) => space.allows(values));
  const free = allowedWith([]);
  const known = free.length < TRIALS / 2 ? anyAllowed(space, points) : undefined;
  if (!known) return [];
  const sumOf = (members: readonly number[], values: readonly number[]): number =>
    tidy(members.reduce((sum, at) => sum + values[at], 0));
  const totals = exchanging(space, known).map((members) => ({ members, sum: sumOf(members, known) }));
  const isKept = (values: readonly number[]): boolean =>
    totals.every(({ members, sum }) => Math.abs(sumOf(members, values) - sum) <= 0.01 * Math.abs(sum));
  return totals.length > 0 && free.every(isKept) && allowedWith(totals).length > free.length + TRIALS / 4
    ? totals
    : [];
}
