import { capitalised } from '@samedice/base';
import { columnsOf, Wording } from '@samedice/sim';
import { warningFinder } from '@samedice/stats/doubts';
import type { Derivative, Sensitivity } from './derivatives.ts';

/** With `params.` or `policy.` before it, if both have such a field. */
export function derivativeName({ field, of }: Derivative, all: readonly Derivative[]): string {
  return all.some((other) => other.field === field && other.of !== of) ? `${of}.${field}` : field;
}

/** Names the field that moves an output most, for the same change in per cent, among those that clearly move it. */
export function sensitivityVerdict(
  { derivatives, warnings, descriptions }: Sensitivity,
  output: string,
  column: number,
): string {
  const find = warningFinder(warnings);
  const words = new Wording(descriptions);
  const clear = derivatives
    .map((derivative, at) => ({
      derivative,
      slope: columnsOf(derivative.outputs)[column][1],
      warning: find(output, 'differences', at),
    }))
    .filter(({ slope }) => slope.halfWidth !== null && Math.abs(slope.mean) > slope.halfWidth);
  if (clear.length === 0) return `No derivative of ${words.inSentence(output)} can be told from 0.`;
  const pull = ({ derivative, slope }: (typeof clear)[number]): number =>
    Math.abs(slope.mean * derivative.value);
  const { derivative, slope, warning } = clear.reduce((most, next) =>
    pull(next) > pull(most) ? next : most,
  );
  const amount = words
    .notation(output)
    .ofDifferences.phrase({ ...slope, mean: Math.abs(slope.mean) }, warning);
  return (
    `${capitalised(words.meanOf(output))} ${slope.mean > 0 ? 'rises' : 'falls'} by ${amount} for each unit of ${derivativeName(derivative, derivatives)}` +
    (clear.length > 1 ? ', which moves it most for the same change in per cent.' : '.')
  );
}
