import { entryOf } from '../entry-of.ts';
import { printRoutine } from '../ir/print.ts';
import type { Body, Instruction, Routine, Simple, Source, Value } from '../ir/types.ts';
import { newLabel } from '../ir/values.ts';
import {
  bodiesOf,
  freeValuesOf,
  isOrHas,
  isPure,
  mapBodies,
  operandsOf,
  resultsOf,
  walk,
  walkNode,
} from '../ir/walk.ts';

type Draw = Extract<Simple, { kind: 'draw' }>;

/** Instructions that turn a draw's word into `value`, which is all that the rest of the routine needs of them. */
interface Slice {
  readonly draw: Draw;
  readonly value: Value;
  /** All that depends on the draw alone. The slice is the first `length` of these. */
  readonly derived: readonly Instruction[];
  readonly length: number;
}

function countUses(counts: Map<Value, number>, node: Parameters<typeof operandsOf>[0]): void {
  for (const value of operandsOf(node)) counts.set(value, (counts.get(value) ?? 0) + 1);
}

/** The pure instructions of one body, by the values that they read. */
class Readers {
  private readonly places = new Map<Instruction, number>();
  private readonly free = new Map<Instruction, Value[]>();
  private readonly readers = new Map<Value, Instruction[]>();

  constructor(instructions: readonly Instruction[]) {
    for (const [at, instruction] of instructions.entries()) {
      if (!isPure(instruction) || isOrHas(instruction, ({ kind }) => kind === 'policy')) continue;
      const free = [...freeValuesOf(instruction)];
      this.places.set(instruction, at);
      this.free.set(instruction, free);
      for (const value of free) entryOf(this.readers, value, () => []).push(instruction);
    }
  }

  /** In their order, the instructions that depend on `start` and on nothing else. */
  derivedFrom(start: Value): Instruction[] {
    const derived = new Set([start]);
    const found = new Set<Instruction>();
    for (const value of derived) {
      for (const reader of this.readers.get(value) ?? []) {
        if (!this.free.get(reader)?.every((operand) => derived.has(operand))) continue;
        found.add(reader);
        for (const result of resultsOf(reader)) derived.add(result);
      }
    }
    return [...found].sort((a, b) => (this.places.get(a) as number) - (this.places.get(b) as number));
  }
}

/** The slices of one draw, largest first. */
function slicesOf(draw: Draw, derived: readonly Instruction[], uses: ReadonlyMap<Value, number>): Slice[] {
  const usesLeft = new Map<Value, number>();
  const define = (value: Value): void => {
    if (uses.has(value)) usesLeft.set(value, uses.get(value) as number);
  };
  const slices: Slice[] = [];
  define(draw.result);
  for (const [at, instruction] of derived.entries()) {
    walkNode(instruction, (node) => {
      for (const value of operandsOf(node)) {
        const left = usesLeft.get(value);
        if (left === 1) usesLeft.delete(value);
        else if (left) usesLeft.set(value, left - 1);
      }
    });
    resultsOf(instruction).forEach(define);
    const [value] = usesLeft.keys();
    if (usesLeft.size === 1 && value !== draw.result) slices.push({ draw, value, derived, length: at + 1 });
  }
  return slices.reverse();
}

function variateOf({ draw, value, derived, length }: Slice): Routine {
  const exit = newLabel(value.type);
  const body: Body = {
    instructions: derived.slice(0, length),
    ending: { kind: 'jump', label: exit, args: [value] },
  };
  return { params: [draw.result], exit, body };
}

/** The largest slice that all of a source's draws have, for each of them. */
function commonSlices([first, ...others]: readonly Slice[][]): Slice[] | undefined {
  const textOf = (slice: Slice): string => printRoutine(variateOf(slice), { tables: true });
  for (const slice of first) {
    const twins = [slice];
    let text: string | undefined;
    for (const slices of others) {
      const twin = slices.find(({ length }) => length === slice.length);
      text ??= twin && textOf(slice);
      if (!twin || textOf(twin) !== text) break;
      twins.push(twin);
    }
    if (twins.length > others.length) return twins;
  }
  return undefined;
}

/**
 * Pass: kernel form → kernel form. Where every draw of a source goes on to the same pure work, that work
 * becomes the source's variate, which a back end can do in bulk and share between policies.
 */
export function separateVariates(routine: Routine): Routine {
  const uses = new Map<Value, number>();
  const bodies = [routine.body];
  walk(routine.body, (node) => {
    countUses(uses, node);
    bodies.push(...bodiesOf(node));
  });
  const candidates = new Map<Source, Slice[][]>();
  for (const { instructions } of bodies) {
    let readers: Readers | undefined;
    for (const draw of instructions) {
      if (draw.kind !== 'draw') continue;
      readers ??= new Readers(instructions);
      entryOf(candidates, draw.source, () => []).push(slicesOf(draw, readers.derivedFrom(draw.result), uses));
    }
  }

  const replacements = new Map<Instruction, Instruction[]>();
  for (const [old, sites] of candidates) {
    const common = commonSlices(sites);
    if (!common) continue;
    const source = { ...old, variate: variateOf(common[0]) };
    for (const { draw, value, derived, length } of common) {
      for (const instruction of derived.slice(0, length)) replacements.set(instruction, []);
      replacements.set(draw, [{ ...draw, source, result: Object.assign(value, { definition: undefined }) }]);
    }
  }

  const replace = (body: Body): Body => ({
    instructions: body.instructions.flatMap(
      (instruction) => replacements.get(instruction) ?? [mapBodies(instruction, replace)],
    ),
    ending: mapBodies(body.ending, replace),
  });
  return { ...routine, body: replace(routine.body) };
}
