import type { WordScale } from '@samedice/rng/generators';
import type { Optimisations, OutputShape } from './api.ts';
import { Rewriter } from './ir/rewriter.ts';
import type { Kernel, Memory, Routine, Source, Table } from './ir/types.ts';
import { hasNode, type Node, walk } from './ir/walk.ts';
import { foldRanges } from './passes/fold-ranges.ts';
import { forwardLoads } from './passes/forward-loads.ts';
import { hoistInvariants } from './passes/hoist-invariants.ts';
import { narrowIntegers } from './passes/narrow-integers.ts';
import { outlineRegions, writtenInParallel } from './passes/outline-regions.ts';
import { promoteMemories } from './passes/promote-memories.ts';
import { resolveCalls } from './passes/resolve-calls.ts';
import { separateVariates } from './passes/separate-variates.ts';
import { simplify } from './passes/simplify.ts';
import { threadJumps } from './passes/thread-jumps.ts';
import { unrollLoops } from './passes/unroll-loops.ts';
import { useRawWords } from './passes/use-raw-words.ts';
import type { Work } from './work.ts';

function* runPasses(
  draft: Routine,
  words: WordScale,
  { rawWords, speculate, hoist, unroll, separateVariates: separate }: Optimisations,
): Work<Pick<Kernel, 'main' | 'isMerged' | 'regions'>> {
  const resolved = yield* resolveCalls(draft);
  let { routine } = resolved;
  const isParallel = hasNode(routine.body, ({ kind }) => kind === 'iteration' || kind === 'sum');
  const shared = isParallel ? writtenInParallel(routine) : undefined;
  const promote = (routine: Routine): Routine =>
    promoteMemories(routine, { shared, onlyLocal: resolved.isMerged });
  const tidy = (routine: Routine): Work<Routine> => simplify(routine, { shared });
  function* apply(pass: (routine: Routine) => Routine | Work<Routine>): Work<void> {
    const result = pass(routine);
    routine = 'next' in result ? yield* result : result;
    yield;
  }
  function* fold(): Work<void> {
    yield* apply((routine) => foldRanges(routine, words));
    yield* apply(tidy);
  }

  /** Whether it found any memory to promote. */
  function* promoted(): Work<boolean> {
    const before = routine;
    yield* apply(promote);
    if (routine !== before) yield* apply(tidy);
    return routine !== before;
  }

  yield* promoted();
  yield* apply(forwardLoads);
  yield* apply(threadJumps);
  if (rawWords) yield* apply((routine) => useRawWords(routine, words));
  yield* fold();
  // Folding may have made more addresses constant.
  if (yield* promoted()) yield* fold();
  yield* apply((routine) => narrowIntegers(routine, { words, speculate }));
  if (unroll) yield* apply(unrollLoops);
  yield* apply((routine) => simplify(routine, { selects: true, shared }));
  // Only now are choices between thresholds in a form that it knows. A second pass is worth its time where turns are millions.
  if (rawWords && isParallel) {
    yield* apply((routine) => useRawWords(routine, words));
    yield* apply(tidy);
  }
  // What is the same for all the iterations of a `parallel` must be left behind in `main`.
  if ((hoist || isParallel) && hasNode(routine.body, ({ kind }) => kind === 'loop')) {
    yield* apply(hoistInvariants);
    yield* apply((routine) => new Rewriter().routine(routine));
  }
  if (separate) yield* apply(separateVariates);
  return { ...(isParallel ? outlineRegions(routine) : { main: routine }), isMerged: resolved.isMerged };
}

/** Takes a draft through the passes, and lists what the result refers to. */
export function* buildKernel(
  draft: Routine,
  outputs: readonly OutputShape[],
  words: WordScale,
  optimisations: Optimisations,
): Work<Kernel> {
  const { main, isMerged, regions } = yield* runPasses(draft, words, optimisations);
  const sources = new Set<Source>();
  const tables = new Set<Table>();
  const memories = new Set<Memory>();
  const collect = (node: Node): void => {
    if (node.kind === 'draw') sources.add(node.source);
    else if (node.kind === 'lookup') tables.add(node.table);
    else if (node.kind === 'load' || node.kind === 'store') memories.add(node.memory);
  };
  walk(main.body, collect);
  for (const { routine } of regions ?? []) walk(routine.body, collect);
  for (const { variate } of sources) if (variate) walk(variate.body, collect);
  const columnCount = outputs.reduce((count, { length }) => count + (length ?? 1), 0);
  return {
    main,
    sources: [...sources],
    tables: [...tables],
    memories: [...memories],
    columnCount,
    isMerged,
    regions,
    quickMarks: optimisations.quickMarks,
  };
}
