// Text is known at compile time, but for whole numbers within it: `${x},${y}` is an object that holds x and y.

import type { Value } from '../ir/types.ts';
import { bool, f64, i32 } from '../ir/values.ts';
import type { Context } from '../lower/context.ts';
import { Outside, Unsuited } from '../source/outside.ts';
import { Flag } from './analysis.ts';
import { allOf, isKnownPrimitive, isWhole, toNumber } from './convert.ts';
import { makeObject, readField } from './objects.ts';
import { familyOf, Shape } from './shape.ts';
import {
  type Known,
  known,
  mapKnown,
  numberTerm,
  type ObjectTerm,
  oneOf,
  type Term,
  tagOfValue,
} from './terms.ts';
import {
  canBe,
  combineKnown,
  eachGroup,
  eachSample,
  isAlways,
  isNullish,
  isText,
  measureKnown,
  samplesOf,
  split,
  testKnown,
} from './variants.ts';

const MOST_NUMBERS = 4;
/** The most combinations of known text that one template may put around its numbers. */
const MOST_PATTERNS = 32;
/** Text that one construct has lengthened in so many rounds is taken to grow without end. */
const MOST_GROWTHS = 4;

export function openEnded(): Outside {
  return new Outside(
    'depends on text that could be anything',
    'Use numbers, records or text from a fixed set in its place',
  );
}

/** Text that can be passed on, as the message of an error is, but not looked at. */
export function anyText(cx: Context): ObjectTerm {
  const family = cx.analysis.family('any text', () => ({ kind: 'text' }));
  return {
    kind: 'object',
    shape: cx.analysis.root.entry('shape', family, () => new Shape(family)),
    instance: i32(0),
  };
}

/** Whether a method of text looks for a word, which it can also do among numbers. */
export function searchesText(method: string): boolean {
  return /^(split|includes|(starts|ends)With)$/.test(method);
}

/** Whether a method of text gives text, which need not be known unless it is looked at. */
export function givesText(method: string): boolean {
  return /^(pad(Start|End)|repeat|slice|substring|to(Lower|Upper)Case|toString|trim(Start|End)?)$/.test(
    method,
  );
}

function partsOf({ shape }: ObjectTerm): readonly string[] {
  const parts = familyOf(shape, 'text')?.parts;
  if (!parts) throw openEnded();
  return parts;
}

function numbersOf(cx: Context, text: ObjectTerm): Term[] {
  return partsOf(text)
    .slice(1)
    .map((_, at) => readField(cx, text, at));
}

/** Its numbers, where they are written as plain digits. Otherwise only js can compare it. */
function wholeNumbersOf(cx: Context, text: ObjectTerm): Value[] {
  return numbersOf(cx, text).map((term) => {
    const value = toNumber(cx, term);
    cx.build.check(isWhole(cx, value));
    cx.build.check(cx.code.op('le', cx.code.op('abs', value), f64(Number.MAX_SAFE_INTEGER)));
    return value;
  });
}

export function isNumeral(sample: unknown): boolean {
  const parts = familyOf(sample, 'text')?.parts;
  return parts?.length === 2 && parts.join('') === '';
}

/** What `toFixed` gives: text that cannot be looked at, but can be read back as this number. */
export function roundedText(cx: Context, number: Term): ObjectTerm {
  const family = cx.analysis.family('rounded text', () => ({ kind: 'text', isRounded: true }));
  return makeObject(cx, family, new Map([[0, number]]));
}

export const isRounded = (sample: unknown): boolean => familyOf(sample, 'text')?.isRounded === true;

export function numberOfText(cx: Context, text: ObjectTerm): Term {
  if (isRounded(text.shape)) return readField(cx, text, 0);
  if (partsOf(text) && !isNumeral(text.shape))
    throw new Unsuited('reads a number out of text', 'Keep the number itself');
  // The text of −0 is "0".
  return numberTerm(cx.code.op('add', toNumber(cx, readField(cx, text, 0)), f64(0)));
}

/** Whether one construct keeps making longer text, as `path += step` does in a loop. */
function keepsGrowing(cx: Context, terms: readonly Term[]): boolean {
  const { analysis } = cx;
  const history = cx.frame.path.entry(cx.node, 'text', () => ({
    endless: new Flag(),
    size: 0,
    round: -1,
    growths: 0,
  }));
  const sizeOf = (sample: unknown): number => {
    const parts = familyOf(sample, 'text')?.parts;
    return typeof sample === 'string' ? sample.length : (parts?.join('#').length ?? 0);
  };
  const size = terms.reduce(
    (sum, term) => sum + samplesOf(term).reduce((most: number, sample) => Math.max(most, sizeOf(sample)), 0),
    0,
  );
  if (size > history.size && history.round !== analysis.round) {
    history.round = analysis.round;
    if (++history.growths > MOST_GROWTHS) analysis.set(history.endless);
  }
  history.size = Math.max(history.size, size);
  return analysis.isSet(history.endless);
}

function assemble(cx: Context, pieces: readonly (string | Term)[]): Term {
  const parts = [''];
  const numbers = new Map<number, Term>();
  for (const piece of pieces) {
    if (typeof piece === 'string') parts[parts.length - 1] += piece;
    else numbers.set(parts.push('') - 2, piece);
  }
  if (numbers.size === 0) return known(parts[0]);
  // Each number must stand apart from other digits, or two texts could be equal although their numbers differ.
  if (numbers.size > MOST_NUMBERS || /[\d\0]\0|\0\d/.test(parts.join('\0'))) return anyText(cx);
  return makeObject(
    cx,
    cx.analysis.family(`text ${JSON.stringify(parts)}`, () => ({ kind: 'text', parts })),
    numbers,
  );
}

