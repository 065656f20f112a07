import { InputError, suggest } from '@samedice/base';
import { type Execution, type Method, type Task, wholePlan } from '@samedice/engine';
import { columnNames, type ExperimentPlan } from '@samedice/sim';
import { type Checked, flag, type OptionTable, oneOrMore } from '@samedice/sim/options';
import { checkWhole, NO_GOALS, NO_SWEEP, onePolicy } from '../shared-options.ts';
import { type Design, influenceOf } from './findings.ts';
import type { Influence } from './influences.ts';
import { Study, type StudyState } from './study.ts';

const USUAL_REPLICATIONS = 10_000;
/** The probabilities at which a tornado's bars end. */
const ENDS = [0.1, 0.9] as const;
const RANDOMNESS = 'randomness';

const OPTIONS = {
  policy: onePolicy("the policy that is studied (default: the schema's defaults)"),
  output: {
    topic: 'own',
    schema: oneOrMore<string>(
      (name) => typeof name === 'string',
      'Give the name of an output, or a list of them.',
    ),
    flags: flag('--output <name>', 'names', 'an output to study; repeatable (default: all)'),
  },
} satisfies OptionTable;

function chosenShapes(
  { outputs, goals, columnCount }: ExperimentPlan,
  names: readonly string[] | undefined,
): ExperimentPlan['outputs'] {
  const known = outputs.map(({ name }) => name);
  return [...new Set(names ?? known)].map((name) => {
    if (known.includes(name)) return outputs[known.indexOf(name)];
    if (goals.names.slice(0, columnCount).includes(name)) return { name };
    const advice = goals.names.includes(name)
      ? 'It has no value in one replication, and so no variance to share out.'
      : suggest(name, known);
    throw new InputError(`Cannot study the output "${name}". ${advice}`);
  });
}

async function designOf(execution: Execution, { policy, output }: Checked<typeof OPTIONS>): Promise<Design> {
  const replications = execution.given.replications ?? USUAL_REPLICATIONS;
  const base = await execution.plan(
    { replications, ...(policy !== undefined && { policies: [policy] }) },
    true,
  );
  checkWhole('replications', replications, 2, Number.MAX_SAFE_INTEGER);
  const { uncertain, streamNames } = base;
  if (uncertain.length === 0) {
    throw new InputError(
      "Say which params are uncertain, as in --uncertain 'rate=uniform(1,2)', or --uncertain sales=resample for observed data.",
    );
  }
  const fields = uncertain.map(({ field }) => field);
  const own = fields.includes(RANDOMNESS) ? `(${RANDOMNESS})` : RANDOMNESS;
  const sources = streamNames.length > fields.length ? [...fields, own] : fields;
  const { policies, ...shared } = base.experiment;
  const shapes = chosenShapes(base, output);
  const mixed = await execution.plan({
    replications,
    policies: Array(2 * sources.length + 2).fill(policies[0]),
    mixed: true,
  });
  const bars = uncertain.flatMap(({ field, law }) =>
    law ? { field, low: law.quantile(ENDS[0]), high: law.quantile(ENDS[1]) } : [],
  );
  const sweep = [{}, ...bars.flatMap(({ field, low, high }) => [{ [field]: low }, { [field]: high }])];
  const tornado =
    bars.length > 0
      ? await wholePlan(execution, {
          replications,
          params: shared.params,
          policies,
          uncertain: undefined,
          sweep,
        })
      : undefined;
  if (bars.length > 0 && !tornado)
    execution.tell(
      'There is no tornado, since the model fails, or gives other outputs, at the ends of its bars.',
    );
  return {
    ...{ mixed, tornado, shapes, sources, bars },
    columns: columnNames(shapes).map((name) => base.goals.names.indexOf(name)),
    experiment: { ...shared, policy: policies[0], ...(output && { output }) },
  };
}

async function answer(execution: Execution, options: Checked<typeof OPTIONS>): Promise<Influence> {
  const design = await designOf(execution, options);
  function start(saved?: StudyState): Task<Influence> {
    const study = new Study(execution, design, saved);
    return Object.assign(study, {
      answer: () => (study.liveState.runs[0].count > 1 ? influenceOf(design, study) : undefined),
    });
  }
  const influence = await execution.complete(design.mixed, start, {
    method: 'influence',
    experiment: design.experiment,
  });
  execution.announce(influence.warnings, ({ kind }) => kind === 'no-interval');
  return influence;
}

const INDEPENDENT = 'its estimates pair two independent sets of random numbers';
const SHARES =
  'it shares out the variance of each output, and estimates nothing else. Use run with --uncertain';

/** Tells how much of each output's variance comes from each uncertain param, and from the model's own randomness. */
export const influenceMethod: Method<typeof OPTIONS, Influence> = {
  name: 'influence',
  title: 'A study of influence',
  description: 'tell which uncertain params matter, by a tornado and Sobol indices',
  takes: ['length', 'start', 'confidence', 'checkpoint', 'hardware', 'remote'],
  refuses: {
    ...{
      independent: 'it chooses by itself which runs share their random numbers',
      antithetic: INDEPENDENT,
      sobol: INDEPENDENT,
      points: INDEPENDENT,
    },
    ...{ precision: 'it has many intervals, of unlike sizes. Give -n', scenarios: NO_SWEEP },
    ...{ controls: SHARES, risk: SHARES, samples: SHARES, ratios: SHARES },
    ...{ objective: NO_GOALS, comparison: NO_GOALS, constraints: NO_GOALS },
  },
  options: OPTIONS,
  answer,
};
