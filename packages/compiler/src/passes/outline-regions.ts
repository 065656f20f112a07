// Wherever a loop is not what `parallel` allows, the kernel gives up, and js then says what is wrong.

import type { Body, Instruction, Label, Loop, Memory, Region, Routine, Simple, Value } from '../ir/types.ts';
import { bool, i32, newLabel, newValue, sameValue } from '../ir/values.ts';
import { loading, storing, variableFor } from '../ir/variables.ts';
import { bodiesOf, freeValuesOf, hasNode, mapBodies, type Node, resultsOf, walk } from '../ir/walk.ts';

type Access = Extract<Simple, { memory: Memory }>;

const GIVE_UP: Simple = { kind: 'check', bail: 'fault', args: [bool(false)] };
const ONLY_IN_MAIN: readonly Node['kind'][] = [
  'draw',
  'output',
  'iteration',
  'sum',
  'policy',
  'room',
  'replication',
];

function isAccess(node: Node): node is Access {
  return node.kind === 'load' || node.kind === 'store';
}

function freeValuesIn(body: Body): Set<Value> {
  return freeValuesOf({ kind: 'block', label: newLabel(), body });
}

/** A copy in which `change` has replaced each simple instruction. */
function mapSimples(body: Body, change: (instruction: Simple) => Simple[]): Body {
  const inner = (nested: Body): Body => mapSimples(nested, change);
  return {
    instructions: body.instructions.flatMap((node): Instruction[] =>
      node.kind === 'block' ? [mapBodies(node, inner)] : change(node),
    ),
    ending: mapBodies(body.ending, inner),
  };
}

/** One turn of the loop as a routine. A jump out of the loop, as to a `catch`, gives up. */
function routineOf(head: Label, turn: Body, index: Value): Routine {
  const quad = newValue('i32');
  const exit = hasNode(turn, ({ kind }) => kind === 'contribute') ? newLabel('f64') : newLabel();
  const inside = new Set<Label>();
  walk(turn, (node) => (node.kind === 'block' || node.kind === 'loop') && inside.add(node.label));
  function copy({ instructions, ending }: Body, before?: Value): Body {
    const result = instructions.find((node) => node.kind === 'contribute')?.args[0] ?? before;
    const inner = (body: Body): Body => copy(body, result);
    const kept = instructions.flatMap((node): Instruction | [] => {
      if (node.kind === 'contribute') return [];
      const isQuad =
        node.kind === 'compute' &&
        /^u?shr$/.test(node.operator) &&
        node.args[0] === index &&
        node.args[1].constant === 2;
      return isQuad ? { ...node, operator: 'or', args: [quad, i32(0)] } : mapBodies(node, inner);
    });
    if (ending.kind !== 'jump' || inside.has(ending.label))
      return { instructions: kept, ending: mapBodies(ending, inner) };
    const args = result ? [result] : [];
    const ends = ending.label === head && args.length === exit.params.length;
    return { instructions: kept, ending: ends ? { kind: 'jump', label: exit, args } : { kind: 'fail' } };
  }
  return { params: [index, quad], exit, body: copy(turn) };
}

function touchesOf({ body }: Routine, written: ReadonlySet<Memory>): Region['touches'] {
  const touches = new Map<Simple, 'claim' | 'read'>();
  const stores: Access[] = [];
  walk(body, (node) => node.kind === 'store' && stores.push(node));
  const isLike =
    (one: Access) =>
    (other: Access): boolean =>
      one.memory === other.memory && sameValue(one.args[0], other.args[0]);
  function visit({ instructions, ending }: Body, before: readonly Access[]): void {
    const seen = [...before];
    for (const node of [...instructions, ending]) {
      for (const inner of bodiesOf(node)) visit(inner, seen);
      if (!isAccess(node) || !written.has(node.memory) || seen.some(isLike(node))) continue;
      seen.push(node);
      touches.set(node, stores.some(isLike(node)) ? 'claim' : 'read');
    }
  }
  visit(body, []);
  return touches;
}

