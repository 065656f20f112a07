import { type OpenBody, openBody } from '../ir/builder.ts';
import { placeMemory } from '../memory/place-memory.ts';
import { Outside } from '../source/outside.ts';
import type { Analysis } from '../values/analysis.ts';
import type { Code } from './code.ts';
import { Context, type LoweringOptions, REFUSED } from './context.ts';

/** Models need from two to a few dozen. */
const MOST_ROUNDS = 400;

/**
 * Runs `lower` until a round learns nothing that it had relied on, and gives that round, whose memory is then placed.
 * Without `collecting`, only the analysis and the refusals are wanted.
 */
export function lowerInRounds(
  code: Code,
  analysis: Analysis,
  options: LoweringOptions,
  collecting: 'usual' | 'thorough' | undefined,
  lower: (cx: Context) => void,
): { cx: Context; body: OpenBody } {
  for (let rounds = 0; rounds < MOST_ROUNDS; rounds++) {
    analysis.round++;
    analysis.changed = false;
    const cx = new Context(options, analysis);
    const body = openBody();
    cx.frame = { code, path: analysis.root, bindings: new Map() };
    try {
      cx.build.within(body, () => lower(cx));
    } catch (thrown) {
      if (thrown instanceof Outside) cx.refusals.push(thrown);
      else if (thrown !== REFUSED) throw thrown;
    }
    if (collecting && !analysis.changed && cx.refusals.length === 0)
      placeMemory(cx, body, collecting === 'thorough');
    if (!analysis.changed) return { cx, body };
  }
  throw new Outside(
    'has kinds of value that the compiler cannot settle',
    'Keep fewer kinds of value in each variable, field and array',
  );
}
