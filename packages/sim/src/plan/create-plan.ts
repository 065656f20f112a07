import { describeFields, formatCount, InputError, ReplicationError, withTexts } from '@samedice/base';
import type { CheckedRun, OutputShape, UnsupportedError } from '@samedice/compiler';
import { takeBlocked } from '@samedice/events';
import type { ModelStream } from '@samedice/rng';
import type { Blockage, Plan } from '../backend/backend.ts';
import { firstBlockage } from '../backend/blockage.ts';
import { categoriesIn, declaredOutputs } from '../describe/declared.ts';
import { type Descriptions, descriptionsOf, strayDescriptions } from '../describe/descriptions.ts';
import type { GridPolicies } from '../experiment/policies.ts';
import { recordExperiment } from '../experiment/record.ts';
import type { UncertainParam } from '../experiment/uncertain.ts';
import { type Goals, type Objective, planGoals } from '../goals/goals.ts';
import { checkPercentages, riskSeekingNotices } from '../goals/slips.ts';
import { generatorNotices } from '../lab.ts';
import { type Model, requireModel } from '../model/define-model.ts';
import { columnNames, shapeOf, writeColumns } from '../model/outputs.ts';
import { type CheckedOptions, checkOptions } from '../options/check-options.ts';
import type { DesignOptions, ExperimentOptions, PlanOptions } from '../options/experiment-options.ts';
import { briefly } from './briefly.ts';
import { checkRepeatable } from './check-repeatable.ts';
import { compareWithUntouched } from './compare-with-untouched.ts';
import { compile, describeFoldedPower, neverReturns, ranAsWritten } from './compile.ts';
import { planInputs } from './plan-inputs.ts';
import type { PlannedScenario } from './plan-params.ts';
import { createSampler } from './sampler.ts';
import { streamSources } from './stream-sources.ts';

/** Policies × columns. The summaries of so many take 64 MiB. */
const MAX_CELLS = 2 ** 20;

/** A plan, and what the runner needs besides to turn summaries into a result. */
export interface ExperimentPlan extends Plan {
  readonly params: object;
  readonly options: CheckedOptions;
  readonly grid?: GridPolicies;
  readonly goals: Goals;
  readonly descriptions?: Descriptions;
  /** Absent if there is none, or if there are two. */
  readonly objective?: Objective;
  readonly scenarios?: readonly PlannedScenario[];
  readonly uncertain: readonly UncertainParam[];
  /** Why `compiled` is absent. */
  readonly unsupported?: UnsupportedError;
  /** Whether every JavaScript engine gives these outputs, to the bit. */
  readonly portable: boolean;
  readonly notices: readonly string[];
  /** The fields that the model reads without declaring them, such as `policy.ordr`. */
  readonly undeclared: readonly string[];
  /** In the order of declaration, such as `arrival` and `service[2]`. */
  readonly streamNames: readonly string[];
  /** New streams at the start of a replication, in the order of `streamNames`. */
  openStreams(policy: number, replication: number): ModelStream[];
  /** As `replicate`, but the model draws from what `wrap` returns for each of its streams. */
  replicateWith(
    policy: number,
    replication: number,
    wrap: (name: string, stream: ModelStream) => ModelStream,
  ): Float64Array;
}

function checkCells(policyCount: number, columnCount: number): void {
  if (policyCount * columnCount <= MAX_CELLS) return;
  throw new InputError(
    `${formatCount(policyCount)} policies with ${formatCount(columnCount)} outputs each are too many: ` +
      `their product may be at most ${formatCount(MAX_CELLS)}. Use fewer policies or outputs.`,
  );
}

/**
 * Checks an experiment, compiles its model and places its streams. Throws an InputError for bad input. `moreToCome` says
 * that plans with other policies will follow.
 */
