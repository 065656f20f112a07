import {
  type Body,
  bodiesOf,
  type Node,
  operandsOf,
  type Routine,
  resultsOf,
  type Simple,
  type Type,
  type Value,
} from '@samedice/compiler';
import { type Expression, toExpression, type ValueType } from '../assembler/expression.ts';
import type { FunctionBuilder, Local } from '../assembler/function-builder.ts';
import { f64, f64x2, i32, i32x4 } from '../assembler/instructions.ts';
import { interleave } from '../assembler/lanes.ts';
import type { Divergence } from './divergence.ts';

/** Four lanes of a value: two halves for f64, otherwise one vector. Booleans are masks. */
export type Parts = readonly Expression[];

/** A mask, and the same mask for halves if it came that way. V8 drops the form that is not used. */
export interface Mask {
  readonly words: Expression;
  readonly halves?: Parts;
}

/** Applies `form` to the first part of each operand, then to the second. */
export function zip(form: (...inputs: Expression[]) => Expression, operands: readonly Parts[]): Parts {
  return operands[0].map((_, part) => form(...operands.map((operand) => operand[part])));
}

/** The mask for each part of a value of this type. */
export function maskParts(mask: Mask, type: Type): Parts {
  return type === 'f64' ? (mask.halves ?? interleave(mask.words, mask.words)) : [mask.words];
}

export function combineMasks(
  f: FunctionBuilder,
  combine: (...inputs: Expression[]) => Expression,
  masks: readonly Mask[],
): Mask {
  const words = f.let(combine(...masks.map((mask) => mask.words)));
  if (!masks.every((mask) => mask.halves)) return { words };
  return {
    words,
    halves: [0, 1].map((half) => f.let(combine(...masks.map((mask) => maskParts(mask, 'f64')[half])))),
  };
}

/** For each value that is read inside a loop that does not define it, the nodes that read it there. */
function findReadersInLoops(routine: Routine): Map<Value, Node[]> {
  const depths = new Map<Value, number>();
  const readers = new Map<Value, Node[]>();
  function visit(body: Body, depth: number): void {
    for (const node of [...body.instructions, body.ending]) {
      const inner = node.kind === 'loop' ? depth + 1 : depth;
      for (const value of operandsOf(node)) {
        if (depth <= (depths.get(value) ?? depth)) continue;
        if (!readers.has(value)) readers.set(value, []);
        readers.get(value)?.push(node);
      }
      for (const value of resultsOf(node)) depths.set(value, inner);
      for (const nested of bodiesOf(node)) visit(nested, inner);
    }
  }
  visit(routine.body, 0);
  return readers;
}

/** Where the values of one routine are kept. A uniform value has one scalar part; a boolean one is 0 or 1. */
export class Operands {
  readonly f: FunctionBuilder;
  readonly divergence: Divergence;
  /** How each varying value was computed, for as long as its operands are in their locals. */
  readonly computed: Map<Value, Extract<Simple, { kind: 'compute' }>> = new Map();
  readonly #own: Map<Value, Parts> = new Map();
  readonly #spread: Map<Value, Expression> = new Map();
  readonly #halves: Map<Value, Parts | undefined> = new Map();
  readonly #readersInLoops: Map<Value, Node[]>;

  constructor(f: FunctionBuilder, routine: Routine, divergence: Divergence) {
    this.f = f;
    this.divergence = divergence;
    this.#readersInLoops = findReadersInLoops(routine);
  }

  varies(value: Value): boolean {
    return this.divergence.varying.has(value);
  }

  isKnown(value: Value): boolean {
    return value.constant !== undefined || this.#own.has(value);
  }

  /** New locals that could hold `value`. */
  allocate(value: Value): Local[] {
    const scalarType: ValueType = value.type === 'f64' ? 'f64' : 'i32';
    if (!this.varies(value)) return [this.f.local(scalarType)];
    return (scalarType === 'f64' ? [0, 1] : [0]).map(() => this.f.local('v128'));
  }

  /** Says that these locals hold `value` from here on. */
  bind(value: Value, locals: readonly Local[]): void {
    // A value that leaves its segment is bound again, and what was known of it lay in that segment's locals.
    if (this.#own.has(value))
      for (const known of [this.computed, this.#spread, this.#halves]) known.delete(value);
    this.#own.set(value, locals);
    const readers = this.#readersInLoops.get(value) ?? [];
    if (readers.length === 0) return;
    for (const local of locals) this.f.pin(local);
    if (!this.varies(value) && readers.some((reader) => this.#worksOnLanes(reader))) {
      const spread = this.f.let(this.lanes(value)[0]);
      this.f.pin(spread);
      this.#spread.set(value, spread);
    }
  }

  define(value: Value, parts: Parts): void {
    this.bind(
      value,
      parts.map((part) => this.f.let(part)),
    );
  }

  defineMask(value: Value, { words, halves }: Mask): void {
    this.define(value, [words]);
    this.#halves.set(value, halves);
  }

  /** For a uniform value. */
  scalar(value: Value): Expression {
    if (value.constant === undefined) return (this.#own.get(value) as Parts)[0];
    return value.type === 'f64' ? f64.const(value.constant) : toExpression(value.constant);
  }

  lanes(value: Value): Parts {
    if (this.varies(value)) return this.#own.get(value) as Parts;
    const spread = this.#spread.get(value) ?? this.#splat(value);
    return value.type === 'f64' ? [spread, spread] : [spread];
  }

  mask(value: Value): Mask {
    const [words] = this.lanes(value);
    return { words, halves: this.varies(value) ? this.#halves.get(value) : [words, words] };
  }

  /** `value` in the form that `like` has. */
  as(like: Value, value: Value): Parts {
    return this.varies(like) ? this.lanes(value) : [this.scalar(value)];
  }

  #splat(value: Value): Expression {
    const { type, constant } = value;
    const { f } = this;
    if (type === 'f64') return constant === undefined ? f64x2.splat(this.scalar(value)) : f.doubles(constant);
    if (constant !== undefined) return f.ints(type === 'bool' ? -constant : constant);
    return i32x4.splat(type === 'bool' ? i32.sub(0, this.scalar(value)) : this.scalar(value));
  }

  #worksOnLanes(node: Node): boolean {
    if (node.kind === 'store') return this.divergence.varying.has(node.memory);
    const results = node.kind === 'jump' ? node.label.params : resultsOf(node);
    return results.some((result) => this.varies(result));
  }
}
