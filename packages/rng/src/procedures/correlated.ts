import { invalid } from '../distributions/invalid.ts';
import { standardNormal } from '../distributions/inversion/standard-normal.ts';
import type { Copula } from '../laws/copula.ts';
import { MARGIN } from '../laws/interpolate.ts';
import { rowStart } from '../math/cholesky.ts';
import { erfc } from '../math/erfc.ts';
import { portable } from '../portable/portable.ts';
import type { Source } from './source.ts';

/** A variate of each of a copula's distributions. It takes one uniform for each, and variate i depends on the first i + 1 alone. */
export const correlated = /* @__PURE__ */ portable(
  (stream: Source, copula: Copula): Float64Array => {
    if (copula?.factor === undefined) throw invalid('correlated(copula)', 'what dist.copula gives', copula);
    const { marginals, factor } = copula;
    const values = new Float64Array(marginals.length);
    for (let j = 0; j < marginals.length; j++) {
      const z = standardNormal(stream.uniform());
      for (let i = j; i < marginals.length; i++) values[i] += factor[rowStart(i) + j] * z;
      const u = 0.5 * erfc(-values[j] * Math.SQRT1_2);
      values[j] = marginals[j].quantile(Math.min(Math.max(u, MARGIN), 1 - MARGIN));
    }
    return values;
  },
  () => ({ MARGIN, erfc, rowStart, standardNormal }),
);
