import { InputError } from '@samedice/base';
import type { Constraint } from '@samedice/sim';

const USUAL_SHARE = 0.02;

export function checkTolerances(
  constraints: readonly Constraint[],
  given: readonly number[] | undefined,
): void {
  if (!given || (constraints.length > 0 && [1, constraints.length].includes(given.length))) return;
  if (constraints.length === 0)
    throw new InputError('A tolerance is for a constraint. Add one with --subject-to, or remove it.');
  throw new InputError(
    `${given.length} tolerances do not fit the constraints ${constraints.map(({ text }) => text).join(', ')}. Give one for all, or one for each.`,
  );
}

/**
 * 2% of the bound or, for a bound between 0.5 and 1, of what it lacks of 1. So a share on time and a share late get the
 * same. A bound of 0 has no size, and takes 2% of `spread`, the most that a policy's values varied in the first stage.
 */
export function usualTolerance({ bound }: Constraint, spread: number): number {
  const size = bound > 0.5 && bound < 1 ? 1 - bound : Math.abs(bound);
  return Number((USUAL_SHARE * (size || spread || 1)).toPrecision(size ? 6 : 1));
}
