import { InputError, messageOf, splitAssignments, splitOutsideBrackets, suggest } from '@samedice/base';
import { parseFunction } from '@samedice/compiler';
import { type Dist, dist } from '@samedice/rng';
import { type Distribution, distributions } from '@samedice/rng/distributions';
import type { Model } from '../model/define-model.ts';
import { refuseUnknownKeys } from './fields.ts';
import { pathIn } from './paths.ts';
import { readValue } from './read-value.ts';

/** A draw of a stream, with its arguments. */
export interface Law {
  readonly method: keyof typeof distributions;
  readonly args: readonly (number | readonly number[])[];
  /** What the method `draw` takes, in place of `args`. */
  readonly distribution?: Dist;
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

/** Undefined unless the text is one of a stream's own draws, with no more arguments than that takes. */
function readDraw(text: string): Law | undefined {
  const [, name, list] = /^(\w+)\s*\(([^()]*)\)$/s.exec(text) ?? [];
  if (!Object.hasOwn(distributions, name) || name === 'draw') return undefined;
  const method = name as Law['method'];
  const given =
    list.trim() === '' ? [] : splitOutsideBrackets(list, ',').map((item) => readValue(item, undefined));
  const { quantile: formula } = distributions[method] as Distribution;
  const most = parseFunction(formula)?.root.params.length ?? Number.POSITIVE_INFINITY;
  if (!given.flat().every(Number.isFinite) || given.length >= most) return undefined;
  const args = given as Law['args'];
  return { method, args, quantile: (probability) => formula(probability, ...(args as never[])) as number };
}

function readLaw(text: string, refuse: (problem: string) => never): Law {
  const [, name] = /^(\w+)\s*\(.*\)$/s.exec(text) ?? refuse(HOW);
  const families = Object.keys(dist).filter((key) => key !== 'parse' && key !== 'copula');
  if (!families.includes(name))
    refuse(`There is no draw "${name}". ${suggest(name, [...families, RESAMPLE])}`);
  try {
    const draw = readDraw(text);
    draw?.quantile(0.5);
    if (draw) return draw;
    const distribution = dist.parse(text);
    return {
      method: 'draw',
      args: [],
      distribution,
      quantile: (probability) => distribution.quantile(probability),
    };
  } catch (error) {
    return refuse(messageOf(error));
  }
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
