import { areCopies, formatCount, InputError, suggest } from '@samedice/base';
import type { Execution, Method } from '@samedice/engine';
import { clockOf } from '@samedice/events';
import {
  columnNames,
  type ExperimentPlan,
  namePolicy,
  pauser,
  provenanceOfWork,
  workOf,
} from '@samedice/sim';
import { type Checked, flag, type OptionTable, unchecked } from '@samedice/sim/options';
import { finiteOrNull, formatDigest, Moments } from '@samedice/stats';
import { examine, explain, SampleLog } from '@samedice/stats/doubts';
import { Observer } from '../replay/observer.ts';
import { sampleOutputs } from '../sample-outputs.ts';
import { checkWhole, NO_GOALS, NO_SWEEP } from '../shared-options.ts';
import { Tracer } from './alignment.ts';
import { compareTraces, type StreamGroup } from './compare-traces.ts';
import type { Diagnosis, Finding, PairDiagnosis } from './diagnosis.ts';
import { findingsOf } from './findings.ts';

const MAX_POLICIES = 20;
const LEAST_REPLICATIONS = 50;
/** Policies × columns × replications: 256 MiB. */
const MAX_OUTPUTS = 2 ** 25;
/** With more streams than this, each family is taken as one. */
const MOST_STREAMS_APART = 16;
/** Standard errors by which a covariance must clear 0. It is high since every stream is tested. */
const BEYOND_DOUBT = 3.5;
/** The ratios are rough figures, which only a tail with so much skewness² / n spoils. */
const SKEW_LIMIT = 0.2;
const FEWEST_CHANGES = 5;

function groupStreams(names: readonly string[]): StreamGroup[] {
  const groups = new Map<string, Set<string>>();
  for (const stream of names) {
    const name = names.length > MOST_STREAMS_APART ? stream.replace(/\[\d+\]$/, '[*]') : stream;
    groups.set(name, (groups.get(name) ?? new Set<string>()).add(stream));
  }
  return Array.from(groups, ([name, members]) => ({ name, members }));
}

function checkPlan({ policyCount, columnCount, replications, streamNames, modelName }: ExperimentPlan): void {
  if (policyCount < 2 || policyCount > MAX_POLICIES) {
    throw new InputError(
      `A diagnosis compares from 2 to ${MAX_POLICIES} policies, not ${formatCount(policyCount)}. ` +
        'Give a baseline and a rival with --policy, as you would to run.',
    );
  }
  if (streamNames.length === 0) throw new InputError(`Model "${modelName}" has no streams to diagnose.`);
  const most = Math.max(LEAST_REPLICATIONS, Math.floor(MAX_OUTPUTS / (policyCount * columnCount)));
  checkWhole('replications', replications, LEAST_REPLICATIONS, most);
}

/** The covariance of two series, and whether it is beyond doubt above or below 0. */
function covariance(xs: Float64Array, ys: Float64Array): { value: number; sign: number } {
  const [x, y] = [xs, ys].map((values) => Moments.of(values).mean);
  const { mean, standardError } = Moments.of(xs.map((value, at) => (value - x) * (ys[at] - y)));
  return { value: mean, sign: Math.abs(mean) > BEYOND_DOUBT * standardError ? Math.sign(mean) : 0 };
}

const minus = (xs: Float64Array, ys: Float64Array): Float64Array => xs.map((value, at) => value - ys[at]);
const varianceOf = (values: Float64Array): number => Moments.of(values).variance;

/** What makes the variance of a difference unreliable, and so every ratio: a warning if they then say nothing. */
function doubtsOf(
  plan: ExperimentPlan,
  policy: number,
  output: string,
  samples: readonly Float64Array[],
): { warnings?: Finding[]; notes?: Finding[] } {
  const doubt = examine(SampleLog.of(samples[policy], samples[0]), SKEW_LIMIT);
  if (!doubt || areCopies(plan.policies[policy], plan.policies[0])) return {};
  const [seen, fix] = explain(doubt, { ...plan.options, count: plan.replications });
  const subject = `The difference in ${output} between ${namePolicy(plan, policy)} and ${namePolicy(plan, 0)}`;
  const message = `${subject} ${seen} The variance ratios are as uncertain.`;
  const isRough =
    doubt.kind === 'heavy-tail' || (doubt.kind === 'rarely-varied' && doubt.times >= FEWEST_CHANGES);
  return {
    [isRough ? 'notes' : 'warnings']: [{ kind: doubt.kind, policy: plan.policies[policy], message, fix }],
  };
}

/** A policy's outputs when one group of streams comes from later replications, and so is not shared. */
async function unshared(
  plan: ExperimentPlan,
  { policy, column, group }: { policy: number; column: number; group: StreamGroup },
  step: () => Promise<void>,
): Promise<Float64Array> {
  const positions = new Map(plan.streamNames.map((name, at) => [name, at]));
  const outputs = new Float64Array(plan.replications);
  for (let offset = 0; offset < outputs.length; offset++) {
    const replication = plan.options.firstReplication + offset;
    const later = plan.openStreams(policy, replication + outputs.length);
    outputs[offset] = plan.replicateWith(policy, replication, (name, stream) =>
      group.members.has(name) ? later[positions.get(name) as number] : stream,
    )[column];
    await step();
  }
  return outputs;
}

