import { entryOf } from '../entry-of.ts';
import type { Callee, Memory, Routine } from '../ir/types.ts';
import { walk } from '../ir/walk.ts';
import type { Work } from '../work.ts';
import { type Choice, inlineCalls, specialised } from './inline-calls.ts';
import { mergeRoutines } from './merge-routines.ts';
import { promoteMemories } from './promote-memories.ts';
import { simplify } from './simplify.ts';

/** The instructions that copies of callees may add in all. The later passes take about a second for so many. */
const INLINING_BUDGET = 20_000;
/** A call takes about so many, so a copy that is no larger is always made. */
const CALL_SIZE = 24;

interface Survey {
  readonly size: number;
  /** How often it calls each. */
  readonly calls: ReadonlyMap<Callee, number>;
  readonly memories: ReadonlySet<Memory>;
  readonly read: ReadonlySet<Memory>;
}

function survey({ body }: Routine): Survey {
  const [calls, memories, read] = [new Map<Callee, number>(), new Set<Memory>(), new Set<Memory>()];
  let size = 0;
  walk(body, (node) => {
    size++;
    if (node.kind === 'call') calls.set(node.callee, (calls.get(node.callee) ?? 0) + 1);
    if (node.kind === 'load' || node.kind === 'store') memories.add(node.memory);
    if (node.kind === 'load') read.add(node.memory);
  });
  return { size, calls, memories, read };
}

/** Every routine that can be reached from `main`, which is under `undefined`. */
function surveyAll(main: Routine, routineOf: (callee: Callee) => Routine): Map<Callee | undefined, Survey> {
  const surveys = new Map<Callee | undefined, Survey>([[undefined, survey(main)]]);
  for (const { calls } of surveys.values())
    for (const callee of calls.keys()) entryOf(surveys, callee, () => survey(routineOf(callee)));
  return surveys;
}

/** The memories that several routines use, and those of them that any reads. */
function sharedMemories(surveys: readonly Survey[]): { shared: Set<Memory>; needed: Set<Memory> } {
  const [seen, shared] = [new Set<Memory>(), new Set<Memory>()];
  for (const { memories } of surveys)
    for (const memory of memories) (seen.has(memory) ? shared : seen).add(memory);
  return {
    shared,
    needed: new Set(surveys.flatMap(({ read }) => [...read].filter((memory) => shared.has(memory)))),
  };
}

/** The callees that call nothing and are cheap enough to copy. Those whose copies would take the most are kept. */
function chooseInlined(surveys: ReadonlyMap<Callee | undefined, Survey>): Set<Callee> {
  const sites = new Map<Callee, number>();
  for (const { calls } of surveys.values())
    for (const [callee, count] of calls) sites.set(callee, (sites.get(callee) ?? 0) + count);
  const leaves = [...sites].flatMap(([callee, count]) => {
    const { size, calls } = surveys.get(callee) as Survey;
    return callee.frames || calls.size > 0
      ? []
      : [{ callee, cost: size <= CALL_SIZE ? 0 : (count - 1) * size }];
  });
  let left = INLINING_BUDGET;
  const fits = ({ cost }: { cost: number }): boolean => {
    left -= cost;
    return left >= 0;
  };
  return new Set(
    leaves
      .sort((a, b) => a.cost - b.cost)
      .filter(fits)
      .map(({ callee }) => callee),
  );
}

/** About how many instructions a draft has once its calls are resolved. */
export function sizeOfDraft(draft: Routine): number {
  const surveys = surveyAll(draft, ({ routine }) => routine);
  const inlined = chooseInlined(surveys);
  const sizeOf = (callee: Callee | undefined): number => (surveys.get(callee) as Survey).size;
  const copies = [...surveys.values()].flatMap(({ calls }) =>
    [...calls].map(([callee, count]) => (inlined.has(callee) ? count * sizeOf(callee) : 0)),
  );
  const own = [...surveys.keys()].map((callee) => (callee && inlined.has(callee) ? 0 : sizeOf(callee)));
  return [...copies, ...own].reduce((sum, size) => sum + size, 0);
}

function findRecursive(surveys: ReadonlyMap<Callee | undefined, Survey>): Set<Callee> {
  const reachesItself = (start: Callee): boolean => {
    const reached = new Set(surveys.get(start)?.calls.keys());
    for (const callee of reached)
      for (const next of surveys.get(callee)?.calls.keys() ?? []) reached.add(next);
    return reached.has(start);
  };
  return new Set(
    [...surveys.keys()].filter((callee): callee is Callee => callee !== undefined && reachesItself(callee)),
  );
}

/** Pass: a draft with calls → a draft without, whose variables are values. `isMerged` says that it is a loop of states. */
export function* resolveCalls(draft: Routine): Work<{ routine: Routine; isMerged: boolean }> {
  const routines = new Map<Callee | undefined, Routine>([[undefined, draft]]);
  const routineOf = (callee: Callee | undefined): Routine =>
    routines.get(callee) ?? (callee as Callee).routine;
  const surveyed = (): Map<Callee | undefined, Survey> => surveyAll(routineOf(undefined), routineOf);
  const drafts = surveyed();
  const { shared, needed } = sharedMemories([...drafts.values()]);
  for (const [callee, { size, calls }] of drafts) {
    if (callee?.specialise) continue;
    const promoted = promoteMemories(routineOf(callee), { shared, onlyLocal: callee !== undefined });
    yield;
    // One that has calls is simplified below, and twice would take long for a large one.
    const waits = calls.size > 0 && size > INLINING_BUDGET;
    routines.set(callee, waits ? promoted : yield* simplify(promoted, { shared: needed }));
  }

  const surveys = surveyed();
  const inlined = chooseInlined(surveys);
  const choose: Choice = (callee, args) =>
    !inlined.has(callee) ? undefined : callee.specialise ? specialised(callee, args) : routineOf(callee);
  for (const [callee, { calls }] of surveys) {
    if (calls.size > 0)
      routines.set(callee, yield* simplify(inlineCalls(routineOf(callee), choose), { shared: needed }));
  }
  const left = surveyed();
  if (left.size === 1) return { routine: routineOf(undefined), isMerged: false };
  const callees = [...left.keys()].filter((callee) => callee !== undefined);
  return {
    routine: mergeRoutines(
      routineOf(undefined),
      new Map(callees.map((callee) => [callee, routineOf(callee)])),
      findRecursive(left),
    ),
    isMerged: true,
  };
}
