// A thread loads the model's file anew. Its copy differs from the caller's if the program has changed a value since, or
// if loading reads the arguments, the clock or a file that has changed.
import type { Model } from '@samedice/sim';
import type { Plan } from '@samedice/sim/backend';
import {
  linkedIdentity,
  modelIdentity,
  type Probe,
  passesProbes,
  planIdentity,
  takeProbes,
} from '@samedice/sim/identity';

/** What a thread's copy of a model must agree with. */
export interface Likeness {
  /** Absent if it cannot be compared. */
  readonly identity?: string;
  /** Absent if the model is not compiled. */
  readonly linked?: string;
  readonly plan: string;
  readonly probes: readonly Probe[];
}

export function identityOf(model: Model): string | undefined {
  try {
    return modelIdentity(model);
  } catch {
    // Only a model that is not compiled can hold what has no hash, and that one is probed.
    return undefined;
  }
}

export function likenessOf(plan: Plan): { likeness: Likeness; wasCutOff: boolean } {
  const identity = identityOf(plan.model);
  const { probes = [], wasCutOff = false } = plan.compiled ? {} : takeProbes(plan);
  // What a model changes as it runs, such as a buffer, says nothing of how it was loaded.
  const isSteady = plan.compiled || identityOf(plan.model) === identity;
  return {
    likeness: {
      identity: isSteady ? identity : undefined,
      linked: linkedIdentity(plan),
      plan: planIdentity(plan),
      probes,
    },
    wasCutOff,
  };
}

/** How a copy differs, as a clause, if it does. `asLoaded` is its identity before it first ran. */
export function difference(likeness: Likeness, plan: Plan, asLoaded: string | undefined): string | undefined {
  if (likeness.identity !== undefined && likeness.identity !== asLoaded)
    return 'lists other values in `uses`';
  if (likeness.plan !== planIdentity(plan)) return 'has other params, policies, streams or outputs';
  if (likeness.linked !== linkedIdentity(plan)) return 'refers to other helpers or constants';
  return passesProbes(plan, likeness.probes) ? undefined : 'gives other outputs';
}
