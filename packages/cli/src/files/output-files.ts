import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, messageOf } from '@samedice/base';
import { splitSource } from '@samedice/io/data';
import { checkWritable } from '@samedice/io/files';
import { checkReplaceable, storeResult, storeSummary } from '@samedice/io/results';
import type { Result } from '@samedice/sim';
import type { Job } from '../commands/job.ts';
import { exampleNamed } from '../load-source.ts';
import type { InputFlags } from './input-files.ts';

const OUTPUTS = ['out', 'csv', 'samples', 'report'] as const;

export type OutputFlags = InputFlags & {
  readonly [Flag in (typeof OUTPUTS)[number] | 'checkpoint']?: string;
};

/** The same for every path to one file. Undefined for a device or a pipe, which may be shared. */
function identity(path: string): string | undefined {
  if (existsSync(path)) return statSync(path).isFile() ? realpathSync.native(path) : undefined;
  return existsSync(dirname(path)) ? join(realpathSync.native(dirname(path)), basename(path)) : undefined;
}

/** Refuses a path that cannot be written, or that would replace an input or another output. */
export function checkOutputFiles({ source, flags }: Job): Promise<void> {
  return checkOutputs(flags, {
    'the model': exampleNamed(source) ? [] : [source],
    '--policies': (flags.policies ?? []).map((given) => splitSource(given)[0]),
    '--params': flags.params ?? [],
    '--data': (flags.data ?? []).map(
      (assignment) => splitSource(assignment.slice(assignment.indexOf('=') + 1))[0],
    ),
    '--checkpoint': flags.checkpoint ? [flags.checkpoint] : [],
  });
}

/** `inputs` has the paths that are read, by their use. */
export async function checkOutputs(
  flags: OutputFlags,
  inputs: Record<string, readonly string[]>,
): Promise<void> {
  const uses = new Map<string | undefined, string>();
  for (const [use, paths] of Object.entries(inputs)) for (const path of paths) uses.set(identity(path), use);
  for (const flag of OUTPUTS) {
    const path = flags[flag];
    if (path === undefined) continue;
    if (!/[^\s/\\]$/.test(path)) throw new InputError(`--${flag} needs the name of a file, not "${path}".`);
    await checkWritable(path);
    const file = identity(path);
    if (file !== undefined && uses.has(file)) {
      throw new InputError(
        `--${flag} would replace "${path}", which is also the file of ${uses.get(file)}. Give another name.`,
      );
    }
    await checkReplaceable(`--${flag}`, path);
    uses.set(file, `--${flag}`);
  }
}

/** Tries every file, so that one that cannot be written does not cost the others. */
export async function writeOutputFiles({ flags }: Job, result: object): Promise<void> {
  const { out, csv, report } = flags;
  const failures: string[] = [];
  const note = (error: unknown): unknown => failures.push(messageOf(error));
  if (out) await storeResult(out, result).catch(note);
  if (csv) await storeSummary(csv, result as Result).catch(note);
  if (report)
    await (await import('../commands/write-report.ts')).reportJob(report, flags, result).catch(note);
  if (failures.length > 0) throw new InputError(failures.join('\n'));
}
