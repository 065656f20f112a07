// What a run keeps for the probabilities, quantiles and CVaR that its goals name. A ratio needs only the blocks.

import { addHits, addToTail, emptyHits, emptyTail, type Hits, type Tail, tailSize } from '@samedice/stats';
import { holds, type Measure } from '../goals/measure.ts';

/** Null for a ratio. */
export type MeasureState = Hits | Tail | null;

/** The first values of a tail measure that are kept: over all policies, and the least and most for each. */
const KEPT = { all: 2 ** 22, least: 2 ** 12, most: 2 ** 17 };

const isTail = ({ kind }: Measure): boolean => kind === 'quantile' || kind === 'cvar';

export function needsValues(measures: readonly Measure[]): boolean {
  return measures.some(({ kind }) => kind !== 'ratio');
}

/** It does not depend on the length of the run, which a checkpoint may extend. */
export function keptOfTails(measures: readonly Measure[], policyCount: number): number {
  const share = Math.floor(KEPT.all / (policyCount * Math.max(1, measures.filter(isTail).length)));
  return Math.min(KEPT.most, Math.max(KEPT.least, 2 ** (31 - Math.clz32(share))));
}

/** The most numbers that one policy's states hold after `count` replications. */
export function sizeOfMeasures(measures: readonly Measure[], kept: number, count: number): number {
  const sizeOf = (measure: Measure): number =>
    isTail(measure) ? tailSize(kept, count) : measure.kind === 'chance' ? emptyHits().counts.length : 0;
  return measures.reduce((sum, measure) => sum + sizeOf(measure), 0);
}

export function emptyMeasure(measure: Measure, kept: number): MeasureState {
  if (measure.kind === 'ratio') return null;
  return measure.kind === 'chance' ? emptyHits() : emptyTail(kept);
}

/** `valuesOf` gives a column's values, which follow `done` replications. */
export function addToMeasure(
  state: MeasureState,
  measure: Measure,
  valuesOf: (column: number) => Float64Array,
  done: number,
): void {
  if (measure.kind === 'ratio') return;
  const values = valuesOf(measure.column);
  if (measure.kind !== 'chance') addToTail(state as Tail, values, done);
  else addHits(state as Hits, values, done, (value) => holds(value, measure.comparator, measure.threshold));
}
