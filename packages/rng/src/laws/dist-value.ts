import { invalid } from '../distributions/invalid.ts';
import { shifted } from './affine.ts';
import { clamp, densityOf, type Law, massOf, type Recipe, tailsOf } from './law.ts';
import { isDist, RECIPE, staged, untouched } from './marks.ts';
import { Recent } from './recent.ts';
import { recipeOf } from './tabulate.ts';
import { truncated } from './truncated.ts';

/** A probability distribution. It never changes. A stream draws from it with `draw`. */
export interface Dist {
  /** Infinite, or NaN, where the tails are too heavy for it. */
  readonly mean: number;
  readonly variance: number;
  /** The standard deviation. */
  readonly sd: number;
  /** The ends of its range, which may be infinite. */
  readonly min: number;
  readonly max: number;
  /** The smallest x with P[X ≤ x] ≥ u. It is what `draw` gives for the uniform u. */
  quantile(u: number): number;
  /** P[X ≤ x]. */
  cdf(x: number): number;
  /** P[X > x], which keeps its digits where it is tiny. */
  survival(x: number): number;
  /** The density or, at a value that has a probability of its own, that probability. */
  density(x: number): number;
  /** The distribution of X + by. */
  shift(by: number): Dist;
  /** The distribution of X, given that low ≤ X ≤ high. Either may be infinite. */
  truncate(low: number, high: number): Dist;
  /** Text that `dist.parse` reads back, such as `gamma(2.5, 1.2)`. */
  toString(): string;
  toJSON(): string;
}

const LAW: unique symbol = /* @__PURE__ */ Symbol.for('samedice.law');

function checked(method: string, x: number): number {
  if (typeof x !== 'number' || Number.isNaN(x)) throw invalid(`${method}(x)`, 'a number', x);
  return x;
}

const DistValue = /* @__PURE__ */ (() => {
  class DistValue implements Dist {
    readonly #law: Law;
    readonly #write: () => string;
    #text: string | undefined;
    #recipe: Recipe | undefined;
    #moments: readonly [number, number] | undefined;
    #derived: Recent<Dist> | undefined;

    constructor(law: Law, write: () => string) {
      this.#law = law;
      this.#write = write;
      Object.freeze(this);
    }

    get mean(): number {
      this.#moments ??= this.#law.moments();
      return this.#moments[0];
    }

    get variance(): number {
      this.#moments ??= this.#law.moments();
      return this.#moments[1];
    }

    get sd(): number {
      return Math.sqrt(this.variance);
    }

    get min(): number {
      return this.#law.low;
    }

    get max(): number {
      return this.#law.high;
    }

    quantile(u: number): number {
      const { quantile, args, offset, scale, margin } = this.#recipe ?? this[RECIPE]();
      if (!(typeof u === 'number' && u >= 0 && u <= 1)) throw invalid('quantile(u)', '0 ≤ u ≤ 1', u);
      const law = this.#law;
      if (u === 0 || u === 1) return u === 0 ? law.low : law.high;
      const within = clamp(u, margin, 1 - margin);
      const x =
        offset +
        scale * (quantile as (...all: unknown[]) => number)(within, args[0], args[1], args[2], args[3]);
      if (u === within) return x;
      return u < within ? clamp(law.locate(u, 1 - u), law.low, x) : clamp(law.locate(u, 1 - u), x, law.high);
    }

    cdf(x: number): number {
      return tailsOf(this.#law, checked('cdf', x))[0];
    }

    survival(x: number): number {
      return tailsOf(this.#law, checked('survival', x))[1];
    }

    density(x: number): number {
      return massOf(this.#law, checked('density', x)) || densityOf(this.#law, x);
    }

    shift(by: number): Dist {
      if (!Number.isFinite(by)) throw invalid('shift(by)', 'a finite number', by);
      return this.#derive(`shift(${by})`, () => shifted(this.#law, by));
    }

    truncate(low: number, high: number): Dist {
      if (!(typeof low === 'number' && typeof high === 'number' && low <= high))
        throw invalid('truncate(low, high)', 'two numbers with low ≤ high, which may be infinite', low, high);
      return this.#derive(`truncate(${low}, ${high})`, () => {
        const law = truncated(this.#law, low, high);
        if (law) return law;
        throw new RangeError(
          `${briefly(this)} has no probability from ${low} to ${high}, or too little to compute with.`,
        );
      });
    }

    #derive(call: string, make: () => Law): Dist {
      this.#derived ??= new Recent(64);
      return this.#derived.get(call, () => new DistValue(make(), () => `${this}.${call}`));
    }

    toString(): string {
      this.#text ??= this.#write();
      return this.#text;
    }

    toJSON(): string {
      return this.toString();
    }

    [Symbol.for('nodejs.util.inspect.custom')](): string {
      return `dist.${briefly(this)}`;
    }

    [RECIPE](): Recipe {
      if (!this.#recipe) {
        const recipe = recipeOf(this.#law);
        // Adding −0 changes no number, so a kernel can leave that out.
        this.#recipe = { ...recipe, offset: recipe.offset || -0 };
      }
      return this.#recipe;
    }

    [LAW](): Law {
      return this.#law;
    }
  }
  for (const [name, { value, get }] of Object.entries(Object.getOwnPropertyDescriptors(DistValue.prototype)))
    if (name !== 'constructor') staged(get ?? value, name === 'quantile' ? name : 'early');
  return untouched(DistValue);
})();

function briefly(dist: Dist): string {
  const text = dist.toString();
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}

/** `write` gives its text, which for a long list of data is seldom needed. */
export function distOf(law: Law, write: () => string): Dist {
  return new DistValue(law, write);
}

/** Undefined for anything but a distribution. */
export function lawOf(value: unknown): Law | undefined {
  return isDist(value) ? (value as unknown as { [LAW](): Law })[LAW]() : undefined;
}
