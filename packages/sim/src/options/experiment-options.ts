import type { Sampling } from '@samedice/stats';
import * as z from 'zod';
import type { Grid } from '../experiment/grid.ts';
import { MAX_POINTS } from '../experiment/groups.ts';
import { type GeneratorOption, generatorName, generatorOption } from '../lab.ts';
import { ESTIMATE_OPTIONS, type EstimateOptions } from './estimate-options.ts';
import { flag, type Option } from './option.ts';
import { QUESTION_OPTIONS, type QuestionOptions } from './question-options.ts';
import { isProbability, oneOfNames, onOrOff, unchecked, valueThat, whole } from './schemas.ts';

export type Layout = 'named' | 'ordered' | `ordered:${number}`;

/** An integer, in decimal text if it is too large for a number; or a generator's raw state. */
export type Seed = number | bigint | string | readonly number[];

/** What is simulated. */
export interface ExperimentOptions<Params = object, Policy = object, Output extends string = string>
  extends EstimateOptions<Output>,
    QuestionOptions<Params, Output> {
  readonly params?: Params;
  /** The first is the baseline. With neither `policies` nor `grid`, one policy of the schema's defaults. */
  readonly policies?: readonly Policy[];
  /** More policies, after the listed ones: every combination, first field outermost. */
  readonly grid?: Grid<Policy>;
  /** Names for the first policies, in order, which only label them. An empty one names nothing. */
  readonly policyNames?: readonly string[];
  /** For each policy. Default 1,000, or 16 scrambles with Sobol sampling. With a precision, the cap: 2^24. */
  readonly replications?: number;
  /** Default `crn`. All policies read the same streams, unless it is `independent`. */
  readonly sampling?: Sampling;
  /** Sobol points in each scramble, a power of two. Default: the most that give at least 16 whole scrambles. */
  readonly points?: number;
  /** Default `mrg32k3a`. */
  readonly generator?: GeneratorOption;
  /** Default: the generator's customary initial state. */
  readonly seed?: Seed;
  /** Default `named`. The ordered layouts reproduce other tools. */
  readonly layout?: Layout;
  /** The first stream of an ordered layout. Default 0. */
  readonly streamOffset?: number;
  /** Default 0. */
  readonly firstReplication?: number;
  /** Loop iterations allowed in one replication of a compiled model. Default 100,000,000. */
  readonly stepLimit?: number;
  /** The level of the intervals. Default 0.95. */
  readonly confidence?: number;
}

export interface DesignOptions {
  /** The policies are copies of one, and read their streams as `mixedStreams` says. */
  readonly mixed?: boolean;
}

