const MOST_STEPS = 600;
/** In log-likelihood, where a standard error costs a half. */
const TOLERANCE = 1e-7;

interface Vertex {
  readonly point: readonly number[];
  readonly value: number;
}

function climb(f: (point: readonly number[]) => number, start: readonly number[]): Vertex {
  const at = (point: readonly number[]): Vertex => {
    const value = f(point);
    return { point, value: value < Infinity ? value : -Infinity };
  };
  let simplex = [at(start), ...start.map((_, axis) => at(start.with(axis, start[axis] + 0.1)))];
  for (let step = 0; ; step++) {
    simplex.sort((a, b) => b.value - a.value || 0);
    const [best, next, worst] = [simplex[0], simplex[start.length - 1], simplex[start.length]];
    if (step === MOST_STEPS || !(best.value - worst.value > TOLERANCE)) return best;
    const centre = start.map(
      (_, axis) => simplex.slice(0, -1).reduce((sum, { point }) => sum + point[axis], 0) / start.length,
    );
    const beyond = (share: number): Vertex =>
      at(centre.map((x, axis) => x + share * (x - worst.point[axis])));
    let found = beyond(1);
    if (found.value > best.value) found = [beyond(2), found].reduce((a, b) => (a.value > b.value ? a : b));
    else if (found.value <= next.value) found = beyond(found.value > worst.value ? 0.5 : -0.5);
    simplex =
      found.value > worst.value
        ? simplex.with(-1, found)
        : simplex.map(({ point }) => at(point.map((x, axis) => (x + best.point[axis]) / 2)));
  }
}

/**
 * A point near the origin where `f` is greatest, by the simplex method of Nelder and Mead (1965). It starts again once,
 * since a simplex can go flat.
 */
export function maximise(f: (point: readonly number[]) => number, dimensions: number): readonly number[] {
  return climb(f, climb(f, Array(dimensions).fill(0)).point).point;
}

/** Where a function with one peak between two points has it, by golden sections. */
export function peakWithin(f: (x: number) => number, from: number, to: number): number {
  const share = (Math.sqrt(5) - 1) / 2;
  let [far, near] = [from, to];
  let inner = far + share * (near - far);
  let value = f(inner);
  while (Math.abs(near - far) > 1e-4) {
    const trial = near + share * (far - near);
    const found = f(trial);
    if (found > value) [near, inner, value] = [inner, trial, found];
    else [far, near] = [near, trial];
  }
  return inner;
}
