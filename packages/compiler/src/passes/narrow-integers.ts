import { type AnalysisOptions, analyse, type Facts } from '../facts/analyse.ts';
import { constantIn, fitsInt, INT_MAX, INT_MIN, NOTHING } from '../facts/fact.ts';
import { FactRewriter } from '../facts/fact-rewriter.ts';
import { findSignedZeros } from '../facts/signed-zeros.ts';
import type { Compute, Jump, Loop, Memory, Routine, Simple, Table, Type, Value } from '../ir/types.ts';
import { constantOf, f64 } from '../ir/values.ts';
import { type Node, operandsOf } from '../ir/walk.ts';
import type { Work } from '../work.ts';
import { didNotWrap, type Integer, quotient, remainder, wrapToInt } from './integer-arithmetic.ts';

class Narrower extends FactRewriter {
  private readonly signedZeros: Set<Value | Memory>;
  private readonly memories = new Map<Memory, Memory>();
  private readonly tables = new Map<Table, Table>();

  constructor(routine: Routine, facts: Facts) {
    super(facts);
    this.signedZeros = findSignedZeros(routine, this.facts);
  }

  private canNarrow(item: Value | Memory): boolean {
    return fitsInt(this.facts.results.get(item) ?? NOTHING) && !this.signedZeros.has(item);
  }

  /** An operand in the given type. It must fit, wherever its value matters. */
  private typed(node: Node, at: number, type: Type = operandsOf(node)[at].type): Value {
    const value = this.operand(node, at);
    return value.type === type ? value : this.build.compute(type === 'f64' ? 'fromInt' : 'toInt', value);
  }

  private asWritten(instruction: Simple): Value[] {
    return instruction.args.map((_, at) => this.typed(instruction, at));
  }

  /** All the operands as integers, if they all fit. */
  private integers(instruction: Compute): Integer[] | undefined {
    const facts = this.operandFacts(instruction);
    return facts.every(fitsInt)
      ? facts.map((fact, at) => ({ value: this.typed(instruction, at, 'i32'), fact }))
      : undefined;
  }

  protected override paramType(param: Value): Type {
    return param.type === 'f64' && this.canNarrow(param) ? 'i32' : param.type;
  }

  protected override argumentsOf(node: Jump | Loop): Value[] {
    return node.label.params.map((param, at) => this.typed(node, at, this.paramType(param)));
  }

  /** The whole part of an old value, if that value is an integer quotient. */
  private wholeQuotient(old: Value): Value | undefined {
    const division = old.definition;
    const scale = division?.operator === 'mul' ? division.args[1].constant : undefined;
    const [a, b] = division ? this.operandFacts(division) : [];
    if (!division || !a || !fitsInt(a) || a.low < 0) return undefined;
    if (
      scale !== undefined &&
      1 / scale < 2 ** 31 &&
      1 / scale === 2 ** (31 - Math.clz32(1 / scale)) &&
      scale * (1 / scale) === 1
    ) {
      return quotient(this.build, this.typed(division, 0, 'i32'), constantOf('i32', 1 / scale));
    }
    if (division.operator !== 'div' || !fitsInt(b) || b.low < 1) return undefined;
    return quotient(this.build, this.typed(division, 0, 'i32'), this.typed(division, 1, 'i32'));
  }

  /** The result in i32 arithmetic, if that gives the same number. */
  private inIntegers(instruction: Compute): Value | undefined {
    const { build } = this;
    const { operator, args, result } = instruction;
    const facts = this.operandFacts(instruction);
    if (operator === 'toInt') {
      const value = this.operand(instruction, 0);
      return value.type === 'i32'
        ? value
        : (this.wholeQuotient(args[0]) ?? wrapToInt(build, value, facts[0]));
    }
    if (operator === 'fromInt' || (operator === 'fromUnsigned' && this.canNarrow(result)))
      return this.operand(instruction, 0);
    if (args[args.length - 1].type !== 'f64' || (result.type === 'f64' && !this.canNarrow(result)))
      return undefined;
    if (operator === 'select') {
      return build.compute(
        'select',
        this.operand(instruction, 0),
        this.typed(instruction, 1, 'i32'),
        this.typed(instruction, 2, 'i32'),
      );
    }
    if (operator === 'floor' || operator === 'trunc' || operator === 'ceil') {
      if (fitsInt(facts[0])) return this.typed(instruction, 0, 'i32');
      return operator === 'ceil' ? undefined : this.wholeQuotient(args[0]);
    }
    const isExact = ['add', 'sub', 'mul', 'neg', 'abs', 'min', 'max', 'rem', 'lt', 'le', 'eq'].includes(
      operator,
    );
    const integers = isExact ? this.integers(instruction) : undefined;
    if (!integers) return undefined;
    const [a, b] = integers;
    if (operator === 'rem') {
      const divides = b.fact.low > 0 && (a.fact.low > INT_MIN || b.value.constant !== undefined);
      return divides ? remainder(build, a, b) : undefined;
    }
    const value = build.compute(operator, ...integers.map((integer) => integer.value));
    if (this.facts.speculated.has(instruction))
      build.check(didNotWrap(build, operator, integers, value), 'overflow');
    return value;
  }

  private inDoubles(instruction: Compute): Value {
    const { build } = this;
    const value = build.compute(instruction.operator, ...this.asWritten(instruction));
    if (this.facts.speculated.has(instruction))
      build.check(build.compute('le', build.compute('abs', value), f64(INT_MAX)), 'overflow');
    return value;
  }

  private memory(old: Memory): Memory {
    if (!this.memories.has(old))
      this.memories.set(
        old,
        this.facts.results.has(old) && this.canNarrow(old) ? { ...old, type: 'i32' } : old,
      );
    return this.memories.get(old) as Memory;
  }

  private narrowed(instruction: Simple): Value | undefined {
    const { build } = this;
    switch (instruction.kind) {
      case 'compute':
        return this.inIntegers(instruction) ?? this.inDoubles(instruction);
      case 'lookup': {
        const { table, result } = instruction;
        if (!this.tables.has(table)) this.tables.set(table, { ...table, type: 'i32' });
        const narrow = table.type === 'f64' && this.canNarrow(result);
        return build.lookup(narrow ? (this.tables.get(table) as Table) : table, this.typed(instruction, 0));
      }
      case 'load':
        return build.load(this.memory(instruction.memory), this.typed(instruction, 0));
      case 'store': {
        const memory = this.memory(instruction.memory);
        build.store(memory, this.typed(instruction, 0), this.typed(instruction, 1, memory.type));
        return undefined;
      }
      default:
        return this.copy(instruction, this.asWritten(instruction));
    }
  }

  protected override simple(instruction: Simple): void {
    const value = this.narrowed(instruction);
    if (!instruction.result || !value) return;
    const constant = constantIn(this.factOf(instruction.result));
    this.bind(instruction.result, constant === undefined ? value : constantOf(value.type, constant));
  }
}

/**
 * Pass: draft → kernel form. Whole numbers that fit move from f64 to i32. With `speculate` so do sums and
 * products that merely might fit, each under a check that bails with `overflow`.
 */
export function* narrowIntegers(routine: Routine, options: AnalysisOptions): Work<Routine> {
  return new Narrower(routine, yield* analyse(routine, options)).routine(routine);
}
