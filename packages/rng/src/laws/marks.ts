// How the compiler and a stream know a distribution. The symbols are registered, so that two copies of the library agree.
import { LINKAGE, type Linkage } from '../portable/portable.ts';
import type { Recipe } from './law.ts';

/** The method of a distribution that gives its `Recipe`. */
export const RECIPE: unique symbol = /* @__PURE__ */ Symbol.for('samedice.recipe');

/** The property that holds a function's `Staging`. */
export const STAGING: unique symbol = /* @__PURE__ */ Symbol.for('samedice.staging');

/**
 * A function that is `early` is pure, and the compiler calls it in place of reading it, so its arguments must be known by then.
 * The method that is `quantile` is compiled from its distribution's recipe.
 */
export type Staging = 'early' | 'quantile';

/** Marks a function or a class as the library's, so that the js back end calls it as it is. */
export function untouched<F extends object>(fn: F): F {
  return Object.defineProperty(fn, LINKAGE, {
    value: { uses: () => ({}), library: 'inlined' } satisfies Linkage,
  });
}

export function staged<F extends (...args: never[]) => unknown>(fn: F, staging: Staging = 'early'): F {
  return Object.defineProperty(untouched(fn), STAGING, { value: staging });
}

export function isDist(value: unknown): value is { [RECIPE](): Recipe; quantile(u: number): number } {
  return typeof value === 'object' && value !== null && RECIPE in value;
}
