import { InputError } from '@samedice/base';
import { type Execution, type Method, optionsOfTopics } from '@samedice/engine';
import { type ExperimentPlan, planEstimation, recordExperiment } from '@samedice/sim';
import {
  type Checked,
  checkOptions,
  flag,
  type OptionTable,
  oneOfNames,
  oneOrMore,
  storedWith,
  unchecked,
  whole,
} from '@samedice/sim/options';
import { requireObjective } from '../objective.ts';
import { NO_SWEEP, onePolicy } from '../shared-options.ts';
import { searchByEvolution } from './evolution.ts';
import { searchByGradient } from './gradient-search.ts';
import type { Heat, Searching } from './heat.ts';
import { inferTotals } from './infer-totals.ts';
import type { ConstrainedOptimum } from './optimum.ts';
import { type Bounds, SearchSpace } from './search-space.ts';
import { type SearchParts, type SearchState, SearchTask } from './search-task.ts';

const MIN_BUDGET = 200;
/** Within these limits the evolution alone ends near the best. It stays the default there, so that such a search gives what it did in release 0.1. */
const EASY = { fields: 2, budgetForEach: 3000 };

const OPTIONS = {
  bounds: {
    topic: 'own',
    schema: unchecked<Bounds>(),
    flags: flag(
      '--bounds <ranges>',
      'ranges',
      'the fields to search, as in s=0:200,S=1:400; low:high[:step]',
    ),
    stored: true,
  },
  policy: {
    ...onePolicy('the other fields; with the searched ones too, a policy to try first'),
    stored: true,
  },
  budget: {
    topic: 'own',
    schema: whole(MIN_BUDGET).default(1_000_000),
    flags: flag('--budget <count>', 'number', 'replications over all policies'),
    stored: true,
  },
  total: {
    topic: 'own',
    schema: oneOrMore<string>(
      (text) => typeof text === 'string',
      "Give fields and their total, as in 'day+night=12'.",
    ),
    flags: flag(
      '--total <fields=sum>',
      'texts',
      'fields that add up to a number, as in day+night=12, or shares=1 for a list; repeatable',
    ),
    stored: true,
  },
  search: {
    topic: 'own',
    schema: oneOfNames(['evolution', 'gradient']).optional(),
    flags: flag(
      '--search <method>',
      'text',
      'evolution or gradient (default: by the question and the budget)',
    ),
  },
} satisfies OptionTable;

/** A recorded experiment spells out these, and has used the evolution unless it says otherwise. */
const RECORDED = [
  'params',
  'sampling',
  'generator',
  'layout',
  'firstReplication',
  'stepLimit',
  'confidence',
] as const;

/** Whether to use the search `gradient`. */
function choosesGradient(
  { given }: Execution,
  options: Checked<typeof OPTIONS>,
  space: SearchSpace,
  plan: ExperimentPlan,
): boolean {
  const isPlain =
    plan.goals.constraints.length === 0 && requireObjective(plan).column < plan.columnCount && !options.total;
  if (options.search === 'evolution' && !isPlain)
    throw new InputError(
      'The search "evolution" takes no constraints or totals, and only the mean of an output. Remove --search.',
    );
  const isRecorded =
    options.search === undefined && isPlain && RECORDED.every((name) => given[name] !== undefined);
  if (options.search === 'evolution' || isRecorded) return false;
  const fields = space.axes.length;
  return (
    options.search === 'gradient' ||
    !isPlain ||
    space.totals.length > 0 ||
    fields > EASY.fields ||
    options.budget < EASY.budgetForEach * fields
  );
}

async function answer(execution: Execution, options: Checked<typeof OPTIONS>): Promise<ConstrainedOptimum> {
  const { budget } = options;
  const space = new SearchSpace(execution.model, options.bounds, options.policy, options.total);
  const checked = checkOptions(execution.given);
  const { replications: _count, policies: _none, ...recorded } = recordExperiment(checked, {}, []);
  // Risk measures are of the winner alone.
  const noRisks = Object.fromEntries(Object.keys(optionsOfTopics(['risk'])).map((name) => [name, undefined]));
  const planOf = ({ candidates, done, replications, isFinal }: Heat): Promise<ExperimentPlan> =>
    execution.plan(
      {
        ...(!isFinal && noRisks),
        policies: candidates.map(({ input }) => input),
        firstReplication: checked.firstReplication + done,
        replications,
      },
      true,
    );

  const settings = { budget, groupSize: checked.groupSize, seed: recorded.seed, notify: execution.tell };
  const firstOf = async (searching: Searching<void>): Promise<Pick<SearchParts, 'searching' | 'first'>> => {
    const heat = searching.next().value as Heat;
    return { searching, first: { heat, plan: await planOf(heat) } };
  };
  // Only a plan shows what the goals are, and only a search gives policies to plan with.
  if (!options.total) space.totals = inferTotals(space);
  const { first: scout } = await firstOf(searchByEvolution(space, { ...settings, notify() {} }));
  requireObjective(scout.plan);
  const byGradient = choosesGradient(execution, options, space, scout.plan);
  const { searching, first } = await firstOf(
    byGradient
      ? searchByGradient(space, scout.plan, settings)
      : searchByEvolution(new SearchSpace(execution.model, options.bounds, options.policy), settings),
  );
  const { plan } = first;
  // What is wrong with the risk measures should not wait until the search is over.
  planEstimation({
    ...plan,
    options: checked,
    policies: plan.policies.slice(0, 1),
    modelPolicies: plan.modelPolicies.slice(0, 1),
    policyCount: 1,
  });
  const experiment = {
    ...recorded,
    params: plan.experiment.params,
    ...storedWith(OPTIONS, options),
    ...(byGradient && { search: 'gradient' }),
  } as SearchParts['experiment'];
  const parts = { execution, space, experiment, searching, planOf, first };
  const start = (saved?: SearchState): SearchTask => new SearchTask(parts, saved);
  const optimum = await execution.complete(plan, start, { method: 'optimize', experiment });
  execution.announce(optimum.warnings, ({ kind }) => kind === 'wrong-control');
  return optimum;
}

const SOBOL = 'its rounds are too short for the many whole scrambles that an estimate needs';

/** Searches the policies within bounds for the best mean, and estimates the winner afresh. */
export const optimizeMethod: Method<typeof OPTIONS, ConstrainedOptimum> = {
  name: 'optimize',
  title: 'The search',
  description: 'search numeric policy fields for the best mean, within a budget',
  takes: [
    'start',
    'confidence',
    'objective',
    'ratios',
    'constraints',
    'controls',
    'risk',
    'checkpoint',
    'hardware',
    'remote',
  ],
  refuses: {
    independent: 'it ranks policies on common random numbers',
    scenarios: NO_SWEEP,
    sobol: SOBOL,
    points: SOBOL,
    length: 'it shares its replications among rounds as it goes. Give --budget',
    precision:
      "a narrow interval for the winner's mean would not show that it is the best. Give --budget, and then select around it",
    comparison:
      'its policies were chosen for doing well, so intervals among them would flatter the winner. Use select around it',
    samples:
      'its rounds keep the policies that were lucky, so their samples are biased. Run the winner for the samples of its estimate',
  },
  options: OPTIONS,
  answer,
};
