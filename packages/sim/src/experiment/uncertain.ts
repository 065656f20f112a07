import { InputError, messageOf, splitAssignments, splitOutsideBrackets, suggest } from '@samedice/base';
import { parseFunction } from '@samedice/compiler';
import { type Distribution, distributions } from '@samedice/rng/distributions';
import type { Model } from '../model/define-model.ts';
import { refuseUnknownKeys } from './fields.ts';
import { pathIn } from './paths.ts';
import { readValue } from './read-value.ts';

/** A draw of a stream, with its arguments. */
export interface Law {
  readonly method: keyof typeof distributions;
  readonly args: readonly (number | readonly number[])[];
  quantile(probability: number): number;
}

/** A param, or a part of one, that each replication draws anew. */
export interface UncertainParam {
  readonly field: string;
  readonly path: readonly string[];
  /** As it was given, such as `x1=uniform(0,1)`. */
  readonly text: string;
  /** Absent for observed data, which is resampled. */
  readonly law?: Law;
}

const RESAMPLE = 'resample';
const MOST_UNCERTAIN = 100;
const HOW = `Write a draw, as in rate=uniform(1,2) or rate=triangular(1,1.2,2), or sales=${RESAMPLE} for observed data.`;

function readLaw(text: string, refuse: (problem: string) => never): Law {
  const [, name, list] = /^(\w+)\s*\((.*)\)$/s.exec(text) ?? refuse(HOW);
  if (!Object.hasOwn(distributions, name))
    refuse(`There is no draw "${name}". ${suggest(name, [...Object.keys(distributions), RESAMPLE])}`);
  const method = name as Law['method'];
  const given =
    list.trim() === '' ? [] : splitOutsideBrackets(list, ',').map((item) => readValue(item, undefined));
  if (!given.flat().every(Number.isFinite)) refuse('Its arguments must be numbers, or lists of them.');
  const args = given as Law['args'];
  const { quantile: formula } = distributions[method] as Distribution;
  const most = parseFunction(formula)?.root.params.length ?? Number.POSITIVE_INFINITY;
  if (args.length >= most) refuse(`${name} takes at most ${most - 1} argument${most === 2 ? '' : 's'}.`);
  const quantile = (probability: number): number => formula(probability, ...(args as never[])) as number;
  try {
    quantile(0.5);
  } catch (error) {
    refuse(messageOf(error));
  }
  return { method, args, quantile };
}

/** Each text names one param or more, with commas between. */
export function readUncertain(model: Model, texts: readonly string[] = []): UncertainParam[] {
  if (texts.length === 0) return [];
  const unnamed = texts.find((text) => !text.includes('='));
  if (unnamed !== undefined) throw new InputError(`Cannot read the uncertain param "${unnamed}". ${HOW}`);
  const unclosed = texts.find((text) => text.split('(').length !== text.split(')').length);
  if (unclosed)
    throw new InputError(`Cannot read the uncertain param "${unclosed}": a bracket is missing. ${HOW}`);
  const assignments = [...splitAssignments(texts.join(','), 'list of uncertain params')];
  if (assignments.length > MOST_UNCERTAIN)
    throw new InputError(
      `${assignments.length} uncertain params are too many. Choose at most ${MOST_UNCERTAIN}.`,
    );
  return assignments.map(([field, value]) => {
    const text = `${field}=${value}`;
    const path = pathIn(model.params, field);
    refuseUnknownKeys(model, 'params', { [path[0]]: undefined });
    const refuse = (problem: string): never => {
      throw new InputError(`Cannot draw the uncertain param ${text}. ${problem}`);
    };
    return { field, path, text, ...(!/^resample(\(\))?$/.test(value) && { law: readLaw(value, refuse) }) };
  });
}
