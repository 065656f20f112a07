import { formatCount, InputError } from '@samedice/base';
import {
  type BlockShape,
  blockShape,
  MOST_BLOCKED,
  type MomentShape,
  productsPerCell,
} from '@samedice/stats';
import { Risks } from '@samedice/stats/risk';
import { hasPrecision } from '../options/estimate-options.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';
import { type Controls, columnsNamed, planControls } from './controls.ts';
import { keptOfTails, sizeOfMeasures } from './measure-states.ts';
import { planSpread, type SpreadShape } from './spread-state.ts';

const MAX_PAIRED_POLICIES = 2048;
/** Numbers that estimates may keep beside the summaries: 512 MiB. */
const MAX_NUMBERS = 2 ** 26;
/** What one number of a result weighs against that limit, with its copies and its text. */
const REPORTED_WEIGHT = 5;

/** What a plan's options ask to be estimated, checked against its outputs and policies. */
export interface Estimation {
  readonly plan: ExperimentPlan;
  /** Of the outputs, and then of the measures. */
  readonly columnNames: readonly string[];
  /** The columns that a precision applies to, and whose convergence is recorded. */
  readonly watched: readonly number[];
  readonly controls: Controls;
  /** Present if intervals need more than the summaries hold. */
  readonly moments?: MomentShape;
  /** Absent if there are too many policies to keep blocks. */
  readonly blocks?: BlockShape;
  /** The columns with risk measures. */
  readonly risky: readonly number[];
  readonly risks: Risks;
  readonly spread?: SpreadShape;
  /** How many values are kept for each quantile or CVaR among the measures. */
  readonly kept: number;
}

function checkPrecision({ options, policyCount, goals, compiled }: ExperimentPlan, lead: number): void {
  const [constraint] = goals.constraints;
  if (constraint && hasPrecision(options) && !goals.targets && compiled?.fixedColumns().has(lead)) {
    throw new InputError(
      `No draw reaches ${goals.names[lead]}, so it has no precision to gain. Name what should, as in --target '${constraint.output}'.`,
    );
  }
  if (!options.differences) return;
  if (!hasPrecision(options)) {
    throw new InputError('Differences are named with no precision for them. Add --half-width or --relative.');
  }
  if (policyCount < 2) throw new InputError('A precision of differences needs a second policy. Add one.');
}

function checkComparison(
  { options, objective, goals, policyCount, columnCount }: ExperimentPlan,
  controls: Controls,
): void {
  if (options.compare === undefined || options.compare === 'auto') return;
  const refuse = (problem: string): never => {
    throw new InputError(`Cannot compare with the best: ${problem}`);
  };
  if (goals.constraints.length > 0 || goals.objectives.length > 1)
    refuse('constraints and a second objective have a method of their own. Remove --compare.');
  if (!objective) refuse('nothing says what is best. Add --maximize or --minimize with an output.');
  if (policyCount < 2) refuse('there is only one policy. Add another.');
  if (hasPrecision(options)) refuse('that needs a run of fixed size. Remove the precision, or use select.');
  if (options.compare === 'bounds') return;
  if (goals.names.indexOf(objective?.output as string) >= columnCount)
    refuse('pairs are for the mean of an output. Leave the method to the default, which is as sharp.');
  if (controls.columns.length > 0) refuse('pairs cannot be combined with controls. Remove one of the two.');
  if (policyCount > MAX_PAIRED_POLICIES) {
    refuse(
      `pairs are measured for at most ${formatCount(MAX_PAIRED_POLICIES)} policies. Leave the method to the default, or use select.`,
    );
  }
}

