import type * as ES from 'estree';
import type { Parsed } from './parse-function.ts';

/**
 * Whether a call is esbuild's `__name(fn, "fn")`, which keeps a function's name and returns the function.
 * A minifier renames it to a letter or two.
 */
export function isNameWrapper(parsed: Parsed, { callee, arguments: args }: ES.CallExpression): boolean {
  if (
    callee.type !== 'Identifier' ||
    parsed.variables.has(callee) ||
    !/^__name\d*$|^[\w$]{1,2}$/.test(callee.name)
  )
    return false;
  const [target, name] = args;
  if (args.length !== 2 || name.type !== 'Literal' || typeof name.value !== 'string') return false;
  return (
    target.type.endsWith('FunctionExpression') ||
    parsed.variables.get(target)?.defs[0]?.type === 'FunctionName'
  );
}

/** What `linkModule` wraps functions in. */
export const LINK_CALL = '$samediceLink';

/** Whether a call only gives back its first argument, having named or linked it. `find` finds an outside name, if it can. */
export function isTransparentCall(
  parsed: Parsed,
  node: ES.CallExpression,
  find: (name: string) => unknown,
): boolean {
  const { callee, arguments: args } = node;
  if (callee.type !== 'Identifier' || parsed.variables.has(callee)) return false;
  if (callee.name.startsWith(LINK_CALL)) return true;
  const namesClass =
    /^__name\d*$|^[\w$]{1,2}$/.test(callee.name) &&
    args.length === 2 &&
    args[1].type === 'Literal' &&
    typeof args[1].value === 'string' &&
    /^(This|Class)Expression$/.test(args[0].type);
  if (!namesClass && !isNameWrapper(parsed, node)) return false;
  // A user's own helper may have a name as short as a minified wrapper's, but does not set the property "name".
  const wrapper = find(callee.name);
  return wrapper === undefined || /["'`]name["'`]/.test(String(wrapper));
}
