import { messageOf, ReplicationError } from '@samedice/base';
import type { Experiment } from '@samedice/sim';
import type { Batch, BatchResult, Plan } from '@samedice/sim/backend';
import { StrayWriteError } from '@samedice/sim/backend';
import type { Likeness } from './likeness.ts';

export type Request =
  /** The experiment comes with a session's first batch to each thread. */
  | {
      readonly session: number;
      readonly batch: Batch;
      readonly experiment?: Experiment;
      readonly isCompiled: boolean;
    }
  | { readonly likeness: Likeness; readonly experiment: Experiment }
  | { readonly ended: number };

/** An error loses its class and fields between threads. `at` is present for a ReplicationError. */
export interface Failure {
  readonly failure: string;
  readonly isStrayWrite?: boolean;
  readonly at?: Pick<ReplicationError, 'policy' | 'replication'>;
}

export type Reply = { readonly result: BatchResult } | { readonly difference: string | undefined } | Failure;

export function failureOf(error: unknown): Failure {
  if (!(error instanceof ReplicationError)) return { failure: messageOf(error) };
  return {
    failure: messageOf(error.cause),
    isStrayWrite: error.cause instanceof StrayWriteError,
    at: { policy: error.policy, replication: error.replication },
  };
}

export function errorOf({ failure, isStrayWrite, at }: Failure, { modelName }: Plan): Error {
  const error = new (isStrayWrite ? StrayWriteError : Error)(failure);
  return at ? new ReplicationError({ model: modelName, ...at }, error) : error;
}