/** `policyCount` is over all scenarios. */
function checkMemory({ plan, moments, risky, risks, kept }: Estimation, policyCount: number): void {
  const forMeasures = sizeOfMeasures(plan.goals.measures, kept, plan.replications);
  if (policyCount * forMeasures > MAX_NUMBERS) {
    throw new InputError(
      `Probabilities, quantiles and CVaR of ${formatCount(policyCount)} policies would take too much memory; ` +
        `these fit for ${formatCount(Math.floor(MAX_NUMBERS / forMeasures))}. Use fewer policies.`,
    );
  }
  const forRisk = risks.size(plan.replications, REPORTED_WEIGHT);
  if (policyCount * risky.length * forRisk > MAX_NUMBERS) {
    throw new InputError(
      `Risk measures of ${formatCount(policyCount * risky.length)} outputs, counting each policy's, would take ` +
        `too much memory; these fit for ${formatCount(Math.floor(MAX_NUMBERS / forRisk))}. ` +
        'Name one output with --target, or use fewer policies.',
    );
  }
  if (moments && policyCount * plan.columnCount * productsPerCell(moments) > MAX_NUMBERS) {
    throw new InputError(
      'So many controls would take too much memory. Use fewer of them, or fewer policies.',
    );
  }
}

/** Blocks of the lead column, if it is an output, and of those that ratios are made of. */
function planBlocks(
  { goals, policyCount, columnCount }: ExperimentPlan,
  lead: number,
  allPolicies: number,
): BlockShape | undefined {
  const parts = goals.measures.flatMap((one) =>
    one.kind === 'ratio' ? [one.numerator, one.denominator] : [],
  );
  const judged = [...goals.objectives, ...goals.constraints].map(({ output }) => goals.names.indexOf(output));
  const outputs = [lead, ...judged].filter((column) => column < columnCount);
  const shape = [[...outputs, ...parts, ...(outputs.length > 0 ? [] : [0])], parts]
    .map((needed) => (needed.length > 0 ? blockShape(allPolicies, columnCount, needed) : undefined))
    .find(Boolean);
  if (shape || parts.length === 0) return shape && { ...shape, policyCount };
  throw new InputError(
    `These ratios can be estimated for at most ${formatCount(Math.floor(MOST_BLOCKED / new Set(parts).size))} policies, ` +
      `not ${formatCount(allPolicies)}. Use a coarser grid, or optimize.`,
  );
}

/** Of one scenario. Throws an InputError for options that do not fit the experiment. */
export function planEstimation(plan: ExperimentPlan): Estimation {
  const { options, goals, policyCount, columnCount } = plan;
  const { names } = goals;
  const allPolicies = policyCount * (plan.scenarios?.length ?? 1);
  const lead = goals.objectives.length > 0 ? names.indexOf(goals.objectives[0].output) : 0;
  const targets = goals.targets && [
    ...new Set(goals.targets.flatMap((name) => columnsNamed(name, names, 'as the target'))),
  ];
  const controls = planControls(plan);
  checkPrecision(plan, lead);
  checkComparison(plan, controls);
  const { groupSize } = options;
  const paired = options.compare === 'pairs' ? lead : undefined;
  const risks = new Risks(options);
  const risky = risks.areAsked ? (targets ?? [...names.keys()]).filter((column) => column < columnCount) : [];
  const estimation = {
    plan,
    columnNames: names,
    watched: targets ?? [lead],
    controls,
    moments:
      groupSize > 1 || controls.columns.length > 0 || paired !== undefined
        ? { policyCount, columnCount, groupSize, controls: controls.columns, paired }
        : undefined,
    blocks: planBlocks(plan, lead, allPolicies),
    risky,
    risks,
    spread: planSpread(plan, options.histogram ? risky : []),
    kept: keptOfTails(goals.measures, allPolicies),
  };
  if (
    risks.areAsked &&
    estimation.risky.length === 0 &&
    (options.quantiles ?? options.cvar ?? options.exceed ?? options.below)
  ) {
    throw new InputError(
      `"${names[estimation.watched[0]]}" has no value in one replication, so it has no risk measures. Add an output of the model with --target.`,
    );
  }
  checkMemory(estimation, allPolicies);
  return estimation;
}
