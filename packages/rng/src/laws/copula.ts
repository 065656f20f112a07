import { invalid } from '../distributions/invalid.ts';
import { cholesky } from '../math/cholesky.ts';
import { asin } from '../math/inverse-trigonometric.ts';
import { sin } from '../math/trigonometric.ts';
import {
  checkedMatrix,
  contradictionIn,
  isSemidefinite,
  type Matrix,
  MOST_CORRELATED,
  nearestCorrelation,
} from './correlation.ts';
import type { Dist } from './dist-value.ts';
import { isDist } from './marks.ts';

/** Distributions that are drawn together, with a stream's `correlated`. */
export interface Copula {
  readonly marginals: readonly Dist[];
  /** The rank correlations in force. They differ from those given only if `nearest` had to change them. */
  readonly correlations: readonly (readonly number[])[];
  /** The Cholesky factor of the underlying normals' correlations, packed by rows. */
  readonly factor: readonly number[];
}

export interface CopulaOptions {
  /** If the correlations are impossible, takes the nearest that are possible, in place of throwing. */
  readonly nearest?: boolean;
}

type Rows = readonly (readonly number[])[];

function mapEntries(matrix: Rows, change: (entry: number) => number): number[][] {
  return matrix.map((row) => row.map((entry) => (Math.abs(entry) === 1 ? entry : change(entry))));
}

/** Two normals with the correlation 2·sin(πρ / 6) have the rank correlation ρ. */
const ofNormals = (ranks: Rows): number[][] => mapEntries(ranks, (rank) => 2 * sin((Math.PI * rank) / 6));
const ofRanks = (normals: Rows): number[][] =>
  mapEntries(normals, (entry) => (6 / Math.PI) * asin(entry / 2));

function whyImpossible(ranks: Rows): string {
  const isTooNear = isSemidefinite(ranks);
  const positions = contradictionIn(isTooNear ? ofNormals(ranks) : ranks);
  const among = `The correlations among positions ${positions.join(', ')} (from 0)`;
  if (isTooNear)
    return `${among} come so near to contradicting each other that a normal copula cannot give them.`;
  if (positions.length > 3)
    return `${among} contradict each other: a weighted sum of those inputs would have a negative variance.`;
  const [i, j, k] = positions;
  const [a, b] = [ranks[i][j], ranks[i][k]];
  const [low, high] = [-1, 1].map((side) => (a * b + side * Math.sqrt((1 - a * a) * (1 - b * b))).toFixed(3));
  return (
    `${among} contradict each other: with ${a} at [${i}][${j}] and ${b} at [${i}][${k}], entry [${j}][${k}] must be from ` +
    `${low} to ${high}, and it is ${ranks[j][k]}.`
  );
}

export function copula(
  marginals: readonly Dist[],
  correlations: Matrix | number,
  options: CopulaOptions = {},
): Copula {
  const call = 'copula(marginals, correlations, options)';
  if (!(Array.isArray(marginals) && marginals.length > 1 && marginals.length <= MOST_CORRELATED))
    throw invalid(call, `a list of 2 to ${MOST_CORRELATED} distributions`, marginals);
  const stray = marginals.findIndex((marginal) => !isDist(marginal));
  if (stray >= 0) throw invalid(call, `a distribution as marginals[${stray}]`, marginals[stray]);
  const unknown = Object.keys(options ?? 0).find((name) => name !== 'nearest');
  if (unknown !== undefined || typeof options !== 'object' || options === null)
    throw invalid(call, 'no option but { nearest: true }', unknown ?? options);
  const given =
    typeof correlations === 'number'
      ? marginals.map((_, i) => marginals.map((_, j) => (i === j ? 1 : correlations)))
      : correlations;
  let ranks = checkedMatrix(given, marginals.length);
  let normals = ofNormals(ranks);
  if (!isSemidefinite(normals)) {
    if (!options.nearest)
      throw new RangeError(
        `${whyImpossible(ranks)} Correct them, or add { nearest: true } for the nearest that are possible.`,
      );
    normals = nearestCorrelation(normals);
    ranks = ofRanks(normals);
  }
  return Object.freeze({
    marginals: Object.freeze([...marginals]),
    correlations: Object.freeze(ranks.map((row) => Object.freeze(row))),
    factor: Object.freeze([...cholesky(normals)]),
  });
}
