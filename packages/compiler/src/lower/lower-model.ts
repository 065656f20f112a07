import type { OutputShape } from '../api.ts';
import { entryOf } from '../entry-of.ts';
import type { Routine } from '../ir/types.ts';
import { newLabel } from '../ir/values.ts';
import { Outside } from '../source/outside.ts';
import type { AnyFunction } from '../source/parse-function.ts';
import type { Analysis } from '../values/analysis.ts';
import { known, oneOf, POLICY, UNDEFINED } from '../values/terms.ts';
import { call } from './calls.ts';
import type { LoweringOptions } from './context.ts';
import { keepReplication } from './counter-words.ts';
import { invoke } from './functions.ts';
import { usesNewLanguage } from './new-language.ts';
import { emitOutputs, type FoundOutputs } from './outputs.ts';
import { lowerInRounds } from './rounds.ts';
import { placeSources } from './sources.ts';

export interface Lowered {
  /**
   * The draft form: every number of the model is an f64, `toInt` takes any double as JavaScript's ToInt32 does, every
   * variable is a memory, and there are calls.
   */
  readonly main: Routine;
  readonly outputs: FoundOutputs;
  /** In the order in which they were met, one for each place. */
  readonly refusals: readonly Outside[];
  /** Another value of `misses` would give another kernel. */
  readonly mayMiss: boolean;
  readonly isParallel: boolean;
  /** Release 0.1 would have run it as plain JavaScript. */
  readonly isNewLanguage: boolean;
}

/**
 * Pass: the source of `run` → the draft form, by running it symbolically. `outputs` is given where an earlier lowering
 * or a trial run has shown them.
 */
export function lowerModel(
  run: AnyFunction,
  analysis: Analysis,
  options: LoweringOptions,
  collecting: 'usual' | 'thorough' | undefined,
  outputs?: readonly OutputShape[],
): Lowered {
  const code = options.linker.codeOf(run);
  if (!code)
    throw new Outside(
      'is a bound or native function, whose source cannot be read',
      'Write it as an ordinary function',
    );
  const exit = newLabel();
  let found: FoundOutputs = [];
  const { cx, body } = lowerInRounds(code, analysis, options, collecting, (round) => {
    const { params, policies, streams, scenarios, prologue } = round.bindings;
    const around = (policy: unknown, at?: number): object => {
      const own = scenarios?.[at as number] ?? params;
      const ofParams = analysis.root.entry('contexts', own, () => new Map<unknown, object>());
      return entryOf(ofParams, policy, () => ({
        params: own,
        policy,
        streams,
        ...(prologue && { drawn: prologue.drawn }),
      }));
    };
    found = [];
    keepReplication(round);
    const given = options.open?.context(round, around) ?? oneOf(policies.map(around), POLICY);
    const context = prologue ? call(round, known(prologue.prepare), UNDEFINED, [given]) : given;
    const result = invoke(round, { code, self: known(run), receiver: UNDEFINED, args: [context] });
    emitOutputs(round, result, outputs, (shapes) => {
      found = shapes;
    });
    round.build.jump(exit);
  });
  placeSources(cx, body);
  const refusals = [
    ...new Map(cx.refusals.toReversed().map((refusal) => [refusal.place?.node, refusal])).values(),
  ];
  return {
    main: { params: [], exit, body },
    outputs: found,
    refusals: refusals.sort((a, b) => cx.refusals.indexOf(a) - cx.refusals.indexOf(b)),
    mayMiss: cx.mayMiss,
    isParallel: cx.ledger.loops.some((loop) => loop.isParallel),
    isNewLanguage: usesNewLanguage(cx),
  };
}
