import { canonicalText, describeFields, formatCount, InputError, ReplicationError } from '@samedice/base';
import type { Execution } from '@samedice/engine';
import type { Resumable } from '@samedice/io/checkpoints';
import { addWork, type ExperimentPlan, type Run, stretchOf, type WorkDone, workOf } from '@samedice/sim';
import { policyInputs } from './policy-inputs.ts';
import type { Screener } from './screening.ts';

/** The least that a new plan is taken to cost. */
const NEW_PLAN_MS = 15;
const STOP: unique symbol = /* @__PURE__ */ Symbol('stop');

/** A replication that failed. It matters only if the procedure comes to need it. */
interface Failure {
  readonly error: ReplicationError;
  readonly policy: number;
  /** The replications before its group. */
  readonly after: number;
}

/** Gives a screening the next `count` replications. It returns a policy whose outputs are not finite, if there is one. */
export type Feed = (
  count: number,
  outputsOf: (policy: number, column: number) => Float64Array,
) => number | undefined;

export interface ContestState {
  readonly screening: ReturnType<Screener['state']>;
  readonly work?: WorkDone;
}

/** Feeds a screening from one plan for each stretch of replications. */
export class Contest implements Resumable {
  readonly #execution: Execution;
  /** The first stage, of every policy. */
  readonly #whole: ExperimentPlan;
  readonly #inputs: readonly object[];
  readonly #screening: Screener;
  readonly #add: Feed;
  #earlier?: WorkDone;
  #run?: Run;
  #failure?: Failure;

  constructor(
    execution: Execution,
    whole: ExperimentPlan,
    screening: Screener,
    add: Feed,
    earlier?: WorkDone,
  ) {
    this.#execution = execution;
    this.#whole = whole;
    this.#inputs = policyInputs(whole.model, whole);
    this.#screening = screening;
    this.#add = add;
    this.#earlier = earlier;
  }

  get completed(): number {
    return this.#screening.total;
  }

  get done(): boolean {
    return this.#screening.finished;
  }

  get work(): WorkDone | undefined {
    return this.#run ? addWork(this.#earlier, workOf(this.#run.plan, this.#run.liveState)) : this.#earlier;
  }

  get liveState(): ContestState {
    return { screening: this.#screening.state(), work: this.work };
  }

  async finish(): Promise<void> {
    const screening = this.#screening;
    const whole = this.#whole;
    const { firstReplication, groupSize } = whole.options;
    const everyPolicy = [...whole.policies.keys()];
    // A checkpoint may have been saved halfway through a group.
    const start = (): number => screening.replications - (screening.replications % groupSize);
    if (screening.replications < whole.replications)
      await this.#feed(
        stretchOf(whole, start(), whole.replications - start()),
        everyPolicy,
        performance.now(),
      );
    while (!screening.finished) {
      const members = this.#canDrop ? screening.alive : everyPolicy;
      const done = start();
      let end = Math.min(screening.cap, 2 * Math.max(done, ...screening.forecast()));
      if (this.#failure && members.includes(this.#failure.policy)) {
        if (done >= this.#failure.after) throw this.#failure.error;
        end = Math.min(end, this.#failure.after);
      }
      const startedAt = performance.now();
      const plan = await this.#execution.plan({
        policies: members.map((policy) => this.#inputs[policy]),
        grid: undefined,
        policyNames: undefined,
        firstReplication: firstReplication + done,
        replications: end - done,
      });
      await this.#feed(plan, members, startedAt).catch((error) => {
        if (!(error instanceof ReplicationError)) throw error;
        const failed = canonicalText(error.policy);
        const position = plan.policies.findIndex((policy) => canonicalText(policy) === failed);
        if (position < 0) throw error;
        const after = error.replication - (error.replication % groupSize) - firstReplication;
        this.#failure = { error, policy: members[position], after };
      });
    }
  }

  /** In an ordered layout, a policy's independent streams follow from its position among all the policies. */
  get #canDrop(): boolean {
    const { sampling, layout } = this.#whole.options;
    return sampling !== 'independent' || layout === 'named';
  }

  /** Leaves the plan early once the time spent on dropped policies would have paid for a new one. */
  async #feed(plan: ExperimentPlan, members: readonly number[], startedAt: number): Promise<void> {
    const screening = this.#screening;
    const { objectives, constraints } = plan.goals;
    const output = [...new Set([...objectives, ...constraints].map((goal) => goal.output))].join('" or "');
    const cells = new Map(members.map((policy, position) => [policy, position * plan.columnCount]));
    // Compiling, and later the start of threads or a GPU, shows as the longest wait for a batch.
    let longestWaitMs = 0;
    let wastedMs = 0;
    let lastAt = startedAt;
    this.#earlier = this.work;
    this.#run = this.#execution.newRun(plan, {
      unexamined: true,
      unmeasured: true,
      onOutputs: ({ first, count }, outputs) => {
        const now = performance.now();
        longestWaitMs = Math.max(longestWaitMs, now - lastAt);
        if (this.#canDrop) wastedMs += (now - lastAt) * (1 - screening.alive.length / members.length);
        lastAt = now;
        const known = Math.max(0, screening.replications - (first - this.#whole.firstReplication));
        const infinite = this.#add(count - known, (policy, column) =>
          outputs.subarray(((cells.get(policy) as number) + column) * count + known),
        );
        if (infinite === undefined) return;
        throw new InputError(
          `The output "${output}" of policy ${describeFields(this.#whole.policies[infinite])} is infinite, or too ` +
            `large to add up, within ${formatCount(screening.replications)} replications. Give it a finite value.`,
        );
      },
      onProgress: ({ completed }) => {
        this.#showProgress();
        if (screening.finished) throw STOP;
        if (completed % plan.options.groupSize === 0 && wastedMs > NEW_PLAN_MS + longestWaitMs) throw STOP;
      },
    });
    await this.#execution.drive(this.#run, 0).catch((thrown) => {
      if (thrown !== STOP) throw thrown;
    });
  }

  #showProgress(): void {
    const screening = this.#screening;
    if (!this.#execution.options.onProgress) return;
    const { replications, policyCount } = this.#whole;
    const ends =
      screening.replications < replications
        ? Array(Math.max(1, policyCount - 1)).fill(replications)
        : screening.forecast();
    const left = [...ends, Math.max(...ends)].reduce((sum, end) => sum + end - screening.replications, 0);
    this.#execution.progress(screening.total, screening.total + (screening.finished ? 0 : left));
  }
}
