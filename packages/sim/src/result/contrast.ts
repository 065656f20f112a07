import { studentBound } from '@samedice/stats';
import { allowance } from '@samedice/stats/doubts';
import type { Objective } from '../goals/goals.ts';
import type { PairDoubt } from './comparison.ts';
import { type Entrant, entrants, meansAreTooCoarse } from './entrants.ts';
import type { Estimates } from './estimates.ts';
import type { Examination } from './examination.ts';
import { type PairErrors, usualPairErrors } from './pair-errors.ts';
import type { Estimate } from './result.ts';

/** Compares any two policies in one objective. */
export class Contrast {
  readonly objective: Objective;
  /** The first of each kind that widened a margin, between policies of which neither is the baseline. */
  readonly doubts: Map<string, PairDoubt> = new Map();
  readonly #estimates: Estimates;
  readonly #examination?: Examination;
  readonly #column: number;
  readonly #sign: number;
  readonly #field: readonly Entrant[];
  readonly #errors: PairErrors;
  readonly #freedom: number;
  readonly #bound: number;
  /** It has not varied under any policy, and is taken to be set by the policy, as wages are. A warning says so. */
  readonly #isFixed: boolean;

  /** `tail` is the chance that any one lead is overstated. */
  constructor(estimates: Estimates, objective: Objective, tail: number, examination?: Examination) {
    const column = estimates.estimation.columnNames.indexOf(objective.output);
    this.objective = objective;
    this.#estimates = estimates;
    this.#examination = examination;
    this.#column = column;
    this.#sign = objective.direction === 'maximize' ? 1 : -1;
    this.#field = entrants(estimates, column, this.#sign, meansAreTooCoarse(estimates, column));
    this.#errors = usualPairErrors(estimates, column, examination);
    this.#freedom = this.#field.reduce(
      (least, { freedom }) => (freedom > 0 ? Math.min(least, freedom) : least),
      this.#errors.freedom,
    );
    this.#bound = studentBound(tail, Math.min(this.#freedom, estimates.state.count - 1));
    this.#isFixed = this.#field.every(({ index }) => {
      const { min, max } = estimates.extremes(index, column);
      return min === max && estimates.state.count > 1;
    });
  }

  /** Higher is better. An estimate that is undefined is the worst. */
  score(policy: number): number {
    const { score } = this.#field[policy];
    return Number.isNaN(score) ? -Infinity : score;
  }

  /** The best first. */
  ranked(policies: readonly number[]): number[] {
    return policies.toSorted((a, b) => this.score(b) - this.score(a) || a - b);
  }

  /** The least by which `one` is truly better than `other`. It is NaN or negative if nothing shows that it is. */
  leastLead(one: number, other: number): number {
    const gap = this.#field[one].score - this.#field[other].score;
    if (this.#isFixed) return gap;
    const margin = this.#bound * this.#errors.between(this.#field[one], this.#field[other]);
    if (!(gap >= margin)) return gap - margin;
    const doubt = this.#examination?.doubtBetween(one, other, this.#column);
    const factor = allowance(doubt, -this.#sign);
    if (doubt && factor > 1 && one > 0 && other > 0 && !this.doubts.has(doubt.kind))
      this.doubts.set(doubt.kind, { doubt, pair: [one, other], output: this.objective.output });
    return factor === Infinity ? -Infinity : gap - factor * margin;
  }

  /** Whether `one` leads by the same amount in every replication, which no number of them makes a proof. */
  leadsEvenly(one: number, other: number): boolean {
    return (
      !this.#isFixed &&
      this.score(one) > this.score(other) &&
      this.#examination?.doubtBetween(one, other, this.#column)?.kind === 'never-varied'
    );
  }

  /** By how much `one` is better than `other`, with an interval that holds on its own. */
  lead(one: number, other: number): Pick<Estimate, 'mean' | 'halfWidth'> {
    if (one === other) return { mean: 0, halfWidth: 0 };
    const mean = this.#field[one].score - this.#field[other].score + 0;
    const error = this.#errors.between(this.#field[one], this.#field[other]);
    const freedom = Math.min(this.#freedom, this.#estimates.state.count - 1);
    return { mean, halfWidth: this.#estimates.halfWidth({ mean, error, freedom }) };
  }
}
