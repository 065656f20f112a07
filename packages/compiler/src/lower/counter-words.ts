// Draws whose words are computed from their address: those after `at`, and Sobol points.

import { itemWord, keyedWord, keyWord, sobolWord, subkeyWord } from '@samedice/rng/sampling';
import type { StreamHandle } from '../api.ts';
import type { Value } from '../ir/types.ts';
import { f64, newValue } from '../ir/values.ts';
import { newWord } from '../ir/words.ts';
import { Outside } from '../source/outside.ts';
import { toInt32, toNumber } from '../values/convert.ts';
import { makeObject, readField, writeField } from '../values/objects.ts';
import { familyOf } from '../values/shape.ts';
import { type Known, known, numberTerm, type ObjectTerm, type Term, UNDEFINED } from '../values/terms.ts';
import { indexOf, measureKnown } from '../values/variants.ts';
import { call } from './calls.ts';
import type { Context } from './context.ts';
import { makeRecord } from './records.ts';
import { countDraw, nextCount, streamIndex } from './sources.ts';

/** The prototype of what a stream's `at` returns. */
export const KEYED: object = {};
/** The same for `item`. */
export const ITEM: object = {};

const WORDS = ['low', 'high'] as const;

/** Reads the words of the replication's number, which only the start of `main` can, for every routine to use. */
export function keepReplication(cx: Context): void {
  for (const word of WORDS) {
    const result = newValue('i32');
    cx.build.emit({ kind: 'replication', result, word, args: [] });
    cx.code.set(cx.once(word, newWord), result);
  }
}

/** One word of a stream's key. */
function streamKey(cx: Context, stream: Known, word: number): Term {
  const { build } = cx;
  const { sampler, policies } = cx.bindings;
  const keyOf = (policy: number, handle: unknown): number =>
    sampler.key(policy, (handle as StreamHandle).index, word);
  if (sampler.shared) return numberTerm(measureKnown(cx, stream, (handle) => keyOf(0, handle)));
  if (cx.options.open)
    throw new Outside('has keys that follow from the policy', 'Compile it for its exact policies');
  const keys = policies.flatMap((_, policy) => stream.options.map((handle) => keyOf(policy, handle)));
  const row = build.compute('mul', build.compute('fromInt', build.policy()), f64(stream.options.length));
  const index = stream.index ? build.compute('add', row, build.compute('fromInt', indexOf(cx, stream))) : row;
  return numberTerm(build.lookup(cx.tables.of('f64', keys), build.compute('toInt', index)));
}

/** Calls a function of the design, a stream's place and `args` that gives a word. */
function wordFrom(cx: Context, fn: unknown, key0: Term, key1: Term, args: readonly Term[]): Value {
  const [low, high] = WORDS.map((word) =>
    numberTerm(cx.code.op('fromInt', cx.code.get(cx.once(word, newWord)))),
  );
  const place = makeRecord(cx, new Map(Object.entries({ key0, key1, low, high })));
  const { design } = cx.bindings.sampler;
  return toInt32(cx, call(cx, known(fn), UNDEFINED, [known(design), place, ...args]));
}

export function drawSobolWord(cx: Context, stream: Known): Value {
  const args = [numberTerm(streamIndex(cx, stream)), numberTerm(countDraw(cx, stream))];
  return wordFrom(cx, sobolWord, streamKey(cx, stream, 0), streamKey(cx, stream, 1), args);
}

/** What `stream.at(...args)` returns, or `item` with its prototype. */
export function keyedDraws(cx: Context, prototype: object, stream: Known, args: readonly Term[]): ObjectTerm {
  const fields = {
    key: call(cx, known(keyWord), UNDEFINED, [args[0] ?? UNDEFINED]),
    subkey: call(cx, known(subkeyWord), UNDEFINED, args.slice(1, 3)),
    key0: streamKey(cx, stream, 0),
    key1: streamKey(cx, stream, 1),
    order: known(0),
  };
  return makeObject(
    cx,
    cx.analysis.family(prototype, () => ({ kind: 'builtin', prototype })),
    new Map(Object.entries(fields)),
  );
}

export function drawKeyedWord(cx: Context, draws: ObjectTerm): Value {
  const [key0, key1, key, subkey, order] = ['key0', 'key1', 'key', 'subkey', 'order'].map((name) =>
    readField(cx, draws, name),
  );
  writeField(cx, draws, 'order', numberTerm(nextCount(cx, toNumber(cx, order))));
  const word = familyOf(draws.shape, 'builtin')?.prototype === ITEM ? itemWord : keyedWord;
  return wordFrom(cx, word, key0, key1, [key, subkey, order]);
}
