import type { Sample } from './sample.ts';

export type Args = readonly number[];

/** A distribution to fit. */
export interface Family {
  readonly name: string;
  readonly parameters: readonly string[];
  /** As `dist.parse` reads it. By default, the name with the arguments. */
  write?(args: Args): string;
  /** The maximum-likelihood arguments for exact values, or what the family needs that the sample lacks. */
  estimate(sample: Sample): number[] | string;
  /** Nearby arguments, for a search. Each move is on the scale of the law's own spread. Absent if they are whole numbers. */
  vary?(args: Args, moves: Args): number[];
  /** The ends of its range. By default there are none. */
  ends?(args: Args): readonly [low: number, high: number];
  /** So many of its arguments place an end of its range by the sample's extremes. */
  readonly freeEnds?: number;
  /** So many of those are simply the least or the greatest value, which costs a test no degree of freedom. */
  readonly extremes?: number;
  /** Within its range. Of the mass, for a discrete family. */
  logDensity(x: number, ...args: number[]): number;
  cdf(x: number, ...args: number[]): number;
}

export const POSITIVE = (): [number, number] => [0, Infinity];

export function byLocationAndScale([location, scale]: Args, moves: Args): number[] {
  return [location + scale * moves[0], scale * Math.exp(moves[1])];
}

export function byShapeAndScale([shape, scale]: Args, moves: Args): number[] {
  return [shape * Math.exp(moves[0]), scale * Math.exp(moves[1] / shape)];
}

export function byFactors(args: Args, moves: Args): number[] {
  return args.map((value, at) => value * Math.exp(moves[at]));
}

/** Multiplies the odds of a probability. */
export function byOdds(chance: number, move: number): number {
  return 1 / (1 + ((1 - chance) / chance) * Math.exp(-move));
}

export function textOf({ name, write }: Family, args: Args): string {
  return write?.(args) ?? `${name}(${args.join(', ')})`;
}

/** The name of a form of a family, such as `shiftedGamma`. */
export function prefixed(prefix: string, { name }: Family): string {
  return prefix + name[0].toUpperCase() + name.slice(1);
}

/** A member of a family, for any x. */
export interface Curve {
  logDensity(x: number): number;
  cdf(x: number): number;
}

export function curveOf(family: Family, args: Args): Curve {
  const [low, high] = family.ends?.(args) ?? [-Infinity, Infinity];
  const [a, b, c] = args;
  return {
    logDensity: (x) => (x < low || x > high ? -Infinity : family.logDensity(x, a, b, c)),
    cdf: (x) => (x < low ? 0 : x >= high ? 1 : family.cdf(x, a, b, c)),
  };
}
