import { formatCount, InputError, suggest } from '@samedice/base';
import type { Execution, Method, RunOptions } from '@samedice/engine';
import { clockOf } from '@samedice/events';
import { columnNames, type ExperimentPlan, provenanceOfWork, workOf } from '@samedice/sim';
import {
  type Checked,
  type ExperimentOptions,
  flag,
  type OptionTable,
  unchecked,
} from '@samedice/sim/options';
import { formatDigest } from '@samedice/stats';
import type { Warning } from '@samedice/stats/doubts';
import { sampleOutputs } from '../sample-outputs.ts';
import { checkWhole, type Decision, type ModelOptions, onePolicy } from '../shared-options.ts';
import { type Estimate, estimateOf, type Settling, settlingOf } from './settling.ts';

const REPLICATIONS = { least: 10, usual: 1000 };
const FEWEST_ELEMENTS = 12;
/** Columns × replications: 256 MiB. */
const MAX_OUTPUTS = 2 ** 25;

export interface WarmupOptions<Params = object, Policy = object>
  extends ModelOptions<Params>,
    Pick<ExperimentOptions, 'replications' | 'firstReplication' | 'confidence'>,
    Pick<RunOptions, 'backend' | 'threads' | 'redis' | 'wait' | 'signal' | 'onNotice' | 'onProgress'> {
  /** Default: the schema's defaults. */
  readonly policy?: Policy;
  /** An array output whose elements follow each other in time. Default: the first array. */
  readonly output?: string;
}

export interface Warmup<Policy = object, Options = WarmupOptions> extends Decision, Settling {
  readonly method: 'warmup';
  readonly output: string;
  readonly replications: number;
  /** Valid as options, to run it again. */
  readonly experiment: Options;
  readonly policy: Policy;
  /** Where the series has one element for each of an environment's periods: when the first starts, and how long each is. */
  readonly clock?: { readonly start: number; readonly step: number };
  /** The advice in time on that clock, or else in elements. Null unless the series settles. */
  readonly warmUp: number | null;
  /** Each element, averaged over the replications. */
  readonly series: readonly Estimate[];
  readonly warnings: readonly Warning[];
}

const OPTIONS = {
  policy: onePolicy("as in agents=12 (default: the schema's defaults)"),
  output: {
    topic: 'own',
    schema: unchecked<string>(),
    flags: flag('--output <name>', 'text', 'an array output that runs through time (default: the first)'),
  },
} satisfies OptionTable;

function findSeries(
  { outputs, modelName }: ExperimentPlan,
  named: string | undefined,
): { name: string; length: number } {
  const arrays = outputs.flatMap(({ name, length }) => (length === undefined ? [] : [{ name, length }]));
  if (arrays.length === 0) {
    throw new InputError(
      `Model "${modelName}" returns no series to find a warm-up from. Return an array, such as ` +
        'desk.queueLength.byPeriod() with environment({ periods: { length: 10, count: 50 } }).',
    );
  }
  const found = named === undefined ? arrays[0] : arrays.find(({ name }) => name === named);
  if (!found)
    throw new InputError(
      `"${named}" is not an array output. ${suggest(
        String(named),
        arrays.map(({ name }) => name),
      )}`,
    );
  if (found.length >= FEWEST_ELEMENTS) return found;
  throw new InputError(
    `The series "${found.name}" has ${formatCount(found.length)} elements, too few to find a warm-up from. Give it ${FEWEST_ELEMENTS} or more.`,
  );
}

async function answer(execution: Execution, options: Checked<typeof OPTIONS>): Promise<Warmup> {
  const plan = await execution.plan({
    replications: execution.given.replications ?? REPLICATIONS.usual,
    ...(options.policy !== undefined && { policies: [options.policy] }),
  });
  const { replications, columnCount, firstReplication } = plan;
  const { name, length } = findSeries(plan, options.output);
  checkWhole('replications', replications, REPLICATIONS.least, Math.floor(MAX_OUTPUTS / columnCount));
  const { outputs, run } = await sampleOutputs(execution, plan, { done: 0, total: replications });
  const first = columnNames(plan.outputs).indexOf(`${name}[0]`);
  const samples = outputs[0].slice(first, first + length);
  const { confidence } = plan.options;
  const series = samples.map((values) => estimateOf(values, confidence));
  if (series.some(({ halfWidth }) => halfWidth === null))
    throw new InputError(
      `The series "${name}" is infinite, or too large to square. Choose another with --output.`,
    );

  const { warmUp: start = 0, periods } =
    (await execution.unattended(() => clockOf(() => plan.replicate(0, firstReplication)))) ?? {};
  const clock = periods?.count === length ? { start, step: periods.length } : undefined;
  const settling = settlingOf(samples, confidence);
  const { elements } = settling;
  const work = workOf(plan, run.liveState);
  const { policies, compare: _, ...experiment } = plan.experiment;
  return {
    format: 1,
    method: 'warmup',
    model: plan.modelName,
    output: name,
    replications,
    ...provenanceOfWork(work),
    digest: formatDigest(run.liveState.digest),
    experiment: { ...experiment, policy: policies[0], output: name },
    policy: plan.policies[0],
    warnings: work.faults ?? [],
    ...settling,
    ...(clock && { clock }),
    warmUp: elements !== null && clock ? clock.start + elements * clock.step : elements,
    series,
  };
}

const ONE_SERIES = 'it looks at the course of one series under one policy. Use run';
const INDEPENDENT = 'its intervals need independent replications';

/** Averages a series over replications, and advises how much of its start to leave out. */
export const warmupMethod: Method<typeof OPTIONS, Warmup> = {
  name: 'warmup',
  title: 'A search for the warm-up',
  description: 'average a series over replications, and advise a warm-up',
  takes: ['length', 'start', 'confidence', 'hardware', 'remote'],
  refuses: {
    ...Object.fromEntries(
      [
        'objective',
        'ratios',
        'constraints',
        'scenarios',
        'precision',
        'controls',
        'comparison',
        'risk',
        'samples',
      ].map((topic) => [topic, ONE_SERIES]),
    ),
    antithetic: INDEPENDENT,
    sobol: INDEPENDENT,
    points: INDEPENDENT,
    checkpoint: 'it keeps every output, which a checkpoint has no room for',
  },
  options: OPTIONS,
  answer,
};
