import type { Execution, Task } from '@samedice/engine';
import {
  addWork,
  type ExperimentPlan,
  provenanceOfWork,
  type Run,
  type RunState,
  recordedConstraints,
  violationOf,
  type WorkDone,
  workOf,
} from '@samedice/sim';
import { addPartToDigest, formatDigest } from '@samedice/stats';
import { requireObjective } from '../objective.ts';
import { ascending, breachOf, type Findings, findingsOf, type Heat, type Searching } from './heat.ts';
import type { ConstrainedOptimum, OptimizeOptions, Round } from './optimum.ts';
import type { Candidate, SearchSpace } from './search-space.ts';

export interface SearchState {
  /** The means of the objective, for each round that is over. */
  readonly means: (readonly number[])[];
  /** All that those rounds found, for a search that reads more. */
  findings?: Findings[];
  /** Of those rounds. */
  readonly digest: Uint32Array;
  work?: WorkDone;
  /** The heat under way, or the final estimate once that is over. */
  run?: RunState;
  completed: number;
  done: boolean;
}

export interface SearchParts {
  readonly execution: Execution;
  readonly space: SearchSpace;
  readonly experiment: OptimizeOptions & { readonly budget: number };
  readonly searching: Searching<void>;
  readonly first: { readonly heat: Heat; readonly plan: ExperimentPlan };
  planOf(heat: Heat): Promise<ExperimentPlan>;
}

/** Runs the heats of a search, or takes their outcomes from a checkpoint. */
export class SearchTask implements Task<ConstrainedOptimum> {
  readonly liveState: SearchState;
  readonly #parts: SearchParts;
  readonly #rounds: Round[] = [];
  #leader?: { readonly candidate: Candidate; readonly policy: object };
  #final?: Run;

  constructor(parts: SearchParts, saved?: SearchState) {
    this.#parts = parts;
    this.liveState = saved ?? { means: [], digest: new Uint32Array(4), completed: 0, done: false };
  }

  get completed(): number {
    return this.liveState.completed;
  }

  get done(): boolean {
    return this.liveState.done;
  }

  async finish(): Promise<void> {
    const { searching, planOf, first } = this.#parts;
    let { heat, plan } = first;
    while (!heat.isFinal) {
      const { liveState: state } = this;
      const round = this.#rounds.length;
      if (round === state.means.length) await this.#runRound(plan);
      const means = state.means[round];
      const { sign } = requireObjective(plan);
      const findings =
        state.findings?.[round] ??
        means.map((mean) => [{ value: Number.isNaN(mean) ? Infinity : -sign * mean, error: 0, folds: [] }]);
      const scales = plan.goals.constraints.map(({ bound }) => Math.abs(bound) || 1);
      const breaches = findings.map(([, ...rest]) =>
        breachOf(
          rest.map(({ value }) => value),
          scales,
        ),
      );
      const [best] = [...means.keys()].sort(
        (a, b) =>
          ascending(breaches[a], breaches[b]) ||
          ascending(findings[a][0].value, findings[b][0].value) ||
          a - b,
      );
      this.#rounds.push({
        policies: plan.policyCount,
        replications: plan.replications,
        leader: plan.policies[best],
        mean: means[best],
      });
      this.#leader = { candidate: heat.candidates[best], policy: plan.policies[best] };
      heat = searching.next(findings).value as Heat;
      plan = await planOf(heat);
    }
    this.#leader = { candidate: heat.candidates[0], policy: plan.policies[0] };
    this.#final = await this.#run(plan, true);
  }

  answer(): ConstrainedOptimum | undefined {
    const { first, space, experiment } = this.#parts;
    const { work: ofRounds, digest: ofEarlier } = this.liveState;
    const final = this.#final;
    const work = final ? addWork(ofRounds, workOf(final.plan, final.liveState)) : ofRounds;
    if (!this.#leader || !work) return undefined;
    const { candidate, policy } = this.#leader;
    const { output, direction } = requireObjective(first.plan);
    const result = final?.result();
    const { constraints } = first.plan.goals;
    const { feasibility, constraints: standings, outputs = {} } = result?.policies[0] ?? {};
    const isNear =
      standings &&
      feasibility !== 'feasible' &&
      violationOf(
        constraints,
        standings.map(({ mean }) => mean),
      ) > 0;
    const digest = ofEarlier.slice();
    if (final) addPartToDigest(digest, this.#rounds.length, final.liveState.digest);
    return {
      format: 1,
      method: 'optimize',
      model: first.plan.modelName,
      [isNear ? 'nearest' : 'best']: {
        policy,
        output,
        direction,
        replications: result?.replications ?? 0,
        ...(feasibility && { feasibility, constraints: standings }),
        outputs,
      },
      ...(constraints.length > 0 && { constraints: recordedConstraints(constraints) }),
      warnings: [
        ...(work.faults ?? []),
        ...(result?.warnings ?? []).filter(({ kind }) => !work.faults?.some((fault) => fault.kind === kind)),
      ],
      ...(result?.spread && { spread: result.spread }),
      atBounds: space.axes
        .filter(({ low, high }, at) => candidate.values[at] === low || candidate.values[at] === high)
        .map(({ field }) => field),
      totalReplications: work.computed,
      ...provenanceOfWork(work),
      digest: formatDigest(digest),
      experiment,
      rounds: this.#rounds,
    };
  }

  async #run(plan: ExperimentPlan, isFinal: boolean): Promise<Run> {
    const { execution, experiment } = this.#parts;
    const state = this.liveState;
    const earlier = state.work?.computed ?? 0;
    const onProgress = ({ completed, done }: Run): void => {
      state.completed = earlier + completed * plan.policyCount;
      state.done = isFinal && done;
      execution.progress(state.completed, experiment.budget);
    };
    const run = execution.newRun(
      plan,
      { unexamined: !isFinal && experiment.search === undefined, keepsSpread: isFinal, onProgress },
      state.run,
    );
    state.run = run.liveState;
    await execution.drive(
      run,
      Math.max(0, experiment.budget - earlier - plan.replications * plan.policyCount),
    );
    return run;
  }

  async #runRound(plan: ExperimentPlan): Promise<void> {
    const state = this.liveState;
    const run = await this.#run(plan, false);
    const estimates = run.estimates();
    const { column } = requireObjective(plan);
    const means = plan.policies.map((_, policy) => estimates.measured('value', policy, column).mean);
    if (this.#parts.experiment.search) state.findings = [...(state.findings ?? []), findingsOf(estimates)];
    addPartToDigest(state.digest, state.means.length, run.liveState.digest);
    state.means.push(means);
    state.work = addWork(state.work, workOf(plan, run.liveState));
    state.run = undefined;
  }
}
