// Goals that can be read, but that hardly anyone means.

import { InputError } from '@samedice/base';
import type { OutputShape } from '@samedice/compiler';
import type { Goals } from './goals.ts';

/** One for each CVaR that is pushed further out, which favours the riskiest policy. */
export function riskSeekingNotices({ objectives, measures, names }: Goals): string[] {
  return objectives.flatMap(({ direction, output }) => {
    const measure = measures.find(({ name }) => name === output);
    if (measure?.kind !== 'cvar' || measure.level === 0.5) return [];
    const isUpper = measure.level > 0.5;
    if (isUpper !== (direction === 'maximize')) return [];
    const [tail, other] = isUpper ? ['highest', 'lowest'] : ['lowest', 'highest'];
    const opposite = `cvar(${names[measure.column]},${Number((1 - measure.level).toPrecision(12))})`;
    return `${output} is the mean of the ${tail} values, so to ${direction} it seeks risk. To guard against the ${other}, ${direction} ${opposite}.`;
  });
}

/** Refuses a percentage that lacks its sign, as the bound of a true-or-false output. */
export function checkPercentages({ constraints }: Goals, shapes: readonly OutputShape[]): void {
  for (const { text, output, bound } of constraints) {
    const isYesNo = shapes.some(
      (shape) => shape.isYesNo && [output, output.replace(/\[\d+\]$/, '')].includes(shape.name),
    );
    if (isYesNo && bound > 1 && bound <= 100)
      throw new InputError(
        `In the constraint "${text}", ${output} is true or false, so its mean is a probability. Write ${bound}% or ${bound / 100}.`,
      );
  }
}
