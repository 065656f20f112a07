import type { Draws, ModelStream } from '@samedice/rng';
import { distributions, isDist, procedures } from '@samedice/rng/distributions';

/** One uniform, about to be used. */
export interface Call {
  /** A distribution, or the procedure (such as `shuffle`) that takes this uniform among several. */
  readonly method: string;
  readonly args: readonly unknown[];
  /** The arguments of `at`, for a keyed draw. */
  readonly key?: readonly number[];
  /** They are those of `item`. */
  readonly isItem?: true;
  /** From 0, within the stream or the key. */
  readonly position: number;
  readonly uniform: number;
}

/** Sees each draw, and returns its value: `finish` of the call's uniform, or of another. */
export type Tap = (call: Call, finish: (uniform: number) => unknown) => unknown;

type Method = (first: unknown, ...args: unknown[]) => unknown;

const Watched = /* @__PURE__ */ (() => {
  class Watched {
    readonly source: Draws;
    readonly tap: Tap;
    readonly key?: readonly number[];
    isItem?: true;
    position = 0;
    procedure?: string;

    constructor(source: Draws, tap: Tap, key?: readonly number[]) {
      this.source = source;
      this.tap = tap;
      this.key = key;
    }

    at(key: number, subkey?: number): Watched {
      return new Watched(
        (this.source as ModelStream).at(key, subkey),
        this.tap,
        subkey ? [key, subkey] : [key],
      );
    }

    item(key: number, index: number): Watched {
      const watched = new Watched((this.source as ModelStream).item(key, index), this.tap, [key, index]);
      watched.isItem = true;
      return watched;
    }
  }
  const methods = Watched.prototype as unknown as Record<string, unknown>;
  for (const [name, { quantile }] of Object.entries(distributions)) {
    methods[name] = function (this: Watched, ...args: unknown[]): unknown {
      const { key, isItem, procedure } = this;
      const call = {
        method: procedure ?? name,
        args,
        key,
        isItem,
        position: this.position++,
        uniform: this.source.uniform(),
      };
      return this.tap(call, (uniform) => (quantile as Method)(uniform, ...args));
    };
  }
  for (const [name, procedure] of Object.entries(procedures)) {
    methods[name] = function (this: Watched, ...args: unknown[]): unknown {
      this.procedure = name;
      try {
        return (procedure as Method)(this, ...args);
      } finally {
        this.procedure = undefined;
      }
    };
  }
  return Watched;
})();

/** A stream that passes each of its draws through `tap`. */
export function watchStream(stream: ModelStream, tap: Tap): ModelStream {
  return new Watched(stream, tap) as unknown as ModelStream;
}

const LONGEST_LIST = 16;
const LONG_TEXT = /^(.{80}).+/;

/** Arguments as a result holds them: lists are copied, since a model may change them, and long ones only named. */
export function recordedArguments(args: readonly unknown[]): unknown[] {
  return args.map((arg) => {
    if (isDist(arg)) return String(arg).replace(LONG_TEXT, '$1…');
    if (!Array.isArray(arg) && !ArrayBuffer.isView(arg)) return Object(arg) === arg ? 'a copula' : arg;
    const list = arg as ArrayLike<unknown>;
    return list.length > LONGEST_LIST ? `${list.length} values` : Array.from(list);
  });
}

/** Such as `integer(0, 100)` or `at(3).uniform()`. */
export function describeCall(call: {
  method: string;
  arguments: readonly unknown[];
  key?: readonly number[];
  isItem?: true;
}): string {
  const show = (arg: unknown): string => {
    if (Array.isArray(arg)) return `[${arg.map(show).join(', ')}]`;
    return typeof arg === 'number' && !Number.isInteger(arg)
      ? String(Number(arg.toPrecision(6)))
      : String(arg);
  };
  const args = Object.hasOwn(procedures, call.method) ? '…' : call.arguments.map(show).join(', ');
  return `${call.key ? `${call.isItem ? 'item' : 'at'}(${call.key.join(', ')}).` : ''}${call.method}(${args})`;
}
