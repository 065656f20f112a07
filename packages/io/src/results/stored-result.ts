import { stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { describeValue, InputError, isPlainObject, messageOf } from '@samedice/base';
import type { Result } from '@samedice/sim';
import * as z from 'zod';
import { readText } from '../read/read-text.ts';
import { kindOfFile } from './check-replaceable.ts';
import { readJsonLines } from './read-json-lines.ts';
import { noteSource } from './result-source.ts';

const FORMAT = 1;

/** Just under the longest string that V8 can hold. A larger file is read in the layout in which it was written. */
const LIMIT_MIB = 500;

/** How a stored result was made. It has `example` or `file`, unless a program defined the model itself. */
export interface Origin {
  readonly command: string;
  readonly example?: string;
  /** The model's file, from the folder of the result, with forward slashes. */
  readonly file?: string;
  /** The release of Samedice. */
  readonly version: string;
}

/** As JSON holds it: a mean, minimum or maximum that was not finite is null. `--json` prints no `origin`. */
export type StoredRun = Result & { readonly origin?: Origin };

// Every object is loose, so that a field added by a later release is kept.
const statistic = z.custom<number | null>(
  (value) => value === null || typeof value === 'number',
  'expected number',
);
const count = z.int().nonnegative();
const fields = z.looseObject({});
const estimate = z.looseObject({ mean: statistic, variance: statistic, halfWidth: statistic });

function byOutput(cell: z.ZodType): z.ZodType {
  return z.record(
    z.string(),
    z.union([cell, z.array(cell)], { error: 'expected the statistics of an output' }),
  );
}

const headSchema = z.looseObject({
  model: z.string(),
  backend: z.string(),
  portable: z.boolean(),
  experiment: z.looseObject({ params: fields }),
  warnings: z.array(z.looseObject({ kind: z.string(), message: z.string() })).optional(),
  origin: z
    .looseObject({
      command: z.string(),
      example: z.string().optional(),
      file: z.string().optional(),
      version: z.string(),
    })
    .optional(),
});

const resultSchema = headSchema.extend({
  replications: count,
  digest: z.string().regex(/^[0-9a-f]+$/, { error: 'expected hexadecimal digits' }),
  experiment: z.looseObject({ params: fields, policies: z.array(fields), confidence: z.number() }),
  best: z.looseObject({ policy: fields, index: count, output: z.string() }).optional(),
  policies: z
    .array(
      z.looseObject({
        policy: fields,
        outputs: byOutput(estimate.extend({ min: statistic, max: statistic })),
      }),
    )
    .min(1),
  differences: z.array(
    z.looseObject({
      policy: fields,
      baseline: fields,
      outputs: byOutput(estimate.extend({ varianceRatio: statistic })),
    }),
  ),
});

const winner = z.looseObject({ policy: fields });

const chosen = { best: winner.optional(), nearest: winner.optional() };

const answerSchema = z
  .discriminatedUnion(
    'method',
    [
      headSchema.extend({ method: z.literal('select'), ...chosen, policies: z.array(fields) }),
      headSchema.extend({ method: z.literal('optimize'), ...chosen, rounds: z.array(fields) }),
      headSchema.extend({ method: z.literal('sensitivity'), derivatives: z.array(fields) }),
      headSchema.extend({ method: z.literal('influence'), indices: z.array(fields), data: z.array(fields) }),
      headSchema.extend({ method: z.literal('diagnose'), comparisons: z.array(fields) }),
      headSchema.extend({ method: z.literal('replay'), streams: z.array(fields) }),
      headSchema.extend({ method: z.literal('warmup'), series: z.array(fields) }),
    ],
    { error: 'expected select, optimize, sensitivity, influence, diagnose, replay or warmup' },
  )
  .refine((answer) => !['select', 'optimize'].includes(answer.method) || (answer.best ?? answer.nearest), {
    path: ['best'],
    error: 'expected a policy',
  });

/** What a method such as `select` stored. */
export type StoredAnswer = z.output<typeof answerSchema>;

/** The JSON object in a result's file, with only its format checked. */
async function readResultFile(path: string): Promise<Record<string, unknown>> {
  if ((await kindOfFile(path)) === 'a checkpoint')
    throw new InputError(
      `"${path}" is a checkpoint, not a result. Resume from it, and store the result that this gives.`,
    );
  const isLarge = await stat(path).then(
    ({ size }) => size > LIMIT_MIB * 2 ** 20,
    () => false,
  );
  const text = isLarge ? undefined : await readText(path, { encoding: 'utf-8', notify() {} }, LIMIT_MIB);
  let stored: Record<string, unknown> | null;
  try {
    stored = text === undefined ? await readJsonLines(path) : JSON.parse(text);
  } catch (error) {
    const reason = messageOf(error).replace(/\p{Cc}/gu, ' ');
    throw new InputError(`"${path}" is not JSON, or is cut short or damaged: ${reason}.`);
  }
  if (typeof stored?.format === 'number' && stored.format > FORMAT) {
    throw new InputError(
      `"${path}" has format ${stored.format}, and this release of Samedice reads up to format ${FORMAT}. ` +
        'Upgrade Samedice.',
    );
  }
  if (stored?.format === FORMAT) return stored;
  const found =
    stored?.format === undefined ? 'it has no "format"' : `its "format" is ${describeValue(stored.format)}`;
  throw new InputError(
    `"${path}" is not a result: ${found}. Write one with samedice run … --out result.json.`,
  );
}

/** Throws unless it has the parts of a result. `subject` is what an error calls it. */
export function checkResult(subject: string, stored: unknown): asserts stored is StoredRun | StoredAnswer {
  if (stored instanceof Promise) throw new InputError('Expected a result, not a promise. Await it first.');
  if (!isPlainObject(stored)) {
    const fix = typeof stored === 'string' ? ' Read a file with loadResult.' : '';
    throw new InputError(`Expected a result, not ${describeValue(stored)}.${fix}`);
  }
  const [issue] = ('method' in stored ? answerSchema : resultSchema).safeParse(stored).error?.issues ?? [];
  if (!issue) return;
  const reason = issue.message.replace(/^Invalid input: /, '');
  throw new InputError(`${subject} is not a whole result: at ${z.core.toDotPath(issue.path)}, ${reason}.`);
}

/** Reads what was saved as a result, or printed with `--json`. */
export async function readStored(path: string): Promise<StoredRun | StoredAnswer> {
  const stored: unknown = await readResultFile(path);
  checkResult(`"${path}"`, stored);
  const { example, file, version } = stored.origin ?? {};
  const shown = file === undefined || isAbsolute(file) ? file : join(dirname(path), file);
  noteSource(stored, { example, file: shown && resolve(shown), shown, version, path });
  return stored;
}
