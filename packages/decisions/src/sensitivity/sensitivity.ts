import { frozenCopy, InputError } from '@samedice/base';
import type { Execution, Method, Task } from '@samedice/engine';
import {
  columnNames,
  type ExperimentPlan,
  mapOutputs,
  provenanceOfWork,
  Wording,
  type WorkDone,
} from '@samedice/sim';
import { type Checked, flag, type OptionTable, unchecked } from '@samedice/sim/options';
import {
  aboutLength,
  type Doubted,
  examine,
  skewLimit,
  type Warning,
  warningsOf,
} from '@samedice/stats/doubts';
import { NO_GOALS, NO_SWEEP, onePolicy } from '../shared-options.ts';
import type { Sensitivity, SensitivityOptions } from './derivatives.ts';
import { PairedRuns, type PairedState, type SettingPair } from './paired-runs.ts';
import { choosePerturbations, moved, type Perturbation, type Setting, type Varied } from './perturbations.ts';

const OPTIONS = {
  policy: onePolicy("where the derivatives are taken (default: the schema's defaults)"),
  vary: {
    topic: 'own',
    schema: unchecked<Varied>(),
    flags: flag(
      '--vary <fields>',
      'settings',
      'name or name=step, with commas between (default: every number)',
    ),
  },
} satisfies OptionTable;

/** `compared` starts with the unmoved outputs, and goes on with the perturbations. */
function warningsOn(
  base: ExperimentPlan,
  perturbations: readonly Perturbation[],
  { compared, replications }: PairedState,
): Warning[] {
  if (base.streams.count === 0) return [];
  const limit = skewLimit(base.options.confidence);
  const words = new Wording(base.descriptions);
  const doubted = columnNames(base.outputs).flatMap((output, column) =>
    compared.flatMap((cells, at): Doubted[] => {
      const doubt = examine(cells[column].log.sample(), limit);
      return doubt
        ? [
            {
              doubt,
              output,
              label: words.inSentence(output),
              kind: at > 0 ? 'differences' : 'means',
              position: Math.max(0, at - 1),
            },
          ]
        : [];
    }),
  );
  const subjectOf = ({ kind, output, position }: Doubted): string =>
    kind === 'means'
      ? `the output ${words.quoted(output)}`
      : `the effect of ${perturbations[position].field} on ${words.quoted(output)}`;
  const setting = {
    ...base.options,
    count: replications,
    more: 'Take a larger step or more replications',
  };
  // A message describes the first of its kind, which had better be a single figure than an element of an array.
  return [
    ...warningsOf(
      doubted.sort((a, b) => Number(a.output.includes('[')) - Number(b.output.includes('['))),
      subjectOf,
      setting,
    ),
    ...aboutLength(setting),
  ];
}

/** Those that leave the outputs as they are. */
async function usablePerturbations(
  execution: Execution,
  base: ExperimentPlan,
  setting: Setting,
  vary?: Varied,
): Promise<Perturbation[]> {
  const columns = columnNames(base.outputs).join();
  const skip = (reason: string): void => execution.tell(`Left out a field. ${reason}`);
  async function reshapes(perturbation: Perturbation, value: number): Promise<boolean> {
    if (perturbation.of === 'policy') return false;
    const { outputs } = await execution.plan({
      params: moved(setting, perturbation, value).params,
      policies: [setting.policy],
    });
    return columnNames(outputs).join() !== columns;
  }
  const usable: Perturbation[] = [];
  for (const perturbation of choosePerturbations(base, setting, vary, skip)) {
    const reason = `Varying "${perturbation.field}" changes the number of outputs, so they have no derivative.`;
    if (
      !((await reshapes(perturbation, perturbation.low)) || (await reshapes(perturbation, perturbation.high)))
    )
      usable.push(perturbation);
    else if (vary) throw new InputError(reason);
    else skip(reason);
  }
  return usable;
}

function sensitivityOf(
  base: ExperimentPlan,
  experiment: SensitivityOptions,
  perturbations: readonly Perturbation[],
  runs: PairedRuns,
): Sensitivity {
  const state = runs.liveState;
  const [unmoved, ...compared] = state.compared;
  const { confidence } = base.options;
  return {
    format: 1,
    method: 'sensitivity',
    model: base.modelName,
    replications: state.replications,
    totalReplications: runs.completed,
    ...provenanceOfWork(state.work as WorkDone),
    digest: runs.digest,
    experiment,
    warnings: [...(state.work?.faults ?? []), ...warningsOn(base, perturbations, state)],
    policy: base.policies[0],
    outputs: mapOutputs(base.outputs, (column) => {
      const { low } = unmoved[column];
      return { mean: low.mean, halfWidth: low.halfWidth(confidence) };
    }),
    derivatives: perturbations.map((perturbation, at) => ({
      ...perturbation,
      outputs: mapOutputs(base.outputs, (column) =>
        compared[at][column].slope(perturbation.high - perturbation.low, confidence),
      ),
    })),
  };
}

async function answer(execution: Execution, { policy, vary }: Checked<typeof OPTIONS>): Promise<Sensitivity> {
  const base = await execution.plan(policy === undefined ? {} : { policies: [policy] });
  const { policies, ...shared } = base.experiment;
  const setting = { params: shared.params, policy: policies[0] };
  const experiment = { ...shared, policy: setting.policy, ...(vary && { vary: frozenCopy(vary) }) };
  const perturbations = await usablePerturbations(execution, base, setting, vary);
  const pairs: SettingPair[] = [
    [setting, setting],
    ...perturbations.map((at) => [moved(setting, at, at.low), moved(setting, at, at.high)] as const),
  ];
  function start(saved?: PairedState): Task<Sensitivity> {
    const runs = new PairedRuns(execution, base, pairs, saved);
    return Object.assign(runs, { answer: () => sensitivityOf(base, experiment, perturbations, runs) });
  }
  // A changed schema may give other steps, so a checkpoint holds those too.
  const steps = perturbations.map(({ field, low, high }) => [field, low, high]);
  const sensitivity = await execution.complete(base, start, {
    method: 'sensitivity',
    experiment: { ...experiment, steps },
  });
  execution.announce(sensitivity.warnings, ({ kind }) => kind === 'rarely-varied');
  return sensitivity;
}

const NO_POLICIES = 'it studies one policy, so there is no best';

/** Estimates derivatives of the outputs' means by finite differences on common random numbers. */
export const sensitivityMethod: Method<typeof OPTIONS, Sensitivity> = {
  name: 'sensitivity',
  title: 'Sensitivity',
  description: 'estimate derivatives with respect to parameters and policy fields',
  takes: ['length', 'start', 'points', 'confidence', 'checkpoint', 'hardware', 'remote'],
  refuses: {
    independent: 'small differences need common random numbers',
    controls:
      "moving a field may move a control's mean, and any error in that is divided by the step. Common random numbers already cancel the noise that both sides share",
    precision:
      'an interval covers the noise but not the bias of the step, so a width would promise too much. Give -n',
    risk: 'the change in a quantile is no mean of paired differences, so these intervals would not hold. Return whether a threshold is passed as an output',
    samples:
      'each derivative rests on two settings with params of their own, which are no sample of one experiment. Run a setting for its samples',
    scenarios: NO_SWEEP,
    ratios: 'a derivative is of one mean. Take those of the two outputs, or sweep the param with run',
    constraints: NO_GOALS,
    objective: NO_POLICIES,
    comparison: NO_POLICIES,
  },
  options: OPTIONS,
  answer,
};
