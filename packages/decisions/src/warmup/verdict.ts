import { formatSignificant } from '@samedice/base';
import { Wording } from '@samedice/sim';
import { DRIFT_ALLOWED, type Estimate } from './settling.ts';
import type { Warmup } from './warmup.ts';

export function warmupVerdict({
  verdict,
  output: name,
  warmUp,
  clock,
  level,
  drift,
  descriptions,
}: Warmup): string {
  const words = new Wording(descriptions);
  const output = words.inSentence(name);
  const show = (estimate: Estimate): string => words.notation(name).phrase(estimate);
  const moves = `Between its last two quarters it moves by ${words.notation(name).ofDifferences.phrase(drift)}, at a level of about ${show(level)}.`;
  if (verdict === 'too-short')
    return `The run is too short to tell: ${output} has not settled by halfway. ${moves} Make it several times as long. If it never settles, the system is overloaded, or follows a cycle.`;
  if (verdict === 'too-noisy')
    return `There are too few replications to tell whether ${output} settles. ${moves} That must be within ${100 * DRIFT_ALLOWED}% of the level. Raise -n.`;
  const advice = clock
    ? `Use a warm-up of ${formatSignificant(warmUp as number, 6)}`
    : `Leave out the first ${warmUp} ${warmUp === 1 ? 'element' : 'elements'} as a warm-up`;
  return `${warmUp === 0 ? 'No warm-up is needed' : advice}: ${output} ${warmUp === 0 ? 'stays' : 'then stays'} at about ${show(level)}.`;
}

/** Where each element of the series is along its axis: at its period's middle, or at its index. */
export function positionOf({ clock }: Warmup, element: number): number {
  return clock ? clock.start + (element + 0.5) * clock.step : element;
}

export const ABOUT_WARMUP =
  'This is advice for this policy and these params. A system that is busier takes longer to settle.';
