import type { WordScale } from '@samedice/rng/generators';
import { evaluateOperator } from '../ir/operators.ts';
import { Rewriter } from '../ir/rewriter.ts';
import { emitSteps, findSteps, lastWordWith } from '../ir/steps.ts';
import type { Compute, Routine, Simple, Value } from '../ir/types.ts';
import { bool, i32 } from '../ir/values.ts';

/** A value that only rises, or only falls, with one generator word. */
interface Monotone {
  readonly word: Value;
  readonly at: (word: number) => number;
}

/** Of a word that no generator gave, such as that of a draw by key. */
const ANY_WORD = { min: 0, max: 2 ** 32 - 1 };

class RawWords extends Rewriter {
  private readonly scale: WordScale;
  private readonly words = new Set<Value>();
  private readonly monotones = new Map<Value, Monotone>();

  constructor(scale: WordScale) {
    super();
    this.scale = scale;
  }

  /** Rounding keeps order, so arithmetic with a finite constant other than 0 keeps a value monotone. */
  private monotoneOf({ operator, args, result }: Compute): Monotone | undefined {
    if (operator === 'fromUnsigned') return { word: args[0], at: (word) => word };
    const variable = args.filter((arg) => arg.constant === undefined);
    const inner = variable.length === 1 ? this.monotones.get(variable[0]) : undefined;
    if (!inner || args.some(({ constant }) => constant !== undefined && !Number.isFinite(constant)))
      return undefined;
    const scales =
      (operator === 'mul' || (operator === 'div' && variable[0] === args[0])) &&
      !args.some((arg) => arg.constant === 0);
    if (!scales && !['add', 'sub', 'neg', 'floor', 'lt', 'le'].includes(operator)) return undefined;
    const at = (word: number): number =>
      evaluateOperator(
        operator,
        result.type,
        args.map((arg) => arg.constant ?? inner.at(word)),
      );
    return { word: inner.word, at };
  }

  private onWord({ operator, result }: Compute, { word, at }: Monotone): Value | undefined {
    const isDrawn = this.words.has(word);
    const { min, max } = isDrawn ? this.scale : ANY_WORD;
    if (result.type === 'bool') {
      const first = at(min);
      const last = lastWordWith(min, max, (candidate) => at(candidate) === first);
      if (last === max) return bool(first === 1);
      return first === 1
        ? this.build.compute('below', this.value(word), i32(last + 1))
        : this.build.compute('below', i32(last), this.value(word));
    }
    const steps =
      isDrawn && operator === 'floor' && at(min) < at(max) ? findSteps(this.scale, at) : undefined;
    return steps && emitSteps(this.build, this.value(word), steps);
  }

  /** A comparison with one of two constants, as a choice between two comparisons. */
  private withEither(comparison: Compute): Value | undefined {
    const { operator, args } = comparison;
    const at = args.findIndex(({ definition }) => definition?.operator === 'select');
    if ((operator !== 'lt' && operator !== 'le') || at < 0 || !this.monotones.has(args[1 - at]))
      return undefined;
    const [condition, ...bounds] = (args[at].definition as Compute).args;
    const monotones = bounds.map((bound) => this.monotoneOf({ ...comparison, args: args.with(at, bound) }));
    if (!monotones.every((monotone) => monotone !== undefined)) return undefined;
    const [yes, no] = monotones.map((monotone) => this.onWord(comparison, monotone) as Value);
    return this.build.compute('select', this.value(condition), yes, no);
  }

  protected override copy(instruction: Simple, args: Value[]): Value | undefined {
    if (instruction.kind === 'draw') this.words.add(instruction.result);
    const either = instruction.kind === 'compute' ? this.withEither(instruction) : undefined;
    if (either) return either;
    const monotone = instruction.kind === 'compute' ? this.monotoneOf(instruction) : undefined;
    if (!monotone || instruction.kind !== 'compute') return super.copy(instruction, args);
    this.monotones.set(instruction.result, monotone);
    return this.onWord(instruction, monotone) ?? super.copy(instruction, args);
  }
}

/**
 * Pass: draft → draft. `uniform() < p` and `Math.floor(n * uniform())` become integer operations on the
 * generator's word. The thresholds come from running the original arithmetic, so no result can change.
 */
export function useRawWords(routine: Routine, words: WordScale): Routine {
  return new RawWords(words).routine(routine);
}
