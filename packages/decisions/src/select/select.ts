import { formatCount, InputError } from '@samedice/base';
import type { Execution, Method, Task } from '@samedice/engine';
import {
  type ExperimentPlan,
  namePolicy,
  provenanceOfWork,
  recordedConstraints,
  type WorkDone,
} from '@samedice/sim';
import { type Checked, flag, type OptionTable, oneOrMore, positive, whole } from '@samedice/sim/options';
import { formatDigest } from '@samedice/stats';
import { requireObjective } from '../objective.ts';
import { checkWhole, NO_SWEEP } from '../shared-options.ts';
import { ConstrainedScreening, type ConstrainedState } from './constrained-screening.ts';
import { Contest, type ContestState, type Feed } from './contest.ts';
import { feasibilityWarnings } from './feasibility-warnings.ts';
import { type Quantity, quantityAt } from './quantity.ts';
import { type Screener, Screening, type ScreeningOptions, type ScreeningState } from './screening.ts';
import type { ConstrainedSelection, SelectOptions } from './selection.ts';
import { selectionWarnings } from './selection-warnings.ts';
import { checkTolerances } from './tolerances.ts';

/** Every pair of policies has a boundary of its own: 200 MB for so many, at worst. */
const MAX_POLICIES = 5000;
/** With constraints or a measure, every open pair is visited at every look. */
const MAX_CONSTRAINED = 1000;
/** Policies × first stage: 128 MiB. */
const MAX_FIRST_STAGE_OUTPUTS = 2 ** 24;

const OPTIONS = {
  delta: {
    topic: 'own',
    schema: positive('Give a number above 0.').optional(),
    flags: flag(
      '--delta <difference>',
      'number',
      'the smallest difference in the mean worth detecting (required)',
    ),
  },
  firstStage: {
    topic: 'own',
    schema: whole(2).optional(),
    flags: flag(
      '--first-stage <count>',
      'number',
      'replications from which variances are estimated (default: 100)',
    ),
  },
  maxReplications: {
    topic: 'own',
    schema: whole(2).default(10_000_000),
    flags: flag('--max-replications <count>', 'number', 'for each policy, before giving up'),
  },
  tolerance: {
    topic: 'own',
    schema: oneOrMore<number>(
      (given) => Number.isFinite(given) && Number(given) > 0,
      'Give a number above 0, or one for each constraint.',
    ),
    flags: flag(
      '--tolerance <amounts>',
      'numbers',
      'how near its bound a constraint may be judged either way (default: 2% of the bound)',
    ),
  },
} satisfies OptionTable;

/** Whether KN itself applies: the objective is the mean of an output, and there are no constraints. */
function isPlain(plan: ExperimentPlan): boolean {
  return plan.goals.constraints.length === 0 && requireObjective(plan).column < plan.columnCount;
}

function checkSize(plan: ExperimentPlan, firstStage: number): void {
  const { policyCount, options, goals } = plan;
  if (policyCount < 2 && goals.constraints.length === 0) {
    throw new InputError('There is only one policy to select from. Give more with --grid or --policy.');
  }
  const limit = isPlain(plan) ? MAX_POLICIES : MAX_CONSTRAINED;
  if (policyCount > limit) {
    throw new InputError(
      `Cannot select among ${formatCount(policyCount)} policies; the limit is ${formatCount(limit)}. ` +
        'Use a coarser grid, or optimize first and select around what it finds.',
    );
  }
  if (options.confidence <= 0.5) {
    throw new InputError(`Invalid confidence: ${options.confidence}. Selection needs a level above 0.5.`);
  }
  const most = Math.floor(MAX_FIRST_STAGE_OUTPUTS / policyCount / (1 + goals.constraints.length));
  checkWhole('first stage', firstStage, 2 * options.groupSize, most);
}

type Recorded = SelectOptions & { readonly delta: number };

function screenerFor(
  first: ExperimentPlan,
  options: ScreeningOptions,
  tolerances: readonly number[] | undefined,
  saved: ContestState | undefined,
): [Screener, Feed] {
  const { column, sign } = requireObjective(first);
  if (isPlain(first)) {
    const screening = new Screening(options, saved?.screening as ScreeningState | undefined);
    return [
      screening,
      (count, outputsOf) => screening.add(count, sign, (policy) => outputsOf(policy, column)),
    ];
  }
  const constraints = first.goals.constraints.map((constraint, at) => ({
    ...constraint,
    quantity: quantityAt(first, constraint.column),
    tolerance: tolerances?.[at] ?? tolerances?.[0],
  }));
  function refuseRatio(policy: number, { name }: Quantity): never {
    throw new InputError(
      `Selection needs a positive mean to divide by, and ${name} of ${namePolicy(first, policy)} has none so far. ` +
        'Leave that policy out or, if what it divides by is only rarely above 0, raise --first-stage.',
    );
  }
  const screening = new ConstrainedScreening(
    { ...options, objective: quantityAt(first, column), sign, constraints, refuseRatio },
    saved?.screening as ConstrainedState | undefined,
  );
  return [screening, (count, outputsOf) => screening.add(count, outputsOf)];
}