/** Sorts out what a routine writes, given the memories that `main` uses. */
function regionOf(whole: Routine, ofMain: ReadonlySet<Memory>): Region {
  const [written, own] = [new Set<Memory>(), new Set<Memory>()];
  const body = mapSimples(whole.body, (node) => {
    if (node.kind !== 'store') return [node];
    if (ofMain.has(node.memory) && !node.memory.isTyped) return [GIVE_UP];
    (ofMain.has(node.memory) ? written : own).add(node.memory);
    return [node];
  });
  const routine = { ...whole, body };
  return { routine, written, own, touches: touchesOf(routine, written) };
}

/** Of a draft: the typed arrays from outside that iterations write. A pass must leave them in memory, or a clash would go unseen. */
export function writtenInParallel({ body }: Routine): Set<Memory> {
  const [inside, outside] = [new Set<Memory>(), new Set<Memory>()];
  function visit({ instructions, ending }: Body, isInside: boolean): void {
    const into = isInside || instructions.some(({ kind }) => kind === 'iteration');
    for (const node of [...instructions, ending]) {
      if (node.kind === 'store' && node.memory.isTyped) (into ? inside : outside).add(node.memory);
      for (const inner of bodiesOf(node)) visit(inner, into);
    }
  }
  visit(body, false);
  return new Set([...inside].filter((memory) => outside.has(memory)));
}

/** Pass: kernel form → a kernel's `main`, in which each loop of a `parallel` is one instruction, and their regions. */
export function outlineRegions(routine: Routine): { main: Routine; regions: Region[] } {
  const regions: Region[] = [];

  /** What stands for the loop and for whatever follows it. */
  function outline(loop: Loop): Body | undefined {
    const { instructions, ending } = loop.body;
    const start = instructions.find((node) => node.kind === 'iteration');
    if (!start || loop.args.length > 0 || ending.kind !== 'branch') return undefined;
    const repeats = (arm: Body): boolean =>
      hasNode(arm, (node) => node.kind === 'jump' && node.label === loop.label);
    const [turn, after] = repeats(ending.yes) ? [ending.yes, ending.no] : [ending.no, ending.yes];
    const needed = freeValuesIn(after);
    const isPlain = instructions.every(
      (node) => (node === start || node.kind === 'compute') && !needed.has(resultsOf(node)[0]),
    );
    if (
      !isPlain ||
      !repeats(turn) ||
      repeats(after) ||
      hasNode(turn, ({ kind }) => ONLY_IN_MAIN.includes(kind))
    )
      return undefined;

    const first = instructions.filter((node) => node !== start);
    const own = routineOf(
      loop.label,
      { ...turn, instructions: [...first, ...turn.instructions] },
      start.result,
    );
    const captured = [...freeValuesIn(own.body)]
      .filter((value) => !own.params.includes(value))
      .map((value) => [variableFor(value), value] as const);
    const loads = captured.flatMap(([memory, value]) => loading(memory, value));
    const body = { ...own.body, instructions: [...loads, ...own.body.instructions] };
    // What it writes is sorted out once all of `main` is known.
    const region = regionOf({ ...own, body }, new Set());
    regions.push(region);
    const rest = visit(after);
    const stores = captured.flatMap(([memory, value]) => storing(memory, value));
    return {
      ...rest,
      instructions: [...stores, { kind: 'parallel', region, args: start.args }, ...rest.instructions],
    };
  }

  function visit(body: Body): Body {
    const stray = body.instructions.findIndex(({ kind }) => kind === 'iteration' || kind === 'contribute');
    const instructions = body.instructions
      .slice(0, stray < 0 ? undefined : stray)
      .map((node) => mapBodies(node, visit));
    if (stray >= 0) return { instructions, ending: { kind: 'fail' } };
    const rest = body.ending.kind === 'loop' ? outline(body.ending) : undefined;
    if (!rest) return { instructions, ending: mapBodies(body.ending, visit) };
    return { ...rest, instructions: [...instructions, ...rest.instructions] };
  }

  const main = { ...routine, body: visit(routine.body) };
  const ofMain = new Set<Memory>();
  walk(main.body, (node) => isAccess(node) && ofMain.add(node.memory));
  for (const region of regions) Object.assign(region, regionOf(region.routine, ofMain));
  return { main, regions };
}
