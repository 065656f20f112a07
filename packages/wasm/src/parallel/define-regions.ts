import { elementsOf, type Kernel, type Memory, type Region } from '@samedice/compiler';
import { MOST_ITERATIONS } from '@samedice/rng/portable';
import type { Input } from '../assembler/expression.ts';
import type { Callee, FunctionBuilder, Local } from '../assembler/function-builder.ts';
import { atomic, f64, i32, select } from '../assembler/instructions.ts';
import { LANE_COUNT } from '../assembler/lanes.ts';
import type { ModuleBuilder } from '../assembler/module-builder.ts';
import { STATUS } from '../emit/bails.ts';
import { CACHE_LINE } from '../emit/memories.ts';
import { elementBytes } from '../emit/places.ts';
import { defineCrew, type Signals } from './define-crew.ts';
import { DESK, defineIterations, LARGEST_CHUNK, ownBytes, type Written } from './define-iterations.ts';
import { exactMarks, QUICK_MARKS } from './marks.ts';

export interface Regions {
  /** Emits code that runs a region, and gives its `STATUS`. */
  run(f: FunctionBuilder, region: Region, count: Input): Local;
  /** Of the latest region's sum. */
  readonly sumAt: number;
  readonly signals?: Signals;
}

/** The bytes of marks that a thread scans at once. */
const SCAN_BYTES = 2 ** 17;
/** Fewer iterations than would fill the largest chunks are cut into about so many for each thread. */
const CHUNKS_PER_THREAD = 8;

const inLines = (bytes: number): number => CACHE_LINE * Math.ceil(bytes / CACHE_LINE);

/** Defines (address, count), which adds up that many doubles pairwise, in place. The count is at least 1. */
function defineTreeSum(module: ModuleBuilder): Callee {
  return module.define('treeSum', ['i32', 'i32'], ['f64'], (f, address, count) => {
    f.while(i32.lt_u(1, count), () => {
      const half = f.let(i32.shl(i32.shr_u(count, 1), 3));
      const pairAt = (offset: Input): Local => f.let(i32.add(address, i32.shl(offset, 1)));
      f.for(0, half, 8, (offset) => {
        const pair = pairAt(offset);
        f.store(i32.add(address, offset), 0, f64.add(f64.load(pair), f64.load(pair, 8)));
      });
      f.if(i32.and(count, 1), () => f.store(i32.add(address, half), 0, f64.load(pairAt(half))));
      f.set(count, i32.shr_u(i32.add(count, 1), 1));
    });
    f.return(f64.load(address));
  });
}

