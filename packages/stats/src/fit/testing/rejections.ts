// How often the test rejects the true family. `npx tsx rejections.ts 1000` prints the shares, for samples of 200.
import { pathToFileURL } from 'node:url';
import { dist, StreamCreator } from '@samedice/rng';
import { CONTINUOUS } from '../continuous.ts';
import { DISCRETE } from '../discrete.ts';
import { observedAs } from '../fit-distributions.ts';
import { judge } from '../judge.ts';
import { estimateFor } from '../likelihood.ts';
import { sampleOf } from '../sample.ts';

export const TRUTHS = {
  normal: 'normal(50, 5)',
  lognormal: 'lognormal(1.8, 0.6)',
  exponential: 'exponential(0.2)',
  gamma: 'gamma(3, 2)',
  weibull: 'weibull(1.5, 10)',
  gumbel: 'gumbel(20, 3)',
  logistic: 'logistic(-4, 2)',
  logLogistic: 'logLogistic(3, 5)',
  pareto: 'pareto(2.5, 4.1)',
  uniform: 'uniform(3.1, 9.4)',
  triangular: 'triangular(2, 4, 10)',
  beta: 'beta(2, 5)',
  studentT: 'studentT(3, 0, 2)',
  shiftedExponential: 'exponential(0.5).shift(7.1)',
  shiftedGamma: 'gamma(3, 2).shift(20)',
  shiftedWeibull: 'weibull(1.5, 10).shift(100)',
  shiftedLognormal: 'lognormal(1, 0.6).shift(20)',
  poisson: 'poisson(6)',
  geometric: 'geometric(0.2)',
  negativeBinomial: 'negativeBinomial(3, 0.25)',
  binomial: 'binomial(12, 0.6)',
  integer: 'integer(3, 12)',
};

/** `rounded` is to a third of the interquartile range, and `censored` cuts a third short at random. Undefined where that does not apply. */
export function rejectedShare(name, how: 'exact' | 'rounded' | 'censored', seeds) {
  const family = [...CONTINUOUS, ...DISCRETE].find((each) => each.name === name);
  const isDiscrete = DISCRETE.includes(family);
  if ((how === 'rounded' && isDiscrete) || (how === 'censored' && !family.vary)) return undefined;
  const law = dist.parse(TRUTHS[name]);
  const step = how === 'rounded' ? Number(((law.quantile(0.75) - law.quantile(0.25)) / 3).toPrecision(1)) : 0;
  const stream = new StreamCreator({ seed: 16 }).nextStream();
  let [rejected, tested] = [0, 0];
  for (let seed = 0; seed < seeds; seed++) {
    const [seen, cut] = [[], []];
    for (let count = 0; count < 200; count++) {
      const x = stream.draw(law);
      const limit = how === 'censored' ? law.quantile(Math.sqrt(stream.uniform())) : Infinity;
      if (x < limit) seen.push(step ? step * Math.round(x / step) : x);
      else cut.push(limit);
    }
    const observed = observedAs(isDiscrete, sampleOf(seen), cut.length > 0 ? sampleOf(cut) : undefined);
    const estimate = estimateFor(observed, family, false);
    const test = typeof estimate === 'string' ? undefined : judge(observed, estimate)?.fit.chiSquare;
    tested += Number(Boolean(test));
    rejected += Number(test?.pValue < 0.05);
  }
  return rejected / tested;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  for (const name of Object.keys(TRUTHS)) {
    const shares = ['exact', 'rounded', 'censored'].map((how) =>
      rejectedShare(name, how, Number(process.argv[2])),
    );
    console.log(name, ...shares.map((share) => share?.toFixed(3) ?? '-'));
  }
}
