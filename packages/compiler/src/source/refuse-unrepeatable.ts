import type { Node } from 'acorn';
import { simple } from 'acorn-walk';
import type * as ES from 'estree';
import { PartialModule } from './lists.ts';
import { unrepeatable } from './outside.ts';
import { type AnyFunction, type Parsed, parseFunction, pathOf, rangeOf } from './parse-function.ts';

function functionsIn(value: unknown): AnyFunction[] {
  if (value instanceof PartialModule) return [...value.members.values()].flatMap(functionsIn);
  return typeof value === 'function' ? [value as AnyFunction] : [];
}

/** Whether `Date` is in `Date.UTC(…)`, `Date.parse(…)` or `new Date(time)`, none of which reads the clock. */
function isGivenItsTime({ text }: Parsed, date: ES.Node): boolean {
  const [start, end] = rangeOf(date);
  const after = text.slice(end, end + 80);
  return (
    /^\s*\.\s*(UTC|parse)\b/.test(after) ||
    (/new\s+$/.test(text.slice(0, start)) && /^\s*\(\s*[^\s)./]/.test(after))
  );
}

/** Refuses `Math.random` and the clock anywhere in `run` or a listed helper, whether or not the rest would compile. */
export function refuseUnrepeatable(run: AnyFunction, listed: readonly unknown[]): void {
  for (const fn of [run, ...listed.flatMap(functionsIn)]) {
    const parsed = parseFunction(fn);
    if (!parsed) continue;
    const date = parsed.outsideNames.find((node) => node.name === 'Date' && !isGivenItsTime(parsed, node));
    if (date) throw unrepeatable('Date', true, { parsed, node: date });
    if (!parsed.source.includes('random')) continue;
    simple(parsed.root as unknown as Node, {
      MemberExpression(member) {
        const node = member as ES.Node;
        if (pathOf(node)?.join('.') === 'Math.random')
          throw unrepeatable('Math.random', true, { parsed, node });
      },
    });
  }
}
