// What a model says of its outputs, under `outputs`.

import {
  describeValue,
  InputError,
  isPlainObject,
  messageOf,
  type NumberFormat,
  suggest,
} from '@samedice/base';
import type { CategoriesOf } from '../model/outputs.ts';

/** What the elements of an array stand for. */
export interface OutputAxis {
  readonly label?: string;
  readonly unit?: string;
  /** Element i lies at `start + i × step`. They default to 0 and 1. */
  readonly start?: number;
  readonly step?: number;
  /** `clock` writes the hour 8.5 as 08:30. */
  readonly format?: 'number' | 'clock';
  /** A name for each element, in place of a position. */
  readonly categories?: readonly string[];
}

/** How an output is shown to people. It changes no number. The members of a record inherit all but its label. */
export interface OutputDescription {
  readonly label?: string;
  /** A currency sign is written before each number, and any other unit in headings and after numbers in sentences. */
  readonly unit?: string;
  readonly format?: NumberFormat;
  readonly axis?: OutputAxis;
  /** For an output that is text: all that it can be. Each becomes a yes/no output, such as `outcome.won`. */
  readonly categories?: readonly string[];
}

/** By the name of an output, a record of outputs or a ratio. A member goes by its dotted name, or within its record. */
export interface OutputDescriptions {
  readonly [name: string]: OutputDescription | OutputDescriptions | (OutputDescription & object);
}

type Rule = readonly [isValid: (value: unknown) => boolean, needed: string];

const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';
const TEXT: Rule = [isText, 'text'];
const NAMES: Rule = [
  (value) =>
    Array.isArray(value) && value.length > 0 && value.every(isText) && new Set(value).size === value.length,
  'a list of different names',
];
const oneOf = (...choices: string[]): Rule => [
  (value) => choices.includes(value as string),
  `one of ${choices.join(', ')}`,
];

const AXIS_RULES: Readonly<Record<keyof OutputAxis, Rule>> = {
  label: TEXT,
  unit: TEXT,
  start: [Number.isFinite, 'a number'],
  step: [(value) => Number.isFinite(value) && value !== 0, 'a number other than 0'],
  format: /* @__PURE__ */ oneOf('number', 'clock'),
  categories: NAMES,
};

const RULES: Readonly<Record<keyof OutputDescription, Rule>> = {
  label: TEXT,
  unit: TEXT,
  format: /* @__PURE__ */ oneOf('number', 'compact', 'percent'),
  axis: [isPlainObject, "a record such as { label: 'Age', start: 65, step: 1 }"],
  categories: NAMES,
};

/** The descriptions by dotted name. Throws an InputError for one that cannot be read. */
export function declaredOutputs(
  { name: model, outputs = {} }: { readonly name: string; readonly outputs?: unknown },
  params?: object,
): Map<string, OutputDescription> {
  const found = new Map<string, OutputDescription>();
  const refuse = (problem: string, cause?: unknown): never => {
    throw new InputError(`In the \`outputs\` of model "${model}", ${problem}`, { cause });
  };
  function check(
    name: string,
    entries: readonly [string, unknown][],
    rules: Readonly<Record<string, Rule>>,
  ): void {
    for (const [key, value] of entries) {
      if (!Object.hasOwn(rules, key))
        refuse(`${name} has the unknown key "${key}". ${suggest(key, Object.keys(rules))}`);
      const [isValid, needed] = rules[key];
      if (value !== undefined && !isValid(value))
        refuse(`the ${key} of ${name} must be ${needed}, not ${describeValue(value)}.`);
    }
  }
  function read(name: string, given: unknown): void {
    if (!isPlainObject(given))
      refuse(`"${name}" must be a record such as { label: 'Savings' }, not ${describeValue(given)}.`);
    const entries = Object.entries(given as object);
    const own = entries.filter(([key, value]) => key === 'axis' || !isPlainObject(value));
    check(`"${name}"`, own, RULES);
    const description: OutputDescription = JSON.parse(JSON.stringify(Object.fromEntries(own)));
    check(`the axis of "${name}"`, Object.entries((given as OutputDescription).axis ?? {}), AXIS_RULES);
    found.set(name, { ...found.get(name), ...description });
    for (const entry of entries) if (!own.includes(entry)) read(`${name}.${entry[0]}`, entry[1]);
  }
  let all = outputs;
  try {
    if (typeof outputs === 'function') all = outputs(params);
  } catch (cause) {
    refuse(`the function failed: ${messageOf(cause)}`, cause);
  }
  if (!isPlainObject(all))
    refuse(`give a record such as { wealth: { label: 'Savings' } }, not ${describeValue(all)}.`);
  for (const [name, given] of Object.entries(all as object)) read(name, given);
  return found;
}

/** One description serves every element of an array of records: `stations.wait` is also that of `stations[0].wait`. */
export function lookUp(
  declared: ReadonlyMap<string, OutputDescription>,
  name: string,
): OutputDescription | undefined {
  return declared.get(name) ?? declared.get(name.replace(/\[\d+\]/g, ''));
}

export function categoriesIn(declared: ReadonlyMap<string, OutputDescription>): CategoriesOf {
  return (output) => lookUp(declared, output)?.categories;
}
