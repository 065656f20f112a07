import {
  type Expression,
  encode,
  type Input,
  TYPE_CODES,
  toExpression,
  unsigned,
  type ValueType,
} from './expression.ts';
import { i32, LOADS, memoryArgument, STORE_OPCODES, v128 } from './instructions.ts';
import type { ModuleBuilder } from './module-builder.ts';

/** As an expression, a local gives its current value. */
export interface Local extends Expression {
  readonly index: number;
}

/** Where a branch goes: the end of a block, or the head of a loop. */
export interface Target {
  readonly depth: number;
}

/** A function's index is also that of its type, and its place in the table. */
export interface Callee {
  readonly index: number;
  readonly params: readonly ValueType[];
  readonly results: readonly ValueType[];
}

const NO_RESULT = 0x40;
const END = 0x0b;

/** The local.set that matches a local's local.get. */
const setting = (local: Local): number[] => local.bytes.with(0, 0x21);

/**
 * Writes one function, statement by statement. A local made inside a block is reused once the block
 * ends, because engines pay for every local at every branch.
 */
export class FunctionBuilder {
  readonly module: ModuleBuilder;
  readonly self: Callee;
  readonly params: readonly Local[];
  /** Where `pin` may write, for a function that several threads run at once in one memory. */
  pinsAt: Input | undefined;
  readonly #code: number[] = [];
  readonly #types: ValueType[] = [];
  readonly #inUse: Local[] = [];
  readonly #free: Record<ValueType, Local[]> = { i32: [], i64: [], f32: [], f64: [], v128: [] };
  /** Each local that was set, and the depth of the target that control then went straight to, or more. */
  readonly #assigned: { local: Local; leavesTo: number }[] = [];
  /** In a loop, the constants to load before the outermost loop starts. */
  #constants: Map<Expression, Local> | undefined;
  #depth = 0;

  constructor(module: ModuleBuilder, self: Callee) {
    this.module = module;
    this.self = self;
    this.params = self.params.map((type) => this.local(type));
  }

  /** A local that holds no particular value. */
  local(type: ValueType): Local {
    const local = this.#free[type].pop() ?? this.#newLocal(type);
    this.#inUse.push(local);
    return local;
  }

