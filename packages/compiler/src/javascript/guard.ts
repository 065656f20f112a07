import { latestCall, ModelMistake } from '@samedice/base';
import { math } from '@samedice/rng';
import { type SourceFile, StepLimitError, StrayWriteError } from '../api.ts';
import { mergeSort } from '../prelude/sort.ts';
import { excerptOf, snippetOf } from '../source/excerpt.ts';
import type { Place } from '../source/outside.ts';
import { isList } from '../source/plain-data.ts';

/** The memory that one replication may take on js. */
const MOST_BYTES = 2 ** 30;
/** The loop iterations between two looks at it. */
const STEPS_PER_LOOK = 2 ** 14;
const NO_ARGUMENTS: readonly never[] = [];
const LONGEST_ARRAY = 2 ** 32 - 1;

/** Stops the quick form of a model, so that the watchful one can run in its place and say what is wrong. */
export const MISSED: Error = /* @__PURE__ */ new Error('An index was out of range.');

/** The bytes in use, and the most that the engine allows, where it tells. */
function heap(): { used: number; limit: number } {
  const statistics = globalThis.process?.getBuiltinModule?.('node:v8')?.getHeapStatistics?.();
  return {
    used: (statistics?.used_heap_size ?? 0) + (statistics?.external_memory ?? 0),
    limit: statistics?.heap_size_limit ?? Infinity,
  };
}

/** Enough frames of a stack trace to show a recursion, beneath those of a draw. */
const FRAMES = 100;

