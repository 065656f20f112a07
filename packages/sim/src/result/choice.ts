// The best of the policies that meet the constraints. The truly best one stays a contender unless it is called
// infeasible, or is underrated against one of the k − 1 others.

import { formatCount, formatPercent } from '@samedice/base';
import { Wording } from '../describe/wording.ts';
import { violationOf } from '../goals/constraint.ts';
import { canSelect } from '../goals/measure.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';
import { listed } from './comparison-statement.ts';
import type { Contrast } from './contrast.ts';
import { feasibilityOf } from './feasibility.ts';
import { namePolicy } from './name-policy.ts';
import { LEADERS } from './pair-errors.ts';
import type { Best, Choice, ConstraintStanding, Feasibility } from './result.ts';

type Standings = readonly (readonly ConstraintStanding[])[];

export function policiesThatAre(standings: Standings, verdict: Feasibility): number[] {
  return [...standings.keys()].filter((policy) => feasibilityOf(standings[policy]) === verdict);
}

/** Such as "lateShare 0.23 and P(wait>30) 0.4", for each output that is bounded. */
export function describeBounded(
  constraints: readonly { readonly output: string }[],
  means: readonly (number | null)[],
  words: Wording,
): string {
  return [
    ...new Set(
      constraints.map(
        ({ output }, at) => `${words.inSentence(output)} ${words.amount(output, means[at], 4)}`,
      ),
    ),
  ].join(' and ');
}

function nearestOf({ goals }: ExperimentPlan, standings: Standings, among: readonly number[]): number {
  const violation = (policy: number): number =>
    violationOf(
      goals.constraints,
      standings[policy].map(({ mean }) => mean),
    );
  return among.reduce((nearest, policy) => (violation(policy) < violation(nearest) ? policy : nearest));
}

function are(count: number): string {
  return `${formatCount(count)} ${count === 1 ? 'is' : 'are'}`;
}

function caveatAbout(outputs: readonly string[], words: Wording): string {
  return outputs.length > 0
    ? ` But ${outputs.map((output) => words.inSentence(output)).join(' and ')} hardly varied, so that holds only if no rare event is larger than those seen.`
    : '';
}

/** `unvaried` gives a policy's bounded outputs that hardly varied. `contrast` is given if there is one objective. */
export function choose(
  plan: ExperimentPlan,
  standings: Standings,
  unvaried: (policy: number) => string[],
  contrast?: Contrast,
): { best?: Best; choice: Choice } {
  const [feasible, undecided, infeasible] = (['feasible', 'undecided', 'infeasible'] as const).map(
    (verdict) => policiesThatAre(standings, verdict),
  );
  const { constraints } = plan.goals;
  const words = new Wording(plan.descriptions);
  const rules = words.rules(constraints);
  const sure = `${formatPercent(plan.options.confidence, 12)} confidence`;
  const isSelectable =
    contrast &&
    plan.policyCount > 1 &&
    !plan.scenarios &&
    canSelect([contrast.objective, ...constraints]) &&
    standings.every((own) => own.every(({ mean }) => Number.isFinite(mean)));
  const more = `Run more replications${isSelectable ? ', or use select' : ''}.`;
  if (feasible.length === 0) {
    const contenders = contrast?.ranked(undecided) ?? undecided;
    const nearest = nearestOf(plan, standings, contenders.length > 0 ? contenders : infeasible);
    const figures = describeBounded(
      constraints,
      standings[nearest].map(({ mean }) => mean),
      words,
    );
    const near =
      plan.policyCount > 1
        ? `The nearest is ${namePolicy(plan, nearest)}, with ${figures}.`
        : `It has ${figures}.`;
    const statement =
      undecided.length === 0
        ? `With ${sure}, no policy is feasible: none meets ${rules}. ${near}`
        : `No policy is shown to be feasible, that is to meet ${rules}: ${are(undecided.length)} undecided. ${near} ${more}`;
    return { choice: { contenders, nearest, statement } };
  }
  if (!contrast || plan.policyCount === 1) {
    const rest = [
      undecided.length > 0 && `${are(undecided.length)} undecided`,
      infeasible.length > 0 && `${are(infeasible.length)} infeasible`,
    ].filter(Boolean);
    const statement =
      plan.policyCount === 1
        ? `With ${sure}, the policy is feasible: it meets ${rules}.`
        : `With ${sure}, ${formatCount(feasible.length)} of ${formatCount(plan.policyCount)} policies ${feasible.length === 1 ? 'meets' : 'meet'} ${rules}` +
          `${rest.length > 0 ? `; ${rest.join(' and ')}` : ''}.`;
    const best = contrast && { policy: plan.policies[0], index: 0, ...contrast.objective };
    return {
      best,
      choice: {
        contenders: [...feasible, ...undecided],
        statement: statement + caveatAbout([...new Set(feasible.flatMap(unvaried))], words),
      },
    };
  }

  const leaders = contrast.ranked(feasible).slice(0, LEADERS);
  const [index] = leaders;
  const isBeaten = (policy: number): boolean =>
    leaders.some(
      (leader) => contrast.score(leader) > contrast.score(policy) && contrast.leastLead(leader, policy) > 0,
    );
  const [close, open] = [feasible, undecided].map((some) =>
    contrast.ranked(some.filter((policy) => policy !== index && !isBeaten(policy))),
  );
  const { output, direction } = contrast.objective;
  const extreme = direction === 'maximize' ? 'highest' : 'lowest';
  const name = namePolicy(plan, index);
  const isTie = (policy: number): boolean =>
    contrast.leastLead(index, policy) === 0 && contrast.leastLead(policy, index) === 0;
  const [tied, rivals, hopefuls] = [
    close.filter(isTie),
    close.filter((policy) => !isTie(policy)),
    open.filter((policy) => !isTie(policy)),
  ];
  const even = rivals.filter((policy) => contrast.leadsEvenly(index, policy));
  const uneven = rivals.filter((policy) => !even.includes(policy));
  const statement = [
    rivals.length + hopefuls.length === 0
      ? `With ${sure}, ${name} is the best feasible policy: it has the ${extreme} ${words.meanOf(output)} of those that meet ${rules}.`
      : `${name} has the ${extreme} estimated ${words.meanOf(output)} of the policies that, with ${sure}, meet ${rules}.`,
    caveatAbout(unvaried(index), words).trim(),
    tied.length > 0 && `Feasible with the same ${words.inSentence(output)}: ${listed(plan, tied)}.`,
    uneven.length > 0 && `It cannot be told from ${listed(plan, uneven)}.`,
    even.length > 0 &&
      `It beat ${listed(plan, even)} by the same amount in every replication, so it is better unless an unseen event can change that.`,
    hopefuls.length > 0 &&
      `${hopefuls.length === 1 ? 'One policy' : `${formatCount(hopefuls.length)} policies`} whose feasibility is undecided may be better: ${listed(plan, hopefuls)}.`,
    uneven.length + hopefuls.length > 0 && more,
  ];
  return {
    best: { policy: plan.policies[index], index, ...contrast.objective },
    choice: { contenders: [index, ...close, ...open], statement: statement.filter(Boolean).join(' ') },
  };
}
