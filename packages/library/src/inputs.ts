import type { Input } from '@samedice/engine';
import {
  type FileFitOptions,
  fitSource,
  readColumn,
  readParams as readParamsFile,
  readPolicies as readPoliciesFile,
  type TableOptions,
} from '@samedice/io/data';
import { loadModelFile } from '@samedice/io/models';
import { CLOCKS, DATE_ORDERS, TIME_UNITS, type TimeOptions } from '@samedice/io/times';
import { type FieldsSchema, type Model, requireModel } from '@samedice/sim';
import { checkWith, namedOptions, oneOfNames } from '@samedice/sim/options';
import type { ArrivalRates, Fits } from '@samedice/stats/fit';
import type * as z from 'zod';
import { checkPath } from './check-path.ts';

export interface ReadOptions extends TimeOptions {
  /** The decimal mark, where a file leaves it open. */
  readonly decimal?: 'point' | 'comma';
  /** Of a file that is not Unicode, such as `windows-1250`. Default `windows-1252`. */
  readonly encoding?: string;
  /** Leaves out the empty cells and the marks such as NA in a column of data. Default: only `fitFile` does. */
  readonly skipMissing?: boolean;
  /** Is told whatever had to be assumed or left out. Default: `console.warn`. */
  readonly onNotice?: (message: string) => void;
}

/** The policies of a file. If it has a column of names, pass `names` as the option `policyNames`. */
export type PolicyList<Policy> = Policy[] & { readonly names?: readonly string[] };

/** Nothing is known of a loaded model's fields until it runs. */
type AnyFields = z.ZodType<Record<string, unknown>, Record<string, unknown>>;

export interface FitFileOptions extends ReadOptions, FileFitOptions {}

const CHOICES = {
  decimal: ['point', 'comma'],
  timeUnit: Object.keys(TIME_UNITS),
  dateOrder: DATE_ORDERS,
  clock: CLOCKS,
};

function checked(path: unknown, options: ReadOptions, more: readonly string[] = []): TableOptions {
  checkPath(path);
  const given = namedOptions(options, [
    ...Object.keys(CHOICES),
    'encoding',
    'skipMissing',
    'onNotice',
    ...more,
  ]);
  for (const [name, choices] of Object.entries(CHOICES))
    checkWith({ [name]: { topic: 'own', schema: oneOfNames(choices as [string]).optional() } }, given);
  return { ...options, notify: options.onNotice ?? console.warn };
}

/**
 * The model that a TypeScript or JavaScript file exports. It can then run on threads and on a cluster even if it is not
 * compiled, and its stored results name the file. As with `import`, a file is loaded only once.
 */
export async function loadModel(path: string): Promise<Model<AnyFields, AnyFields>> {
  checkPath(path);
  return (await loadModelFile(path)) as Model<AnyFields, AnyFields>;
}

/** The numbers in one column of a CSV file or a workbook: `'sales.csv'`, `'sales.csv:sold'`, `'sales.csv:2'` or `'book.xlsx:March!sold'`. */
export async function readData(source: string, options: ReadOptions = {}): Promise<number[]> {
  return (await readColumn(source, checked(source, options))).values;
}

/** What `samedice fit --json` prints: distributions for a column of numbers, or arrival rates for one of dates and times. */
export async function fitFile(source: string, options: FitFileOptions = {}): Promise<Fits | ArrivalRates> {
  const reading = checked(source, options, [
    'continuous',
    'counts',
    'censored',
    'censoredAt',
    'by',
    'time',
    'per',
  ]);
  return (await fitSource(source, options, reading)).found;
}

/** A policy for each row of a CSV file or a workbook's sheet, checked against the model. */
export async function readPolicies<Params extends FieldsSchema, Policy extends FieldsSchema, Returned>(
  path: string,
  model: Model<Params, Policy, Returned>,
  options: ReadOptions = {},
): Promise<PolicyList<Input<Policy>>> {
  const known: unknown = model;
  requireModel(known);
  const { policies, names } = await readPoliciesFile(path, known, checked(path, options));
  return Object.defineProperty([...policies] as Input<Policy>[], 'names', { value: names });
}

/** The parameters in a JSON file, checked against the model. */
export async function readParams<Params extends FieldsSchema, Policy extends FieldsSchema, Returned>(
  path: string,
  model: Model<Params, Policy, Returned>,
  options: ReadOptions = {},
): Promise<Input<Params>> {
  const known: unknown = model;
  requireModel(known);
  return (await readParamsFile(path, known, checked(path, options))) as Input<Params>;
}
