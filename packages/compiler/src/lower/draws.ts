import { suggest } from '@samedice/base';
import { type Distribution, distributions, procedures } from '@samedice/rng/distributions';
import type { WordScale } from '@samedice/rng/generators';
import { COUNTER_WORDS } from '@samedice/rng/sampling';
import { StreamHandle } from '../api.ts';
import { emitSteps, findSteps } from '../ir/steps.ts';
import type { Value } from '../ir/types.ts';
import { f64 } from '../ir/values.ts';
import { Outside, Unsuited } from '../source/outside.ts';
import { type AnyFunction, parseFunction } from '../source/parse-function.ts';
import { constantsOf, countOf } from '../values/arrays.ts';
import { chooseBySums } from '../values/running-sums.ts';
import { familyOf } from '../values/shape.ts';
import {
  isConstant,
  type Known,
  known,
  numberTerm,
  type ObjectTerm,
  type Term,
  UNDEFINED,
} from '../values/terms.ts';
import { canBe, eachGroup, require } from '../values/variants.ts';
import { type Arguments, firstArguments } from './arguments.ts';
import { call } from './calls.ts';
import type { Context } from './context.ts';
import { drawKeyedWord, drawSobolWord, ITEM, KEYED, keyedDraws } from './counter-words.ts';
import { derived } from './outside-members.ts';
import { drawWord } from './sources.ts';
import { followRecipe } from './staged.ts';

/** A stream, or what its `at` returned. */
type Stream = Known | ObjectTerm;

interface Drawn {
  readonly word: Value;
  readonly words: WordScale;
}

/** Of `at` and the procedures, with the stream itself. */
const MOST_ARGUMENTS = 3;

/** The methods that give draws by key, with the prototypes of those. */
const BY_KEY = new Map<unknown, object>([
  ['at', KEYED],
  ['item', ITEM],
]);

/** What stands for each method of a stream, and the other way round. */
const METHODS = new Map<unknown, unknown>();

export function isStream(sample: unknown): boolean {
  return (
    sample instanceof StreamHandle || [KEYED, ITEM].includes(familyOf(sample, 'builtin')?.prototype as object)
  );
}

function adviceFor(name: string): string {
  const advice = suggest(name, Object.keys({ ...procedures, ...distributions }));
  const [, nearest] = /^Did you mean ("[^"]+")/.exec(advice) ?? [];
  return `${nearest ? `Write ${nearest}, or choose another` : 'Choose one'} from docs/distributions.md`;
}

export function streamMethod(name: string | symbol): Term {
  if (!BY_KEY.has(name) && !Object.hasOwn(procedures, name) && !Object.hasOwn(distributions, name))
    throw new Outside('is not a method of a stream', adviceFor(String(name)));
  if (!METHODS.has(name)) {
    const method = (): void => {};
    METHODS.set(name, method).set(method, name);
  }
  return known(METHODS.get(name));
}

function draw(cx: Context, stream: Stream): Drawn {
  const { words, sampler } = cx.bindings;
  if (stream.kind === 'object') return { word: drawKeyedWord(cx, stream), words: COUNTER_WORDS };
  if (cx.ledger.loop?.parallel) cx.leaveToJs();
  if (sampler.design.kind === 'sobol') return { word: drawSobolWord(cx, stream), words: COUNTER_WORDS };
  return { word: drawWord(cx, stream), words };
}

/** A table for a discrete distribution with constant, valid arguments, if it takes few enough values. */
function tabulate(
  cx: Context,
  { quantile }: Distribution,
  { word, words }: Drawn,
  args: readonly Term[],
): Value | undefined {
  if (!args.every(isConstant)) return undefined;
  const values = args.map((arg) => arg.options[0]) as never[];
  const variate = (candidate: number): number =>
    quantile((candidate + words.offset) * words.scale, ...values) as number;
  try {
    variate(words.min);
  } catch {
    return undefined;
  }
  for (const value of values) cx.options.linker.noteAll(value);
  const key = values.map((value) => (Object.is(value, -0) ? '-0' : cx.options.linker.serialOf(value))).join();
  const steps = derived(cx, quantile, `${words.min} ${words.max} ${key}`, () => findSteps(words, variate));
  return steps && emitSteps(cx.build, word, steps);
}