/** What a plan needs to know of how it is run. Neither changes a number. */
export interface PlanOptions {
  /** `true` keeps every output in the result; a path writes them to a CSV file. */
  readonly samples?: boolean | string;
  /** Cancels the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

const MAX_INT32 = 2 ** 31 - 1;
const LIST_OF_NAMES = 'Give a list of names.';

function isSeed(seed: unknown): boolean {
  if (typeof seed === 'string') return /^[+-]?\d+$/.test(seed);
  return (
    typeof seed === 'bigint' ||
    Number.isSafeInteger(seed) ||
    Array.isArray(seed) ||
    seed instanceof Uint32Array
  );
}

function isLayout(layout: unknown): boolean {
  const match = typeof layout === 'string' && /^(?:named|ordered(?::([1-9]\d*))?)$/.exec(layout);
  return Boolean(match && Number(match[1] ?? 1) <= MAX_INT32);
}

function isPoints(points: unknown): boolean {
  return (
    typeof points === 'number' &&
    points >= 2 &&
    points <= MAX_POINTS &&
    2 ** (31 - Math.clz32(points)) === points
  );
}

function recordedSeed(seed: Seed): Seed {
  if (typeof seed === 'object') return Array.from(seed);
  const integer = BigInt(seed);
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : String(integer);
}

export const EXPERIMENT_OPTIONS = {
  params: {
    topic: 'model',
    schema: unchecked<unknown>(),
    flags: flag('--param <name=value>', 'params', 'set a parameter; repeatable'),
  },
  policies: {
    topic: 'policies',
    schema: unchecked<unknown>(),
    flags: flag(
      '--policy <fields>',
      'policies',
      'add a policy, as in s=80,S=200; repeatable; the first is the baseline',
    ),
  },
  grid: {
    topic: 'policies',
    schema: unchecked<Grid>(),
    flags: flag(
      '--grid <ranges>',
      'ranges',
      'add every combination, as in s=50:61,S=156:167; low:high[:step] or a|b|c',
    ),
    stored: true,
  },
  policyNames: {
    topic: 'policies',
    schema: z.array(z.string({ error: LIST_OF_NAMES }), { error: LIST_OF_NAMES }).optional(),
    stored: true,
  },
  replications: {
    topic: 'length',
    schema: whole(1).optional(),
    flags: flag('-n, --replications <count>', 'number', 'for each policy (default: 1000)'),
    stored: true,
  },
  sampling: {
    topic: 'sampling',
    schema: oneOfNames(['crn', 'independent', 'antithetic', 'sobol']).default('crn'),
    flags: flag('--sampling <kind>', 'text', 'crn, independent, antithetic or sobol'),
    stored: true,
  },
  points: {
    topic: 'points',
    schema: valueThat<number>(isPoints, 'Give a power of two from 2 to 2^30, such as 1024.').optional(),
    flags: flag(
      '--points <count>',
      'number',
      'in each Sobol scramble, a power of two (default: up to a 16th of -n)',
    ),
    stored: true,
  },
  generator: {
    topic: 'streams',
    schema: generatorOption.default('mrg32k3a'),
    flags: flag(
      '--generator <name>',
      'text',
      'mrg32k3a, mrg31k3p, lfsr113, philox4x32, philox4x32-7, threefry4x32 or lab:NAME',
    ),
    stored: generatorName,
  },
  seed: {
    topic: 'streams',
    schema: valueThat<Seed>(
      isSeed,
      'Give an integer, such as 42 (past 2^53, as a bigint or in digits).',
    ).optional(),
    flags: flag('--seed <integer>', 'text', "default: the generator's customary initial state"),
    stored: recordedSeed,
  },
  layout: {
    topic: 'streams',
    schema: valueThat<Layout>(
      isLayout,
      'Use named, ordered, or ordered:K with K from 1 to 2^31 − 1.',
    ).default('named'),
    flags: flag('--layout <layout>', 'text', 'named, ordered or ordered:K'),
    stored: true,
  },
  streamOffset: {
    topic: 'streams',
    schema: whole(0).default(0),
    flags: flag('--stream-offset <number>', 'number', 'the first stream of an ordered layout'),
    stored: (offset: number, { layout }: { layout: Layout }) => (layout === 'named' ? undefined : offset),
  },
  firstReplication: {
    topic: 'start',
    schema: whole(0).default(0),
    flags: flag('--first-replication <number>', 'number', 'where to start'),
    stored: true,
  },
  stepLimit: {
    topic: 'model',
    schema: whole(1, MAX_INT32).default(100_000_000),
    flags: flag('--step-limit <count>', 'number', 'loop iterations allowed in one replication'),
    stored: true,
  },
  confidence: {
    topic: 'confidence',
    schema: valueThat<number>(isProbability, 'Give a level between 0 and 1, such as 0.95.').default(0.95),
    flags: flag('--confidence <level>', 'number', 'the chance that an interval or a conclusion is right'),
    stored: true,
  },
  mixed: { topic: 'design', schema: onOrOff(), stored: true },
  ...QUESTION_OPTIONS,
  ...ESTIMATE_OPTIONS,
  samples: {
    topic: 'samples',
    schema: valueThat<boolean | string>(
      (samples) => typeof samples === 'boolean' || (typeof samples === 'string' && samples !== ''),
      'Give the path of a CSV file or, in the library, true.',
    ).optional(),
    flags: flag('--samples <file>', 'file', 'write every output of every replication as CSV'),
  },
  signal: {
    topic: 'listeners',
    schema: valueThat<AbortSignal>(
      (signal) => signal instanceof AbortSignal,
      'Give an AbortSignal.',
    ).optional(),
  },
} satisfies Record<keyof (ExperimentOptions & PlanOptions & DesignOptions), Option>;
