import { type Draws, math } from '@samedice/rng';

/** The share of a round's policies that the next round learns from. */
const ELITE_SHARE = 0.2;
const MOST_LEARNT = 0.8;

/**
 * A normal distribution that moves towards the best points of each round: the rank-μ update of N. Hansen,
 * "The CMA Evolution Strategy: A Tutorial" (arXiv:1604.00772), with linear weights and no step-size control.
 * Deviations are taken from the old mean, so the distribution stretches along a slope and shrinks at a peak.
 */
export class SearchDistribution {
  mean: readonly number[];
  readonly #floors: readonly number[];
  #covariance: number[][];
  #factor: Float64Array | undefined;

  /** Starts uniform on the unit cube. `floors` are standard deviations that are always added. */
  constructor(floors: readonly number[]) {
    this.#floors = floors;
    this.mean = floors.map(() => 0.5);
    this.#covariance = floors.map((_, row) => floors.map((_, column) => (row === column ? 1 / 12 : 0)));
  }

  /** The standard deviation along each axis. */
  get spreads(): number[] {
    return this.#covariance.map((entries, row) => Math.sqrt(entries[row]));
  }

  sample(stream: Draws): number[] {
    if (!this.#factor) return this.mean.map(() => stream.uniform());
    return Array.from(stream.correlatedNormals(this.mean, this.#factor));
  }

  /** `ranked` has the best point first. */
  learn(ranked: readonly (readonly number[])[]): void {
    const { mean } = this;
    const elite = ranked.slice(0, Math.max(2, Math.ceil(ELITE_SHARE * ranked.length)));
    const count = elite.length;
    const average = (of: (point: readonly number[]) => number): number =>
      elite.reduce((sum, point, rank) => sum + (count - rank) * of(point), 0) / ((count * (count + 1)) / 2);
    const rate = Math.min(MOST_LEARNT, count / (count + mean.length));
    this.#covariance = this.#covariance.map((entries, row) =>
      entries.map((entry, column) => {
        const seen = average((point) => (point[row] - mean[row]) * (point[column] - mean[column]));
        return (1 - rate) * entry + rate * seen;
      }),
    );
    this.mean = mean.map((_, axis) => average((point) => point[axis]));
    this.#factor = math.cholesky(
      this.#covariance.map((entries, row) =>
        entries.with(row, entries[row] * (1 + 1e-6) + this.#floors[row] * this.#floors[row]),
      ),
    );
  }
}