/** Of the model's functions that a stack trace in V8's form names twice, the first in the alphabet. */
function recursiveFunction({ stack = '' }: Error): string | undefined {
  const names = Array.from(
    stack.matchAll(/^ +at (?:new |\w+\.)?([\w$#]+) .*samedice:/gm),
    ([, name]) => name,
  );
  return names.filter((name, at) => name !== 'eval' && names.includes(name, at + 1)).sort()[0];
}

export interface Settings {
  readonly stepLimit: number;
  /** Without this it is quicker, but stops with MISSED where an error needs more care. */
  readonly watchesMisses: boolean;
  readonly readFiles: () => readonly SourceFile[];
  readonly wasUnchecked: boolean;
}

/** What instrumented code calls as it runs. */
export class Guard {
  readonly pow: (base: number, exponent: number) => number = (base, exponent) => math.pow(+base, +exponent);
  readonly sites: Place[] = [];
  /** Until the next look at the limits. */
  stepsLeft = 0;
  /** The object of the member access being evaluated, where that object has no name. */
  held: unknown;
  /** An error of the guard's own, which the model's `catch` must not swallow. */
  #fatal: Error | undefined;
  /** The latest read that found nothing, where the code did not expect that. */
  #miss: { length: number; key: number; site: number } | undefined;
  #stepsInReserve = 0;
  #bytesAtFirst: number | undefined;
  readonly #stepLimit: number;
  readonly #watchesMisses: boolean;
  readonly #readFiles: () => readonly SourceFile[];
  readonly #wasUnchecked: boolean;

  constructor({ stepLimit, watchesMisses, readFiles, wasUnchecked }: Settings) {
    this.#wasUnchecked = wasUnchecked;
    this.#stepLimit = stepLimit;
    this.#watchesMisses = watchesMisses;
    this.#readFiles = readFiles;
  }

  /** Runs one replication. */
  run(model: (context: unknown) => unknown, context: unknown): unknown {
    this.stepsLeft = Math.min(this.#stepLimit, STEPS_PER_LOOK);
    this.#stepsInReserve = this.#stepLimit - this.stepsLeft;
    this.#fatal = undefined;
    this.#miss = undefined;
    this.#bytesAtFirst = undefined;
    let outputs: unknown;
    const { stackTraceLimit } = Error;
    try {
      if (this.#watchesMisses) Reflect.set(Error, 'stackTraceLimit', FRAMES);
      outputs = model(context);
    } catch (error) {
      throw this.#fatal ?? this.#explain(error);
    } finally {
      if (this.#watchesMisses) Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    }
    this.unwind();
    if (
      this.#miss &&
      Object.values(outputs ?? {})
        .flatMap((value) => (isList(value) ? Array.from(value) : [value]))
        .some((value) => value === undefined || Number.isNaN(value))
    )
      throw this.#outOfRange(this.#miss);
    return outputs;
  }

  /** At the start of a `catch`. */
  unwind(): void {
    if (this.#fatal) throw this.#fatal;
  }

  /** Comes just before a call. */
  call(site: number): readonly never[] {
    latestCall.site = site;
    return NO_ARGUMENTS;
  }

  hold(object: unknown): unknown {
    this.held = object;
    return object;
  }

  /** Returns the key of a read. */
  read(object: ArrayLike<unknown>, key: unknown, site: number): unknown {
    if (typeof key !== 'number' || (key >>> 0 === key && key < object?.length) || !isList(object)) return key;
    if (!this.#watchesMisses) this.#stop(MISSED);
    this.#miss = { length: object.length, key, site };
    return key;
  }

  /** Returns the key of an element that must exist, as for `+=`. */
  change(object: ArrayLike<unknown>, key: unknown, site: number): unknown {
    if (typeof key !== 'number' || (key >>> 0 === key && key < object?.length) || !isList(object)) return key;
    return this.#stop(this.#outOfRange({ length: object.length, key, site }));
  }

  /** Returns the key of a write, which may lengthen a plain array. */
  write(object: ArrayLike<unknown>, key: unknown, site: number): unknown {
    if (typeof key !== 'number' || (key >>> 0 === key && key < object?.length) || !isList(object)) return key;
    if (key >>> 0 === key && key < LONGEST_ARRAY && Array.isArray(object)) return key;
    return this.#stop(
      this.#outOfRange(
        { length: object.length, key, site },
        this.#wasUnchecked ? StrayWriteError : RangeError,
      ),
    );
  }

  /** Returns an operand of arithmetic. */
  number(value: unknown): unknown {
    return value === undefined && this.#miss ? this.#stop(this.#outOfRange(this.#miss)) : value;
  }

  /** What `sort` and `toSorted` are called on in place of an array. Without a comparison, or with holes, the engine's own will do. */
  sortable(object: unknown): unknown {
    if (!isList(object)) return object;
    const list = object as unknown[];
    const sort = (items: unknown[], compare?: () => number): unknown =>
      compare === undefined || (items.includes(undefined) && Object.keys(items).length < items.length)
        ? items.sort(compare)
        : mergeSort(items, compare);
    return {
      sort: (compare?: () => number) => sort(list, compare),
      toSorted: (compare?: () => number) =>
        sort(Array.isArray(list) ? [...list] : (list as unknown[]).slice(), compare),
    };
  }

  /** The rest of `object[key] **= exponent`, once the target has been read. */
  raiser(object: number[], key: number, site: number): (exponent: number) => number {
    const base = object[this.change(object, key, site) as number];
    return (exponent) => {
      object[key] = this.pow(base, exponent);
      return this.pow(base, exponent);
    };
  }

  /** Called by a loop once `stepsLeft` has run out. */
  look(site: number): void {
    this.unwind();
    if (this.#stepsInReserve <= 0) {
      const fix = 'Make sure that the loop ends, or raise the limit with stepLimit (--step-limit).';
      this.#stop(
        this.#error(
          `its loops passed the limit of ${this.#stepLimit.toLocaleString('en')} steps.`,
          site,
          fix,
          StepLimitError,
        ),
      );
    }
    const steps = Math.min(this.#stepsInReserve, STEPS_PER_LOOK);
    this.#stepsInReserve -= steps;
    this.stepsLeft = steps - 1;
    const { used, limit } = heap();
    this.#bytesAtFirst ??= used;
    const most = Math.min(MOST_BYTES, limit / 2);
    if (used - this.#bytesAtFirst <= most) return;
    const cause = `what it keeps has grown past the limit of ${Math.round(most / 2 ** 20).toLocaleString('en')} MiB.`;
    this.#stop(
      this.#error(cause, site, 'Look for an array, a Map or a chain of objects that grows without end.'),
    );
  }

  /** Stops the replication with an error at a site. No `catch` can swallow it. */
  protected refuse(cause: (code: string) => string, site: number, fix: string): never {
    const { parsed, node } = this.sites[site];
    return this.#stop(this.#error(cause(`\`${snippetOf(parsed, node)}\``), site, fix));
  }

  /** Runs `work` with a step limit of its own. */
  protected afresh<T>(work: () => T): T {
    const [left, reserve] = [this.stepsLeft, this.#stepsInReserve];
    this.stepsLeft = Math.min(this.#stepLimit, STEPS_PER_LOOK);
    this.#stepsInReserve = this.#stepLimit - this.stepsLeft;
    try {
      return work();
    } finally {
      this.stepsLeft = left;
      this.#stepsInReserve = reserve;
    }
  }

  #stop(error: Error): never {
    this.#fatal = error;
    throw error;
  }

  #explain(error: unknown): unknown {
    if (error instanceof ModelMistake) {
      if (!this.#watchesMisses) return MISSED;
      return this.sites[error.site] ? this.#error(error.fault, error.site, error.fix) : error;
    }
    const message = error instanceof Error ? error.message : '';
    if (/Maximum call stack|too much recursion/i.test(message)) {
      if (!this.#watchesMisses) return MISSED;
      const name = recursiveFunction(error as Error);
      return new RangeError(
        `its recursion is too deep${name ? ` in \`${name}\`` : ''}: about 10,000 calls can be open at once.\n` +
          'Make sure that the recursion ends, or use a loop with an array as its stack.',
      );
    }
    return this.#miss && /\bundefined\b/.test(message) ? this.#outOfRange(this.#miss) : error;
  }

  #outOfRange(
    { length, key, site }: { length: number; key: number; site: number },
    Kind?: new (message: string) => Error,
  ): Error {
    const { parsed, node } = this.sites[site];
    const fix =
      length === 0 ? 'The array is empty.' : `The index must be a whole number from 0 to ${length - 1}.`;
    return this.#error(`index ${key} is out of range in \`${snippetOf(parsed, node)}\`.`, site, fix, Kind);
  }

  #error(cause: string, site: number, fix: string, Kind: new (message: string) => Error = RangeError): Error {
    const { parsed, node } = this.sites[site];
    return new Kind(`${cause}\n${excerptOf(parsed, node, this.#readFiles())}\n${fix}`.trimEnd());
  }
}
