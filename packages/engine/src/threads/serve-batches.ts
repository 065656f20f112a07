import { withLabGenerator } from '@samedice/io/sources';
import { createPlan, type Experiment, type Model, planAsWritten } from '@samedice/sim';
import { type Plan, runBatchOnJs } from '@samedice/sim/backend';
import { difference, identityOf } from './likeness.ts';
import type { Request } from './messages.ts';
import { failureOf, type Reply } from './messages.ts';

/** What a worker thread does: it loads the model that it was started for, and answers batches in order. */
export async function serveBatches(load: (source: string, name: string) => Promise<Model>): Promise<void> {
  const { parentPort, workerData } = process.getBuiltinModule('node:worker_threads');
  const model = await load(workerData.source, workerData.name);
  const asLoaded = identityOf(model);
  const plans = new Map<number, Plan>();
  const planOf = async (experiment: Experiment, isCompiled: boolean): Promise<Plan> =>
    (isCompiled ? createPlan : planAsWritten)(model, await withLabGenerator(experiment));
  async function replyTo(request: Exclude<Request, { ended: number }>): Promise<Reply> {
    if ('likeness' in request)
      return {
        difference: difference(
          request.likeness,
          await planOf(request.experiment, request.likeness.linked !== undefined),
          asLoaded,
        ),
      };
    const { session, batch, experiment, isCompiled } = request;
    if (experiment) plans.set(session, await planOf(experiment, isCompiled));
    const plan = plans.get(session) as Plan;
    return { result: { ...runBatchOnJs(plan, batch), blockage: plan.blockage?.() } };
  }
  async function answer(request: Request): Promise<void> {
    if ('ended' in request) plans.delete(request.ended);
    else parentPort?.postMessage(await replyTo(request).catch(failureOf));
  }
  let turn = Promise.resolve();
  parentPort?.on('message', (request: Request) => {
    turn = turn.then(() => answer(request));
  });
}
