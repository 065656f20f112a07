// Cuts routines into states at their calls and yields. What has neither inside it keeps its structure.

import type { Body, Callee, Instruction, Label, Routine, Value } from '../ir/types.ts';
import { newLabel } from '../ir/values.ts';
import { bodiesOf, type Node, operandsOf, resultsOf, walkNode } from '../ir/walk.ts';

/** The rest of a body, from one instruction on. */
export interface State {
  readonly number: number;
  /** Undefined in `main`. */
  readonly owner: Callee | undefined;
  readonly body: Body;
  readonly from: number;
  /** It is the head of a loop that counts towards the step limit. */
  readonly isCounted: boolean;
}

export class States {
  readonly all: State[] = [];
  /** The state that a jump to a label leads to, and that which follows a call or a yield. */
  readonly after: Map<Label | Instruction, State> = new Map();
  readonly entries: Map<Callee | undefined, State> = new Map();
  /** The values that are used in another state than the one that defines them. */
  readonly spilled: Set<Value> = new Set();
  /** For each callee, the states to which it can return. */
  readonly returns: Map<Callee, State[]> = new Map();
  /** A jump to it returns from a callee. */
  readonly returning: Label = newLabel();
  readonly #homes = new Map<Value, State>();
  readonly #pausing = new Set<Node>();

  add(owner: Callee | undefined, { exit, body }: Routine): void {
    const whole: Body = owner
      ? {
          instructions: [{ kind: 'block', label: exit, body }],
          ending: { kind: 'jump', label: this.returning, args: exit.params },
        }
      : body;
    this.#findPauses(whole);
    const entry = this.#open(owner, whole, 0);
    this.entries.set(owner, entry);
    this.#split(whole, entry);
  }

  /** Whether a node is, or has inside it, a call or a yield. */
  pauses(node: Node): boolean {
    return this.#pausing.has(node);
  }

  homeOf(value: Value): State | undefined {
    return this.#homes.get(value);
  }

  #findPauses({ instructions, ending }: Body): boolean {
    let found = false;
    for (const node of [...instructions, ending]) {
      const inside = bodiesOf(node).filter((inner) => this.#findPauses(inner));
      if (inside.length === 0 && node.kind !== 'call' && node.kind !== 'suspend') continue;
      this.#pausing.add(node);
      found = true;
    }
    return found;
  }

  #open(owner: Callee | undefined, body: Body, from: number, isCounted: boolean = false): State {
    const state = { number: this.all.length, owner, body, from, isCounted };
    this.all.push(state);
    return state;
  }

  #use(node: Node, state: State): void {
    for (const value of operandsOf(node))
      if (value.constant === undefined && this.#homes.get(value) !== state) this.spilled.add(value);
  }

  #split(body: Body, first: State): void {
    const { owner } = first;
    let state = first;
    for (const [at, node] of [...body.instructions, body.ending].entries()) {
      if (!this.pauses(node)) {
        walkNode(node, (inner) => {
          this.#use(inner, state);
          for (const value of resultsOf(inner)) this.#homes.set(value, state);
        });
        continue;
      }
      this.#use(node, state);
      if (node.kind === 'loop') {
        const head = this.#open(owner, node.body, 0, node.counted);
        this.after.set(node.label, head);
        this.#split(node.body, head);
        continue;
      }
      for (const inner of bodiesOf(node)) this.#split(inner, state);
      if (node.kind === 'branch') continue;
      state = this.#open(owner, body, at + 1);
      this.after.set(node.kind === 'block' ? node.label : (node as Instruction), state);
      if (node.kind !== 'call') continue;
      if (!this.returns.get(node.callee)?.push(state)) this.returns.set(node.callee, [state]);
      if (node.result) this.#homes.set(node.result, state);
    }
  }
}
