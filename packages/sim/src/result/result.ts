import type { Warning } from '@samedice/stats/doubts';
import type { RiskMeasures } from '@samedice/stats/risk';
import type { Descriptions } from '../describe/descriptions.ts';
import type { Experiment } from '../experiment/record.ts';
import type { Constraint } from '../goals/constraint.ts';
import type { Objective } from '../goals/goals.ts';
import type { Derived, Outputs } from '../model/define-model.ts';
import type { Spread } from './spread.ts';

/** An estimate of a mean. A statistic that is undefined, as with one replication, is null. */
export interface Estimate {
  /** Not finite only if an output was infinite or huge; JSON then shows null. */
  readonly mean: number;
  /** The sample variance of one replication, with n − 1 as the divisor. */
  readonly variance: number | null;
  /** Half the width of the Student confidence interval for the mean. */
  readonly halfWidth: number | null;
  /** With antithetic or Sobol sampling, or controls: the variance of a plain mean, over that of this one. */
  readonly gain?: number | null;
  /** With controls: the estimate before they adjusted it. */
  readonly uncontrolled?: Pick<Estimate, 'mean' | 'halfWidth'>;
}

/** A ratio or another measure has no value in one replication, so its extremes are null. */
export interface OutputStatistics extends Estimate, RiskMeasures {
  readonly min: number;
  readonly max: number;
  /** The first replications that gave the minimum and the maximum. */
  readonly minAt: number;
  readonly maxAt: number;
}

export interface DifferenceStatistics extends Estimate {
  /** The variance that independent streams would give, over the variance obtained. */
  readonly varianceRatio: number | null;
}

type Extreme = 'min' | 'max' | 'minAt' | 'maxAt';

type ForValue<Value, Cell> =
  Value extends ArrayLike<unknown>
    ? Cell[]
    : Value extends Derived
      ? { readonly [Key in keyof Cell]: Key extends Extreme ? null : Cell[Key] }
      : Cell;

/** One `Cell` for each output, or an array of them for an array-valued output. */
export type ByOutput<Returned, Cell> = { readonly [Name in keyof Returned]: ForValue<Returned[Name], Cell> };

export type Feasibility = 'feasible' | 'infeasible' | 'undecided';

/** How one policy stands against one constraint. */
export interface ConstraintStanding {
  readonly mean: number;
  /** The bounds by which it was judged. They are wider than its own interval, since all verdicts hold at once. */
  readonly low: number;
  readonly high: number;
  readonly feasibility: Feasibility;
}

export interface PolicyResult<Policy = object, Returned = Outputs> {
  readonly policy: Policy;
  /** From the option `policyNames`. */
  readonly name?: string;
  /** Present if there are constraints. It is feasible if it meets them all, and infeasible if it breaks one. */
  readonly feasibility?: Feasibility;
  /** In the order of the result's `constraints`. */
  readonly constraints?: readonly ConstraintStanding[];
  /** In a scenario with a best policy: by how much this one's objective falls short of that one's. */
  readonly regret?: Pick<Estimate, 'mean' | 'halfWidth'>;
  readonly outputs: ByOutput<Returned, OutputStatistics>;
}

/** A policy minus the baseline, paired by replication. */
export interface Difference<Policy = object, Returned = Outputs> {
  readonly policy: Policy;
  readonly name?: string;
  readonly baseline: Policy;
  readonly outputs: ByOutput<Returned, DifferenceStatistics>;
}

export interface PolicySamples<Policy = object, Returned = Outputs> {
  readonly policy: Policy;
  /** In a sweep, the swept params. */
  readonly params?: object;
  /** In the order of replications. */
  readonly outputs: ByOutput<Returned, Float64Array>;
}

/** The policy with the best estimate, among the feasible ones if there are constraints; the first, if several tie. It may not be the truly best one. */
export interface Best<Policy = object> {
  readonly policy: Policy;
  /** Its position in `policies`. */
  readonly index: number;
  readonly output: string;
  readonly direction: 'maximize' | 'minimize';
}

/** Comparison with the best. All of it holds at once, at the experiment's confidence. */
export interface Comparison {
  /** Whether the errors of the differences between policies were bounded or measured. */
  readonly method: 'bounds' | 'pairs';
  /** The positions of the policies that may be the best, the most promising first. */
  readonly contenders: readonly number[];
  /** Those among them that would be ruled out, but for a warning. Absent if there are none. */
  readonly unsettled?: readonly number[];
  readonly statement: string;
  /** For each policy: its true mean, minus the best of the other policies' true means. An end that a warning leaves open is infinite. */
  readonly intervals: readonly { readonly low: number; readonly high: number }[];
}

/** What a run with constraints concludes. It and every policy's feasibility hold at once, at the experiment's confidence. */
export interface Choice {
  /** Present if there is one objective. */
  readonly objective?: Objective;
  /** The positions of the policies that may be the best feasible one, the most promising first. */
  readonly contenders: readonly number[];
  /** Present if no policy is feasible: the position of the one that comes nearest. */
  readonly nearest?: number;
  readonly statement: string;
}

