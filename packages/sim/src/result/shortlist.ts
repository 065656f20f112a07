import { violationOf } from '../goals/constraint.ts';
import { columnsOf } from '../model/outputs.ts';
import type { Best, Comparison, Result } from './result.ts';

type Judged = Pick<Result, 'policies' | 'best' | 'choice' | 'constraints' | 'frontier'>;

/**
 * Under constraints or two objectives, every policy in the order in which a reader wants it: those that may be the
 * answer, and then the others by how near they come. Undefined for any other result.
 */
export function shortlist({
  policies,
  best,
  choice,
  constraints = [],
  frontier,
}: Judged): number[] | undefined {
  if (!choice && !frontier) return undefined;
  const first = frontier ? [...frontier.policies, ...frontier.possible] : (choice?.contenders ?? []);
  const violations = policies.map((own) =>
    violationOf(constraints, own.constraints?.map(({ mean }) => mean ?? Number.NaN) ?? []),
  );
  const means = policies.map(({ outputs }) => new Map(columnsOf(outputs)).get(best?.output ?? '')?.mean ?? 0);
  const gap = (policy: number): number => Math.abs(means[policy] - means[best?.index ?? 0]);
  const rest = [...policies.keys()].sort((a, b) => gap(a) - gap(b) || violations[a] - violations[b] || a - b);
  return [...new Set([...[best?.index ?? choice?.nearest ?? []].flat(), ...first, ...rest])];
}

/** The outputs by which such a result judges its policies: the objectives, and then those that are bounded. */
export function judgedOutputs({ best, choice, frontier, constraints = [] }: Judged): string[] {
  const objective = best ?? choice?.objective;
  return [
    ...new Set(
      [...(frontier?.objectives ?? (objective ? [objective] : [])), ...constraints].map(
        ({ output }) => output,
      ),
    ),
  ];
}

/** A word or two on where a policy stands in such a result. */
export function standingOfPolicy({ policies, best, choice, frontier }: Judged, policy: number): string {
  const marks = [
    policies[policy].feasibility,
    policy === best?.index && '* best',
    policy === choice?.nearest && '* nearest',
    frontier?.policies.includes(policy) && '* unbeaten',
    frontier?.possible.includes(policy) && 'may be unbeaten',
  ];
  return marks.filter(Boolean).join('  ');
}

/**
 * How far a policy falls short: the estimate against the leader, whose mean is `lead` above its own; the most that the
 * comparison allows against the truly best, unless a warning leaves that open; and the error by which to round both.
 */
export function shortfallOf(
  { intervals }: Comparison,
  { direction }: Best,
  policy: number,
  lead: number,
): { estimate: number; most?: number; reach: number | null } {
  const { low, high } = intervals[policy];
  const [estimate, far] = direction === 'maximize' ? [lead, low] : [-lead, high];
  if (!Number.isFinite(far)) return { estimate, reach: null };
  const most = Math.abs(far);
  return { estimate, most, reach: Math.abs(most - estimate) };
}
