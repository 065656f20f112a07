import {
  type ExperimentPlan,
  giveRemarks,
  keepSamples,
  type Result,
  type Run,
  type RunHooks,
  type RunState,
  type SampleSink,
} from '@samedice/sim';
import { checkOptions, type OptionTable } from '@samedice/sim/options';
import type { Execution, Task } from './execution.ts';
import type { Method } from './method.ts';
import { runSeparately, wholePlan } from './separate-scenarios.ts';

/** Policies × outputs whose result takes a good part of a second to put together. */
const VAST_RESULT = 2 ** 16;

async function openSink(plan: ExperimentPlan): Promise<SampleSink | undefined> {
  const { samples } = plan.options;
  if (typeof samples === 'string') return (await import('@samedice/io/samples')).writeSamples(plan, samples);
  return samples ? keepSamples(plan) : undefined;
}

function taskOf(execution: Execution, run: Run): Task<Result> {
  const isVast = run.plan.policyCount * run.plan.columnCount > VAST_RESULT;
  return {
    get completed(): number {
      return run.completed;
    },
    get done(): boolean {
      return run.done;
    },
    liveState: run.liveState,
    finish: () => execution.drive(run),
    answer: () =>
      isVast && !execution.signal?.aborted ? execution.unattended(() => run.result()) : run.result(),
  };
}

async function runWhole(execution: Execution, plan: ExperimentPlan): Promise<Result> {
  const sink = await openSink(plan);
  const hooks: RunHooks = {
    keepsSpread: true,
    onOutputs: sink?.add,
    onProgress: ({ completed, expected }) => execution.progress(completed, expected),
  };
  try {
    const result = await execution.complete(plan, (state?: RunState) =>
      taskOf(execution, execution.newRun(plan, hooks, state)),
    );
    return { ...result, ...(await sink?.finish()) };
  } catch (error) {
    await sink?.discard();
    throw error;
  }
}

async function answer(execution: Execution): Promise<Result> {
  const plan = await wholePlan(execution);
  const result = await (plan ? runWhole(execution, plan) : runSeparately(execution));
  const { notify, surroundings } = execution;
  giveRemarks(result, plan?.options ?? checkOptions(execution.given), { ...surroundings, notify });
  if (result.precision?.reached === false && !surroundings.showsPrecision) notify(result.precision.statement);
  return result;
}

export const runMethod: Method<OptionTable, Result> = {
  name: 'run',
  title: 'A run',
  description: 'run an experiment',
  takes: [
    'policies',
    'length',
    'start',
    'points',
    'confidence',
    'objective',
    'ratios',
    'constraints',
    'scenarios',
    'precision',
    'controls',
    'comparison',
    'risk',
    'samples',
    'checkpoint',
    'hardware',
    'remote',
  ],
  options: {},
  answer,
};
