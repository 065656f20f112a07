import { isDeepStrictEqual } from 'node:util';
import type { CompiledModel, Kernel } from '@samedice/compiler';
import { interpret } from '@samedice/compiler/testing';
import { type Generator, generators, jumpTable } from '@samedice/rng/generators';
import { type Batch, type BatchResult, type Plan, summariseOutputs } from '@samedice/sim/backend';
import { expect } from 'vitest';
import { range } from '../assembler/lanes.ts';
import { createWasmBackend } from '../backend.ts';
import type { Tuning } from '../tuning.ts';

export const EMITTERS = ['vector', 'scalar'] as const;

export interface Settings {
  readonly generator?: Generator;
  readonly policyCount?: number;
  readonly shared?: boolean;
  readonly interleave?: number;
  readonly stepLimit?: number;
  /** The state of every stream, in place of a seeded one for each. */
  readonly origin?: readonly number[];
  /** What the back end is given unless it switches speculation off. */
  readonly speculative?: Kernel;
}

export interface KernelPlan extends Plan {
  /** The (policy, replication) of each call to `replicate`. */
  readonly asked: number[][];
  expected(batch: Batch): BatchResult;
}

/** A plan whose model is a kernel, and whose JavaScript is the interpreter. */
export function kernelPlan(kernel: Kernel, settings: Settings = {}): KernelPlan {
  const {
    generator = generators.mrg32k3a,
    policyCount = 1,
    shared = true,
    interleave = 1,
    stepLimit = 1e6,
  } = settings;
  const { columnCount } = kernel;
  const count = Math.max(0, ...kernel.sources.map((source) => source.first + source.count));
  const origins = range((shared ? 1 : policyCount) * count).map((at) => [
    ...(settings.origin ?? generator.expandSeed(BigInt(at))),
  ]);
  const asked: number[][] = [];

  function replicate(policy: number, replication: number): Float64Array {
    const states = range(count).map((stream) => {
      const state = Uint32Array.from(origins[(shared ? 0 : policy * count) + stream]);
      jumpTable(generator, generator.streamSpacing).advance(state, replication % interleave);
      jumpTable(generator, generator.substreamSpacing).advance(
        state,
        BigInt(replication) / BigInt(interleave),
      );
      return state;
    });
    try {
      const nextWord = (stream: number): number => generator.next(states[stream]);
      const columns = interpret(kernel, { policy, stepLimit, nextWord });
      if (typeof columns === 'string') throw new Error(columns);
      return Float64Array.from(columns);
    } catch (error) {
      throw new Error(`${(error as Error).message} in policy ${policy}, replication ${replication}`);
    }
  }

  const compiled: Pick<CompiledModel, 'buildKernel'> = {
    *buildKernel(optimisations) {
      yield;
      return optimisations?.speculate === false ? kernel : (settings.speculative ?? kernel);
    },
  };
  return {
    modelName: 'kernel',
    policyCount,
    policies: Array(policyCount).fill({}),
    modelPolicies: Array(policyCount).fill({}),
    columnCount,
    replications: 1,
    streams: { generator, count, shared, interleave, origins: Uint32Array.from(origins.flat()) },
    stepLimit,
    compiled: compiled as CompiledModel,
    asked,
    replicate(policy, replication) {
      asked.push([policy, replication]);
      return replicate(policy, replication);
    },
    expected(batch) {
      const outputs = new Float64Array(policyCount * columnCount * batch.count);
      for (const offset of range(batch.count)) {
        for (const policy of range(policyCount)) {
          replicate(policy, batch.first + offset).forEach((value, column) => {
            outputs[(policy * columnCount + column) * batch.count + offset] = value;
          });
        }
      }
      return summariseOutputs({ policyCount, columnCount }, batch, outputs);
    },
  };
}

export function batchOf(count: number, first = 0): Batch {
  return { first, count, keepOutputs: true };
}

export function untimed({ busyMs: _, ...result }: BatchResult): BatchResult {
  return result;
}

/** Runs the batches at once in one session. */
export async function runBatches(
  plan: Plan,
  batches: readonly Batch[],
  tuning: Tuning = {},
  threads = 1,
): Promise<BatchResult[]> {
  const session = await createWasmBackend(tuning).open(plan, { threads, notify: expect.unreachable });
  try {
    const results = batches.map((batch) => session.run(batch));
    await Promise.allSettled(results);
    return (await Promise.all(results)).map(untimed);
  } finally {
    await session.close();
  }
}

/** Expects the interpreter's results under each tuning, with no help from it. */
export async function expectAgreement(
  plan: KernelPlan,
  batches: readonly Batch[],
  tunings: readonly Tuning[] = EMITTERS.map((emitter) => ({ emitter })),
): Promise<void> {
  const expected = batches.map(plan.expected);
  for (const tuning of tunings) {
    const results = await runBatches(plan, batches, tuning);
    // The slower comparison lets NaNs differ in their bits, and shows where a difference is.
    if (!isDeepStrictEqual(results, expected)) expect(results, JSON.stringify(tuning)).toEqual(expected);
  }
  expect(plan.asked).toEqual([]);
}