const OPTIONS = {
  output: {
    topic: 'own',
    schema: unchecked<string>(),
    flags: flag(
      '--output <name>',
      'text',
      "the output to study (default: the model's objective, or its first)",
    ),
  },
} satisfies OptionTable;

async function answer(execution: Execution, { output: named }: Checked<typeof OPTIONS>): Promise<Diagnosis> {
  const plan = await execution.plan();
  checkPlan(plan);
  const columns = columnNames(plan.outputs);
  const output = named ?? columns.find((name) => name === plan.objective?.output) ?? columns[0];
  const column = columns.indexOf(output);
  if (column < 0) throw new InputError(`Unknown output "${output}". ${suggest(String(output), columns)}`);

  const { policies, policyCount, replications } = plan;
  const groups = groupStreams(plan.streamNames);
  const total = replications * (policyCount + (policyCount - 1) * groups.length);
  const { outputs, run } = await sampleOutputs(execution, plan, {
    done: 0,
    total: replications * policyCount,
  });
  const samples = outputs.map((cells) => cells[column]);
  if (!samples.every((values) => Number.isFinite(varianceOf(values)))) {
    throw new InputError(
      `The output "${output}" is infinite, or too large to square. Choose another with --output.`,
    );
  }
  let completed = replications * policyCount;
  const turn = pauser(execution.signal);
  const pause = async (): Promise<void> => {
    const paused = turn();
    if (paused) execution.progress(completed, total);
    await paused;
  };
  const step = (): Promise<void> => {
    completed++;
    return pause();
  };

  for (const { kind, message } of workOf(plan, run.liveState).faults ?? [])
    if (kind === 'blocked') execution.tell(message);
  const tracer = new Tracer(new Observer(plan.model, execution.given), column);
  const { firstReplication } = plan.options;
  const hasProcesses = clockOf(() => plan.replicate(0, firstReplication)) !== undefined;
  const comparisons: PairDiagnosis[] = [];
  const warnings: Finding[] = [];
  const notes: Finding[] = [];
  for (let policy = 1; policy < policyCount; policy++) {
    const [base, rival] = [samples[0], samples[policy]];
    const obtained = varianceOf(minus(rival, base));
    const whole = covariance(base, rival);
    const pairing = { tracer, policy, firstReplication, replications, pause };
    const { traced, alignments } = await compareTraces(pairing, groups);
    const streams = [];
    const evidence = [];
    for (const [at, group] of groups.entries()) {
      const { draws, mismatch, ...judged } = alignments[at];
      const apart = await unshared(plan, { policy, column, group }, step);
      const lost = covariance(base, minus(rival, apart));
      const varianceRatio = finiteOrNull(varianceOf(minus(apart, base)) / obtained);
      const share = whole.sign > 0 ? lost.value / whole.value : null;
      streams.push({ stream: group.name, draws, varianceRatio, share, mismatch });
      evidence.push({ harmful: lost.sign < 0 && (varianceRatio ?? 1) < 1, ...judged });
    }
    const varianceRatio = finiteOrNull((varianceOf(base) + varianceOf(rival)) / obtained);
    const comparison = { policy: policies[policy], baseline: policies[0], varianceRatio, traced, streams };
    const found = findingsOf(comparison, { harmful: whole.sign < 0, streams: evidence, hasProcesses });
    comparisons.push(comparison);
    const doubts = doubtsOf(plan, policy, output, samples);
    warnings.push(...found.warnings, ...(doubts.warnings ?? []));
    notes.push(...found.notes, ...(doubts.notes ?? []));
  }

  const { confidence: _, ...experiment } = plan.experiment;
  return {
    format: 1,
    method: 'diagnose',
    model: plan.modelName,
    output,
    replications,
    ...provenanceOfWork(workOf(plan, run.liveState)),
    digest: formatDigest(run.liveState.digest),
    experiment: { ...experiment, output },
    comparisons,
    warnings,
    notes,
  };
}

const ALONE = 'it studies what common random numbers do alone';
const ONE_OUTPUT = 'it estimates the variances of one output, and no mean. Use run';

/** Shows, stream by stream, how well common random numbers work between each policy and the first. */
export const diagnoseMethod: Method<typeof OPTIONS, Diagnosis> = {
  name: 'diagnose',
  title: 'A diagnosis',
  description: 'show whether policies stay in step in each stream, and what that gains',
  takes: ['policies', 'length', 'start', 'confidence', 'hardware', 'remote'],
  refuses: {
    independent: ALONE,
    antithetic: ALONE,
    sobol: ALONE,
    points: ALONE,
    controls: ALONE,
    objective: 'it studies one output, whether high or low is best. Give --output',
    ratios: ONE_OUTPUT,
    constraints: NO_GOALS,
    scenarios: NO_SWEEP,
    precision: ONE_OUTPUT,
    comparison: ONE_OUTPUT,
    risk: ONE_OUTPUT,
    samples: ONE_OUTPUT,
    checkpoint: 'its ratios are rough figures, for which a short run is enough. Lower -n',
  },
  options: OPTIONS,
  answer,
};
