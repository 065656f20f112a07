import type { Operator } from '../ir/operators.ts';
import type { Value } from '../ir/types.ts';
import { notInLanguage, Unsuited } from '../source/outside.ts';
import {
  isKnownPrimitive,
  ratherNumber,
  toAnyNumber,
  toBoolean,
  toInt32,
  toNumber,
} from '../values/convert.ts';
import { looselyEqual, strictlyEqual } from '../values/equality.ts';
import { familyOf } from '../values/shape.ts';
import {
  booleanTerm,
  isStatic,
  known,
  mapKnown,
  numberTerm,
  type Term,
  UNDEFINED,
  zipKnown,
} from '../values/terms.ts';
import { concatenate } from '../values/text.ts';
import { canBe, eachGroup, isFunction, isText, split } from '../values/variants.ts';
import { call } from './calls.ts';
import type { Context } from './context.ts';
import { instanceOf } from './inheritance.ts';
import { hasMember } from './members.ts';

type Native = (a: number, b: number) => unknown;

const ARITHMETIC: Record<string, [Operator, Native]> = {
  '+': ['add', (a, b) => a + b],
  '-': ['sub', (a, b) => a - b],
  '*': ['mul', (a, b) => a * b],
  '/': ['div', (a, b) => a / b],
  '%': ['rem', (a, b) => a % b],
};

const BITWISE: Record<string, [Operator, Native]> = {
  '&': ['and', (a, b) => a & b],
  '|': ['or', (a, b) => a | b],
  '^': ['xor', (a, b) => a ^ b],
  '<<': ['shl', (a, b) => a << b],
  '>>': ['shr', (a, b) => a >> b],
  '>>>': ['ushr', (a, b) => a >>> b],
};

const ORDER: Record<string, [Operator, Native]> = {
  '<': ['lt', (a, b) => a < b],
  '<=': ['le', (a, b) => a <= b],
  '>': ['lt', (a, b) => a > b],
  '>=': ['le', (a, b) => a >= b],
};

/** Works out an operation for each policy at compile time, where its operands allow. */
export function foldStatic(
  terms: readonly Term[],
  native: (...values: never[]) => unknown,
): Term | undefined {
  const foldable = (term: Term): boolean =>
    isStatic(term) && isKnownPrimitive(term) && !canBe(term, (sample) => sample === undefined);
  return terms.every(foldable) ? zipKnown(terms, native) : undefined;
}

/** Lowers `asText` where both are text or, unless `both`, where one is. */
function byText(
  cx: Context,
  left: Term,
  right: Term,
  both: boolean,
  asText: (a: Term, b: Term) => Term,
  asNumbers: (a: Term, b: Term) => Term,
): Term {
  if (!canBe(left, isText) && !canBe(right, isText)) return asNumbers(left, right);
  const byRight = (a: Term): Term =>
    split(
      cx,
      right,
      isText,
      (b) => asText(a, b),
      (b) => asNumbers(a, b),
    );
  return split(
    cx,
    left,
    isText,
    (a) => (both ? byRight(a) : asText(a, right)),
    (a) => (both ? asNumbers(a, right) : byRight(a)),
  );
}

/** `expectsNaN` says that the code shows that it may compute with undefined. */
export function binary(
  cx: Context,
  symbol: string,
  left: Term,
  right: Term,
  expectsNaN: boolean = false,
): Term {
  const { build } = cx;
  if (symbol === '**') return call(cx, known(Math.pow), UNDEFINED, [left, right]);
  if (symbol === 'in') return hasMember(cx, right, left, false);
  if (symbol === 'instanceof') return instanceOf(cx, left, right);
  if (symbol[0] === '=' || symbol[0] === '!') {
    const negated = symbol[0] === '!';
    const strict = symbol.length === 3;
    const folded = strict ? zipKnown([left, right], (a, b) => (a === b) !== negated) : undefined;
    if (folded) return folded;
    const equal = (strict ? strictlyEqual : looselyEqual)(cx, left, right);
    return booleanTerm(negated ? build.compute('not', equal) : equal);
  }
  const [operator, native] = ARITHMETIC[symbol] ?? BITWISE[symbol] ?? ORDER[symbol];
  if (symbol in ARITHMETIC) {
    const convert = expectsNaN ? toAnyNumber : toNumber;
    const compute = (a: Term, b: Term): Term =>
      foldStatic([a, b], native) ?? numberTerm(build.compute(operator, convert(cx, a), convert(cx, b)));
    return symbol === '+'
      ? byText(cx, left, right, false, (a, b) => concatenate(cx, [a, b]), compute)
      : compute(left, right);
  }
  const folded = foldStatic([left, right], native);
  if (folded) return folded;
  if (symbol in BITWISE) {
    const word = build.compute(operator, toInt32(cx, left), toInt32(cx, right));
    return numberTerm(build.compute(operator === 'ushr' ? 'fromUnsigned' : 'fromInt', word));
  }
  const compare = (a: Value, b: Value): Term =>
    booleanTerm(symbol[0] === '<' ? build.compute(operator, a, b) : build.compute(operator, b, a));
  const compareText = (a: Term, b: Term): Term =>
    eachGroup(
      cx,
      a,
      (sample) => typeof sample,
      (x) =>
        eachGroup(
          cx,
          b,
          (sample) => typeof sample,
          (y) => {
            if (x.kind !== 'known' || y.kind !== 'known')
              throw new Unsuited('orders text that has numbers in it', 'Compare the numbers themselves');
            const sorted = [...new Set([...x.options, ...y.options])].sort();
            const [first, second] = [x, y].map((text) =>
              toAnyNumber(
                cx,
                mapKnown(text, (option) => sorted.indexOf(option)),
              ),
            );
            return compare(first, second);
          },
        ),
    );
  return byText(cx, ratherNumber(cx, left), ratherNumber(cx, right), true, compareText, (a, b) =>
    compare(toAnyNumber(cx, a), toAnyNumber(cx, b)),
  );
}

function typeOfSample(sample: unknown): string {
  return isFunction(sample) ? 'function' : familyOf(sample, 'text') ? 'string' : typeof sample;
}

export function unary(cx: Context, symbol: string, term: Term): Term {
  const { code } = cx;
  switch (symbol) {
    case '-':
      return foldStatic([term], (a: number) => -a) ?? numberTerm(code.op('neg', toNumber(cx, term)));
    case '+':
      return foldStatic([term], Number) ?? numberTerm(toNumber(cx, term));
    case '~':
      return numberTerm(code.op('fromInt', code.op('xor', toInt32(cx, term), -1)));
    case '!':
      return term.kind === 'known'
        ? mapKnown(term, (option) => !option)
        : booleanTerm(code.op('not', toBoolean(cx, term)));
    case 'typeof':
      return term.kind === 'known'
        ? mapKnown(term, (option) => typeof option)
        : eachGroup(cx, term, typeOfSample, (_, type) => known(type));
    default:
      throw notInLanguage();
  }
}
