import { invalid } from '../distributions/invalid.ts';
import type { Law } from './law.ts';
import { Recent } from './recent.ts';
import type { Fitter } from './summaries.ts';

/** A named kind of distribution. */
export interface Family<Args extends unknown[] = never[]> {
  /** The names of its arguments. */
  readonly parameters: readonly string[];
  /** Throws a RangeError if the arguments are invalid. */
  law(...args: Args): Law;
  /** Finds the arguments from a mean and a standard deviation, or from percentiles. */
  readonly fitter?: Fitter;
}

/** Makes each law once, so that all its shifted and scaled forms share one table. */
export function shared<Shapes extends number[]>(
  make: (...shapes: Shapes) => Law,
): (...shapes: Shapes) => Law {
  const made = new Recent<Law>(128);
  return (...shapes) => made.get(shapes.join(), () => make(...shapes));
}

/** Throws unless `holds`. `rule` says what the family's arguments must be. */
export function need(holds: boolean, call: string, rule: string, ...args: unknown[]): void {
  if (!holds) throw invalid(call, rule, ...args);
}
