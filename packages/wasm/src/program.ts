import type { Kernel, Source } from '@samedice/compiler';
import { LEAST_ROOM, rememberDraws, walk } from '@samedice/compiler';
import type { Plan } from '@samedice/sim/backend';
import { bytesOf } from './assembler/expression.ts';
import { i32, select } from './assembler/instructions.ts';
import { LANE_COUNT } from './assembler/lanes.ts';
import { ModuleBuilder } from './assembler/module-builder.ts';
import { STATUS } from './emit/bails.ts';
import { defineMain } from './emit/define-main.ts';
import { findDivergence, ONE_LANE } from './emit/divergence.ts';
import { windowedSources } from './emit/draws.ts';
import { guessEmitter } from './emit/guess-emitter.ts';
import { inSegments } from './emit/segments.ts';
import { reservePolicyTables } from './emit/tables.ts';
import { defineGenerator } from './generators/define-generator.ts';
import type { Signals } from './parallel/define-crew.ts';
import { defineRegions } from './parallel/define-regions.ts';
import { FIRST_ROOM, fitsOnLanes, mostRoomOf } from './room.ts';
import { type BatchMemory, defineBatchMemory } from './statistics/batch-memory.ts';
import { defineTapes } from './streams/define-tapes.ts';
import { nextEpoch } from './streams/next-epoch.ts';
import { mirrorOddLanes, numberLanes, reserveReplications } from './streams/replications.ts';
import { defineSubstreams, type Substreams } from './streams/substreams.ts';
import type { Write } from './threads/serve.ts';
import type { Emitter, Tuning } from './tuning.ts';

/**
 * A kernel as a module that runs whole batches. It works on groups of four consecutive replications,
 * and runs every policy on one group before it goes to the next.
 *
 * The module's `run(first, count, keepOutputs, blockShift, from)` runs and summarises a batch, and returns
 * [status, offset, policy]. Unless the status is `done`, it gave up at that policy in the group at that
 * offset. It can then be called again with `from` set to the next group's offset.
 */
export interface Program {
  readonly module: WebAssembly.Module;
  /** What memory must hold in a new instance. */
  readonly constants: readonly Write[];
  readonly substreams: Substreams;
  readonly memory: BatchMemory;
  /** What memory must hold for the module to run this plan, which may be any that `programFor` gave it for. */
  bind(plan: Plan): Write[];
  /** It has no loop of the user's, so one replication takes about as long as another. */
  readonly isSteady: boolean;
  /** Of its latest batch, for one replication of one policy. */
  latestMs?: number;
  /** The emitter that was not used, if it might have been faster. */
  readonly rival?: Emitter;
  /** Present if it imports a shared memory, in which so many threads can run its regions. */
  readonly crew?: { readonly threads: number; readonly pages: number; readonly signals: Signals };
  /** The most room that another build of its kernel could have. */
  readonly mostRoom: number;
}

function hasCountedLoop({ main }: Kernel): boolean {
  let found = false;
  walk(main.body, (node) => {
    found ||= node.kind === 'loop' && node.counted;
  });
  return found;
}

