import { Available, type Region } from './available.ts';
import { applyIdentity } from './identities.ts';
import { evaluateOperator, type Operator } from './operators.ts';
import type {
  Bail,
  Body,
  Compute,
  Ending,
  Instruction,
  Label,
  Memory,
  Simple,
  Table,
  Value,
} from './types.ts';
import { constantOf, jumpTo, newLabel, newValue, resultType } from './values.ts';

/** A body under construction. It ends in `fail` until it is given another ending. */
export interface OpenBody {
  instructions: Instruction[];
  ending: Ending;
}

/** Thrown to stop filling a body that has ended. The builder catches it. */
export const UNREACHABLE: unique symbol = Symbol('unreachable');

export function openBody(): OpenBody {
  return { instructions: [], ending: { kind: 'fail' } };
}

/** Writes the intermediate form. It folds constants and identities, and reuses values that it already has. */
export class Builder {
  /** Where instructions go. Undefined once the body has ended. */
  current: OpenBody | undefined;
  region: Region = { closed: false };
  /** The labels that something jumps to. */
  readonly reached: Set<Label> = new Set();
  private readonly available = new Available();

  /** Runs `fill` with instructions going to `body`. What it computes there is not reused afterwards. */
  within(body: OpenBody, fill: () => void): Body {
    const { current, region } = this;
    this.current = body;
    this.region = { closed: false, movedTo: undefined };
    try {
      fill();
    } catch (thrown) {
      if (thrown !== UNREACHABLE) throw thrown;
    } finally {
      this.region.closed = true;
      this.region = region;
      this.current = current;
    }
    return body;
  }

  body(fill: () => void): Body {
    return this.within(openBody(), fill);
  }

  open(): OpenBody {
    if (!this.current) throw UNREACHABLE;
    return this.current;
  }

  emit(instruction: Instruction): void {
    this.open().instructions.push(instruction);
  }

  end(ending: Ending): void {
    this.open().ending = ending;
    this.current = undefined;
  }

  compute(operator: Operator, ...args: Value[]): Value {
    return this.apply(operator, args);
  }

  /** As `compute`. It keeps the list. */
  apply(operator: Operator, args: readonly Value[]): Value {
    const type = resultType(operator, args);
    if (args.every(isConstant)) {
      const constants = args.map((arg) => arg.constant as number);
      return constantOf(type, evaluateOperator(operator, type, constants));
    }
    const simpler = applyIdentity(this, operator, args) ?? this.available.find(operator, args);
    if (simpler) return simpler;
    const result: { definition?: Compute } & Value = newValue(type);
    result.definition = { kind: 'compute', result, operator, args };
    return this.offer(operator, result.definition);
  }

  policy(): Value {
    return this.read('policy');
  }

  room(): Value {
    return this.read('room');
  }

  lookup(table: Table, index: Value): Value {
    // A constant index is out of range only in code that never runs.
    if (index.constant !== undefined) return constantOf(table.type, table.values[index.constant] ?? 0);
    const args = [index];
    return (
      this.available.find(table, args) ??
      this.offer(table, { kind: 'lookup', result: newValue(table.type), table, args })
    );
  }

  load(memory: Memory, index: Value): Value {
    const result = newValue(memory.type);
    this.emit({ kind: 'load', result, memory, args: [index] });
    return result;
  }

  store(memory: Memory, index: Value, value: Value): void {
    this.emit({ kind: 'store', memory, args: [index, value] });
  }

  check(condition: Value, bail: Bail = 'fault'): void {
    if (condition.constant === 1) return;
    const args = [condition];
    if ((condition.constant !== 0 || bail !== 'fault') && !this.available.find('check', args))
      this.offer('check', { kind: 'check', bail, args });
    if (condition.constant === 0) this.fail();
  }

  /** Gives up the replication, and stops filling the body. */
  fail(): never {
    this.end({ kind: 'fail' });
    throw UNREACHABLE;
  }

  jump(label: Label, ...args: Value[]): void {
    this.end({ kind: 'jump', label, args });
    this.reached.add(label);
  }

  branch(condition: Value, yes: () => void, no: () => void): void {
    const inner = condition.definition;
    if (condition.constant !== undefined) (condition.constant ? yes : no)();
    else if (inner?.operator === 'not') this.branch(inner.args[0], no, yes);
    else this.end({ kind: 'branch', condition, yes: this.body(yes), no: this.body(no) });
  }

  /** Jumps to `label` if the condition holds, and otherwise carries on. */
  jumpIf(condition: Value, label: Label, ...args: Value[]): void {
    if (condition.constant === 0) return;
    if (condition.constant === 1) {
      this.jump(label, ...args);
      throw UNREACHABLE;
    }
    const rest = openBody();
    this.end({ kind: 'branch', condition, yes: jumpTo(label, ...args), no: rest });
    this.current = rest;
    this.reached.add(label);
  }

  block(label: Label, fill: () => void): void {
    this.emit({ kind: 'block', label, body: this.body(fill) });
  }

  /** A bounded loop with one variable, which leaves when `done` and gives that variable's last value. */
  iterate(start: Value, done: (value: Value) => Value, next: (value: Value) => Value): Value {
    const exit = newLabel(start.type);
    const head = newLabel(start.type);
    const [value] = head.params;
    this.block(exit, () => {
      const body = this.body(() => {
        this.jumpIf(done(value), exit, value);
        this.jump(head, next(value));
      });
      this.end({ kind: 'loop', label: head, args: [start], body, counted: false });
    });
    return exit.params[0];
  }

  private read(kind: 'policy' | 'room'): Value {
    return this.available.find(kind, []) ?? this.offer(kind, { kind, result: newValue('i32'), args: [] });
  }

  /** Emits an instruction that need not be repeated after this. */
  private offer(work: unknown, instruction: Simple): Value {
    this.emit(instruction);
    const result = instruction.result ?? instruction.args[0];
    this.available.add(work, instruction.args, result, this.region);
    return result;
  }
}

function isConstant({ constant }: Value): boolean {
  return constant !== undefined;
}
