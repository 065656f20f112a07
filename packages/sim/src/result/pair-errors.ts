import { errorOfDifference, pairAt } from '@samedice/stats';
import type { Entrant } from './entrants.ts';
import type { Estimates } from './estimates.ts';
import type { Examination } from './examination.ts';
import type { Comparison } from './result.ts';

/** Each policy meets at least so many leaders one by one, which keeps the cost linear. */
export const LEADERS = 32;
/** Blocks that may be read to meet more of them. */
const EFFORT = 2 ** 25;
/** However few the blocks, meeting a leader costs about as much as reading so many. */
const LEAST_COST = 512;
/** A block of a measure costs so many of an output. */
const MEASURE_COST = 8;

/** A way to find the standard error of the difference between two policies. */
export interface PairErrors {
  readonly method: Comparison['method'];
  /** How many leaders each policy meets. */
  readonly met: number;
  /** The most degrees of freedom that the errors have. */
  readonly freedom: number;
  /** The error, or a bound on it. For an index of −1 it is a bound that grows with the entrants' errors. */
  between(one: Entrant, other: Entrant): number;
}

/** The triangle inequality, by way of the baseline or of a constant. */
function triangle(one: Entrant, other: Entrant): number {
  return Math.min(one.fromBaseline + other.fromBaseline, one.own + other.own);
}

function bounded({ estimation }: Estimates): PairErrors {
  const independent = (one: Entrant, other: Entrant): number =>
    Math.sqrt(one.own * one.own + other.own * other.own);
  const between = estimation.plan.options.sampling === 'independent' ? independent : triangle;
  return { method: 'bounds', met: LEADERS, freedom: Number.POSITIVE_INFINITY, between };
}

/** By batch means, which count every replication, at a cost that does not grow with their number. */
function fromBlocks(examination: Examination, column: number): PairErrors | undefined {
  const { plan } = examination.estimates.estimation;
  const parts = plan.policies.flatMap((_, policy) => {
    const found = examination.contributions(policy, column);
    return found ? [found] : [];
  });
  if (parts.length === 0) return undefined;
  const blockCount = parts[0].length;
  const measured = new Map<number, number>();
  return {
    method: 'pairs',
    met: Math.max(LEADERS, Math.floor(EFFORT / (plan.policyCount * Math.max(blockCount, LEAST_COST)))),
    // Differences from the baseline have the errors of the whole run.
    freedom: plan.policyCount > 2 ? blockCount - 1 : Number.POSITIVE_INFINITY,
    between(one: Entrant, other: Entrant): number {
      if (one.index < 0 || other.index < 0) return triangle(one, other);
      if (one.index === 0 || other.index === 0) return one.fromBaseline + other.fromBaseline;
      const pair = pairAt(one.index, other.index);
      if (!measured.has(pair)) measured.set(pair, errorOfDifference(parts[one.index], parts[other.index]));
      return Math.min(measured.get(pair) as number, triangle(one, other));
    },
  };
}

/** From the linear forms of a measure. */
function ofMeasure(estimates: Estimates, column: number): PairErrors {
  const { policyCount } = estimates.estimation.plan;
  const cost = Math.max(estimates.series(0, column)?.means.length ?? 0, LEAST_COST) * MEASURE_COST;
  return {
    method: 'pairs',
    met: Math.max(LEADERS, Math.floor(EFFORT / (policyCount * cost))),
    freedom: Number.POSITIVE_INFINITY,
    between: (one, other) =>
      one.index < 0 || other.index < 0
        ? triangle(one, other)
        : Math.min(estimates.ofMeasure(column, one.index, other.index).error, triangle(one, other)),
  };
}

/** The sharpest that cost little. Without blocks, or with controls, there are only the bounds. */
export function usualPairErrors(estimates: Estimates, column: number, examination?: Examination): PairErrors {
  if (estimates.measureAt(column)) return ofMeasure(estimates, column);
  return (
    (examination && !estimates.isControlled(column) && fromBlocks(examination, column)) || bounded(estimates)
  );
}

/** The errors that the experiment asks for. */
export function pairErrors(estimates: Estimates, column: number, examination?: Examination): PairErrors {
  const { plan } = estimates.estimation;
  const { moments } = estimates.state;
  if (plan.options.compareBy === 'pairs' && moments) {
    const { pairs, groups } = moments;
    return {
      method: 'pairs',
      met: plan.policyCount,
      freedom: Number.POSITIVE_INFINITY,
      between: (one, other) => Math.sqrt(pairs[pairAt(one.index, other.index)] / (groups - 1) / groups),
    };
  }
  return plan.options.compareBy === 'auto'
    ? usualPairErrors(estimates, column, examination)
    : bounded(estimates);
}
