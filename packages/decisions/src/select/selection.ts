import type { Best, Constraint, ConstraintStanding, Feasibility } from '@samedice/sim';
import type { ExperimentOptions } from '@samedice/sim/options';
import type { Warning } from '@samedice/stats/doubts';
import type { Decision, ObjectiveOptions, SharedOptions } from '../shared-options.ts';

export interface SelectOptions<Params = object, Policy = object, Output extends string = string>
  extends SharedOptions<Params, Selection<Policy, unknown>>,
    ObjectiveOptions<Output>,
    Pick<ExperimentOptions<Params, Policy>, 'policies' | 'grid' | 'policyNames'> {
  /** The smallest difference in the mean that is worth detecting. */
  readonly delta: number;
  /** Replications of every policy, from which variances are estimated. Default 100. */
  readonly firstStage?: number;
  /** For each policy. The procedure gives up there. Default 10,000,000. */
  readonly maxReplications?: number;
  /** How near its bound a constraint may be judged either way: one for all, or one for each. Default: 2% of the bound. */
  readonly tolerance?: number | readonly number[];
}

export interface Contestant<Policy = object> {
  readonly policy: Policy;
  readonly dropped: boolean;
  /** Those that the procedure used. */
  readonly replications: number;
  /** The mean of the objective over them. The winner's tends to flatter it. */
  readonly mean: number;
  /** How far that fell short of the leader's mean on the same replications. With no constraints, it is the leader of that time. */
  readonly behind: number;
  /** With constraints. It stays undecided for a policy that was beaten first. */
  readonly feasibility?: Feasibility;
  /** Its estimate and its verdict for each constraint. */
  readonly constraints?: readonly Pick<ConstraintStanding, 'mean' | 'feasibility'>[];
}

export interface Selection<Policy = object, Options = SelectOptions> extends Decision {
  readonly method: 'select';
  /** False if several policies were left at `maxReplications`. `best` then only leads, with no guarantee. */
  readonly decided: boolean;
  readonly best: Best<Policy>;
  /** If there are any, the guarantee may not hold. */
  readonly warnings: readonly Warning[];
  /** Summed over policies: those that the procedure used. */
  readonly totalReplications: number;
  /** With those that were simulated in the same batches but not needed. It depends on the machine. */
  readonly computedReplications: number;
  /** Valid as options, to select again. */
  readonly experiment: Options;
  readonly policies: readonly Contestant<Policy>[];
}

/** Under constraints, there may be no policy to select. */
export interface ConstrainedSelection<Policy = object, Options = SelectOptions>
  extends Omit<Selection<Policy, Options>, 'best'> {
  /** Absent unless some policy was found feasible. `decided` is then false. */
  readonly best?: Best<Policy>;
  /** Present in its place: the policy that comes nearest to meeting the constraints. */
  readonly nearest?: Best<Policy>;
  readonly constraints?: readonly (Constraint & { readonly tolerance: number })[];
}
