import { isPositive } from '../../distributions/arguments.ts';
import { betaLogOdds } from '../../distributions/inversion/beta-odds.ts';
import { ENDLESS } from '../../distributions/inversion/incomplete-beta.ts';
import { studentTQuantile } from '../../distributions/student-t.ts';
import { exp } from '../../math/exp.ts';
import { log } from '../../math/log.ts';
import { affine } from '../affine.ts';
import { type Family, need, shared } from '../family.ts';
import type { Law } from '../law.ts';
import { beta as special } from '../special.ts';

/** T² / df is the odds of a Beta(½, df / 2) variate. */
const standard = /* @__PURE__ */ shared((df: number): Law => {
  const half = Math.min(0.5 * df, ENDLESS);
  /** The beta variate and its complement. */
  function sharesAt(t: number): [x: number, y: number] {
    const odds = (t / half) * (t / 2);
    return [1 / (1 + 1 / odds), 1 / (1 + odds)];
  }
  /** log(x^½·y^half / B), also where t² would overflow. */
  function logKernel(t: number): number {
    const size = Math.min(Math.abs(t), 1e100);
    return special.logBetaKernel(0.5, half, ...sharesAt(size)) - 2 * half * log(Math.abs(t) / size);
  }
  return {
    low: -Infinity,
    high: Infinity,
    tailIndex: df,
    tails(t) {
      const size = Math.min(Math.abs(t), 1e100);
      const [inner, outer] = special.betaTails(0.5, half, ...sharesAt(size), () => logKernel(t));
      return t < 0 ? [outer / 2, 0.5 + inner / 2] : [0.5 + inner / 2, outer / 2];
    },
    density(t) {
      const size = Math.max(Math.abs(t), 1e-100);
      return exp(logKernel(size) - log(size));
    },
    locate(below, above) {
      if (below === above) return 0;
      const size = exp(0.5 * betaLogOdds(Math.abs(below - above), 2 * Math.min(below, above), 0.5, half));
      return below < above ? -size : size;
    },
    moments: () => [df > 1 ? 0 : Number.NaN, df > 2 ? 1 / (1 - 2 / df) : Infinity],
  };
});

/** Unlike the draw of that name, it also takes a location and a scale. */
export const studentT: Family<[df: number, location?: number, scale?: number]> = {
  parameters: ['df', 'location', 'scale'],
  law(df, location = 0, scale = 1) {
    studentTQuantile(0.5, df);
    const isValid = Number.isFinite(location) && isPositive(scale);
    need(
      isValid,
      'studentT(df, location, scale)',
      'a finite location and a finite scale > 0',
      df,
      location,
      scale,
    );
    return affine(standard(df), location, scale);
  },
};
