// A reply is one line of JSON. For a result, bytes follow: the digest, the cells of each node, any means of blocks and
// any raw outputs, all little-endian, as every back end already assumes.

import { messageOf, ReplicationError } from '@samedice/base';
import type { Batch, BatchResult, Plan } from '@samedice/sim/backend';
import { FIELD_COUNT } from '@samedice/stats';
import * as z from 'zod';
import type { BatchJob } from './job.ts';
import { readJson } from './read-json.ts';

const DIGEST_BYTES = 16;

const natural = z.int().nonnegative();
const headSchema = z.object({
  index: natural,
  outcome: z.union([
    z.strictObject({
      first: natural,
      count: natural,
      recomputedOnCpu: natural,
      finishedOnJs: natural,
      blockage: z
        .strictObject({ policy: natural, replication: natural, processes: natural, time: z.number() })
        .optional(),
      spotChecked: natural,
      busyMs: z.number().nonnegative(),
    }),
    z.strictObject({ policy: natural, replication: natural, cause: z.string() }),
    z.strictObject({ failure: z.string() }),
  ]),
});

type Head = z.output<typeof headSchema>;

export interface Reply extends Head {
  readonly body: Uint8Array;
}

function pack(head: Head, arrays: readonly ArrayBufferView[] = []): Buffer {
  const bytes = arrays.map(
    ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
  );
  return Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), ...bytes]);
}

export function writeResult({ index, batch }: BatchJob, result: BatchResult): Buffer {
  const {
    nodes,
    digest,
    blocks,
    outputs,
    recomputedOnCpu,
    finishedOnJs = 0,
    blockage,
    spotChecked,
    busyMs = 0,
  } = result;
  const outcome = {
    first: batch.first,
    count: batch.count,
    recomputedOnCpu,
    finishedOnJs,
    blockage,
    spotChecked,
    busyMs,
  };
  return pack({ index, outcome }, [
    digest,
    ...nodes.map(({ cells }) => cells),
    ...[blocks, outputs].filter((numbers) => numbers !== undefined),
  ]);
}

export function writeFailure({ index }: BatchJob, error: unknown, policies: readonly object[] = []): Buffer {
  const policy = error instanceof ReplicationError ? policies.indexOf(error.policy) : -1;
  if (policy < 0) return pack({ index, outcome: { failure: messageOf(error) } });
  const { replication, cause } = error as ReplicationError;
  return pack({ index, outcome: { policy, replication, cause: messageOf(cause) } });
}

function damaged(): Error {
  return new Error(
    "A worker's reply is damaged, so the run was stopped. Check what else writes to this Redis.",
  );
}

export function readReply(bytes: Buffer): Reply {
  const end = bytes.indexOf('\n');
  const head = readJson(bytes.toString('utf8', 0, end), headSchema);
  if (!head) throw damaged();
  return { ...head, body: bytes.subarray(end + 1) };
}

/** The bytes of one node of a summary. */
export function nodeBytes({ policyCount, columnCount }: Plan): number {
  return policyCount * columnCount * FIELD_COUNT * Float64Array.BYTES_PER_ELEMENT;
}

/** The bytes of the raw outputs of `count` replications. */
export function outputBytes({ policyCount, columnCount }: Plan, count: number): number {
  return policyCount * columnCount * count * Float64Array.BYTES_PER_ELEMENT;
}

function readArrays(
  plan: Plan,
  batch: Batch,
  body: Uint8Array,
): Pick<BatchResult, 'digest' | 'nodes' | 'blocks' | 'outputs'> {
  let at = 0;
  const take = (length: number): ArrayBuffer => {
    if (at + length > body.length) throw damaged();
    at += length;
    return new Uint8Array(body.subarray(at - length, at)).buffer;
  };
  const digest = new Uint32Array(take(DIGEST_BYTES));
  const nodes = [];
  for (let left = batch.count; left > 0; ) {
    const count = 2 ** (31 - Math.clz32(left));
    nodes.push({ count, cells: new Float64Array(take(nodeBytes(plan))) });
    left -= count;
  }
  const { count, blockSize } = batch;
  const blocks = blockSize && new Float64Array(take(outputBytes(plan, Math.floor(count / blockSize))));
  const outputs = batch.keepOutputs ? new Float64Array(take(outputBytes(plan, batch.count))) : undefined;
  if (at !== body.length) throw damaged();
  return { digest, nodes, outputs, ...(blocks && { blocks }) };
}

/** The batch's result. Throws the error that the worker met, or one that says that the reply does not fit. */
export function resultOf({ outcome, body }: Reply, plan: Plan, batch: Batch): BatchResult {
  if ('failure' in outcome) throw new Error(outcome.failure);
  if ('cause' in outcome) {
    const { policy, replication, cause } = outcome;
    if (policy >= plan.policyCount) throw damaged();
    throw new ReplicationError(
      { model: plan.modelName, policy: plan.policies[policy], replication },
      new Error(cause),
    );
  }
  const { first, count, ...counters } = outcome;
  const fits =
    Math.max(counters.recomputedOnCpu, counters.finishedOnJs, counters.spotChecked) <=
    count * plan.policyCount;
  if (counters.blockage && counters.blockage.policy >= plan.policyCount) throw damaged();
  if (first !== batch.first || count !== batch.count || !fits) throw damaged();
  return { ...readArrays(plan, batch, body), ...counters };
}
