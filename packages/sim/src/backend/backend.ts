import type { CompiledModel, Optimisations, OutputShape } from '@samedice/compiler';
import type { Blocked } from '@samedice/events';
import type { Generator } from '@samedice/rng/generators';
import type { Summary } from '@samedice/stats';
import type { Experiment } from '../experiment/record.ts';
import type { Model } from '../model/define-model.ts';

/**
 * Where each stream starts. Replication r starts (r mod interleave) stream spacings and
 * floor(r / interleave) substream spacings after its origin.
 */
export interface StreamPlan {
  readonly generator: Generator;
  /** Streams per policy. It may be 0. */
  readonly count: number;
  /** All policies read the same streams: common random numbers. */
  readonly shared: boolean;
  /** States for replication 0, indexed [policy][stream][word]; just one policy's when shared. */
  readonly origins: Uint32Array;
  /** The K of the `ordered:K` layout, 2 for antithetic pairs, otherwise 1. Below 2^31. */
  readonly interleave: number;
  /** An odd replication starts where the one before it does, not a stream later, and reads min + max − word. */
  readonly antithetic?: boolean;
}

/** A replication that left processes waiting when nothing more could happen. */
export interface Blockage extends Blocked {
  readonly policy: number;
  readonly replication: number;
}

/** An experiment, checked and resolved: all that a back end needs. */
export interface Plan {
  readonly modelName: string;
  /** With these two, another thread or machine can make the same plan. */
  readonly model: Model;
  readonly experiment: Experiment;
  readonly policies: readonly object[];
  /** As the model and its kernel get them. In `policies`, each distribution is its text. */
  readonly modelPolicies: readonly object[];
  readonly policyCount: number;
  /** In a sweep, so many policies in a row share a scenario, and the first of them is their baseline. */
  readonly scenarioSize?: number;
  readonly outputs: readonly OutputShape[];
  /** Numbers that one replication of one policy gives. */
  readonly columnCount: number;
  readonly firstReplication: number;
  readonly replications: number;
  readonly streams: StreamPlan;
  readonly stepLimit: number;
  /** Absent for a model outside the compiled language. */
  readonly compiled?: CompiledModel;
  /** Runs one replication as JavaScript, and returns its columns in a new array or throws its ReplicationError. */
  replicate(policy: number, replication: number): Float64Array;
  /** The same, without allocating. */
  replicateInto(policy: number, replication: number, columns: Float64Array): void;
  /** As `replicate`, but it gives undefined for a replication that would hold the calling thread for long. */
  replicateBriefly?(policy: number, replication: number): Float64Array | undefined;
  /** The first among the replications that it has run. A kernel leaves all such to JavaScript. */
  blockage?(): Blockage | undefined;
}

/** Consecutive replications of every policy. `first + count` is a safe integer. */
export interface Batch {
  readonly first: number;
  readonly count: number;
  readonly keepOutputs: boolean;
  /** A power of two. Asks for the means of the tree's nodes of this size. */
  readonly blockSize?: number;
}

export interface BatchResult {
  /** The batch's own tree, whose first leaf is `first`: one node for each set bit of `count`, largest first. */
  readonly nodes: Summary[];
  readonly digest: Uint32Array;
  /** Indexed [policy][column][replication − first]. Present if the batch asked for it. */
  readonly outputs?: Float64Array;
  /** The means of the batch's whole blocks, indexed [block][policy][column]. Present if it has a block size. */
  readonly blocks?: Float64Array;
  /** Replications (of one policy each) whose outputs a GPU session took from the CPU. */
  readonly recomputedOnCpu: number;
  /** How many, of one policy each, a kernel gave up and js finished. */
  readonly finishedOnJs?: number;
  /** What the plan of another thread or machine has found so far. */
  readonly blockage?: Blockage;
  /** Replications (of one policy each) that a GPU session also ran on the CPU, only to compare. */
  readonly spotChecked: number;
  /** The time spent computing, from a session whose round trip says more about its network and queue. */
  readonly busyMs?: number;
}

export interface Session {
  /** How many batches to keep in flight. */
  readonly concurrency: number;
  /** Powers of two: the smallest batch that wastes no lanes, and the largest that fits in memory, which may grow. */
  readonly minBatch: number;
  readonly maxBatch: number;
  /** The GPU adapter, if the session has one. What it does not hand to the CPU counts as that device's work. */
  readonly device?: string;
  /** If replications fail, rejects with the error of the lowest replication, and in it the first policy. */
  run(batch: Batch): Promise<BatchResult>;
  /** Stops work in flight and frees everything, so that the process can exit. */
  close(): Promise<void>;
}

export interface SessionOptions {
  /** At least 1. With 1, work stays on the calling thread, unless a batch would hold that for long. */
  readonly threads: number;
  /** Tells the user something that is not an error. */
  readonly notify: (message: string) => void;
  /** Work that will follow this plan in others, counted in its own replications. Absent for a run on its own. */
  readonly following?: number;
  readonly signal?: AbortSignal;
  /** Runs work that may hold the calling thread for long, and that nothing can cancel. */
  readonly unattended?: <Value>(work: () => Value) => Promise<Value>;
  /** For tests and benchmarks. */
  readonly optimisations?: Partial<Optimisations>;
}

/** Turns batches into summaries. Nothing that it chooses may change a bit of them. */
export interface Backend {
  readonly name: string;
  open(plan: Plan, options: SessionOptions): Promise<Session>;
}

/** How a plan's outputs are laid out. */
export type PlanShape = Pick<Plan, 'policyCount' | 'columnCount' | 'scenarioSize'>;
