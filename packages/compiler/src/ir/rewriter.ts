import { Builder } from './builder.ts';
import type {
  Block,
  Body,
  Branch,
  Ending,
  Instruction,
  Jump,
  Label,
  Loop,
  Memory,
  Routine,
  Simple,
  Type,
  Value,
} from './types.ts';
import { ValueMap } from './value-map.ts';
import { i32, newValue } from './values.ts';

/** An index is in range, so a memory with one element needs none. */
function addressIn({ size, perRoom }: Memory, index: Value): Value {
  return size <= 1 && !perRoom && index.constant !== 0 ? i32(0) : index;
}

/** Copies a routine through a Builder. A pass overrides the steps that it changes. */
export class Rewriter {
  protected readonly build: Builder = new Builder();
  private readonly values = new ValueMap<Value>();
  private readonly labels = new Map<Label, Label>();

  routine(routine: Routine): Routine {
    const params = routine.params.map((param) => this.bind(param, newValue(param.type)));
    const exit = this.openLabel(routine.exit);
    return { params, exit, body: this.build.body(() => this.body(routine.body)) };
  }

  /** The new value that stands for an old one. */
  protected value(old: Value): Value {
    const value = old.constant === undefined ? this.values.get(old) : old;
    if (!value) throw new Error('Internal compiler error: a value is used before its definition.');
    return value;
  }

  protected bind(old: Value, value: Value): Value {
    this.values.set(old, value);
    return value;
  }

  protected label(old: Label): Label {
    return this.labels.get(old) as Label;
  }

  /** The type that a label's param has in the new routine, or undefined to drop the param. */
  protected paramType(param: Value): Type | undefined {
    return param.type;
  }

  protected openLabel(old: Label): Label {
    const params: Value[] = [];
    for (const param of old.params) {
      const type = this.paramType(param);
      if (type) params.push(this.bind(param, newValue(type)));
    }
    const label = { params };
    this.labels.set(old, label);
    return label;
  }

  /** The arguments with which a jump or a loop enters its label. */
  protected argumentsOf(node: Jump | Loop): Value[] {
    return node.args.filter((_, at) => this.paramType(node.label.params[at])).map((arg) => this.value(arg));
  }

  protected body(body: Body): void {
    for (const instruction of body.instructions) this.instruction(instruction);
    this.ending(body.ending);
  }

  protected instruction(instruction: Instruction): void {
    if (instruction.kind === 'block') this.block(instruction);
    else this.simple(instruction);
  }

  protected simple(instruction: Simple): void {
    const result = this.copy(
      instruction,
      instruction.args.map((arg) => this.value(arg)),
    );
    if (instruction.result && result) this.bind(instruction.result, result);
  }

  /** Emits an instruction with new arguments, and returns its new result. */
  protected copy(instruction: Simple, args: Value[]): Value | undefined {
    switch (instruction.kind) {
      case 'compute':
        return this.build.apply(instruction.operator, args);
      case 'policy':
        return this.build.policy();
      case 'room':
        return this.build.room();
      case 'lookup':
        return this.build.lookup(instruction.table, args[0]);
      case 'check':
        this.build.check(args[0], instruction.bail);
        return undefined;
      case 'load':
        return this.build.load(instruction.memory, addressIn(instruction.memory, args[0]));
      case 'store':
        this.build.store(instruction.memory, addressIn(instruction.memory, args[0]), args[1]);
        return undefined;
      default: {
        const result = instruction.result && newValue(instruction.result.type);
        this.build.emit({ ...instruction, result, args } as Simple);
        return result;
      }
    }
  }

  protected block(block: Block): void {
    this.build.block(this.openLabel(block.label), () => this.body(block.body));
  }

  protected ending(ending: Ending): void {
    if (ending.kind === 'jump') this.jump(ending);
    else if (ending.kind === 'branch') this.branch(ending);
    else if (ending.kind === 'loop') this.loop(ending);
    else this.build.end(ending);
  }

  protected jump(jump: Jump): void {
    this.build.jump(this.label(jump.label), ...this.argumentsOf(jump));
  }

  protected branch(branch: Branch): void {
    this.build.branch(
      this.value(branch.condition),
      () => this.body(branch.yes),
      () => this.body(branch.no),
    );
  }

  protected loop(loop: Loop): void {
    const args = this.argumentsOf(loop);
    const label = this.openLabel(loop.label);
    const body = this.build.body(() => this.body(loop.body));
    this.build.end({ kind: 'loop', label, args, body, counted: loop.counted });
  }
}
