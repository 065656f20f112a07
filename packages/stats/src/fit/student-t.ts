import { betaTails, logBetaKernel } from '../tails.ts';
import { byLocationAndScale, type Family } from './family.ts';
import { maximise } from './maximise.ts';
import { condensed, sampleQuantile } from './sample.ts';
import { LEAST_FOR_THREE, NEEDS_MORE } from './shifted.ts';

/** With fewer degrees of freedom, ties make the likelihood unbounded. With more, the law is as good as normal. */
const FEWEST = 0.5;
const MOST = 200;

let peak = { df: 0, logDensity: 0 };

export const studentT: Family = {
  name: 'studentT',
  parameters: ['df', 'location', 'scale'],
  vary: ([df, ...rest], [move, ...moves]) => [
    Math.min(Math.max(df * Math.exp(3 * move), FEWEST), MOST),
    ...byLocationAndScale(rest, moves),
  ],
  estimate(whole) {
    if (whole.size < LEAST_FOR_THREE) return NEEDS_MORE;
    const sample = condensed(whole);
    const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => sampleQuantile(whole, share));
    const start = [5, median, (upper - lower) / 1.45 || Math.sqrt(whole.variance)];
    const moved = (moves: readonly number[]): number[] => studentT.vary?.(start, moves) ?? [];
    const found = moved(
      maximise((moves) => {
        const [df, location, scale] = moved(moves);
        return sample.size * sample.average((x) => studentT.logDensity(x, df, location, scale));
      }, 3),
    );
    return found[0] < MOST ? found : "tails that are heavier than a normal law's";
  },
  logDensity(x, df, location, scale) {
    // At t² = df, the kernel of Beta(½, df / 2) is at x = ½.
    if (peak.df !== df)
      peak = {
        df,
        logDensity: logBetaKernel(0.5, df / 2, 0.5, 0.5) + ((df + 1) / 2) * Math.LN2 - Math.log(df) / 2,
      };
    return (
      peak.logDensity - ((df + 1) / 2) * Math.log1p(((x - location) / scale) ** 2 / df) - Math.log(scale)
    );
  },
  cdf(x, df, location, scale) {
    const square = ((x - location) / scale) ** 2;
    const tail = betaTails(0.5, df / 2, 1 / (1 + df / square), df / (df + square))[1] / 2;
    return x < location ? tail : 1 - tail;
  },
};
