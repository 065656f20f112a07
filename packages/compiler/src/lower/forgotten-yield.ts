// A call of a generator function does nothing until something runs it. In a model with processes, one that nothing
// can run is always a mistake, and would silently skip a wait.

import type { Node } from 'acorn';
import { full } from 'acorn-walk';
import type * as ES from 'estree';
import { Outside } from '../source/outside.ts';
import type { Parsed } from '../source/parse-function.ts';
import { Flag } from '../values/analysis.ts';
import type { Code } from './code.ts';
import type { Context } from './context.ts';

/** The expressions whose values a node keeps, tests or yields as they are. */
function takenBy(node: ES.Node): (ES.Node | null | undefined)[] {
  if (node.type === 'VariableDeclarator') return [node.init];
  if (node.type === 'AssignmentExpression') return [node.right];
  if (node.type === 'LogicalExpression') return [node.left];
  if (node.type === 'MemberExpression') return [node.object];
  if (node.type === 'UnaryExpression' || (node.type === 'YieldExpression' && !node.delegate))
    return [node.argument];
  return 'test' in node ? [node.test] : [];
}

function takenIn(parsed: Parsed): Set<unknown> {
  const taken = new Set<unknown>();
  full(parsed.root as unknown as Node, (node) => {
    for (const part of takenBy(node as ES.Node)) taken.add(part);
  });
  return taken;
}

function processFlag({ analysis }: Context): Flag {
  return analysis.root.entry('has', 'processes', () => new Flag());
}

/** For each outside value that library code names. Only `environment` names generator functions. */
export function noteLibraryValue(cx: Context, value: unknown): void {
  if (typeof value === 'function' && Reflect.get(value, Symbol.toStringTag) === 'GeneratorFunction')
    cx.analysis.set(processFlag(cx));
}

/** For each call of a generator function. */
export function checkGeneratorCall(cx: Context, { library }: Code, isDelegated: boolean): void {
  const { analysis, node } = cx;
  const { parsed, library: isInLibrary } = cx.frame.code;
  if (isDelegated || isInLibrary || !analysis.isSet(processFlag(cx))) return;
  const isTaken = library && analysis.root.entry('taken', parsed, () => takenIn(parsed)).has(node);
  if (!isTaken && !cx.dropped.has(node)) return;
  throw new Outside(
    'does nothing without `yield*`',
    'Write `yield*`, with its star, to wait for it, or give it to env.start to run it alongside',
    undefined,
    true,
  );
}
