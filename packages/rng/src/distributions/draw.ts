import type { Dist } from '../laws/dist-value.ts';
import { isDist } from '../laws/marks.ts';
import { invalid } from './invalid.ts';

/** A variate of a distribution from `dist`. The compiler does not read this, but follows the distribution's recipe. */
export function drawQuantile(u: number, distribution: Dist): number {
  if (!isDist(distribution))
    throw invalid(
      'draw(distribution)',
      'a distribution, such as dist.gamma(2.5, 1.2) or dist.parse(text)',
      distribution,
    );
  return distribution.quantile(u);
}
