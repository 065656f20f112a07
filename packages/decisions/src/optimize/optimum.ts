import type { Best, Constraint, Outputs, PolicyResult, Spread } from '@samedice/sim';
import type { EstimateOptions } from '@samedice/sim/options';
import type { Warning } from '@samedice/stats/doubts';
import type { RiskOptions } from '@samedice/stats/risk';
import type { Decision, ObjectiveOptions, SharedOptions } from '../shared-options.ts';
import type { Bounds } from './search-space.ts';

export interface OptimizeOptions<
  Params = object,
  Policy = Record<string, unknown>,
  Output extends string = string,
> extends SharedOptions<Params, Optimum<Policy, Outputs, unknown>>,
    Pick<EstimateOptions<Output>, 'controls' | 'target' | keyof RiskOptions>,
    ObjectiveOptions<Output> {
  /** The fields to search, each from low to high inclusive. The schema says which are integers. */
  readonly bounds: Bounds<Policy>;
  /** The other fields. If it gives every searched field too, the search tries it first. */
  readonly policy?: Partial<Policy>;
  /** Replications over all policies, the final estimate included. Default 1,000,000. */
  readonly budget?: number;
  /** Fields that add up to a number, as in `'day+night=12'`, or `'shares=1'` for the elements of a list. */
  readonly total?: string | readonly string[];
  /** Default: `evolution` for a plain question with at most two fields and 3,000 replications for each, and else `gradient`. */
  readonly search?: 'evolution' | 'gradient';
}

export interface Round<Policy = object> {
  readonly policies: number;
  /** For each policy. */
  readonly replications: number;
  /** The policy with the best mean in this round, among those that seemed to meet any constraints. That mean tends to flatter it. */
  readonly leader: Policy;
  readonly mean: number;
}

export interface Optimum<Policy = object, Returned = Outputs, Options = OptimizeOptions> extends Decision {
  readonly method: 'optimize';
  /** The winner, with its outputs estimated on `replications` that the search never saw. In a partial result it is the latest leader, with no estimates. */
  readonly best: Omit<Best<Policy>, 'index'> &
    PolicyResult<Policy, Returned> & { readonly replications: number };
  /** About the winner's estimates. What misleads them may also have misled the search. */
  readonly warnings: readonly Warning[];
  /** Of the winner's fresh replications, as for a run. */
  readonly spread?: Spread;
  /** The searched fields in which the winner lies on a bound. */
  readonly atBounds: readonly string[];
  /** Over all policies. Never more than the budget. */
  readonly totalReplications: number;
  /** Valid as options, to search again. */
  readonly experiment: Options;
  readonly rounds: readonly Round<Policy>[];
}

/** Under constraints, the winner's fresh replications also judge whether it is feasible. */
export interface ConstrainedOptimum<Policy = object, Returned = Outputs, Options = OptimizeOptions>
  extends Omit<Optimum<Policy, Returned, Options>, 'best'> {
  /** Its `feasibility` is `feasible` or `undecided`. Absent if the search found nothing that seems to meet the constraints. */
  readonly best?: Optimum<Policy, Returned>['best'];
  /** Present in its place: the policy that came nearest. */
  readonly nearest?: Optimum<Policy, Returned>['best'];
  readonly constraints?: readonly Constraint[];
}