/** JavaScript would drop them, and so give another distribution than the one that was meant. */
function refuseExtraArguments(quantile: AnyFunction, given: number): void {
  const most = parseFunction(quantile)?.root.params.length ?? given;
  if (given <= most) return;
  throw new Outside(
    'has too many arguments',
    `Give at most ${most - 1}, as in docs/distributions.md`,
    undefined,
    true,
  );
}

/** A literal such as `[0.2, 0.8]` is as good as outside data. */
function asData(cx: Context, term: Term): Term {
  const constants = constantsOf(cx, term);
  return constants
    ? known(
        derived(
          cx,
          'literal',
          constants.map((value) => (Object.is(value, -0) ? '-0' : value)).join(),
          () => constants,
        ),
      )
    : term;
}

/** Lowers a call of `fn` if it is a method of streams. */
export function callStreamMethod(
  cx: Context,
  fn: unknown,
  receiver: Term,
  given: Arguments,
): Term | undefined {
  const name = METHODS.get(fn) as string | undefined;
  if (name === undefined) return undefined;
  if (!canBe(receiver, isStream))
    throw new Outside('takes a method off its stream', 'Pass the stream itself, and call the method on it');
  const { quantile } = (distributions as Record<string, Distribution | undefined>)[name] ?? {};
  const count = (quantile && parseFunction(quantile)?.root.params.length) ?? MOST_ARGUMENTS;
  if (!Array.isArray(given)) cx.build.check(cx.code.op('lt', countOf(cx, given), count));
  const args = firstArguments(cx, given, count - 1);
  return eachGroup(
    cx,
    require(cx, receiver, isStream),
    (sample) => familyOf(sample, 'builtin')?.prototype,
    (stream) => {
      const prototype = BY_KEY.get(name);
      if (prototype && stream.kind !== 'known')
        throw new Unsuited(
          'is not a method of what at(…) gives',
          'Give both keys at once, as in at(key, subkey)',
        );
      if (prototype) return keyedDraws(cx, prototype, stream as Known, args);
      if (quantile)
        return drawFrom(
          cx,
          stream as Stream,
          name,
          args.map((arg) => asData(cx, arg)),
        );
      return call(cx, known((procedures as Record<string, AnyFunction>)[name]), UNDEFINED, [stream, ...args]);
    },
  );
}

function drawFrom(cx: Context, stream: Stream, name: string, args: readonly Term[]): Term {
  const distribution = (distributions as Record<string, Distribution>)[name];
  refuseExtraArguments(distribution.quantile, args.length + 1);
  const drawn = draw(cx, stream);
  return distribution === distributions.draw
    ? followRecipe(cx, args[0] ?? UNDEFINED, (recipe, own) => invert(cx, recipe, drawn, own))
    : invert(cx, distribution, drawn, args);
}

function invert(cx: Context, distribution: Distribution, drawn: Drawn, args: readonly Term[]): Term {
  const { build } = cx;
  const tabulated =
    cx.options.guideTables && distribution.stepwise ? tabulate(cx, distribution, drawn, args) : undefined;
  if (tabulated) return numberTerm(tabulated);
  const { offset, scale } = drawn.words;
  const whole = build.compute('fromUnsigned', drawn.word);
  const uniform = build.compute(
    'mul',
    offset === 0 ? whole : build.compute('add', whole, f64(offset)),
    f64(scale),
  );
  const chosen =
    distribution === distributions.choice && args.length === 1
      ? chooseBySums(cx, uniform, args[0])
      : undefined;
  if (chosen) return numberTerm(chosen);
  return call(cx, known(distribution.quantile), UNDEFINED, [numberTerm(uniform), ...args]);
}
