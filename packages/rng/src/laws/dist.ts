import { invalid } from '../distributions/invalid.ts';
import { show } from '../show.ts';
import { type Copula, type CopulaOptions, copula } from './copula.ts';
import type { Matrix } from './correlation.ts';
import { type Dist, distOf, lawOf } from './dist-value.ts';
import { families } from './families/index.ts';
import type { Family } from './family.ts';
import { isDist, staged } from './marks.ts';
import { mixed, type Part } from './mixed.ts';
import { parseDist } from './parse.ts';
import { Recent } from './recent.ts';
import { argumentsFor, type Summary } from './summaries.ts';

type Families = typeof families;
type Fitted =
  | 'uniform'
  | 'exponential'
  | 'normal'
  | 'lognormal'
  | 'weibull'
  | 'pareto'
  | 'logistic'
  | 'logLogistic'
  | 'gumbel'
  | 'gamma'
  | 'beta'
  | 'negativeBinomial';
type Makers = {
  readonly [Name in keyof Families]: ((...args: Parameters<Families[Name]['law']>) => Dist) &
    (Name extends Fitted ? (summary: Summary) => Dist : unknown);
};

/** A function for each family, and those that combine distributions. */
export interface Dists extends Makers {
  /** Each part with a probability in proportion to its weight. A number is a constant. */
  mixture(parts: readonly (readonly [weight: number, part: Dist | number])[]): Dist;
  /** Reads text such as `gamma(2.5, 1.2).shift(3)`. */
  parse(text: string): Dist;
  /** Joins distributions by a normal copula, with Spearman's rank correlations: a matrix, or one number for every pair. */
  copula(marginals: readonly Dist[], correlations: Matrix | number, options?: CopulaOptions): Copula;
}

const MOST_PARTS = 100;

const serials: WeakMap<object, number> = /* @__PURE__ */ new WeakMap();
let serialCount = 0;

/** Text that is the same only for equal arguments. What cannot change is known by a number, so that its size does not matter. */
function keyOf(value: unknown): string {
  if (typeof value !== 'object' || value === null)
    return typeof value === 'number' ? `${value}` : show(value);
  if (isDist(value) || (Array.isArray(value) && Object.isFrozen(value) && typeof value[0] === 'number')) {
    if (!serials.has(value)) serials.set(value, serialCount++);
    return `#${serials.get(value)}`;
  }
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `[${Array.from(value as unknown[], keyOf)}]`;
  return `{${Object.entries(value).map(([name, item]) => `${show(name)}:${keyOf(item)}`)}}`;
}

/** A model may make the same distribution in every replication, and must not pay for a table each time. */
function remembering<Args extends unknown[], Made>(make: (...args: Args) => Made): (...args: Args) => Made {
  const made = new Recent<Made>(128);
  return staged((...args: Args) => made.get(args.map(keyOf).join(), () => make(...args)));
}

function textOf(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(textOf).join(', ')}]` : String(value);
}

function isSummary(value: unknown): value is Summary {
  return typeof value === 'object' && value !== null && !('length' in value) && !isDist(value);
}

function member(name: string, { parameters, law, fitter }: Family, given: readonly unknown[]): Dist {
  const call = `${name}(${parameters.join(', ')})`;
  if (given.length > parameters.length)
    throw invalid(call, `at most ${parameters.length} argument${parameters.length > 1 ? 's' : ''}`, ...given);
  const [first] = given;
  if (
    isSummary(first) &&
    Object.keys(first).every((key) => parameters.includes(key)) &&
    !(fitter && 'mean' in first)
  )
    throw new RangeError(`${name} takes its arguments in order, without their names. Write ${call}.`);
  if (isSummary(first) && (!fitter || given.length > 1))
    throw new RangeError(`${name} cannot be given by a mean or by percentiles here. Write ${call}.`);
  const args = isSummary(first) && fitter ? argumentsFor(name, fitter, first) : [...given];
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  if (args.includes(undefined)) throw invalid(call, 'each argument up to the last that is given', ...args);
  const made = law(...(args as never[]));
  const copies = args.map((arg) => (typeof arg === 'object' ? Array.from(arg as unknown[]) : arg));
  return distOf(made, () => `${name}(${copies.map(textOf).join(', ')})`);
}

function mixture(given: Parameters<Dists['mixture']>[0]): Dist {
  const call = 'mixture([[weight, distribution], …])';
  if (!(Array.isArray(given) && given.length > 0 && given.length <= MOST_PARTS))
    throw invalid(call, `a list of 1 to ${MOST_PARTS} parts`, given);
  const parts = Array.from(given, (part, at): Part => {
    const [, value] = Array.isArray(part) && part.length === 2 ? part : [];
    const law = typeof value === 'number' ? families.constant.law(value) : lawOf(value);
    if (law && Number.isFinite(part[0]) && part[0] >= 0) return [part[0], law];
    throw invalid(call, `a finite weight ≥ 0 and then a distribution as part ${at}`, ...[part].flat());
  });
  const total = parts.reduce((sum, [weight]) => sum + weight, 0);
  if (!(total > 0 && total < Infinity)) throw invalid(call, 'a finite sum of weights > 0', total);
  const copies = given.map((part) => [...part]);
  return distOf(mixed(parts.filter(([weight]) => weight > 0)), () => `mixture(${textOf(copies)})`);
}

/** Distributions as values, such as `dist.gamma(2.5, 1.2)` or `dist.lognormal({ mean: 10, sd: 3 })`. */
export const dist: Dists = /* @__PURE__ */ (() => {
  const makers = {
    ...Object.fromEntries(
      Object.entries(families).map(([name, family]) => [
        name,
        remembering((...args: unknown[]) => member(name, family as Family, args)),
      ]),
    ),
    mixture: remembering(mixture),
  };
  const parse = remembering((text: string) => {
    if (typeof text !== 'string') throw invalid('parse(text)', 'text such as "gamma(2.5, 1.2)"', text);
    return parseDist(text, makers);
  });
  return Object.freeze({ ...makers, parse, copula: remembering(copula) }) as unknown as Dists;
})();
