// Distributions as values. Their functions run as the model is compiled, and a kernel gets only the recipes of their draws.

import { isDist, RECIPE, type Recipe, STAGING, type Staging } from '@samedice/rng/distributions';
import type { Value } from '../ir/types.ts';
import { f64 } from '../ir/values.ts';
import { Outside } from '../source/outside.ts';
import type { AnyFunction } from '../source/parse-function.ts';
import { itemsOf } from '../values/arrays.ts';
import { toNumber } from '../values/convert.ts';
import { readField } from '../values/objects.ts';
import { CLASS, familyOf } from '../values/shape.ts';
import { type Known, known, mapKnown, numberTerm, type Term, UNDEFINED } from '../values/terms.ts';
import {
  combineKnown,
  eachGroup,
  isAbsent,
  isAlways,
  isNumber,
  isObject,
  require,
  samplesOf,
} from '../values/variants.ts';
import type { Arguments } from './arguments.ts';
import { call } from './calls.ts';
import type { Context } from './context.ts';
import { derived } from './outside-members.ts';
import { ownFieldsOf } from './own-fields.ts';

/** The most distributions of different shapes that one draw may choose among. Each has a table of about 40 kB. */
const MOST_TABLES = 1024;
const THREW = Symbol('threw');

/** Makes a value, given that of each known term in it. */
type Template = (leaves: readonly unknown[]) => unknown;

/** For a known term, or for an array or record literal of them that never changes. Adds those terms to `leaves`. */
function templateOf(cx: Context, term: Term, leaves: Known[]): Template | undefined {
  if (term.kind === 'known') {
    const at = leaves.push(term) - 1;
    return (values) => values[at];
  }
  if (term.kind !== 'object') return undefined;
  const isPlain = familyOf(term.shape, 'record') && isAlways(readField(cx, term, CLASS), isAbsent);
  const fields = isPlain ? ownFieldsOf(cx, term) : undefined;
  const parts = (fields?.names.map((name) => fields.read(name)) ?? itemsOf(cx, term))?.map((part) =>
    templateOf(cx, part, leaves),
  );
  if (!parts?.every((part) => part !== undefined)) return undefined;
  return (values) => {
    const items = parts.map((part) => part(values));
    return fields
      ? Object.fromEntries(
          fields.names.flatMap((name, at) => (isAbsent(items[at]) ? [] : [[name, items[at]]])),
        )
      : items;
  };
}

/** The value of `fn` for each combination of what its receiver and arguments can be. Undefined unless all are known. */
function callEarly(cx: Context, fn: AnyFunction, receiver: Term, args: Arguments): Term | undefined {
  if (!Array.isArray(args)) return undefined;
  const { linker } = cx.options;
  const leaves: Known[] = [];
  const templates = [receiver.kind === 'known' ? receiver : UNDEFINED, ...args].map((term) =>
    templateOf(cx, term, leaves),
  );
  if (!templates.every((template) => template !== undefined)) return undefined;
  for (const sample of leaves.flatMap(samplesOf).filter(isObject)) linker.noteAll(sample);
  const form = JSON.stringify(templates.map((template) => template([...leaves.keys()])));
  const results = combineKnown(cx, leaves, (...values: unknown[]) =>
    // Each round must get the same object.
    derived(cx, fn, `${form} ${JSON.stringify(values.map((value) => linker.serialOf(value)))}`, () => {
      const [self, ...given] = templates.map((template) => template(values));
      try {
        return Reflect.apply(fn, self, given);
      } catch (thrown) {
        if (thrown instanceof Outside) throw thrown;
        // The replication is left to js, which words the error.
        return THREW;
      }
    }),
  );
  return results && require(cx, results, (result) => result !== THREW);
}

function recipeOf(distribution: unknown): Recipe {
  return (distribution as { [RECIPE](): Recipe })[RECIPE]();
}

/** A variate of whichever distribution is in force. `invert` lowers a recipe's function, given its arguments. */
export function followRecipe(
  cx: Context,
  distributions: Term,
  invert: (recipe: Recipe, args: readonly Term[]) => Term,
): Term {
  const recipes = mapKnown(require(cx, distributions, isDist) as Known, recipeOf);
  return eachGroup(
    cx,
    recipes,
    (recipe) => (recipe as Recipe).quantile,
    (group) => {
      const part = (pick: (recipe: Recipe) => unknown): Known => mapKnown(group as Known, pick as never);
      const all = samplesOf(group) as Recipe[];
      const args = all[0].args.map((_, at) => part((recipe) => recipe.args[at]));
      const variate = invert({ ...all[0], stepwise: all.every(({ stepwise }) => stepwise) }, args);
      const [offset, scale] = [part(({ offset }) => offset), part(({ scale }) => scale)];
      const { code } = cx;
      return numberTerm(
        code.op('add', toNumber(cx, offset), code.op('mul', toNumber(cx, scale), toNumber(cx, variate))),
      );
    },
  );
}

function lowerQuantile(cx: Context, distributions: Term, u: Value): Term {
  return followRecipe(cx, distributions, ({ quantile, margin }, args) => {
    // A recipe does not hold at 0 and 1, or nearer to them than its margin. Such a replication is left to js.
    cx.build.check(cx.code.op('le', f64(margin || Number.MIN_VALUE), u));
    cx.build.check(cx.code.op('le', u, f64(1 - (margin || Number.EPSILON / 2))));
    return call(cx, known(quantile), UNDEFINED, [numberTerm(u), ...args]);
  });
}

/** Lowers a call of `fn` if it is a function of `dist` or a method of a distribution. */
export function callStaged(cx: Context, fn: AnyFunction, receiver: Term, args: Arguments): Term | undefined {
  const staging = (fn as { [STAGING]?: Staging })[STAGING];
  if (!staging) return undefined;
  const early = callEarly(cx, fn, receiver, args);
  if (early) {
    if (samplesOf(early).filter(isDist).length <= MOST_TABLES) return early;
    throw new Outside(
      `can be more than ${MOST_TABLES} different distributions`,
      'Pass those arguments to a method of the stream, as in streams.service.gamma(shape, scale)',
    );
  }
  if (staging === 'quantile' && Array.isArray(args))
    return lowerQuantile(cx, receiver, toNumber(cx, require(cx, args[0] ?? UNDEFINED, isNumber)));
  throw new Outside(
    'is worked out before a replication starts, and these arguments are known only as it runs',
    'Give it constants, params or policy fields, and write any list or record in the call. To draw with arguments that ' +
      'change, use a method of the stream, as in streams.service.gamma(shape, scale)',
  );
}