  /**
   * A vector constant. It comes from memory, since V8 rebuilds a v128.const at each use. For a loop it
   * is loaded beforehand: V8 does a block's loads first, and would spill them on every turn.
   */
  vector(contents: Int32Array | Float64Array): Expression {
    const words = new Int32Array(contents.buffer);
    const key = `${words[0]},${words[1]},${words[2]},${words[3]}`;
    if (key === '0,0,0,0' || key === '-1,-1,-1,-1') return this.module.once(key, () => v128.const(words));
    const load = this.module.once(key, () => v128.load(this.module.data(words)));
    if (!this.#constants) return load;
    if (!this.#constants.has(load)) this.#constants.set(load, this.#newLocal('v128'));
    return this.#constants.get(load) as Local;
  }

  ints(value: number): Expression {
    return this.vector(new Int32Array(4).fill(value));
  }

  doubles(value: number): Expression {
    return this.vector(new Float64Array(2).fill(value));
  }

  let(value: Input): Local {
    const local = this.local(toExpression(value).type);
    this.set(local, value);
    return local;
  }

  set(local: Local, value: Input): void {
    this.#emit([value], setting(local));
    this.#assigned.push({ local, leavesTo: this.#depth + 1 });
  }

  /** Evaluates every value before it sets any local. With a target, it then branches there. */
  setAll(locals: readonly Local[], values: readonly Input[], target?: Target): void {
    this.#emit(values, locals.toReversed().flatMap(setting));
    for (const local of locals) this.#assigned.push({ local, leavesTo: target?.depth ?? this.#depth + 1 });
    if (target) this.branch(target);
  }

  /** Emits `body`, and returns the locals that outlive it and that it may have set when it comes to its end. */
  changedBy(body: () => void): Local[] {
    const start = this.#assigned.length;
    body();
    const assigned = new Set(
      this.#assigned.slice(start).flatMap(({ local, leavesTo }) => (leavesTo > this.#depth ? local : [])),
    );
    return this.#inUse.filter((local) => assigned.has(local));
  }

  /** Keeps locals in memory while `body` runs. V8 then need not spill them wherever they are set. */
  stash(locals: readonly Local[], body: () => void): void {
    const addresses = locals.map((local) => this.module.once(local, () => this.module.reserve(16)));
    for (const [at, local] of locals.entries()) this.store(addresses[at], 0, local);
    body();
    for (const [at, local] of locals.entries()) this.set(local, LOADS[local.type](addresses[at]));
  }

  store(address: Input, offset: number, value: Input): void {
    this.#emit([address, value], STORE_OPCODES[toExpression(value).type].concat(memoryArgument(offset)));
  }

  storeByte(address: Input, offset: number, value: Input): void {
    this.#emit([address, value], [0x3a, ...memoryArgument(offset)]);
  }

  /** Makes V8 compute a value here. Otherwise it moves the work down to the first use, even into a loop. */
  pin(value: Input): void {
    this.store(this.pinsAt ?? this.module.once('pin', () => this.module.reserve(16)), 0, value);
  }

  /** Copies bytes. The two ranges may overlap. */
  copy(to: Input, from: Input, length: Input): void {
    this.#emit([to, from, length], [0xfc, 10, 0, 0]);
  }

  call(callee: Callee, ...args: Input[]): Local[] {
    this.#emit(args, [0x10, ...unsigned(callee.index)]);
    const results = callee.results.map((type) => this.local(type));
    this.setAll(results, []);
    return results;
  }

  /** Calls the function whose index is `index`. It has the params of `like`, and no results. */
  callIndirect(like: Callee, index: Input, ...args: Input[]): void {
    this.#emit([...args, index], [0x11, ...unsigned(like.index), 0]);
  }

  return(...results: Input[]): void {
    this.#emit(results, [0x0f]);
  }

  block(body: (end: Target) => void): void {
    this.#emit([], [0x02, NO_RESULT]);
    this.#nest(body, END);
  }

  loop(body: (head: Target) => void): void {
    const start = this.#code.length;
    const isOutermost = !this.#constants;
    const constants = this.#constants ?? new Map<Expression, Local>();
    this.#constants = constants;
    this.#emit([], [0x03, NO_RESULT]);
    this.#nest(body, END);
    if (!isOutermost) return;
    const loop = this.#code.splice(start);
    for (const [load, local] of constants) {
      this.#emit([load], setting(local));
      this.#free.v128.push(local);
    }
    this.#emit([], loop);
    this.#constants = undefined;
  }

  if(condition: Input, yes: (end: Target) => void, no?: (end: Target) => void): void {
    this.#emit([condition], [0x04, NO_RESULT]);
    if (no) this.#nest(yes, 0x05);
    this.#nest(no ?? yes, END);
  }

  branch(target: Target): void {
    this.#emit([], [0x0c, ...unsigned(this.#depth - target.depth)]);
  }

  branchIf(condition: Input, target: Target): void {
    this.#emit([condition], [0x0d, ...unsigned(this.#depth - target.depth)]);
  }

  while(condition: Input, body: () => void): void {
    this.if(condition, () =>
      this.loop((head) => {
        body();
        this.branchIf(condition, head);
      }),
    );
  }

  /** Runs `body` for start, start + step, … below `end`, as unsigned numbers. */
  for(start: Input, end: Input, step: Input, body: (index: Local) => void): void {
    const index = this.let(start);
    const bound = typeof end === 'number' ? end : this.let(end);
    this.while(i32.lt_u(index, bound), () => {
      body(index);
      this.set(index, i32.add(index, step));
    });
  }

  /** The function's entry in the code section, without its length. */
  encode(): number[] {
    const locals = this.#types.slice(this.params.length);
    return unsigned(locals.length).concat(
      locals.flatMap((type) => [1, TYPE_CODES[type]]),
      this.#code,
      END,
    );
  }

  #newLocal(type: ValueType): Local {
    const index = this.#types.push(type) - 1;
    return { type, index, inputs: [], bytes: [0x20, ...unsigned(index)] };
  }

  #nest(body: (target: Target) => void, closing: number): void {
    const outerLocals = this.#inUse.length;
    body({ depth: ++this.#depth });
    this.#depth--;
    this.#code.push(closing);
    for (const local of this.#inUse.splice(outerLocals)) this.#free[local.type].push(local);
  }

  #emit(inputs: readonly Input[], instruction: readonly number[]): void {
    encode(inputs, instruction, this.#code);
  }
}