function selectionOf(
  first: ExperimentPlan,
  experiment: Recorded,
  screening: Screener,
  work: WorkDone,
): ConstrainedSelection {
  const { output, direction, sign } = requireObjective(first);
  const alive = new Set(screening.alive);
  const { leader } = screening;
  const judge =
    screening instanceof ConstrainedScreening && first.goals.constraints.length > 0 ? screening : undefined;
  const isFeasible = (judge?.feasibility(leader) ?? 'feasible') === 'feasible';
  return {
    format: 1,
    method: 'select',
    model: first.modelName,
    decided: alive.size === 1 && isFeasible,
    [isFeasible ? 'best' : 'nearest']: { policy: first.policies[leader], index: leader, output, direction },
    ...(judge && {
      constraints: recordedConstraints(first.goals.constraints).map((constraint, at) => ({
        ...constraint,
        tolerance: judge.state().tolerances[at],
      })),
    }),
    warnings: [
      ...(work.faults ?? []),
      ...(judge ? feasibilityWarnings(first, judge) : []),
      ...selectionWarnings(first, screening, experiment.delta),
    ],
    totalReplications: screening.total,
    computedReplications: work.computed,
    ...provenanceOfWork(work),
    digest: formatDigest(screening.state().digest),
    experiment,
    policies: first.policies.map((policy, index) => {
      const { replications, score, behind } = screening.standing(index);
      return {
        ...{ policy, dropped: !alive.has(index), replications, mean: sign * score + 0, behind },
        ...(judge && {
          feasibility: judge.feasibility(index),
          constraints: judge
            .estimates(index)
            .map((mean, at) => ({ mean, feasibility: judge.state().entries[index].checks[at].feasibility })),
        }),
      };
    }),
  };
}

async function answer(execution: Execution, options: Checked<typeof OPTIONS>): Promise<ConstrainedSelection> {
  const { delta, tolerance, maxReplications, firstStage = Math.min(100, maxReplications) } = options;
  if (delta === undefined) {
    throw new InputError('Give --delta: the smallest difference in the mean that is worth detecting.');
  }
  checkWhole('first stage', firstStage, 2, maxReplications);
  const first = await execution.plan({ replications: firstStage }, true);
  checkSize(first, firstStage);
  checkTolerances(first.goals.constraints, tolerance);
  const { confidence, groupSize, sampling, layout } = first.options;
  if (sampling === 'independent' && layout !== 'named') {
    execution.tell(
      "In an ordered layout a policy's position chooses its independent streams, so dropped policies are still " +
        'simulated. The named layout is faster.',
    );
  }

  const { replications: _, ...shared } = first.experiment;
  const experiment = { ...shared, delta, firstStage, maxReplications, ...(tolerance && { tolerance }) };
  const cap = maxReplications - (maxReplications % groupSize);
  function start(saved?: ContestState): Task<ConstrainedSelection> {
    const settings = {
      policyCount: first.policyCount,
      delta: experiment.delta,
      confidence,
      firstStage,
      cap,
      groupSize,
    };
    const [screening, add] = screenerFor(first, settings, tolerance, saved);
    const contest = new Contest(execution, first, screening, add, saved?.work);
    return Object.assign(contest, {
      answer: () =>
        contest.work && screening.replications >= firstStage
          ? selectionOf(first, experiment, screening, contest.work)
          : undefined,
    });
  }
  const selection = await execution.complete(first, start, { method: 'select', experiment });
  execution.announce(selection.warnings, ({ kind }) => kind === 'never-varied');
  return selection;
}

const SOBOL = 'it looks after every few replications, and only whole scrambles are independent';
const BIASED =
  'it stops sooner for some samples than for others, which would bias any other estimate from them. Run the winner for that';

/** Selects the policy with the best mean by Kim and Nelson's procedure KN, among the feasible ones if there are constraints. */
export const selectMethod: Method<typeof OPTIONS, ConstrainedSelection> = {
  name: 'select',
  title: 'Selection',
  description: 'select the best policy, with a guarantee, dropping the others as it goes',
  takes: [
    'policies',
    'start',
    'confidence',
    'objective',
    'ratios',
    'constraints',
    'checkpoint',
    'hardware',
    'remote',
  ],
  refuses: {
    sobol: SOBOL,
    points: SOBOL,
    length: 'it runs until its guarantee holds. Give --max-replications to limit that',
    precision:
      'it runs until it can tell the policies apart, which needs no interval of a given width. Give --delta',
    controls:
      'its guarantee needs independent observations, and a coefficient fitted to them would tie them together',
    comparison: 'intervals against the best hold only for a run of fixed size. Use run',
    scenarios: NO_SWEEP,
    risk: BIASED,
    samples: BIASED,
  },
  options: OPTIONS,
  answer,
};
