import { formatCount, formatPercent } from '@samedice/base';
import { Wording } from '../describe/wording.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';
import { namePolicy } from './name-policy.ts';
import type { Best, Comparison } from './result.ts';

const MOST_NAMED = 5;

export function listed(plan: ExperimentPlan, indices: readonly number[]): string {
  const names = indices.slice(0, MOST_NAMED).map((index) => namePolicy(plan, index));
  if (indices.length > names.length) names.push(`and ${formatCount(indices.length - names.length)} more`);
  return names.join('; ');
}

/** After a sentence about those that could not be ruled out, "the other one" would be unclear, so a few are named. */
function ruledOut(plan: ExperimentPlan, contenders: readonly number[], named: boolean): string {
  const count = plan.policyCount - contenders.length;
  if (!named || count > MOST_NAMED)
    return `the other ${count === 1 ? 'one is' : `${formatCount(count)} are`}`;
  const open = new Set(contenders);
  const names = plan.policies.flatMap((_, index) => (open.has(index) ? [] : [namePolicy(plan, index)]));
  return `${names.join(' and ')} ${count === 1 ? 'is' : 'are'}`;
}

/**
 * `shortfall` is the most by which the leader may fall short of the best, and is infinite if no sound interval bounds it.
 * `isUntried` says that the leader's own output has hardly varied.
 */
export function stateComparison(
  plan: ExperimentPlan,
  best: Best,
  { contenders, unsettled = [] }: Pick<Comparison, 'contenders' | 'unsettled'>,
  { shortfall, isUntried }: { shortfall: number; isUntried: boolean },
): string {
  const opening = `With ${formatPercent(plan.options.confidence, 12)} confidence,`;
  const words = new Wording(plan.descriptions);
  const leader = namePolicy(plan, best.index);
  const proviso = isUntried
    ? `, provided that no unseen event can change the ${words.inSentence(best.output)} of ${leader}`
    : '';
  if (contenders.length === 1) return `${opening} ${leader} is the best policy${proviso}.`;
  const apart = new Set([best.index, ...unsettled]);
  const close = contenders.filter((index) => !apart.has(index));
  const worse = plan.policyCount - contenders.length;
  const claims = [
    worse > 0 && `${ruledOut(plan, contenders, unsettled.length > 0)} not the best`,
    Number.isFinite(shortfall) &&
      unsettled.length === 0 &&
      `the leader is within ${words.gap(best.output, shortfall, 2)} of the best ${words.meanOf(best.output)}`,
  ].filter(Boolean);
  return [
    close.length > 0 &&
      `${formatCount(close.length)} ${close.length === 1 ? 'policy' : 'policies'} cannot be told from the ` +
        `leader, ${leader}: ${listed(plan, close)}.`,
    unsettled.length > 0 &&
      `${leader} has the ${best.direction === 'maximize' ? 'highest' : 'lowest'} estimated ${words.meanOf(best.output)}, but ` +
        `the warnings leave no sound interval with which to rule out ${listed(plan, unsettled)}.`,
    claims.length > 0 && `${opening} ${claims.join(', and ')}${proviso}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
