import { InputError } from '@samedice/base';
import { readDataParam, readParams, readPolicies, type TableOptions } from '@samedice/io/data';
import type { Job } from '../commands/job.ts';
import { printNote } from './note.ts';

export type ReadingFlags = Omit<TableOptions, 'notify'>;

export interface InputFlags extends ReadingFlags {
  readonly policies?: readonly string[];
  readonly params?: readonly string[];
  readonly data?: readonly string[];
}

export function readingOptions(flags: ReadingFlags): TableOptions {
  const { decimal, encoding, timeUnit, dateOrder, clock, skipMissing } = flags;
  return { decimal, encoding, timeUnit, dateOrder, clock, skipMissing, notify: printNote };
}

/** Each file overrides the one before, and `--data` and `--param` override them all. */
async function mergedParams({ model, flags, options }: Job): Promise<object> {
  let fromFiles = {};
  for (const path of flags.params ?? []) {
    fromFiles = { ...fromFiles, ...(await readParams(path, model, readingOptions(flags))) };
  }
  const given = new Map(Object.entries(options.params ?? {}));
  for (const assignment of flags.data ?? []) {
    const [name, values] = await readDataParam(assignment, model, readingOptions(flags));
    if (given.has(name))
      throw new InputError(`--data and --param give "${name}" more than once. Remove one.`);
    given.set(name, values);
  }
  return { ...fromFiles, ...Object.fromEntries(given) };
}

/** A job's options, with what `--params`, `--data` and `--policies` give. */
export async function withInputFiles(job: Job): Promise<Job['options']> {
  const { model, flags } = job;
  let options =
    flags.params || flags.data ? { ...job.options, params: await mergedParams(job) } : job.options;
  for (const path of flags.policies ?? []) {
    const { policies: earlier = [], policyNames } = options;
    const { policies, names } = await readPolicies(path, model, readingOptions(flags));
    options = {
      ...options,
      policies: [...earlier, ...policies],
      ...(names && { policyNames: [...earlier.map((_, at) => policyNames?.[at] ?? ''), ...names] }),
    };
  }
  return options;
}
