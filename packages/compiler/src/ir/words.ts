import type { Builder } from './builder.ts';
import type { Operator } from './operators.ts';
import type { Label, Memory, Value } from './types.ts';
import { i32, newLabel } from './values.ts';

/** A plain number stands for an i32 constant. */
export type Operand = Value | number;

/** The address of the one element of a memory. */
export const ONLY: Value = i32(0);

export function newWord(): Memory {
  return { type: 'i32', size: 1 };
}

/** Structured statements on 32-bit words, for code that is written by hand in the intermediate form. */
export class Words {
  readonly build: Builder;

  constructor(build: Builder) {
    this.build = build;
  }

  op(operator: Operator, ...args: Operand[]): Value {
    return this.build.apply(operator, args.map(asValue));
  }

  get(memory: Memory, index: Operand = ONLY): Value {
    return this.build.load(memory, asValue(index));
  }

  set(memory: Memory, value: Operand, index: Operand = ONLY): void {
    this.build.store(memory, asValue(index), asValue(value));
  }

  increase(memory: Memory, by: Operand): void {
    this.set(memory, this.op('add', this.get(memory), by));
  }

  variable(start: Operand): Memory {
    const memory = newWord();
    this.set(memory, start);
    return memory;
  }

  when(condition: Value, yes: () => void, no: () => void = () => {}): void {
    const { build } = this;
    const end = newLabel();
    const arm = (fill: () => void) => (): void => {
      fill();
      build.jump(end);
    };
    build.block(end, () => build.branch(condition, arm(yes), arm(no)));
  }

  /** Repeats `turn` until it jumps to `exit`. */
  loop(turn: (exit: Label) => void): void {
    const { build } = this;
    const [exit, head] = [newLabel(), newLabel()];
    build.block(exit, () => {
      const body = build.body(() => {
        turn(exit);
        build.jump(head);
      });
      build.end({ kind: 'loop', label: head, args: [], body, counted: false });
    });
  }

  /** Visits `from`, `from + 1` and so on, below `to`. */
  each(from: Operand, to: Operand, visit: (index: Value) => void): void {
    const counter = this.variable(from);
    this.loop((exit) => {
      const index = this.get(counter);
      this.build.jumpIf(this.op('le', to, index), exit);
      visit(index);
      this.set(counter, this.op('add', index, 1));
    });
  }
}

function asValue(operand: Operand): Value {
  return typeof operand === 'number' ? i32(operand) : operand;
}
