import { InputError } from '@samedice/base';
import { type Columns, type Comparator, holds, readAmount, withPlainSigns } from './measure.ts';

/** A bound on the mean of an output, or on a ratio, a probability or a CVaR. */
export interface Constraint {
  /** Such as `lateShare<=0.1`. */
  readonly text: string;
  /** The name under which `outputs` has what is bounded. */
  readonly output: string;
  readonly comparator: Comparator;
  readonly bound: number;
}

export interface PlannedConstraint extends Constraint {
  readonly column: number;
  /** 1 for an upper bound and −1 for a lower, so that sign × (value − bound) is the excess. */
  readonly sign: number;
}

const HOW = "Write an output, <= or >=, and a number, as in 'lateShare<=0.1'. In a shell, keep the quotes.";
const MIRRORED: Readonly<Record<Comparator, Comparator>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const MOST_CONSTRAINTS = 64;

/** The sides and the signs between them, in turn. A sign within brackets belongs to its side. */
function piecesOf(text: string): string[] {
  const pieces = [''];
  for (const [token] of withPlainSigns(text).matchAll(/\([^()]*\)|[<>=!]+|./gs)) {
    if (/^[<>=!]/.test(token)) pieces.push(token, '');
    else pieces[pieces.length - 1] += token;
  }
  return pieces.map((piece) => piece.trim());
}

/** A quantile is at most c just when few enough values exceed c, and that chance has the sounder interval. */
function bounded(columns: Columns, column: number, comparator: Comparator, bound: number): PlannedConstraint {
  const measure = columns.measureAt(column);
  if (measure?.kind === 'quantile') {
    const beyond = ({ '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const)[comparator];
    const allowed = comparator[0] === '<' ? Number((1 - measure.level).toPrecision(12)) : measure.level;
    return bounded(columns, columns.chance(measure.column, beyond, bound), '<=', allowed);
  }
  const output = columns.names[column];
  return {
    text: `${output}${comparator}${bound}`,
    output,
    comparator,
    bound,
    column,
    sign: comparator[0] === '<' ? 1 : -1,
  };
}

interface Read {
  readonly column: number;
  readonly comparator: Comparator;
  readonly bound: number;
  readonly given: string;
}

/** One bound, or two for `0.7<=busy<=0.9`. */
function readBounds(given: string, columns: Columns): Read[] {
  const refuse = (fix: string): never => {
    throw new InputError(`Cannot read the constraint "${given}". ${fix}`);
  };
  const pieces = piecesOf(given);
  const signs = pieces.filter((_, at) => at % 2 === 1);
  if (signs.some((sign) => /^(==?=?|!=)$/.test(sign))) {
    refuse(
      'No number of replications can show that a mean equals a value. Give a range, as in 0.09<=lateShare<=0.11. ' +
        'For policy fields that add up to a total, give optimize --total.',
    );
  }
  if (
    signs.length < 1 ||
    signs.length > 2 ||
    pieces.includes('') ||
    !signs.every((sign) => Object.hasOwn(MIRRORED, sign))
  )
    refuse(HOW);
  if (
    signs.length === 2 &&
    (signs[0][0] !== signs[1][0] ||
      readAmount(pieces[2]) !== undefined ||
      readAmount(pieces[0]) === undefined)
  )
    refuse('Give each constraint apart, or a range as in 0.7<=busy<=0.9.');
  return signs.map((sign, at) => {
    const sides = [pieces[2 * at], pieces[2 * at + 2]];
    const [left, right] = sides.map(readAmount);
    if (left === undefined && right === undefined)
      refuse(`One side must be a plain number, and "${sides[1]}" is not. ${HOW}`);
    if (left !== undefined && right !== undefined) refuse(HOW);
    return {
      given,
      column: columns.find(sides[right === undefined ? 1 : 0], `in the constraint "${given}"`),
      comparator: right === undefined ? MIRRORED[sign as Comparator] : (sign as Comparator),
      bound: (right ?? left) as number,
    };
  });
}

const isUpper = ({ comparator }: Read): boolean => comparator[0] === '<';

function checkPossible(all: readonly Read[], columns: Columns): void {
  for (const one of all) {
    const { given, column, comparator, bound } = one;
    if (columns.measureAt(column)?.kind === 'chance' && !(bound > 0 && bound < 1)) {
      const isVoid = [0, 1].every((chance) => holds(chance, comparator, bound));
      throw new InputError(
        `The constraint "${given}" ${isVoid ? 'rules nothing out' : 'can never be shown to hold'}. Give a probability between 0 and 1, such as 0.05 or 5%.`,
      );
    }
    const rival = all.find(
      (other) => other.column === column && isUpper(one) && !isUpper(other) && other.bound >= bound,
    );
    if (!rival) continue;
    const named =
      rival.given === given
        ? `The constraint "${given}" contradicts itself: it leaves`
        : `The constraints "${rival.given}" and "${given}" contradict each other: they leave`;
    throw new InputError(`${named} no room for ${columns.names[column]}. Change a bound.`);
  }
}

/** The model's own constraints and the experiment's. One of the experiment's replaces the model's like bound. */
export function planConstraints(
  own: readonly string[],
  given: readonly string[],
  columns: Columns,
): PlannedConstraint[] {
  const [ofModel, ofExperiment] = [own, given].map((texts) =>
    texts.flatMap((text) => readBounds(text, columns)),
  );
  const isAlike = (one: Read, other: Read): boolean =>
    one.column === other.column && isUpper(one) === isUpper(other);
  const all = [
    ...ofModel.filter((one) => !ofExperiment.some((other) => isAlike(one, other))),
    ...ofExperiment,
  ];
  if (all.length > MOST_CONSTRAINTS)
    throw new InputError(`${all.length} constraints are too many. Give at most ${MOST_CONSTRAINTS}.`);
  checkPossible(all, columns);
  const planned = all.map(({ column, comparator, bound }) => bounded(columns, column, comparator, bound));
  return [...new Map(planned.map((constraint) => [constraint.text, constraint])).values()];
}

/** As a result holds them. */
export function recordedConstraints(constraints: readonly Constraint[]): Constraint[] {
  return constraints.map(({ text, output, comparator, bound }) => ({ text, output, comparator, bound }));
}

/** How far some estimates lie beyond their bounds, each as a share of its bound. 0 if they meet them all. */
export function violationOf(constraints: readonly Constraint[], estimates: readonly number[]): number {
  return constraints.reduce((sum, { comparator, bound }, at) => {
    const excess = (comparator[0] === '<' ? 1 : -1) * (estimates[at] - bound);
    return (
      sum + (Number.isNaN(excess) ? Number.POSITIVE_INFINITY : Math.max(0, excess) / (Math.abs(bound) || 1))
    );
  }, 0);
}
