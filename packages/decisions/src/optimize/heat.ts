import type { Estimates } from '@samedice/sim';
import { coarser, contributions } from '@samedice/stats';
import { requireObjective } from '../objective.ts';
import type { Candidate } from './search-space.ts';

/** Policies to run on common random numbers. `done` counts replications from the experiment's first. */
export interface Heat {
  readonly candidates: readonly Candidate[];
  readonly done: number;
  readonly replications: number;
  /** It estimates the winner, and is the last. */
  readonly isFinal: boolean;
}

/** An estimate of which less is better: the objective, or a constraint's excess over its bound. */
export interface Figure {
  /** Infinite if it is undefined. */
  readonly value: number;
  readonly error: number;
  /** What each of a few parts of the replications adds to its error, from which that of any contrast follows. */
  readonly folds: readonly number[];
}

/** Indexed [candidate][the objective, and then each constraint]. */
export type Findings = readonly (readonly Figure[])[];

/** Asks for one heat after another, and is told what each one found. */
export type Searching<Found> = Generator<Heat, Found, Findings>;

const FOLDS = 8;

export function findingsOf(estimates: Estimates): Findings {
  const { plan } = estimates.estimation;
  const { column: lead, sign: better } = requireObjective(plan);
  const judged = [{ column: lead, sign: -better, bound: 0 }, ...plan.goals.constraints];
  return plan.policies.map((_, policy) =>
    judged.map(({ column, sign, bound }) => {
      const { mean, error } = estimates.measured('value', policy, column);
      const series = estimates.series(policy, column);
      const parts = series ? contributions(coarser(series, plan.options.groupSize)) : [];
      const folds = Array<number>(Math.min(FOLDS, parts.length)).fill(0);
      for (let at = 0; at < parts.length; at++) folds[at % FOLDS] += sign * parts[at] || 0;
      return { value: Number.isNaN(mean) ? Infinity : sign * (mean - bound), error: error || 0, folds };
    }),
  );
}

/** A weighted sum of figures from the same replications. */
export function combine(terms: readonly (readonly [weight: number, figure: Figure])[]): Figure {
  const used = terms.filter(([weight]) => weight !== 0);
  const count = Math.max(0, ...used.map(([, { folds }]) => folds.length));
  const folds = Array.from({ length: count }, (_, at) =>
    used.reduce((sum, [weight, figure]) => sum + weight * (figure.folds[at] ?? 0), 0),
  );
  const squares = folds.reduce((sum, fold) => sum + fold * fold, 0);
  return {
    value: used.reduce((sum, [weight, { value }]) => sum + weight * value, 0),
    error: count > 1 ? Math.sqrt((squares * count) / (count - 1)) : 0,
    folds,
  };
}

/** Sets heats on successive replications. Allowances count groups of replications, over all policies. */
export class Track {
  readonly #groupSize: number;
  #next: number;

  constructor(groupSize: number, next: number) {
    this.#groupSize = groupSize;
    this.#next = next;
  }

  /** Runs each candidate for so many groups. */
  *run(candidates: readonly Candidate[], groups: number): Searching<Findings> {
    const replications = groups * this.#groupSize;
    const findings = yield { candidates, done: this.#next, replications, isFinal: false };
    this.#next += replications;
    return findings;
  }
}

export function distinct(candidates: readonly (Candidate | undefined)[]): Candidate[] {
  return [
    ...new Map(candidates.flatMap((candidate) => (candidate ? [[candidate.key, candidate]] : []))).values(),
  ];
}

/** How far some excesses lie above 0, each as a share of its `scale`. */
export function breachOf(excesses: readonly number[], scales: readonly number[]): number {
  return excesses.reduce((sum, excess, at) => sum + Math.max(0, excess) / scales[at], 0);
}

/** Orders two numbers, of which both may be infinite. */
export function ascending(one: number, other: number): number {
  return one < other ? -1 : Number(one > other);
}