/** Must come before `main`, since it places the memories that regions write. Chunks are subtrees of the sum. */
export function defineRegions(
  module: ModuleBuilder,
  { regions = [], quickMarks }: Kernel,
  { room, stepLimit, threads }: { room: number; stepLimit: number; threads: number },
): Regions {
  const marks = quickMarks ? QUICK_MARKS : exactMarks(threads);
  const written = new Map<Memory, Written>();
  for (const memory of new Set(regions.flatMap((region) => [...region.written]))) {
    const bytes = inLines(elementsOf(memory, room) * elementBytes(memory.type));
    const setBytes = bytes + threads * CACHE_LINE;
    // The gap keeps an element and its mark out of one set of the cache.
    const elementsAt = module.once(memory, () => module.reserve(setBytes + 17 * CACHE_LINE));
    written.set(memory, { elementsAt, marksAt: module.reserve(marks.sets * setBytes), bytes, setBytes });
  }
  const deskBytes = inLines(
    DESK.own +
      Math.max(
        ...regions.map(({ own }) => [...own].reduce((sum, memory) => sum + ownBytes(memory, room), 0)),
      ),
  );
  const desks = module.reserve(threads * deskBytes);
  const partials = module.reserve(
    8 * Math.max(MOST_ITERATIONS / LARGEST_CHUNK, 2 * CHUNKS_PER_THREAD * threads),
  );
  const [countAt, balanceAt] = [0, 1].map(() => module.reserve(2 * CACHE_LINE));
  const [shiftAt, statusAt, sumAt] = [4, 8, 16].map((offset) => countAt + offset);
  const treeSum = defineTreeSum(module);
  const settle = (f: FunctionBuilder, balance: Input): void =>
    threads > 1
      ? void f.let(atomic.add(balanceAt, balance))
      : f.store(balanceAt, 0, i32.add(i32.load(balanceAt), balance));

  const runners = regions.map((region) => {
    const iterations = defineIterations(module, region, { room, stepLimit, marks, written });
    return (f: FunctionBuilder, chunk: Local, worker: Local): void => {
      const first = f.let(i32.shl(chunk, i32.load(shiftAt)));
      const full = f.let(i32.add(first, i32.shl(1, i32.load(shiftAt))));
      const end = f.let(select(i32.lt_u(full, i32.load(countAt)), full, i32.load(countAt)));
      const desk = f.let(i32.add(desks, i32.mul(worker, deskBytes)));
      f.if(i32.load(statusAt), () => f.return());
      const [status] = f.call(iterations, first, end, worker, desk);
      f.if(status, () => {
        f.store(statusAt, 0, status);
        f.return();
      });
      settle(f, i32.load(desk, DESK.balance));
      if (region.routine.exit.params.length === 0) return;
      const fours = i32.shr_u(i32.add(i32.sub(end, first), LANE_COUNT - 1), 2);
      f.store(i32.shl(chunk, 3), partials, f.call(treeSum, i32.add(desk, DESK.sums), fours)[0]);
    };
  });
  const scanners = [...written.values()].map(
    ({ marksAt, bytes, setBytes }) =>
      (f: FunctionBuilder, chunk: Local): void => {
        const from = f.let(i32.mul(chunk, SCAN_BYTES));
        const full = f.let(i32.add(from, SCAN_BYTES));
        const [found, balance] = marks.scan(
          f,
          i32.add(from, marksAt),
          i32.add(select(i32.lt_u(full, bytes), full, bytes), marksAt),
          setBytes,
        );
        // Only what is set on top of `done` matters, so two threads may as well both set it.
        f.if(i32.and(i32.ne(found, 0), i32.eqz(i32.load(statusAt))), () =>
          f.store(statusAt, 0, STATUS.overlap),
        );
        settle(f, balance);
      },
  );
  const tasks = [...runners, ...scanners].map((emit) => module.define('task', ['i32', 'i32'], [], emit));
  const work = module.define('work', ['i32', 'i32', 'i32'], [], (f, task, chunk, worker) =>
    f.callIndirect(tasks[0], i32.add(task, tasks[0].index), chunk, worker),
  );
  const { share, signals } = defineCrew(module, work, threads);

  const calls = regions.map((region, task) =>
    module.define('parallel', ['i32'], ['i32'], (f, count) => {
      const wanted = f.let(
        i32.sub(
          31,
          i32.clz(i32.or(i32.div_u(count, threads > 1 ? CHUNKS_PER_THREAD * threads : 1), LANE_COUNT)),
        ),
      );
      const most = Math.log2(LARGEST_CHUNK);
      const shift = f.let(select(i32.lt_u(wanted, most), wanted, most));
      const chunks = f.let(i32.shr_u(i32.add(count, i32.sub(i32.shl(1, shift), 1)), shift));
      for (const [address, value] of [
        [countAt, count],
        [shiftAt, shift],
        [statusAt, STATUS.done],
        [balanceAt, 0],
      ] as const)
        f.store(address, 0, value);
      const checkCrew = (): void => signals && f.if(atomic.load(signals.lostAt), () => f.return(STATUS.lost));
      share(f, task, chunks);
      // Even after a bail, so that the marks are cleared.
      for (const [at, [memory, { bytes }]] of [...written].entries()) {
        if (!region.written.has(memory)) continue;
        checkCrew();
        share(f, regions.length + at, Math.ceil(bytes / SCAN_BYTES));
      }
      checkCrew();
      f.if(i32.load(statusAt), () => f.return(i32.load(statusAt)));
      f.if(i32.load(balanceAt), () => f.return(STATUS.overlap));
      f.store(sumAt, 0, f64.const(0));
      if (region.routine.exit.params.length > 0)
        f.if(chunks, () => f.store(sumAt, 0, f64.add(f64.const(0), f.call(treeSum, partials, chunks)[0])));
      f.return(STATUS.done);
    }),
  );
  return { run: (f, region, count) => f.call(calls[regions.indexOf(region)], count)[0], sumAt, signals };
}
