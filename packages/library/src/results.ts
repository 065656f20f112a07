import { InputError } from '@samedice/base';
import type { Answer } from '@samedice/decisions';
import { rerunAndCompare, type Verification, type VerifyOptions } from '@samedice/decisions/verify';
import { writeAtomically } from '@samedice/io/files';
import {
  checkReplaceable,
  checkResult,
  type Origin,
  readStored,
  storeResult,
  storeSummary,
} from '@samedice/io/results';
import { sourceOf } from '@samedice/io/sources';
import type { FieldsSchema, Model, Result } from '@samedice/sim';
import { isFit } from '@samedice/stats/fit';
import { checkPath } from './check-path.ts';
import { type ReportOptions, renderReport } from './render-report.ts';

/** The result of any method, as JSON holds it: a number that was not finite is null. Only a run's has no `method`. */
export type StoredResult = ((Result & { readonly method?: undefined }) | Answer) & {
  readonly origin?: Origin;
};

async function checkDestination(action: string, path: string, result: unknown): Promise<void> {
  checkPath(path);
  if (action !== 'writeReport' || !isFit(result)) checkResult('The second argument', result);
  await checkReplaceable(action, path);
}

/** Stores the result of any method as JSON, with what `samedice verify` needs to check it. The file is replaced whole or not at all. */
export async function saveResult(path: string, result: object): Promise<void> {
  await checkDestination('saveResult', path, result);
  await storeResult(path, result);
}

/** Reads what `saveResult` or `--out` wrote, in this release or an earlier one. */
export async function loadResult(path: string): Promise<StoredResult> {
  checkPath(path);
  return (await readStored(path)) as StoredResult;
}

/** Writes the page of `renderReport` to a file. */
export async function writeReport(path: string, result: object, options?: ReportOptions): Promise<void> {
  await checkDestination('writeReport', path, result);
  await writeAtomically(path, await renderReport(result, options));
}

/** Writes a result of `simulate` as CSV, with a row for each policy and output. */
export async function writeSummary(path: string, result: object): Promise<void> {
  await checkDestination('writeSummary', path, result);
  if ('method' in result)
    throw new InputError(
      `Only a result of simulate has a summary, and this is of ${result.method}. Use saveResult.`,
    );
  await storeSummary(path, result as Result);
}

/** Runs a result's experiment again, and compares its digest and every figure. A difference is no error: `verified` is then false. */
export async function verify<Params extends FieldsSchema, Policy extends FieldsSchema, Returned>(
  result: object,
  model: Model<Params, Policy, Returned>,
  options: VerifyOptions = {},
): Promise<Verification> {
  checkResult('The first argument', result);
  const { path } = sourceOf(result);
  const subject = path === undefined ? 'the result' : `"${path}"`;
  return (await rerunAndCompare(result, model as Model, options, { subject })).verification;
}
