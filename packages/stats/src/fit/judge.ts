// What is said of one fitted distribution: its text, its tests, and whether it may be advised.
import { formatPercent } from '@samedice/base';
import { type Dist, dist } from '@samedice/rng';
import { distributions } from '@samedice/rng/distributions';
import { type Args, type Family, prefixed, textOf } from './family.ts';
import type { Fit } from './fits.ts';
import { chiSquare, kolmogorovSmirnov } from './goodness.ts';
import { cdfOf, type Estimate, logLikelihoodOf, type Observed } from './likelihood.ts';
import { condensed } from './sample.ts';

/** So small a loss of log-likelihood is a seventh of a standard error. */
const ROUNDING_LOSS = 0.01;
/** The range of a smaller sample leaves out over 4% of the values, on average. */
const SMALL_SAMPLE = 50;
/** No generator's uniform is so small. */
const NEVER_DRAWN = 1e-10;
const FAMILIAR = ['normal', 'lognormal', 'gamma', 'exponential'];

export interface Judged {
  readonly fit: Fit;
  /** The least is advised. */
  readonly score: number;
}

/** With four significant digits, or as many more as it takes to fit as well. */
function shortened(args: Args, logLikelihood: (args: Args) => number): Args {
  const best = logLikelihood(args);
  for (let digits = 4; digits < 17; digits++) {
    const rounded = args.map((value) =>
      Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits)),
    );
    if (Math.abs(best - logLikelihood(rounded)) < ROUNDING_LOSS) return rounded;
  }
  return args;
}

function withZeros(text: string, zeros: number): string {
  if (zeros === 0) return text;
  const small = Number(Math.min(zeros, 1 - zeros).toPrecision(4));
  const weights = [small, Number((1 - small).toPrecision(12))];
  const [zero, rest] = zeros < 0.5 ? weights : weights.reverse();
  return `mixture([[${zero}, constant(0)], [${rest}, ${text}]])`;
}

function drawOf(text: string): string {
  const [, name, list] = /^(\w+)\(([^()]*)\)$/.exec(text) ?? [];
  const isOwn = Object.hasOwn(distributions, name) && !(name === 'studentT' && list.includes(','));
  return isOwn ? text : `draw(${text.replace(/(?<![\w.])(?=[a-z]\w*\()/gi, 'dist.')})`;
}

/** Found by halving, since a test needs too few of them to be worth a table. */
function quantileOf(
  { seen: { min, max }, isDiscrete }: Observed,
  cdf: (x: number) => number,
  u: number,
): number {
  let [low, high] = [min - 1e3 * (max - min), max + 1e3 * (max - min)];
  if (isDiscrete) low = -1;
  const middleOf = (): number => (isDiscrete ? Math.floor((low + high) / 2) : (low + high) / 2);
  for (
    let middle = middleOf(), count = 0;
    middle > low && middle < high && count < 200;
    middle = middleOf(), count++
  ) {
    if (cdf(middle) < u) low = middle;
    else high = middle;
  }
  return high;
}

/** The sample's extremes fall short of a uniform's ends by one mean gap each. */
function advisedArgs({ seen, isCoarse }: Observed, { family, args }: Estimate): Args {
  if (family.name !== 'uniform' || isCoarse) return args;
  const gap = (args[1] - args[0]) / (seen.size - 1);
  const digits = Math.min(15, Math.max(4, 2 + Math.ceil(Math.log10(Math.max(...args.map(Math.abs)) / gap))));
  return [args[0] >= 0 ? Math.max(0, args[0] - gap) : args[0] - gap, args[1] + gap].map((end) =>
    Number(end.toPrecision(digits)),
  );
}

/**
 * AIC alone often picks a law that only follows the noise. So one more argument must gain as much as a test at 5% asks, a range
 * that ends with the sample's must gain more, and near ties go to the familiar families.
 */
function handicapOf({ seen, isDiscrete }: Observed, { name, freeEnds }: Family, count: number): number {
  const isFamiliar = isDiscrete || FAMILIAR.includes(name) || (name === 'beta' && seen.max > 0.2);
  return 2 * count + (freeEnds && !isDiscrete ? 3 : isFamiliar ? 0 : 1);
}

/** Undefined if a model could not draw from it. */
export function judge(observed: Observed, estimate: Estimate): Judged | undefined {
  const { seen, isDiscrete, isCoarse } = observed;
  const { family, args, zeros } = estimate;
  const logLikelihood = logLikelihoodOf(observed, estimate);
  if (!Number.isFinite(logLikelihood)) return undefined;
  const few = isDiscrete ? observed : { ...observed, seen: condensed(seen) };
  const widened = advisedArgs(observed, estimate);
  let text = textOf(
    family,
    widened === args ? shortened(args, (near) => logLikelihoodOf(few, { ...estimate, args: near })) : widened,
  );
  let law: Dist;
  try {
    law = dist.parse(text);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  const negative = seen.min >= 0 ? law.cdf(-Number.MIN_VALUE) : 0;
  // Cutting off so little changes the log-likelihood by less than a tenth.
  const isSlight = negative < Math.min(1e-3, 0.1 / seen.size) || (isCoarse && law.min > -observed.step / 2);
  if (negative > NEVER_DRAWN && isSlight) text += '.truncate(0, Infinity)';
  const hasEnds = (family.freeEnds ?? 0) > 0;
  const hasSeenAll = isDiscrete && seen.size >= 5 * (law.max - law.min + 1);
  const caveat =
    negative > NEVER_DRAWN && !isSlight
      ? `negative ${formatPercent(negative, 2)} of the time`
      : hasEnds && seen.size < SMALL_SAMPLE && !hasSeenAll
        ? 'ends where a small sample does'
        : undefined;

  text = withZeros(text, zeros);
  const cdf = cdfOf(estimate);
  const count = args.length + Number(zeros > 0);
  const aic = 2 * (count - logLikelihood);
  const fit: Fit = {
    distribution: isDiscrete && zeros > 0 ? prefixed('zeroInflated', family) : family.name,
    parameters: {
      ...Object.fromEntries(family.parameters.map((parameter, at) => [parameter, args[at]])),
      ...(zeros > 0 && { zeros }),
    },
    draw: drawOf(text),
    text,
    logLikelihood,
    aic,
    kolmogorovSmirnov: kolmogorovSmirnov(observed, cdf),
    chiSquare: chiSquare(observed, {
      cdf,
      quantile: (u) => (u <= zeros ? 0 : quantileOf(observed, cdf, u)),
      estimated: count - (isCoarse ? 0 : (family.extremes ?? 0)),
    }),
    ...(caveat && { caveat }),
  };
  return { fit, score: caveat ? Infinity : aic + handicapOf(observed, family, count) };
}
