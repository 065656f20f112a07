import { describeFields, formatCount, formatPercent } from '@samedice/base';
import { type Best, describeBounded, Wording } from '@samedice/sim';
import type { ConstrainedSelection, Contestant } from './selection.ts';

/** The winner or, if there is none, the policy that comes nearest. */
export function leaderOf({ best, nearest }: ConstrainedSelection): Best {
  return (best ?? nearest) as Best;
}

/** Such as "minimize cost subject to lateShare<=0.1". */
export function describeGoal(
  { direction, output }: Omit<Best, 'index' | 'policy'>,
  constraints: readonly { text: string }[] = [],
): string {
  return `${direction} ${output}${constraints.length > 0 ? ` subject to ${constraints.map(({ text }) => text).join(' and ')}` : ''}`;
}

export function selectionVerdict(selection: ConstrainedSelection): string {
  const { partial, decided, best, policies, experiment, warnings, constraints = [] } = selection;
  const { delta, confidence, maxReplications = 0, policyNames } = experiment;
  const { index, policy, direction, output } = leaderOf(selection);
  const name = policyNames?.[index] || describeFields(policy) || 'the only policy';
  const extreme = direction === 'maximize' ? 'highest' : 'lowest';
  const words = new Wording(selection.descriptions);
  const rules = words.rules(constraints);
  const margins = constraints.map((rule) => words.gap(rule.output, rule.tolerance)).join(' and ');
  const sure = `With ${formatPercent(confidence ?? 0, 12)} confidence`;
  const left = policies.filter(({ dropped }) => !dropped).length;
  const remaining = `${formatCount(left)} ${left === 1 ? 'policy' : 'policies'}`;
  const ending = partial
    ? `it was cancelled with ${remaining} left`
    : `${remaining} ${left === 1 ? 'was' : 'were'} left at the cap of ${formatCount(maxReplications)} replications`;
  const advice = partial ? '' : ` Raise --max-replications${rules && ', --tolerance'} or --delta.`;
  if (!best) {
    const figures = describeBounded(
      constraints,
      policies[index].constraints?.map(({ mean }) => mean) ?? [],
      words,
    );
    const nearest = `The nearest is ${name}, with ${figures}.`;
    if (left > 0) return `Not decided: ${ending}, and none is known to be feasible. ${nearest}${advice}`;
    const claim = warnings.length > 0 ? 'The warnings void the guarantee, but it seems that' : sure;
    return `No policy is feasible. ${claim} none meets ${rules} with ${margins} to spare. ${nearest}`;
  }
  const goal = `the ${extreme} ${words.meanOf(output)}${rules && ` of those that meet ${rules}`}`;
  if (!decided)
    return `Not decided: ${ending}. ${name} has the ${extreme} mean so far${rules && ' of those found feasible'}, with no guarantee.${advice}`;
  if (warnings.length > 0)
    return `${name} is the only policy left, but the warnings void the guarantee that it has ${goal}.`;
  const tolerated =
    rules &&
    ` A policy within ${margins} of ${constraints.length > 1 ? 'those bounds' : 'that bound'} may be judged either way.`;
  return `Select ${name}. ${sure} it has ${goal}, unless the best policies lie within ${words.gap(output, delta)} of each other.${tolerated}`;
}

export function behindRemark({ constraints }: ConstrainedSelection): string {
  const leader = constraints ? 'the leader' : 'the policy that led when it left,';
  return `Behind: short of ${leader} on the same replications. The winner's mean tends to flatter it.`;
}

/** The policies from the winner down, by how long they lasted. */
export function rankedContestants(
  selection: ConstrainedSelection,
): (Contestant & { index: number; name?: string; status: string })[] {
  const { best, policies, experiment, decided, warnings } = selection;
  const leader = leaderOf(selection).index;
  const winner = !best ? '* nearest' : decided && warnings.length === 0 ? '* selected' : '* leads';
  const statusOf = ({ dropped, feasibility }: Contestant): string =>
    feasibility === 'infeasible' ? feasibility : dropped ? 'dropped' : 'left';
  return policies
    .map((entry, index) => ({
      ...entry,
      index,
      name: experiment.policyNames?.[index],
      status: index === leader ? winner : statusOf(entry),
    }))
    .sort(
      (a, b) =>
        Number(b.index === leader) - Number(a.index === leader) ||
        b.replications - a.replications ||
        Math.abs(a.behind) - Math.abs(b.behind),
    );
}