const isWord = (sample: unknown): boolean => typeof sample === 'string' || isNullish(sample);

/** Known text that may also be null or undefined, as known text alone. */
function asWords(cx: Context, term: Term): Term {
  return eachGroup(cx, term, tagOfValue, (part) => mapKnown(part as Known, String));
}

/** The terms as text, one after the other. */
export function concatenate(cx: Context, terms: readonly Term[]): Term {
  const isUnknown = (sample: unknown): boolean =>
    familyOf(sample, 'text') !== undefined && !familyOf(sample, 'text')?.parts;
  if (keepsGrowing(cx, terms) || terms.some((term) => canBe(term, isUnknown))) return anyText(cx);
  const join = (...values: unknown[]): string => values.map(String).join('');
  const words = terms.map((term) =>
    term.kind === 'union' && isAlways(term, isWord) ? asWords(cx, term) : term,
  );
  const folded = words.every(isKnownPrimitive) ? combineKnown(cx, words, join) : undefined;
  if (folded) return folded;
  if (terms.reduce((count, term) => count * samplesOf(term).length, 1) > MOST_PATTERNS) return anyText(cx);
  const from = (at: number, pieces: readonly (string | Term)[]): Term => {
    if (at === terms.length) return assemble(cx, pieces);
    return eachSample(cx, terms[at], (part, sample) => {
      const next = (...added: (string | Term)[]): Term => from(at + 1, [...pieces, ...added]);
      if (typeof sample === 'number') return next(part);
      if (typeof sample === 'boolean')
        return eachSample(cx, textOfBoolean(cx, part), (_, word) => next(word as string));
      if (isKnownPrimitive(part)) return next(String(sample));
      if (!familyOf(sample, 'text'))
        throw new Unsuited('turns an object into text', 'Put its numbers in the text one by one');
      const numbers = numbersOf(cx, part as ObjectTerm);
      return next(
        ...partsOf(part as ObjectTerm).flatMap((text, position) => [
          text,
          ...numbers.slice(position, position + 1),
        ]),
      );
    });
  };
  return from(0, []);
}

export function toText(cx: Context, term: Term): Term {
  return split(
    cx,
    term,
    isText,
    (text) => text,
    (other) => concatenate(cx, [other]),
  );
}

export function textOfBoolean(cx: Context, term: Term): Known {
  return oneOf(['false', 'true'], cx.code.op('toInt', toNumber(cx, term)));
}

/** The parts around the numbers, in which alone `word` can be found. */
export function outlineOf(cx: Context, text: ObjectTerm, word: string): readonly string[] {
  if (!/^[^\d\0]+$/.test(word)) throw openEnded();
  const values = wholeNumbersOf(cx, text);
  if (word.includes('-')) for (const value of values) cx.build.check(cx.code.op('le', f64(0), value));
  return partsOf(text);
}

/** `text.split(separator)`, for text that was put together. */
export function splitText(cx: Context, text: ObjectTerm, separator: string): Term[] {
  const numbers = wholeNumbersOf(cx, text).map(numberTerm);
  return outlineOf(cx, text, separator)
    .join('\0')
    .split(separator)
    .map((piece) => {
      const [first, ...later] = piece.split('\0');
      return assemble(cx, [first, ...later.flatMap((part) => [numbers.shift() as Term, part])]);
    });
}

/** The numbers with which the parts give this text, if any do. */
function match(parts: readonly string[], text: unknown): number[] | undefined {
  const pattern = parts.map((part) => part.replace(/\W/g, '\\$&')).join('(0|-?[1-9]\\d*)');
  return typeof text === 'string' ? new RegExp(`^${pattern}$`).exec(text)?.slice(1).map(Number) : undefined;
}

/** Whether text that was put together equals known text, or other text that was put together. */
export function isSameText(cx: Context, text: ObjectTerm, other: ObjectTerm | Known): Value {
  const parts = partsOf(text);
  const numbers = wholeNumbersOf(cx, text);
  const equal = (others: readonly Value[]): Value =>
    allOf(
      cx,
      numbers.map((value, at) => cx.code.op('eq', value, others[at])),
    );
  if (other.kind === 'known') {
    const matched = numbers.map((_, at) =>
      measureKnown(cx, other, (option) => match(parts, option)?.[at] ?? 0),
    );
    return allOf(cx, [testKnown(cx, other, (option) => match(parts, option) !== undefined), equal(matched)]);
  }
  const others = wholeNumbersOf(cx, other);
  if (other.shape.family === text.shape.family) return equal(others);
  const outline = (pieces: readonly string[]): string => pieces.join('0').replace(/-*\d+/g, '#');
  if (outline(parts) !== outline(partsOf(other))) return bool(false);
  throw new Outside(
    'compares text that is put together in two ways',
    'Make such text in one helper function',
  );
}

/** The runs of digits in text, from which it is hashed so that equal texts agree however they were made. */
export function digitRunsOf(cx: Context, text: ObjectTerm): Value[] {
  const numbers = wholeNumbersOf(cx, text).map((value) => cx.code.op('abs', value));
  return partsOf(text).flatMap((part, at) => [
    ...(part.match(/\d+/g) ?? []).map((run) => f64(Number(run))),
    ...numbers.slice(at, at + 1),
  ]);
}
