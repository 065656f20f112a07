import type { Backend, SessionOptions } from '../backend/backend.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';
import type { Result } from '../result/result.ts';
import { keepSamples } from '../samples/keep-samples.ts';
import { Run } from './run.ts';

/** Runs a whole plan on one back end, by default on one thread. Honours the plan's `signal` and `samples: true`. */
export async function runPlan(
  plan: ExperimentPlan,
  backend: Backend,
  options: Partial<SessionOptions> = {},
): Promise<Result> {
  const { signal, samples } = plan.options;
  const kept = samples === true ? keepSamples(plan) : undefined;
  const run = new Run(plan, { signal, keepsSpread: true, onOutputs: kept?.add });
  await run.advance(backend, { threads: 1, notify() {}, ...options });
  return { ...run.result(), ...(await kept?.finish()) };
}
