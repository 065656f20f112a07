import { pow } from '../math/pow.ts';
import { type Law, tailsBefore, tailsOf } from './law.ts';

/** The positive nodes of the 10-point Gauss–Legendre rule, each with its weight (Abramowitz and Stegun, table 25.4). */
const RULE = [
  [0.14887433898163122, 0.29552422471475287],
  [0.4333953941292472, 0.26926671930999635],
  [0.6794095682990244, 0.21908636251598204],
  [0.8650633666889845, 0.1494513491505806],
  [0.9739065285171717, 0.06667134430868814],
];

/** The integral of a function that is smooth from `from` to `to`. */
export function integrate(f: (x: number) => number, from: number, to: number): number {
  const half = (to - from) / 2;
  let sum = 0;
  for (const [node, weight] of RULE)
    sum += weight * (f(from + half * (1 - node)) + f(to - half * (1 - node)));
  return half * sum;
}

/** As `integrate`, halving wherever that changes the answer by more than a share of it, or of `size`. */
function refined(
  f: (x: number) => number,
  from: number,
  to: number,
  size: number,
  depth: number = 0,
): number {
  const middle = (from + to) / 2;
  const halves = integrate(f, from, middle) + integrate(f, middle, to);
  const change = Math.abs(halves - integrate(f, from, to));
  if (!(change > 1e-11 * (size + Math.abs(halves))) || depth === 12) return halves;
  const whole = size + Math.abs(halves);
  return refined(f, from, middle, whole, depth + 1) + refined(f, middle, to, whole, depth + 1);
}

/** The integral of (x − centre)^order over one half of the uniforms, an octave of the tail's mass at a time. */
function halfMoment(law: Law, side: 0 | 1, centre: number, order: 1 | 2): number {
  const index = Number.isFinite(side ? law.high : law.low) ? Infinity : (law.tailIndex ?? Infinity);
  if (index <= order) return side || order === 2 ? Infinity : -Infinity;
  const f = (tail: number): number => {
    const distance = (side ? law.locate(1 - tail, tail) : law.locate(tail, 1 - tail)) - centre;
    return order === 1 ? distance : distance * distance;
  };
  const cuts = Array.from(law.breaks?.() ?? [])
    .flatMap((x) => [tailsBefore(law, x)[side], tailsOf(law, x)[side]])
    .sort((a, b) => a - b);
  let [sum, last] = [0, 0];
  for (let top = 0.5; top > 1e-100; top /= 2) {
    const edges = [top / 2, ...new Set(cuts.filter((cut) => cut > top / 2 && cut < top)), top];
    last = 0;
    for (let i = 1; i < edges.length; i++) last += refined(f, edges[i - 1], edges[i], Math.abs(sum));
    sum += last;
    if (Math.abs(last) < 1e-17 * Math.abs(sum)) break;
  }
  // What is left of a heavy tail shrinks by this factor with each octave.
  const ratio = pow(2, order / index - 1);
  return sum + (last * ratio) / (1 - ratio);
}

/** The mean and variance of a law that has no formula for them. */
export function integratedMoments(law: Law): [mean: number, variance: number] {
  const median = law.locate(0.5, 0.5);
  const mean = median + (halfMoment(law, 0, median, 1) + halfMoment(law, 1, median, 1));
  if (!Number.isFinite(mean)) return [mean, Infinity];
  return [mean, halfMoment(law, 0, mean, 2) + halfMoment(law, 1, mean, 2)];
}
