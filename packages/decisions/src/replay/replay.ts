import { describeValue, InputError, isDebugged, ReplicationError, suggest } from '@samedice/base';
import type { Execution, Method, RunOptions } from '@samedice/engine';
import { type Trace, Tracer, watching } from '@samedice/events';
import { type ByOutput, type Descriptions, modelFaults, type Outputs } from '@samedice/sim';
import {
  type Checked,
  type ExperimentOptions,
  flag,
  type OptionTable,
  storedWith,
  unchecked,
  whole,
} from '@samedice/sim/options';
import type { Warning } from '@samedice/stats/doubts';
import * as z from 'zod';
import { type ModelOptions, onePolicy } from '../shared-options.ts';
import { Observer } from './observer.ts';
import { recordedArguments, type Tap } from './watch-stream.ts';

/** Over all streams. */
const MAX_LISTED = 100_000;
const LAST_DRAWS = 10;

export interface ReplayOptions<Params = object, Policy = object>
  extends ModelOptions<Params>,
    Pick<ExperimentOptions, 'points'>,
    Pick<RunOptions, 'signal' | 'onNotice'> {
  /** Such as a result's `minAt`, or the one that an error names. Default 0. */
  readonly replication?: number;
  /** Default: the schema's defaults. */
  readonly policy?: Policy;
  /** The streams, or families, whose draws are listed. Default: all. */
  readonly streams?: readonly string[];
  /** Draws of each stream to pass over. Default 0. */
  readonly skip?: number;
  /** Draws of each stream to list. Default 20. */
  readonly limit?: number;
  /** Of a model with processes: how many events to list (default 200), and the time from which. */
  readonly events?: number;
  readonly from?: number;
  /** Runs the model's own function, so that breakpoints work. Default: true if Node's inspector is listening. */
  readonly asWritten?: boolean;
}

export interface Draw {
  readonly stream: string;
  /** Among the draws of all streams, from 0. */
  readonly order: number;
  /** The arguments of `at`, for a keyed draw. */
  readonly key?: readonly number[];
  /** They are those of `item`. */
  readonly isItem?: true;
  /** From 0, within the stream or the key. */
  readonly position: number;
  readonly method: string;
  readonly arguments: readonly unknown[];
  readonly uniform: number;
  /** Null if the draw itself failed. In a procedure such as `shuffle`, the uniform. */
  readonly value: number | boolean | null;
}

export interface StreamDraws {
  readonly stream: string;
  /** All that it gave, listed or not. */
  readonly count: number;
  readonly draws: readonly Draw[];
}

export interface Replay<Policy = object, Returned = Outputs, Options = ReplayOptions> {
  readonly format: 1;
  readonly method: 'replay';
  readonly model: string;
  readonly descriptions?: Descriptions;
  readonly replication: number;
  readonly backend: 'js';
  /** False if the model ran as written, with the engine's own `Math`. */
  readonly portable: boolean;
  /** Valid as options, to replay again. */
  readonly experiment: Options;
  readonly policy: Policy;
  /** Absent if the replication failed. */
  readonly outputs?: ByOutput<Returned, number>;
  /** Why it failed, and the draws just before, of any stream. */
  readonly failure?: { readonly message: string; readonly lastDraws: readonly Draw[] };
  readonly streams: readonly StreamDraws[];
  /** These two are present if the model has an environment. */
  readonly events?: Trace;
  readonly warnings?: readonly Warning[];
}

function chooseStreams(names: readonly string[], wanted: unknown): readonly string[] {
  if (wanted === undefined) return names;
  if (!Array.isArray(wanted))
    throw new InputError(`Invalid streams: ${describeValue(wanted)}. Give a list of names.`);
  const matches = (name: string, choice: unknown): boolean =>
    name === choice || name.startsWith(`${choice}[`);
  const unknown = wanted.findIndex((choice) => !names.some((name) => matches(name, choice)));
  if (unknown < 0) return names.filter((name) => wanted.some((choice) => matches(name, choice)));
  const known = [...new Set(names.map((name) => name.replace(/\[\d+\]$/, '')))];
  throw new InputError(`Unknown stream "${wanted[unknown]}". ${suggest(String(wanted[unknown]), known)}`);
}