export function createPlan(
  model: Model,
  given: ExperimentOptions & PlanOptions & DesignOptions = {},
  moreToCome: boolean = false,
): ExperimentPlan {
  return planWith(
    (...[of, bindings, inputs]) => compile(of, { ...bindings, moreToCome }, inputs),
    model,
    given,
  );
}

/** A plan that runs the model's function untouched, as a release that could not compile it did. */
export function planAsWritten(
  model: Model,
  given: ExperimentOptions & PlanOptions & DesignOptions = {},
): ExperimentPlan {
  return planWith(() => ({ unsupported: ranAsWritten(), misspellings: [] }), model, given);
}

function planWith(
  compiler: typeof compile,
  model: Model,
  given: ExperimentOptions & PlanOptions & DesignOptions,
): ExperimentPlan {
  requireModel(model);
  const options = checkOptions(given);
  const inputs = planInputs(model, options);
  const { params, policies, paramsByPolicy, scenarios, listed, streams, streamNames } = inputs;
  const recorded = policies.map(withTexts);
  const nameCount = options.policyNames?.length ?? 0;
  const sampler = createSampler(streams, options);
  const { prepare = (context: never): object => context } = inputs.drawn ?? {};
  const untouched = (context: unknown): unknown => model.run(prepare(context as never) as never);
  /** What the compiler has to say about a replication that fails. */
  let hints = (_: unknown): (string | undefined)[] => [];
  const { open, move } = streamSources(streams, sampler);
  const sources = open(0, options.firstReplication);
  const reused = inputs.streamsFor((index) => sources[index]);
  let blockage: Blockage | undefined;
  function attempt<Read>(
    policy: number,
    replication: number,
    read: (returned: unknown) => Read,
    replaced?: typeof reused,
    run: CheckedRun = checked,
  ): Read {
    const rewind = replaced ? undefined : () => move(sources, policy, replication);
    rewind?.();
    try {
      takeBlocked();
      const { streams: own, drawn } = replaced ?? reused;
      const context = { params: paramsByPolicy?.[policy] ?? params, policy: policies[policy], streams: own };
      const returned = run(drawn ? { ...context, drawn } : context, rewind);
      const blocked = takeBlocked();
      if (blocked) blockage = firstBlockage(blockage, { ...blocked, policy, replication });
      return read(returned);
    } catch (error) {
      // Only the cause's own words cross from another thread or machine.
      const swept = scenarios?.[Math.floor(policy / listed.all.length)].swept;
      if (swept && error instanceof Error) error.message = `with ${describeFields(swept)}, ${error.message}`;
      const failure = new ReplicationError(
        { model: model.name, policy: recorded[policy], replication },
        error,
      );
      failure.message = [failure.message, ...hints(error)].filter(Boolean).join('\n');
      throw failure;
    }
  }

  const declared = declaredOutputs(model, params);
  const shapesOf = (returned: unknown): OutputShape[] => shapeOf(returned, categoriesIn(declared));
  const probe = (checkedRun: (stepLimit: number) => CheckedRun): OutputShape[] =>
    attempt(0, options.firstReplication, shapesOf, undefined, checkedRun(options.stepLimit));
  const { compiled, unsupported, misspellings } = compiler(
    model,
    { words: streams.generator.words, sampler, probe },
    inputs,
  );
  const checked: CheckedRun = compiled?.checkedRun(options.stepLimit) ?? untouched;
  const misspelt = misspellings.map(({ notice }) => notice);
  // An engine's TypeError has no place in the source, and what the compiler saw may well be its cause.
  hints = (error) =>
    misspelt.length > 0 || !(error instanceof TypeError) ? misspelt : [unsupported?.message];

  // `shapeOf` is also what refuses a model with no outputs.
  const outputs =
    compiled && columnNames(compiled.outputs).length > 0
      ? compiled.outputs
      : attempt(0, options.firstReplication, shapesOf);
  // Lowering stopped at what it took for a certain failure, so it has not checked the rest.
  if (compiled && outputs !== compiled.outputs)
    return planWith(() => ({ unsupported: neverReturns(), misspellings }), model, given);
  const columns = columnNames(outputs);
  const goals = planGoals(model, options, columns);
  checkCells(policies.length, goals.names.length);
  checkPercentages(goals, outputs);
  const replicateInto = (
    policy: number,
    replication: number,
    into: Float64Array,
    replaced?: typeof reused,
  ): void => attempt(policy, replication, (returned) => writeColumns(outputs, returned, into), replaced);
  function replicate(policy: number, replication: number, replaced?: typeof reused): Float64Array {
    const into = new Float64Array(columns.length);
    replicateInto(policy, replication, into, replaced);
    return into;
  }

  if (!compiled) {
    const { firstReplication } = options;
    checkRepeatable(
      model.name,
      columns,
      options.replications,
      (offset) => replicate(0, firstReplication + offset),
      unsupported,
    );
  }

  const through =
    (run: CheckedRun) =>
    (policy: number, replication: number): Float64Array => {
      const into = new Float64Array(columns.length);
      attempt(policy, replication, (returned) => writeColumns(outputs, returned, into), undefined, run);
      return into;
    };
  const misread =
    compiled?.linkedRun(options.stepLimit) &&
    compareWithUntouched({
      ...options,
      columns,
      policyCount: policies.length,
      linked: (steps) => through(compiled.linkedRun(steps) ?? checked),
      untouched: through(untouched),
    });
  if (typeof misread === 'object')
    return planWith(() => ({ unsupported: misread, misspellings }), model, given);
  const caveats = [
    misread &&
      `A replication of model "${model.name}" is too long to compare with the untouched function, and this engine ` +
        'cannot check `uses` in any other way. Run it once on Node, or with smaller params.',
    nameCount > listed.all.length &&
      `There are more policy names (${nameCount}) than policies (${listed.all.length}), and names are given in order. ` +
        'If you left out a policy, leave out its name too.',
    compiled?.foldedPower !== undefined && describeFoldedPower(model.name, compiled.foldedPower),
  ].filter((caveat) => typeof caveat === 'string');

  return {
    modelName: model.name,
    policyCount: policies.length,
    ...(scenarios && { scenarios, scenarioSize: listed.all.length }),
    columnCount: columns.length,
    firstReplication: options.firstReplication,
    replications: options.replications,
    streams,
    stepLimit: options.stepLimit,
    compiled,
    replicate: (policy, replication) => replicate(policy, replication),
    ...(compiled && {
      // The step limit does not bound the iterations of `parallel`.
      replicateBriefly: compiled.isParallel
        ? () => undefined
        : briefly(options.stepLimit, (steps) => through(compiled.checkedRun(steps))),
    }),
    replicateInto,
    blockage: () => blockage,
    streamNames,
    openStreams: open,
    replicateWith(policy, replication, wrap) {
      const opened = open(policy, replication);
      return replicate(
        policy,
        replication,
        inputs.streamsFor((index) => wrap(streamNames[index], opened[index])),
      );
    },
    model,
    params,
    options,
    experiment: recordExperiment(options, inputs.recorded, listed.recorded),
    policies: recorded,
    modelPolicies: policies,
    grid: listed.grid,
    uncertain: inputs.uncertain,
    outputs,
    goals,
    descriptions: descriptionsOf(model, declared, outputs, goals.measures),
    objective: goals.objectives.length === 1 ? goals.objectives[0] : undefined,
    unsupported,
    portable: compiled !== undefined && compiled.foldedPower === undefined,
    undeclared: misspellings.map(({ field }) => field),
    notices: [
      ...inputs.notices,
      ...misspelt,
      ...caveats,
      ...strayDescriptions(model.name, declared, outputs, goals.measures),
      ...riskSeekingNotices(goals),
      ...generatorNotices(options.generator),
    ],
  };
}
