import { InputError } from '@samedice/base';
import { type ExperimentPlan, holds } from '@samedice/sim';

/** What a selection can estimate by adding up: the mean of an output, a ratio of two, or a probability. */
export interface Quantity {
  readonly name: string;
  readonly column: number;
  readonly denominator?: number;
  /** For a probability. */
  readonly isHit?: (value: number) => boolean;
}

export function quantityAt({ goals, columnCount }: ExperimentPlan, column: number): Quantity {
  const name = goals.names[column];
  if (column < columnCount) return { name, column };
  const measure = goals.measures[column - columnCount];
  if (measure.kind === 'ratio') return { name, column: measure.numerator, denominator: measure.denominator };
  if (measure.kind === 'chance')
    return {
      name,
      column: measure.column,
      isHit: (value) => holds(value, measure.comparator, measure.threshold),
    };
  throw new InputError(
    `Selection cannot use ${name}: its guarantee is for sums of observations, and a quantile or a CVaR is none. ` +
      'Use run or optimize, or a probability such as P(loss>100).',
  );
}