/** The policies that no other beats on both of two objectives. All go by their positions. */
export interface Frontier {
  readonly objectives: readonly Objective[];
  /** By the estimates, from the best in the first objective to the best in the second. */
  readonly policies: readonly number[];
  /** The others that the experiment's confidence does not rule out. */
  readonly possible: readonly number[];
  readonly statement: string;
}

/** The policies under one set of params. Its conclusions hold at the experiment's confidence, each scenario by itself. */
export interface ScenarioResult<Policy = object, Returned = Outputs>
  extends Pick<
    Result<Policy, Returned>,
    | 'replications'
    | 'warnings'
    | 'precision'
    | 'best'
    | 'comparison'
    | 'choice'
    | 'frontier'
    | 'policies'
    | 'differences'
    | 'spread'
  > {
  /** Such as `price=4`. */
  readonly name: string;
  /** The params that the sweep sets. The others are in the experiment. */
  readonly params: Readonly<Record<string, unknown>>;
}

export interface Regret<Policy = object> {
  readonly policy: Policy;
  /** Its largest estimated regret, and the position of that scenario. Null if there are any in `notFeasibleIn`. */
  readonly worst: (Pick<Estimate, 'mean' | 'halfWidth'> & { readonly scenario: number }) | null;
  /** With constraints: the scenarios in which another policy is feasible, and it is infeasible or undecided. */
  readonly notFeasibleIn?: readonly number[];
}

/** What the scenarios show together. */
export interface SweepSummary<Policy = object> {
  /** Neighbouring scenarios with different best policies. It is `sure` if each rules the other's out. */
  readonly changes: readonly { readonly from: number; readonly to: number; readonly sure: boolean }[];
  /** One for each policy. */
  readonly regrets: readonly Regret<Policy>[];
  /** The position of the policy whose worst regret is least. */
  readonly safest?: number;
  readonly statement: string;
}

/** How a run to a precision ended. Its goal is in the experiment. */
export interface Precision {
  readonly reached: boolean;
  /** The widest of the intervals concerned, as it is and as a share of its mean. */
  readonly halfWidth: number | null;
  readonly relative: number | null;
  readonly statement: string;
}

/** One estimate, after each of several numbers of replications. */
export interface Trace {
  readonly mean: readonly number[];
  readonly halfWidth: readonly (number | null)[];
}

export interface Convergence {
  /** Powers of two, and last the whole run. */
  readonly replications: readonly number[];
  /** For the baseline and the leading policies. `index` is a position in `policies`. */
  readonly series: readonly (Trace & {
    readonly output: string;
    readonly index: number;
    readonly difference?: Trace;
  })[];
  /** The same for the objectives and the bounded outputs that `series`, which is of the targets, lacks. */
  readonly judged?: Convergence['series'];
}

export interface Result<Policy = object, Returned = Outputs, Recorded = Experiment> {
  readonly format: 1;
  /** Present in what the command prints for a run that was cancelled. */
  readonly partial?: true;
  readonly model: string;
  /** For each policy. In a running result, those done so far, out of `experiment.replications`. */
  readonly replications: number;
  readonly backend: string;
  /** The GPU adapter, if one was used. */
  readonly device?: string;
  /** False for a model outside the compiled language, whose last bits may depend on the JavaScript engine. */
  readonly portable: boolean;
  /** In a GPU run, replications (of one policy each) whose outputs the GPU did not produce. */
  readonly recomputedOnCpu: number;
  /** Replications (of one policy each) that compiled code gave up, and that were run again as JavaScript. */
  readonly finishedOnJs: number;
  /** GPU replications also run on the CPU, only to compare. */
  readonly spotChecked: number;
  /** A hash of every output of every replication. */
  readonly digest: string;
  readonly experiment: Recorded;
  /** Every reason to doubt an interval or the conclusion. */
  readonly warnings: readonly Warning[];
  /** Present if a half-width or a relative precision was asked for. */
  readonly precision?: Precision;
  /** Present if there is one objective, unless no policy is feasible. */
  readonly best?: Best<Policy>;
  /** Present along with `best` in a run of fixed size with no constraints, if several policies all have intervals. */
  readonly comparison?: Comparison;
  /** These two are present if there are constraints. */
  readonly constraints?: readonly Constraint[];
  readonly choice?: Choice;
  /** Present if there are two objectives. */
  readonly frontier?: Frontier;
  readonly policies: readonly PolicyResult<Policy, Returned>[];
  /** One for each policy after the first. */
  readonly differences: readonly Difference<Policy, Returned>[];
  /** Present in a sweep. The estimates and conclusions above are then those of the first scenario. */
  readonly scenarios?: readonly ScenarioResult<Policy, Returned>[];
  /** Present in a sweep of several policies that finds a best one. */
  readonly sweep?: SweepSummary<Policy>;
  /** Present if an output is an array of numbers, or has a histogram. */
  readonly spread?: Spread;
  /** The model's own words for itself, its fields and its outputs. Absent if it has none. */
  readonly descriptions?: Descriptions;
  /** Present past 32 replications and two groups. */
  readonly convergence?: Convergence;
  /** Present in the final result if the option `samples` was true. */
  readonly samples?: readonly PolicySamples<Policy, Returned>[];
}
