import { math } from '@samedice/rng';
import { hypotOfAll } from './prelude/numbers.ts';

const engine = Math as unknown as Record<string, unknown>;
const shared = Object.entries(math).filter(([name]) => name in Math);

/** For each function of `Math` whose last bits depend on the engine, the portable one that it means in a model. */
export const PORTABLE_VERSIONS: ReadonlyMap<unknown, (...args: never[]) => unknown> = new Map(
  shared.map(([name, fn]) => [engine[name], fn]),
);

/** Each of them as the js back end calls it: like the engine's own, it converts its arguments to numbers. */
export const CONVERTING_VERSIONS: ReadonlyMap<unknown, (...args: number[]) => number> = new Map(
  shared.map(([name, portable]) => {
    const fn = portable as (x: number, y?: number) => number;
    if (fn === math.hypot) return [engine[name], (...sides) => hypotOfAll(sides)];
    return [engine[name], fn.length === 1 ? (x) => fn(+x) : (x, y) => fn(+x, +y)];
  }),
);

/** What `Math` means in a model. */
export const PORTABLE_MATH: object = Object.freeze(
  Object.fromEntries(
    Object.getOwnPropertyNames(Math).map((name) => [
      name,
      CONVERTING_VERSIONS.get(engine[name]) ?? engine[name],
    ]),
  ),
);
