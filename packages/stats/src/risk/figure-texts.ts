import { Notation } from '@samedice/base';
import type { RiskFigure } from './statistic.ts';

/** The value and its interval, to the digits that the interval supports. `ofOutput` is how the output is written. */
export function figureTexts(
  { value, low, high, isChance }: RiskFigure,
  ofOutput: Notation,
): [string, string] {
  const notation = isChance ? new Notation({ format: 'percent' }) : ofOutput;
  const reach = ((high ?? Number.NaN) - (low ?? Number.NaN)) / 2;
  // Order statistics that tie differ only by rounding.
  const show = (number: number | null): string =>
    reach > 1e-12 * Math.abs(value) && Number.isFinite(reach)
      ? notation.rounded(number, reach)
      : notation.value(number, 6);
  return [show(value), low === null && high === null ? show(null) : `${show(low)} to ${show(high)}`];
}
