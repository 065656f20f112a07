import type { WordScale } from '@samedice/rng/generators';
import { analyse } from '../facts/analyse.ts';
import { constantIn, type Fact, factOfConstant, fitsInt, holdsZero, magnitude } from '../facts/fact.ts';
import { FactRewriter } from '../facts/fact-rewriter.ts';
import type { Compute, Routine, Simple, Value } from '../ir/types.ts';
import { constantOf } from '../ir/values.ts';
import type { Work } from '../work.ts';

function isExactInteger(fact: Fact): boolean {
  return fact.whole && !fact.nan && magnitude(fact) < 2 ** 53;
}

class RangeFolder extends FactRewriter {
  /** ToInt32 of an old value. Integer arithmetic that is exact in doubles may as well wrap at each step. */
  private wrapped(old: Value): Value {
    const { definition } = old;
    const fact = old.constant === undefined ? this.factOf(old) : factOfConstant(old.constant);
    const wraps = definition && ['add', 'sub', 'mul', 'neg'].includes(definition.operator) && !fitsInt(fact);
    if (!wraps || ![fact, ...this.operandFacts(definition)].every(isExactInteger)) {
      return this.build.compute('toInt', this.value(old));
    }
    return this.build.compute(definition.operator, ...definition.args.map((arg) => this.wrapped(arg)));
  }

  /** An operand that the instruction would only pass through. */
  private passedThrough(instruction: Compute, args: readonly Value[]): Value | undefined {
    const { operator } = instruction;
    const [a, b] = this.operandFacts(instruction);
    const isUnder = (x: Fact, y: Fact): boolean =>
      !x.nan && !y.nan && (x.high < y.low || (x.high === y.low && !x.negativeZero && !y.negativeZero));
    switch (operator) {
      case 'add':
        if (args[0].constant === 0 && !b.negativeZero) return args[1];
        return args[1].constant === 0 && !a.negativeZero ? args[0] : undefined;
      case 'abs':
        return a.low >= 0 && !a.negativeZero ? args[0] : undefined;
      case 'floor':
      case 'ceil':
      case 'trunc':
        return a.whole ? args[0] : undefined;
      case 'min':
      case 'max':
        if (isUnder(a, b)) return args[operator === 'min' ? 0 : 1];
        return isUnder(b, a) ? args[operator === 'min' ? 1 : 0] : undefined;
      case 'rem':
        return !a.nan && !b.nan && !holdsZero(b) && magnitude(a) < b.low ? args[0] : undefined;
      case 'and': {
        const mask = args[1].constant ?? 0;
        return args[0].type === 'i32' && (mask & (mask + 1)) === 0 && a.low >= 0 && a.high <= mask
          ? args[0]
          : undefined;
      }
      case 'shr': {
        const shifted = instruction.args[0].definition;
        const count = args[1].constant;
        if (shifted?.operator !== 'shl' || count === undefined || shifted.args[1].constant !== count)
          return undefined;
        return magnitude(this.operandFacts(shifted)[0]) < 2 ** (31 - (count & 31))
          ? this.value(shifted.args[0])
          : undefined;
      }
      default:
        return undefined;
    }
  }

  private folded(instruction: Simple, args: Value[]): Value | undefined {
    if (!instruction.result || instruction.kind === 'draw') return undefined;
    const constant = constantIn(this.factOf(instruction.result));
    if (constant !== undefined) return constantOf(instruction.result.type, constant);
    if (instruction.kind !== 'compute') return undefined;
    if (instruction.operator === 'below' && this.operandFacts(instruction).every(({ low }) => low >= 0)) {
      return this.build.compute('lt', ...args);
    }
    return instruction.operator === 'toInt'
      ? this.wrapped(instruction.args[0])
      : this.passedThrough(instruction, args);
  }

  protected override simple(instruction: Simple): void {
    const args = instruction.args.map((_, at) => this.operand(instruction, at));
    const result = this.folded(instruction, args) ?? this.copy(instruction, args);
    if (instruction.result && result) this.bind(instruction.result, result);
  }
}

/** Pass: draft → draft, without the checks, branches and operations that range analysis shows to be needless. */
export function* foldRanges(routine: Routine, words: WordScale): Work<Routine> {
  return new RangeFolder(yield* analyse(routine, { words, speculate: false })).routine(routine);
}
