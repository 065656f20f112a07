// The policies that no other beats on both objectives. One that is truly among them is ruled out only if some other's
// lead is overstated, in an objective in which it has none.

import { formatCount, formatPercent } from '@samedice/base';
import { Wording } from '../describe/wording.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';
import { listed } from './comparison-statement.ts';
import type { Contrast } from './contrast.ts';
import type { Frontier } from './result.ts';

/** A policy is tried against so many of those that seem to beat it. */
const MOST_TRIED = 16;

function byEstimates([first, second]: readonly Contrast[], policies: readonly number[]): number[] {
  const ordered = policies.toSorted(
    (a, b) => first.score(b) - first.score(a) || second.score(b) - second.score(a) || a - b,
  );
  const members: number[] = [];
  for (const policy of ordered) {
    const last = members.at(-1);
    const isTwin = last !== undefined && [first, second].every((by) => by.score(policy) === by.score(last));
    if (last === undefined || isTwin || second.score(policy) > second.score(last)) members.push(policy);
  }
  return members;
}

/** Among the `feasible` policies. The `undecided` ones can beat no other. */
export function frontierOf(
  plan: ExperimentPlan,
  contrasts: readonly Contrast[],
  feasible: readonly number[],
  undecided: readonly number[],
): Frontier {
  const policies = byEstimates(contrasts, feasible);
  const members = new Set(policies);
  function isBeaten(policy: number): boolean {
    const ahead = policies.filter((other) => contrasts.every((by) => by.score(other) >= by.score(policy)));
    const step = Math.ceil(ahead.length / MOST_TRIED);
    return ahead.some((other, at) => {
      const leads = at % step === 0 ? contrasts.map((by) => by.leastLead(other, policy)) : [];
      return leads.every((lead) => lead >= 0) && leads.some((lead) => lead > 0);
    });
  }
  const possible = contrasts[0].ranked(
    [...feasible, ...undecided].filter((policy) => !members.has(policy) && !isBeaten(policy)),
  );
  const objectives = contrasts.map(({ objective }) => objective);
  const beaten = feasible.length + undecided.length - policies.length - possible.length;
  const kind = plan.goals.constraints.length > 0 ? 'feasible policy' : 'policy';
  const words = new Wording(plan.descriptions);
  const statement = [
    policies.length > 0 &&
      `By the estimates, no ${kind} beats ${policies.length === 1 ? 'this one' : `these ${formatCount(policies.length)}`} on both ` +
        `${objectives.map(({ output }) => words.inSentence(output)).join(' and ')}: ${listed(plan, policies)}.`,
    possible.length > 0 &&
      `${formatCount(possible.length)} more may belong with them: ${listed(plan, possible)}.`,
    beaten > 0 &&
      `With ${formatPercent(plan.options.confidence, 12)} confidence, ${formatCount(beaten)} ${beaten === 1 ? 'other is' : 'others are'} beaten on both.`,
  ];
  return {
    objectives,
    policies,
    possible,
    statement: policies.length > 0 ? statement.filter(Boolean).join(' ') : '',
  };
}
