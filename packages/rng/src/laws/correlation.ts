// Checking a matrix of correlations, and finding the nearest one that is possible. Frozen.
import { show } from '../show.ts';

export type Matrix = ArrayLike<ArrayLike<number>>;

export const MOST_CORRELATED = 100;
/** Rounding may take this much from symmetry, or from an eigenvalue of 0. */
const TOLERANCE = 1e-12;

/** A copy, if it is square and symmetric, with entries from −1 to 1 and ones on its diagonal. */
export function checkedMatrix(matrix: Matrix, size: number): number[][] {
  const refuse = (problem: string): never => {
    throw new RangeError(`These cannot be correlations: ${problem}.`);
  };
  if (matrix?.length !== size) refuse(`${size} distributions need a list of ${size} rows`);
  const rows = Array.from(matrix, (row, i) =>
    row?.length === size ? Array.from(row) : refuse(`row ${i} must be a list of ${size} numbers`),
  );
  const entry = (i: number, j: number): string => `entry [${i}][${j}] is ${show(rows[i][j])}`;
  for (let i = 0; i < size; i++) {
    if (!(typeof rows[i][i] === 'number' && Math.abs(rows[i][i] - 1) <= TOLERANCE))
      refuse(
        `${entry(i, i)}, and each on the diagonal must be 1. Divide covariances by the standard deviations`,
      );
    for (let j = 0; j < size; j++) {
      if (i !== j && !(typeof rows[i][j] === 'number' && Math.abs(rows[i][j]) <= 1))
        refuse(`${entry(i, j)}, and must be a number from −1 to 1`);
      if (j < i && Math.abs(rows[i][j] - rows[j][i]) > TOLERANCE)
        refuse(`${entry(j, i)} but ${entry(i, j)}, and the two must be equal`);
    }
  }
  return rows.map((row, i) => row.map((value, j) => (i === j ? 1 : j < i ? value : rows[j][i])));
}

/** The eigenvalues of a symmetric matrix, and an eigenvector for each, by Jacobi's rotations. */
function eigenPairs(matrix: readonly (readonly number[])[]): { values: number[]; vectors: Float64Array[] } {
  const size = matrix.length;
  const a = matrix.map((row) => Float64Array.from(row));
  const vectors = a.map((row, i) => row.map((_, j) => Number(i === j)));
  function rotate(rows: readonly Float64Array[], p: number, q: number, cosine: number, sine: number): void {
    const [first, second] = [rows[p], rows[q]];
    for (let k = 0; k < size; k++) {
      const kept = first[k];
      first[k] = cosine * kept - sine * second[k];
      second[k] = sine * kept + cosine * second[k];
    }
  }
  for (let sweep = 0, isDone = false; sweep < 50 && !isDone; sweep++) {
    isDone = true;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const [pp, qq, pq] = [a[p][p], a[q][q], a[p][q]];
        if (Math.abs(pq) < 1e-16) continue;
        isDone = false;
        const theta = (qq - pp) / (2 * pq);
        const tangent = (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
        const cosine = 1 / Math.sqrt(tangent * tangent + 1);
        rotate(a, p, q, cosine, tangent * cosine);
        rotate(vectors, p, q, cosine, tangent * cosine);
        [a[p][p], a[q][q], a[p][q], a[q][p]] = [pp - tangent * pq, qq + tangent * pq, 0, 0];
        for (let k = 0; k < size; k++) {
          a[k][p] = a[p][k];
          a[k][q] = a[q][k];
        }
      }
    }
  }
  return { values: a.map((row, i) => row[i]), vectors };
}

export function isSemidefinite(matrix: readonly (readonly number[])[]): boolean {
  return Math.min(...eigenPairs(matrix).values) >= -0.1 * TOLERANCE;
}

/** Positions whose correlations contradict each other, and from which none can be left out. */
export function contradictionIn(matrix: readonly (readonly number[])[]): number[] {
  let kept = [...matrix.keys()];
  for (const position of matrix.keys()) {
    const others = kept.filter((other) => other !== position);
    if (!isSemidefinite(others.map((i) => others.map((j) => matrix[i][j])))) kept = others;
  }
  return kept;
}

function withoutNegativeEigenvalues(matrix: readonly (readonly number[])[]): number[][] {
  const { values, vectors } = eigenPairs(matrix);
  const negative = [...values.keys()].filter((k) => values[k] < 0);
  return matrix.map((row, i) =>
    row.map((entry, j) =>
      negative.reduce((sum, k) => sum - values[k] * (vectors[k][i] * vectors[k][j]), entry),
    ),
  );
}

/**
 * The correlation matrix with the least sum of squared differences, by the alternating projections of N. J. Higham,
 * "Computing the nearest correlation matrix", IMA Journal of Numerical Analysis 22 (2002). Dykstra's correction to them
 * changes only the diagonal.
 */
export function nearestCorrelation(matrix: readonly (readonly number[])[]): number[][] {
  const target = matrix.map((row) => [...row]);
  let near = withoutNegativeEigenvalues(target);
  for (let round = 0; round < 500 && near.some((row, i) => Math.abs(row[i] - 1) > 1e-9); round++) {
    for (const [i, row] of target.entries()) row[i] += 1 - near[i][i];
    near = withoutNegativeEigenvalues(target);
  }
  // Scaling keeps it semidefinite, and shrinking keeps rounding from spoiling that.
  const roots = near.map((row, i) => Math.sqrt(row[i]));
  return near.map((row, i) =>
    row.map((entry, j) => (i === j ? 1 : ((1 - 1e-9) * entry) / (roots[i] * roots[j]))),
  );
}
