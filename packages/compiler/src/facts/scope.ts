import type { Value } from '../ir/types.ts';
import { ValueMap } from '../ir/value-map.ts';
import { clamp, type Fact, factOfConstant, hasRange, isNothing, NOTHING, withNaN } from './fact.ts';

/** The number next to a strict bound, as far as that is worth knowing. */
function justAbove(bound: number, whole: boolean): number {
  if (whole && Math.abs(bound) < 2 ** 52) return Math.floor(bound) + 1;
  if (bound === 0) return Number.MIN_VALUE;
  return bound === -Infinity ? -Number.MAX_VALUE : bound;
}

/** The facts that hold at one point of a routine, sharpened by the conditions that led there. */
export class Scope {
  private readonly facts = new ValueMap<Fact>();
  /** Pairs of values of which the first is at most the second, unless one is NaN. */
  private readonly orders: [Value, Value][] = [];
  private readonly undo: (() => void)[] = [];

  get(value: Value): Fact {
    return value.constant === undefined ? (this.facts.get(value) ?? NOTHING) : factOfConstant(value.constant);
  }

  define(value: Value, fact: Fact): void {
    this.facts.set(value, fact);
  }

  /** Runs `action`, and then forgets what it assumed. */
  nested<T>(action: () => T): T {
    const mark = this.undo.length;
    const result = action();
    while (this.undo.length > mark) this.undo.pop()?.();
    return result;
  }

  isAtMost(a: Value, b: Value): boolean {
    const isPick = (result: Value, operator: string, operand: Value): boolean => {
      const { definition } = result;
      return definition?.operator === operator && definition.args.includes(operand);
    };
    return (
      a === b ||
      isPick(a, 'min', b) ||
      isPick(b, 'max', a) ||
      this.orders.some(([x, y]) => x === a && y === b)
    );
  }

  /** Takes a condition to have this truth. Returns false if it cannot have. */
  assume(condition: Value, truth: boolean): boolean {
    if (!this.sharpen(condition, clamp(this.get(condition), Number(truth), Number(truth)))) return false;
    const { definition } = condition;
    if (!definition) return true;
    const [a, b] = definition.args;
    switch (definition.operator) {
      case 'not':
        return this.assume(a, !truth);
      case 'and':
        return !truth || (this.assume(a, true) && this.assume(b, true));
      case 'or':
        return truth || (this.assume(a, false) && this.assume(b, false));
      case 'lt':
      case 'le': {
        const strict = definition.operator === 'lt';
        return truth
          ? this.notNaN(a) && this.notNaN(b) && this.order(a, b, strict)
          : this.order(b, a, !strict);
      }
      case 'eq':
        return truth ? this.equal(a, b) : this.unequal(a, b) && this.unequal(b, a);
      default:
        return true;
    }
  }

  private sharpen(value: Value, fact: Fact): boolean {
    if (value.constant === undefined) {
      const before = this.get(value);
      if (fact !== before) this.undo.push(() => this.facts.set(value, before));
      this.facts.set(value, fact);
    }
    return !isNothing(fact);
  }

  private notNaN(value: Value): boolean {
    return this.sharpen(value, withNaN(this.get(value), false));
  }

  /** Takes `a` to be below `b`, unless one of them is NaN. */
  private order(a: Value, b: Value, strict: boolean): boolean {
    const [x, y] = [this.get(a), this.get(b)];
    this.orders.push([a, b]);
    this.undo.push(() => this.orders.pop());
    const highest = strict ? -justAbove(-y.high, x.whole) : y.high;
    const lowest = strict ? justAbove(x.low, y.whole) : x.low;
    return (y.nan || this.bound(a, -Infinity, highest)) && (x.nan || this.bound(b, lowest, Infinity));
  }

  private bound(value: Value, lowest: number, highest: number): boolean {
    const fact = clamp(this.get(value), lowest, highest);
    const { definition } = value;
    if (definition?.operator === 'abs' && value.type === 'f64') {
      const [inner] = definition.args;
      this.sharpen(inner, withNaN(clamp(this.get(inner), -fact.high, fact.high), fact.nan));
    }
    return this.sharpen(value, fact);
  }

  private equal(a: Value, b: Value): boolean {
    const whole = this.get(a).whole || this.get(b).whole;
    const meet = (value: Value, other: Fact): boolean =>
      this.sharpen(value, clamp(withNaN(this.get(value), false, whole), other.low, other.high));
    return meet(a, this.get(b)) && meet(b, this.get(a));
  }

  /** Trims a value's range if it differs from a constant at one end. */
  private unequal(value: Value, other: Value): boolean {
    const fact = this.get(value);
    const { low, high, nan } = this.get(other);
    if (low !== high || nan || !hasRange(fact)) return true;
    if (fact.low === low) return this.bound(value, justAbove(low, fact.whole), Infinity);
    return fact.high !== high || this.bound(value, -Infinity, -justAbove(-high, fact.whole));
  }
}
