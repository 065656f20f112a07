import { Rewriter } from '../ir/rewriter.ts';
import type { Instruction, Memory, Routine, Type, Value } from '../ir/types.ts';
import { ValueMap } from '../ir/value-map.ts';
import { hasNode, isPure, operandsOf, walk } from '../ir/walk.ts';

/** The values and memories that can affect a check, a branch, a draw or a result. */
function findLive(routine: Routine, shared: ReadonlySet<Memory>): ValueMap<true> {
  const needs = new ValueMap<(Value | Memory)[]>();
  const pending: (Value | Memory)[] = [...routine.exit.params, ...shared];
  const need = (user: Value | Memory, needed: Value | Memory): void => {
    if (!needs.get(user)?.push(needed)) needs.set(user, [needed]);
  };
  walk(routine.body, (node) => {
    if (node.kind === 'compute' && node.result.definition) return;
    if (node.kind === 'jump' || node.kind === 'loop') {
      const { params } = node.label;
      for (let at = 0; at < params.length; at++) need(params[at], node.args[at]);
    } else if (node.kind === 'store') for (const arg of node.args) need(node.memory, arg);
    else if (node.kind === 'compute' || node.kind === 'lookup' || node.kind === 'load') {
      for (const arg of node.args) need(node.result, arg);
      if (node.kind === 'load') need(node.result, node.memory);
    } else for (const operand of operandsOf(node)) pending.push(operand);
  });
  const live = new ValueMap<true>();
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { constant, definition } = item as Value;
    if (constant !== undefined || live.has(item)) continue;
    live.set(item, true);
    for (const needed of definition?.args ?? needs.get(item) ?? []) pending.push(needed);
  }
  return live;
}

class Sweeper extends Rewriter {
  private readonly live: ValueMap<true>;

  constructor(routine: Routine, shared: ReadonlySet<Memory>) {
    super();
    this.live = findLive(routine, shared);
  }

  protected override paramType(param: Value): Type | undefined {
    return this.live.has(param) ? param.type : undefined;
  }

  /** Whether it would leave anything out. */
  findsAny({ body }: Routine): boolean {
    return hasNode(body, (node) => {
      if (node.kind === 'jump' || node.kind === 'branch' || node.kind === 'fail') return false;
      if (node.kind !== 'block' && node.kind !== 'loop') return this.isDead(node);
      return (
        !node.label.params.every((param) => this.live.has(param)) ||
        (node.kind === 'block' && this.isDead(node))
      );
    });
  }

  private isDead(instruction: Instruction): boolean {
    if (instruction.kind === 'block') {
      return !instruction.label.params.some((param) => this.live.has(param)) && isPure(instruction);
    }
    if (instruction.kind === 'store') return !this.live.has(instruction.memory);
    return (
      instruction.kind !== 'draw' &&
      instruction.kind !== 'call' &&
      instruction.result !== undefined &&
      !this.live.has(instruction.result)
    );
  }

  protected override instruction(instruction: Instruction): void {
    if (!this.isDead(instruction)) super.instruction(instruction);
  }
}

/** Pass: any form → the same form without values, params and memories that nothing needs. Other routines need `shared`. */
export function removeDeadCode(routine: Routine, shared: ReadonlySet<Memory>): Routine {
  const sweeper = new Sweeper(routine, shared);
  return sweeper.findsAny(routine) ? sweeper.routine(routine) : routine;
}
