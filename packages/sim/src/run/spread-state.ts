// The spread of outcomes that a run keeps unasked, so that a report can draw a series as a fan. Its memory and its time
// are both bounded: it follows only so many cells, and only for so many replications.

import { addToRankCounts, RANK_COUNTS_LENGTH } from '@samedice/stats/risk';
import type { ExperimentPlan } from '../plan/create-plan.ts';

/** Policies × columns, over all scenarios: 24 MiB. */
const MOST_CELLS = 4096;
/** Values, of all outputs, that must come from the back end for it. */
const MOST_VALUES = 2 ** 24;
const LEAST_REPLICATIONS = 1000;
/** Of one array. A longer one is thinned, down to the second figure if policies are many. */
const MOST_ELEMENTS = 200;
const LEAST_ELEMENTS = 8;

export interface SpreadShape {
  /** The first so many are followed. */
  readonly policyCount: number;
  readonly columns: readonly number[];
  readonly replications: number;
}

/** At most `most` of the items, evenly spaced but for the last, with both ends. */
export function evenlyAmong<Item>(items: readonly Item[], most: number): Item[] {
  const step = Math.max(1, Math.ceil((items.length - 1) / (most - 1)));
  return items.filter((_, at) => at % step === 0 || at === items.length - 1);
}

/** Of one scenario. `drawn` are the columns that have histograms. Undefined if there is nothing to follow. */
export function planSpread(plan: ExperimentPlan, drawn: readonly number[]): SpreadShape | undefined {
  const { options, outputs, policyCount, columnCount, scenarios } = plan;
  const { spread = 'series' } = options;
  // The page of a sweep draws none.
  if (spread === 'none' || (spread === 'series' && scenarios)) return undefined;
  const withHistogram = new Set(drawn);
  function columnsWith(most: number): number[] {
    let next = 0;
    return outputs.flatMap(({ length, isYesNo }) => {
      const first = next;
      next += length ?? 1;
      if (isYesNo) return [];
      if (length === undefined) return spread === 'all' || withHistogram.has(first) ? first : [];
      return evenlyAmong(
        Array.from({ length }, (_, at) => first + at),
        most,
      );
    });
  }
  const copies = scenarios?.length ?? 1;
  const room = Math.floor(MOST_CELLS / copies);
  let most = MOST_ELEMENTS;
  while (most > LEAST_ELEMENTS && columnsWith(most).length * policyCount > room)
    most = Math.floor(0.8 * most);
  const columns = columnsWith(most).slice(0, room);
  if (columns.length === 0) return undefined;
  const affordable = Number((MOST_VALUES / (copies * policyCount * columnCount)).toPrecision(2));
  return {
    policyCount: Math.min(policyCount, Math.floor(room / columns.length)),
    columns,
    replications: Math.max(LEAST_REPLICATIONS, Math.round(affordable)),
  };
}

/** Indexed [policy][position in `columns`]. */
export function emptySpread({ policyCount, columns }: SpreadShape): Float64Array {
  return new Float64Array(policyCount * columns.length * RANK_COUNTS_LENGTH);
}

export function spreadCell(
  state: Float64Array,
  { columns }: SpreadShape,
  policy: number,
  at: number,
): Float64Array {
  const start = (policy * columns.length + at) * RANK_COUNTS_LENGTH;
  return state.subarray(start, start + RANK_COUNTS_LENGTH);
}

export function addToSpread(
  state: Float64Array,
  shape: SpreadShape,
  valuesOf: (policy: number, column: number) => Float64Array,
  before: number,
): void {
  const wanted = shape.replications - before;
  for (let policy = 0; wanted > 0 && policy < shape.policyCount; policy++) {
    for (const [at, column] of shape.columns.entries())
      addToRankCounts(
        spreadCell(state, shape, policy, at),
        valuesOf(policy, column).subarray(0, wanted),
        before,
      );
  }
}
