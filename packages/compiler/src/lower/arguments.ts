import type * as ES from 'estree';
import { callLibrary } from '../builtins/natives.ts';
import { appendAll, itemAt, sliceFrom } from '../prelude/iteration.ts';
import { append, makeArrayOf } from '../values/arrays.ts';
import { present } from '../values/convert.ts';
import { HOLE, isConstant, known, type ObjectTerm, type Term, UNDEFINED } from '../values/terms.ts';
import { isAlways, isArray } from '../values/variants.ts';
import type { Context } from './context.ts';
import { checkIterable, readElement, readLength } from './elements.ts';
import { expression } from './expressions.ts';

/** The arguments of a call: each on its own, or all in a new array if their number is known only as the model runs. */
export type Arguments = Term[] | ObjectTerm;

/** An array with more elements than this is spread by a loop. */
const LONGEST_SPREAD = 16;

/** The items of an array literal or an argument list. */
export function listOf(cx: Context, nodes: readonly (ES.Expression | ES.SpreadElement | null)[]): Arguments {
  let list: Arguments = [];
  const add = (term: Term): void => {
    if (Array.isArray(list)) list.push(term);
    else append(cx, list, term);
  };
  for (const node of nodes) {
    if (node?.type !== 'SpreadElement') {
      add(node ? expression(cx, node) : HOLE);
      continue;
    }
    const source = present(cx, expression(cx, node.argument));
    const length = isAlways(source, isArray) ? readLength(cx, source) : undefined;
    if (length) checkIterable(cx, source);
    const count = length && isConstant(length) ? (length.options[0] as number) : Infinity;
    cx.at(node, () => {
      if (count <= LONGEST_SPREAD) {
        for (let at = 0; at < count; at++) add(readElement(cx, source, known(at), 'within'));
        return;
      }
      if (nodes.length === 1 && length) {
        list = callLibrary(cx, sliceFrom, [source, known(0)]) as ObjectTerm;
        return;
      }
      list = asArray(cx, list);
      callLibrary(cx, appendAll, [list, source]);
    });
  }
  return list;
}

export function asArray(cx: Context, args: Arguments): ObjectTerm {
  return Array.isArray(args) ? makeArrayOf(cx, Array, args) : args;
}

export function argumentAt(cx: Context, args: Arguments, at: number): Term {
  return Array.isArray(args) ? (args[at] ?? UNDEFINED) : callLibrary(cx, itemAt, [args, known(at)]);
}

/** The arguments from one position on, as a new array. */
export function restOf(cx: Context, args: Arguments, from: number): Term {
  if (Array.isArray(args)) return makeArrayOf(cx, Array, args.slice(from));
  return from === 0 ? args : callLibrary(cx, sliceFrom, [args, known(from)]);
}

/** The first so many. */
export function firstArguments(cx: Context, args: Arguments, count: number): Term[] {
  return Array.isArray(args) ? args : Array.from({ length: count }, (_, at) => argumentAt(cx, args, at));
}
