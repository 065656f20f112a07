import { studentBound, wilson } from '../intervals.ts';
import { type Bounded, NO_INTERVAL, type Replications, type Statistic } from './statistic.ts';

/** The probability of a value strictly above the threshold. */
export interface Exceedance extends Bounded {
  readonly threshold: number;
  readonly probability: number;
}

/** How often one threshold is exceeded, in all and within groups of replications. */
export interface ExceedanceState {
  hits: number;
  /** Hits in the unfinished group. */
  open: number;
  /** Of the whole groups' numbers of hits, by Welford's recurrence. */
  mean: number;
  squares: number;
}

function emptyExceedance(): ExceedanceState {
  return { hits: 0, open: 0, mean: 0, squares: 0 };
}

/** Adds values that follow `done` replications. */
function addToExceedance(
  state: ExceedanceState,
  values: Float64Array,
  { threshold, groupSize, done }: { threshold: number; groupSize: number; done: number },
): void {
  let { hits, open, mean, squares } = state;
  let groups = Math.floor(done / groupSize);
  let missing = groupSize - (done % groupSize);
  for (const value of values) {
    const hit = Number(value > threshold);
    hits += hit;
    if (groupSize === 1) continue;
    open += hit;
    if (--missing > 0) continue;
    const gap = open - mean;
    mean += gap / ++groups;
    squares += gap * (open - mean);
    open = 0;
    missing = groupSize;
  }
  Object.assign(state, { hits, open, mean, squares });
}

/** These formulas are frozen. */
function exceedance(
  { hits, squares }: ExceedanceState,
  threshold: number,
  setting: Replications,
): Exceedance {
  const { count, confidence, groupSize } = setting;
  const probability = hits / count;
  if (groupSize === 1) return { threshold, probability, ...wilson(confidence, count)(hits) };
  // Groups that all agree say nothing of how far off they may be.
  if (squares === 0) return { threshold, probability, ...NO_INTERVAL };
  const groups = Math.floor(count / groupSize);
  const error = Math.sqrt(squares / (groups - 1) / groups) / groupSize;
  const reach = studentBound((1 - confidence) / 2, groups - 1) * error;
  return {
    threshold,
    probability,
    low: Math.max(0, probability - reach),
    high: Math.min(1, probability + reach),
  };
}

export const exceedances: Statistic<
  { readonly exceed?: readonly number[] },
  ExceedanceState[],
  { readonly exceedance?: readonly Exceedance[] }
> = {
  isAsked: ({ exceed }) => exceed !== undefined,
  size: ({ exceed = [] }) => ({ kept: 0, reported: 5 * exceed.length }),
  empty: ({ exceed = [] }) => exceed.map(emptyExceedance),
  add(states, values, { exceed = [] }, { count, groupSize }) {
    for (const [at, threshold] of exceed.entries())
      addToExceedance(states[at], values, { threshold, groupSize, done: count });
  },
  report: (states, { exceed = [] }, replications) => ({
    exceedance: exceed.map((threshold, at) => exceedance(states[at], threshold, replications)),
  }),
  figures: ({ exceedance: chances = [] }) =>
    chances.map((one) => ({
      ...one,
      value: one.probability,
      isChance: true,
      heading: `exceed ${one.threshold}`,
      label: `P(above ${one.threshold})`,
    })),
  doubt(states, { exceed = [] }, replications, output) {
    const at = findAgreeing(states, replications);
    return at < 0 ? undefined : `whether ${output} exceeds ${exceed[at]}`;
  },
};

/** With groups, the interval of a probability rests on how their counts of hits differ. Gives the first that hardly do, or −1. */
export function findAgreeing(states: readonly ExceedanceState[], { count, groupSize }: Replications): number {
  const groups = Math.floor(count / groupSize);
  if (groupSize === 1 || groups < 2) return -1;
  return states.findIndex(({ squares }) => squares > 0 && squares < Math.min(10, groups / 5));
}