/** `capacity` is the most policies that it can run. */
export async function buildProgram(
  plan: Plan,
  whole: Kernel,
  tuning: Tuning,
  capacity: number = plan.policyCount,
  wantedRoom: number = FIRST_ROOM,
): Promise<Program> {
  const { columnCount, scenarioSize, stepLimit, streams } = plan;
  const segmented = { ...whole, main: inSegments(whole.main) };
  const guessed = findDivergence(segmented.main);
  const mostRoom = mostRoomOf(whole);
  const room = Math.max(LEAST_ROOM, Math.min(wantedRoom, mostRoom));
  const isParallel = Boolean(whole.regions?.length);
  const threads = isParallel ? (tuning.crew ?? 1) : 1;
  // The lanes of a kernel with regions are for their iterations.
  const given = !isParallel && fitsOnLanes(whole, room) ? tuning.emitter : 'scalar';
  const { emitter, rival } = given ? { emitter: given } : guessEmitter(segmented, guessed);
  const onLanes = emitter === 'vector';
  const rereads = streams.shared && capacity > 1;
  const remembered = rereads && !isParallel ? rememberDraws(whole.main, !onLanes) : undefined;
  const kernel = remembered ? { ...whole, main: inSegments(remembered.main) } : segmented;
  const divergence = !onLanes ? ONE_LANE : remembered ? findDivergence(kernel.main) : guessed;
  const isLong = (source: Source): boolean => rereads || !onLanes || divergence.varying.has(source);
  const windowed = windowedSources(kernel, divergence);
  const isWindowed = (source: Source): boolean => windowed.has(source);

  const module = new ModuleBuilder(threads > 1);
  const replications = reserveReplications(module);
  const plain = defineGenerator(module, streams.generator);
  const generator = streams.antithetic
    ? mirrorOddLanes(module, plain, streams.generator.words, replications)
    : plain;
  const tapes = defineTapes(module, generator, kernel.sources, {
    isLong,
    isWindowed,
    capacity: tuning.tapeCapacity,
  });
  const substreams = defineSubstreams(module, generator, streams, tapes.streams);
  const policyCountAt = module.reserve(4);
  const fillTables = reservePolicyTables(module, kernel.tables, plan.modelPolicies[0], capacity);
  const memory = defineBatchMemory(
    module,
    { policyCount: capacity, columnCount, scenarioSize },
    policyCountAt,
  );
  const { columnBytes } = memory;
  const regions = isParallel ? defineRegions(module, kernel, { room, stepLimit, threads }) : undefined;
  const main = defineMain(module, kernel, {
    divergence,
    tapes,
    replications,
    stepLimit,
    room,
    columnBytes,
    regions,
  });

  // A function apart from `run`, because V8 puts optimised code to use only at the next call.
  const runGroup = module.define('runGroup', ['i32', 'i32'], ['i32', 'i32'], (f, outputs, laneCount) => {
    const { starts } = substreams;
    if (remembered) nextEpoch(f, remembered, divergence);
    const policyBytes = streams.shared ? 0 : tapes.streams.length * generator.stateBytes;
    f.for(0, i32.load(policyCountAt), 1, (policy) => {
      const restart = (): void => tapes.restart(f, i32.add(starts, i32.mul(policy, policyBytes)));
      if (rereads) f.if(policy, () => tapes.rewind(f, starts), restart);
      else restart();
      f.for(0, onLanes ? 1 : laneCount, 1, (lane) => {
        const [status] = f.call(
          main,
          policy,
          i32.add(outputs, i32.mul(policy, columnCount * columnBytes)),
          lane,
        );
        f.if(status, () => f.return(status, policy));
      });
    });
    f.return(STATUS.done, 0);
  });

  module.define(
    'run',
    ['f64', 'i32', 'i32', 'i32', 'i32'],
    ['i32', 'i32', 'i32'],
    (f, first, count, keepOutputs, blockShift, from) => {
      f.for(from, count, LANE_COUNT, (offset) => {
        f.if(
          offset,
          () => f.call(substreams.next),
          () => f.call(substreams.seek),
        );
        const left = f.let(i32.sub(count, offset));
        const isShort = i32.lt_u(left, LANE_COUNT);
        f.if(isShort, () => f.call(substreams.pad, left));
        numberLanes(f, replications, first, offset, left);
        const outputs = i32.add(memory.outputs, i32.mul(offset, 8));
        const [status, policy] = f.call(runGroup, outputs, select(isShort, left, LANE_COUNT));
        f.if(status, () => f.return(status, offset, policy));
      });
      f.call(memory.summarise, first, count, keepOutputs, blockShift);
      f.return(STATUS.done, 0, 0);
    },
  );

  const bind = (bound: Plan): Write[] => [
    { address: policyCountAt, bytes: bytesOf(Int32Array.of(bound.policyCount)) },
    substreams.origins(bound.streams),
    ...fillTables(bound.modelPolicies),
  ];
  return {
    module: await WebAssembly.compile(module.encode()),
    constants: module.writes,
    substreams,
    memory,
    bind,
    isSteady: !isParallel && !kernel.isMerged && !hasCountedLoop(kernel),
    rival,
    crew: regions?.signals && { threads, pages: module.pages, signals: regions.signals },
    mostRoom,
  };
}
