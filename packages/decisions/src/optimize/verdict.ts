import { describeFields, formatCount, formatPercent } from '@samedice/base';
import { canSelect, columnsOf, Wording } from '@samedice/sim';
import { warningFinder } from '@samedice/stats/doubts';
import type { ConstrainedOptimum, Optimum, Round } from './optimum.ts';
import type { Bounds } from './search-space.ts';

const MOST_ROUNDS = 24;

/** The winner or, if nothing is feasible, the policy that came nearest. */
export function winnerOf({ best, nearest }: ConstrainedOptimum): Optimum['best'] {
  return (best ?? nearest) as Optimum['best'];
}

/** Evenly spaced rounds, with the last, if there are too many to show. Each has its number. */
export function shownRounds(
  { rounds }: ConstrainedOptimum,
  all: boolean = false,
): (Round & { readonly number: number })[] {
  const every = all || rounds.length <= MOST_ROUNDS ? 1 : Math.ceil((2 * rounds.length) / MOST_ROUNDS);
  return rounds
    .map((round, at) => ({ ...round, number: at + 1 }))
    .filter(({ number }) => (rounds.length - number) % every === 0);
}

export function optimumVerdict(optimum: ConstrainedOptimum): string {
  const { atBounds, partial, constraints = [], experiment } = optimum;
  const { policy: fields, output, replications, feasibility } = winnerOf(optimum);
  const policy = describeFields(fields);
  if (partial)
    return `The search was cancelled while ${policy} led. It has no fresh estimate, and a better policy may well exist.`;
  const words = new Wording(optimum.descriptions);
  const find = warningFinder(optimum.warnings);
  const estimates = new Map(
    columnsOf(winnerOf(optimum).outputs).map(([name, estimate]) => [
      name,
      words.notation(name).phrase(estimate, find(name, 'means', 0)),
    ]),
  );
  const fresh = `on ${formatCount(replications)} fresh replications`;
  const rules = words.rules(constraints);
  const figures = [
    ...new Set(
      constraints.map(
        (constraint) => `${words.inSentence(constraint.output)} ${estimates.get(constraint.output)}`,
      ),
    ),
  ].join(' and ');
  const bounded =
    atBounds.length > 0
      ? ` It lies on a bound of ${atBounds.join(' and ')}; wider bounds may hold a better one.`
      : '';
  if (!optimum.best) {
    const doubt = feasibility === 'undecided' ? ' That is too near to rule it out.' : '';
    return (
      `No feasible policy was found: the search did not end at one that meets ${rules}. The nearest that it chose is ${policy}, with ${figures} ${fresh}.${doubt}` +
      ` There may still be one: raise --budget, the more the rarer a breach is meant to be.${bounded}`
    );
  }
  const standing =
    feasibility === 'feasible'
      ? ` With ${formatPercent(experiment.confidence ?? 0.95, 12)} confidence it is feasible: it meets ${rules}, with ${figures}.`
      : ` Its feasibility is undecided: with ${figures}, they do not confirm ${rules}. Run it for more replications, or raise --budget.`;
  return `Best found: ${policy}, with a ${words.meanOf(output)} of ${estimates.get(output)} ${fresh}.${feasibility ? standing : ''}${bounded}`;
}

/** As the command takes them: `s=0:200,S=1:400`. */
export function describeBounds(bounds: Bounds): string {
  if (typeof bounds === 'string') return bounds;
  return Object.entries(bounds)
    .map(([field, range]) => `${field}=${[range].flat().join(':')}`)
    .join(',');
}

export function guaranteeAdvice(optimum: ConstrainedOptimum): string {
  const method = canSelect([winnerOf(optimum), ...(optimum.constraints ?? [])])
    ? 'run select on a grid'
    : 'use run to compare a grid';
  return `A search gives no guarantee. For one, ${method} around this policy.`;
}
