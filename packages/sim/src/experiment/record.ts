import { describeFields, splitAssignments } from '@samedice/base';
import type { GeneratorName } from '@samedice/rng';
import type { LabName } from '../lab.ts';
import type { CheckedOptions } from '../options/check-options.ts';
import { EXPERIMENT_OPTIONS, type ExperimentOptions } from '../options/experiment-options.ts';
import { storedWith } from '../options/option.ts';

/** What every recorded experiment spells out. */
export const ALWAYS_RECORDED = [
  'params',
  'policies',
  'replications',
  'sampling',
  'generator',
  'layout',
  'firstReplication',
  'stepLimit',
  'confidence',
] as const;

/** All that is needed to run an experiment again. It survives JSON, and is valid as options. */
export type Experiment<Params = object, Policy = object, Output extends string = string> = Omit<
  ExperimentOptions<Params, Policy, Output>,
  'generator'
> &
  Required<
    Pick<ExperimentOptions<Params, Policy, Output>, Exclude<(typeof ALWAYS_RECORDED)[number], 'generator'>>
  > & {
    readonly generator: GeneratorName | LabName;
  };

export function recordExperiment(
  options: CheckedOptions,
  params: object,
  policies: readonly object[],
): Experiment {
  return { params, policies, ...storedWith(EXPERIMENT_OPTIONS, options) } as Experiment;
}

/** For people: the params that stay as they are, and then those that are drawn. Either may be empty. */
export function describeParams(
  { params = {}, uncertain = [] }: Pick<ExperimentOptions, 'params' | 'uncertain'>,
  scenarios: readonly { readonly params: object }[] = [],
): [fixed: string, drawn: string] {
  const drawn = [uncertain].flat().filter((text) => typeof text === 'string');
  const moved = new Set([
    ...drawn.flatMap((text) => [...splitAssignments(text, 'list of uncertain params').keys()]),
    ...scenarios.flatMap((scenario) => Object.keys(scenario.params)),
  ]);
  const fixed = Object.entries(params).filter(([name]) => !moved.has(name));
  return [describeFields(Object.fromEntries(fixed)), drawn.length > 0 ? `uncertain ${drawn.join(', ')}` : ''];
}
