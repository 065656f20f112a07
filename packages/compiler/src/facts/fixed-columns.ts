// Which outputs cannot vary. A value is *random* if a draw can reach it, as an operand or by choosing the way to it.
// The analysis takes no account of order, so it may call a fixed value random, but not the reverse. A replication that
// fails gives no outputs, so the ways to a failure do not count.

import type { Body, Callee, Label, Memory, Routine, Simple, Value } from '../ir/types.ts';
import { hasNode } from '../ir/walk.ts';

class Reach {
  /** Values and memories that are random, and the labels and callees within which draws choose the way. */
  readonly random: Set<Value | Memory | Label | Callee> = new Set();
  readonly callees: Set<Callee> = new Set();
  readonly outputs: Map<number, boolean> = new Map();
  /** The labels around the body that is being read, outermost first. */
  #open: Label[] = [];

  routine({ exit, body }: Routine, isSteered: boolean): void {
    this.#open = [];
    this.#within(exit, body, isSteered);
  }

  /** Gives the depth of the outermost label to which the body jumps. */
  #within(label: Label, body: Body, isSteered: boolean): number {
    const steered = this.random.has(label);
    if (steered) for (const param of label.params) this.random.add(param);
    this.#open.push(label);
    const outermost = this.#body(body, isSteered || steered);
    this.#open.pop();
    return outermost;
  }

  #pass(args: readonly Value[], params: readonly Value[]): void {
    for (const [at, arg] of args.entries()) if (this.random.has(arg)) this.random.add(params[at]);
  }

  #body({ instructions, ending }: Body, isSteered: boolean): number {
    let outermost = Number.POSITIVE_INFINITY;
    for (const instruction of instructions) {
      if (instruction.kind !== 'block') this.#simple(instruction, isSteered);
      else outermost = Math.min(outermost, this.#within(instruction.label, instruction.body, isSteered));
    }
    if (ending.kind === 'fail') return outermost;
    if (ending.kind !== 'branch') {
      this.#pass(ending.args, ending.label.params);
      const target =
        ending.kind === 'jump'
          ? this.#open.lastIndexOf(ending.label)
          : this.#within(ending.label, ending.body, isSteered);
      return Math.min(outermost, target);
    }
    const sides = [ending.yes, ending.no];
    const target = Math.min(...sides.map((side) => this.#body(side, isSteered)));
    const goesOn = (side: Body): boolean => hasNode(side, ({ kind }) => kind === 'jump');
    if (this.random.has(ending.condition) && target < this.#open.length && sides.every(goesOn))
      this.random.add(this.#open[target]);
    return Math.min(outermost, target);
  }

  #simple(node: Simple, isSteered: boolean): void {
    const { random } = this;
    let isRandom =
      ['draw', 'replication', 'sum'].includes(node.kind) || node.args.some((arg) => random.has(arg));
    if (node.kind === 'load') isRandom ||= random.has(node.memory);
    if (node.kind === 'store' && (isRandom || isSteered)) random.add(node.memory);
    if (node.kind === 'call') {
      const { routine, frames } = node.callee;
      this.callees.add(node.callee);
      this.#pass(node.args, routine.params);
      if (isSteered || frames) random.add(node.callee);
      isRandom = routine.exit.params.some((result) => random.has(result));
    }
    const column = node.kind === 'output' ? node.args[0].constant : undefined;
    if (column !== undefined) this.outputs.set(column, this.outputs.get(column) || isRandom || isSteered);
    if (isRandom && node.result) random.add(node.result);
  }
}

/** Of a draft. The elements of an array are left out, unless each is written by an instruction of its own. */
export function fixedColumns(main: Routine): Set<number> {
  const reach = new Reach();
  for (let known = -1; known < reach.random.size; ) {
    known = reach.random.size;
    reach.routine(main, false);
    for (const callee of reach.callees) reach.routine(callee.routine, reach.random.has(callee));
  }
  return new Set([...reach.outputs].flatMap(([column, isRandom]) => (isRandom ? [] : [column])));
}
