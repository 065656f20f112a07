import { type Kernel, type Memory, type Source, type Table, walk } from '@samedice/compiler';
import { Builder, newLabel } from '@samedice/compiler/testing';
import { generators, jumpTable } from '@samedice/rng/generators';
import { type Batch, type BatchResult, type Plan, summariseOutputs } from '@samedice/sim/backend';
import { gpuBackend } from '../gpu-backend.ts';
import { interpret } from './interpret.ts';

export { f64, i32, newLabel } from '@samedice/compiler/testing';
export { Builder };

/** A kernel written directly, for shapes that the compiler cannot be relied on to make. */
export function buildKernel(columnCount: number, write: (builder: Builder) => void): Kernel {
  const builder = new Builder();
  const exit = newLabel();
  const body = builder.body(() => {
    write(builder);
    builder.jump(exit);
  });
  const [sources, tables, memories] = [new Set<Source>(), new Set<Table>(), new Set<Memory>()];
  walk(body, (node) => {
    if ('source' in node) sources.add(node.source);
    if ('table' in node) tables.add(node.table);
    if ('memory' in node) memories.add(node.memory);
  });
  const main = { params: [], exit, body };
  return { main, sources: [...sources], tables: [...tables], memories: [...memories], columnCount };
}

/** A plan whose CPU side interprets the kernel. `speculative` is what the device is given first. */
export function planOf(kernel: Kernel, policyCount: number = 1, speculative: Kernel = kernel): Plan {
  const generator = generators.lfsr113;
  const count = Math.max(0, ...kernel.sources.map((source) => source.first + source.count));
  const origins = Array.from({ length: count }, (_, stream) => generator.expandSeed(BigInt(stream)));
  return {
    modelName: 'kernel',
    policyCount,
    policies: Array(policyCount).fill({}),
    modelPolicies: Array(policyCount).fill({}),
    columnCount: kernel.columnCount,
    replications: 1,
    stepLimit: 1e8,
    streams: {
      generator,
      count,
      shared: true,
      origins: Uint32Array.from(origins.flatMap((state) => [...state])),
      interleave: 1,
    },
    compiled: {
      outputs: [],
      *buildKernel(optimisations) {
        yield;
        return optimisations?.speculate ? speculative : kernel;
      },
      checkedRun: () => () => undefined,
    },
    replicate(policy, replication) {
      const states = origins.map((origin) => origin.slice());
      for (const state of states)
        jumpTable(generator, generator.substreamSpacing).advance(state, replication);
      return interpret(kernel, policy, (stream) => generator.next(states[stream]));
    },
  };
}

/** The result that a batch must have, made from `plan.replicate`. */
export function expectedResult(plan: Plan, batch: Batch): Pick<BatchResult, 'nodes' | 'digest' | 'outputs'> {
  const all = new Float64Array(plan.policyCount * plan.columnCount * batch.count);
  for (let offset = 0; offset < batch.count; offset++) {
    for (let policy = 0; policy < plan.policyCount; policy++) {
      for (const [column, value] of plan.replicate(policy, batch.first + offset).entries()) {
        all[(policy * plan.columnCount + column) * batch.count + offset] = value;
      }
    }
  }
  const { nodes, digest, outputs } = summariseOutputs(plan, batch, all);
  return { nodes, digest, outputs };
}

/** Runs one batch in a session of its own. */
export async function runBatch(
  plan: Plan,
  batch: Batch,
  backend = gpuBackend,
): Promise<BatchResult & { notices: string[] }> {
  const notices: string[] = [];
  const session = await backend.open(plan, { threads: 1, notify: (notice) => notices.push(notice) });
  try {
    return { ...(await session.run(batch)), notices };
  } finally {
    await session.close();
  }
}
