import { canonicalText } from '@samedice/base';
import type { Model } from '@samedice/sim';
import type { Plan } from '@samedice/sim/backend';
import { identityWithModule, linkedIdentity, modelIdentity } from '@samedice/sim/identity';
import { shortHash } from '../checkpoint/node.ts';
import { type LoadedFrom, loadedFrom } from './model-source.ts';

/** Gives the identity of a model's code, once it is known whether the plan compiled it. */
export type Identify = (plan: Plan) => Promise<string>;

const PROBES = 4;

/** The outputs of the first replications, of the first and the last policy in turn. */
function probe(plan: Plan): (Float64Array | null)[] {
  return Array.from({ length: PROBES }, (_, at) => {
    try {
      return plan.replicate((at % 2) * (plan.policyCount - 1), plan.firstReplication + at);
    } catch {
      return null;
    }
  });
}

/** For experiments in which a loaded model is not compiled, and so can reach all that its file imports. */
export async function uncompiledIdentity(identity: string, { bundle }: LoadedFrom): Promise<string> {
  return bundle ? identityWithModule(identity, await bundle()) : identity;
}

/** Call it before the model first runs. An uncompiled model whose file is unknown is also known by some of its outputs. */
export function identify(model: Model): Identify {
  const identity = modelIdentity(model);
  const from = loadedFrom(model);
  let whole: Promise<string> | undefined;
  return async (plan) => {
    if (plan.compiled) return linkedIdentity(plan) as string;
    if (!from) return shortHash(identity + canonicalText(probe(plan)), 32);
    whole ??= uncompiledIdentity(identity, from);
    return whole;
  };
}
