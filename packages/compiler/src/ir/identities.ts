import type { Builder } from './builder.ts';
import type { Operator } from './operators.ts';
import type { Value } from './types.ts';
import { f64, sameValue } from './values.ts';

/** Whether x and 1 / x are both normal powers of two, so that dividing by one is multiplying by the other. */
function hasExactReciprocal(x: number): boolean {
  let size = Math.abs(x);
  if (!(size > 1e-300 && size < 1e300)) return false;
  while (size > 1) size /= 2;
  while (size < 1) size *= 2;
  return size === 1;
}

/** The operand that leaves the other unchanged. For doubles that is −0 in a sum, since −0 + 0 is 0. */
function neutralOf(operator: Operator, { type }: Value): number | undefined {
  if (operator === 'mul') return 1;
  if (operator === 'add') return type === 'f64' ? -0 : 0;
  if (operator === 'and') return type === 'bool' ? 1 : -1;
  return operator === 'or' || operator === 'xor' ? 0 : undefined;
}

function isChoiceOfConstants(value: Value, depth: number): boolean {
  if (value.constant !== undefined) return true;
  const { definition } = value;
  if (depth === 0 || definition?.operator !== 'select') return false;
  return definition.args.slice(1).every((arm) => isChoiceOfConstants(arm, depth - 1));
}

/** A simpler value with the same bits as `operator` on `args`, if there is one. */
export function applyIdentity(build: Builder, operator: Operator, args: readonly Value[]): Value | undefined {
  const { 0: a, 1: b, 2: c } = args;
  const neutral = neutralOf(operator, a);
  if (neutral !== undefined && Object.is(a.constant, neutral)) return b;
  if (neutral !== undefined && Object.is(b.constant, neutral)) return a;
  const inner = a.definition;
  switch (operator) {
    case 'sub':
    case 'shl':
    case 'shr':
    case 'ushr':
      return Object.is(b.constant, 0) ? a : undefined;
    case 'div':
      if (a.type !== 'f64' || b.constant === undefined || !hasExactReciprocal(b.constant)) return undefined;
      return build.compute('mul', a, f64(1 / b.constant));
    case 'and':
      return args.find((arg) => arg.constant === 0);
    case 'or':
      return a.type === 'bool' ? args.find((arg) => arg.constant === 1) : undefined;
    case 'not':
    case 'neg':
      return inner?.operator === operator ? inner.args[0] : undefined;
    case 'toInt':
      return inner?.operator === 'fromInt' || inner?.operator === 'fromUnsigned' ? inner.args[0] : undefined;
    case 'select':
      if (a.constant !== undefined) return a.constant ? b : c;
      if (sameValue(b, c)) return b;
      if (inner?.operator === 'not') return build.compute('select', inner.args[0], c, b);
      if (b.type !== 'bool') return undefined;
      if (b.constant === 1) return build.compute('or', a, c);
      if (b.constant === 0) return build.compute('and', build.compute('not', a), c);
      return c.constant === 0 ? build.compute('and', a, b) : undefined;
    case 'eq': {
      // A boolean or a tag that was stored as a number and is now read back.
      if (!inner || b.constant === undefined || !isChoiceOfConstants(a, 3)) return undefined;
      const [condition, yes, no] = inner.args;
      return build.compute('select', condition, build.compute('eq', yes, b), build.compute('eq', no, b));
    }
    default:
      return undefined;
  }
}