const OPTIONS = {
  replication: {
    topic: 'own',
    schema: whole(0).default(0),
    flags: flag('--replication <number>', 'number', 'from 0, as results and errors give it'),
    stored: true,
  },
  policy: onePolicy("as in s=80,S=200 (default: the schema's defaults)"),
  streams: {
    topic: 'own',
    schema: unchecked<readonly string[]>(),
    flags: flag('--stream <name>', 'texts', 'list only this stream or family; repeatable'),
    stored: true,
  },
  skip: {
    topic: 'own',
    schema: whole(0).optional(),
    flags: flag('--skip <count>', 'number', 'draws of each stream to pass over (default: 0)'),
    stored: true,
  },
  limit: {
    topic: 'own',
    schema: whole(0, MAX_LISTED).optional(),
    flags: flag('--limit <count>', 'number', 'draws of each stream to list (default: 20)'),
    stored: true,
  },
  events: {
    topic: 'own',
    schema: whole(0, MAX_LISTED).optional(),
    flags: flag('--events <count>', 'number', 'events of its processes to list (default: 200)'),
    stored: true,
  },
  from: {
    topic: 'own',
    schema: z.number({ error: 'Give a time.' }).optional(),
    flags: flag('--from <time>', 'number', 'list events from this time on (default: 0)'),
    stored: true,
  },
  asWritten: { topic: 'own', schema: unchecked<boolean>() },
} satisfies OptionTable;

async function answer(execution: Execution, options: Checked<typeof OPTIONS>): Promise<Replay> {
  const { model, given: shared } = execution;
  const { replication, policy, streams, skip = 0, limit = 20, asWritten = isDebugged() } = options;
  if (shared.sampling === 'sobol' && shared.points === undefined) {
    throw new InputError("To replay under Sobol sampling, give --points as the run's experiment records it.");
  }
  const groupSize = shared.sampling === 'antithetic' ? 2 : Number(shared.points) || 1;
  const observer = new Observer(model, {
    ...shared,
    ...(policy !== undefined && { policies: [policy] }),
    firstReplication: replication - (replication % groupSize),
    replications: Math.max(1, Math.trunc(groupSize)),
  });
  const { plan } = observer;
  execution.signal?.throwIfAborted();
  if (plan.options.sampling === 'independent' && plan.options.layout !== 'named') {
    execution.notify(
      `This replays the first policy of a run. For policy number p, add p × ${plan.streams.count * plan.streams.interleave} ` +
        'to the stream offset, since position chooses independent streams in an ordered layout.',
    );
  }
  if (asWritten && observer.compiles) {
    execution.notify(
      "Running the model as written, so that breakpoints work. It has no step limit, and the engine's own Math " +
        'may change the last bits.',
    );
  }

  const lists = new Map(
    chooseStreams(plan.streamNames, streams).map((stream) => [
      stream,
      { stream, count: 0, draws: [] as Draw[] },
    ]),
  );
  const lastDraws: Draw[] = [];
  let order = 0;
  let listed = 0;
  const tapOf = (stream: string): Tap => {
    const list = lists.get(stream);
    return ({ method, args, key, isItem, position, uniform }, finish) => {
      const draw = {
        stream,
        order: order++,
        ...(key && { key }),
        ...(isItem && { isItem }),
        position,
        method,
        arguments: recordedArguments(args),
        uniform,
        value: null as Draw['value'],
      };
      if (lastDraws.push(draw) > LAST_DRAWS) lastDraws.shift();
      if (list && list.count++ >= skip && list.draws.length < limit && listed++ < MAX_LISTED)
        list.draws.push(draw);
      draw.value = finish(uniform) as Draw['value'];
      return draw.value;
    };
  };
  const tracer = new Tracer(options.from ?? 0, options.events ?? 200);
  let ending: Pick<Replay, 'outputs' | 'failure'>;
  try {
    ending = { outputs: watching(tracer, () => observer.run(0, replication, tapOf, asWritten)) };
  } catch (error) {
    if (!(error instanceof ReplicationError)) throw error;
    ending = { failure: { message: error.message, lastDraws } };
  }

  const events = tracer.trace;
  const {
    policies,
    replications: _n,
    firstReplication: _first,
    confidence: _level,
    ...experiment
  } = plan.experiment;
  return {
    format: 1,
    method: 'replay',
    model: plan.modelName,
    replication,
    backend: 'js',
    portable: observer.compiles && !asWritten,
    experiment: { ...experiment, policy: policies[0], ...storedWith(OPTIONS, options) },
    policy: plan.policies[0],
    ...ending,
    streams: [...lists.values()],
    ...(events && { events, warnings: modelFaults(plan, plan.blockage?.()) }),
  };
}

const ONE_REPLICATION = 'it runs one replication, which gives no estimate';

/** Runs one replication on js and lists its draws. A replication that fails still gives a result. */
export const replayMethod: Method<typeof OPTIONS, Replay> = {
  name: 'replay',
  title: 'A replay',
  description: 'run one replication on js, and list its draws and events',
  takes: ['points'],
  refuses: {
    ...Object.fromEntries(
      [
        'length',
        'start',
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
      ].map((topic) => [topic, ONE_REPLICATION]),
    ),
    hardware: 'it watches each draw, which it can do only on js. Every back end has the same draws',
    remote: 'it watches each draw, which it can do only here',
  },
  options: OPTIONS,
  answer,
};
