import { InputError, suggest } from '@samedice/base';
import { readNumber } from '@samedice/sim';
import { numbersIn, tidy } from '../numeric-fields.ts';
import type { Axis } from './search-space.ts';

/** Searched fields, by the positions of their axes, that add up to `sum`. */
export interface Total {
  readonly members: readonly number[];
  readonly sum: number;
}

const isWithin = (field: string, name: string): boolean =>
  field === name || field.startsWith(`${name}[`) || field.startsWith(`${name}.`);

/** From `a+b+c=10`, or `shares=1` for the elements of a list. A field that is not searched counts at its value in `fixed`. */
function readTotal(text: string, axes: readonly Axis[], fixed: object): Total {
  const refuse = (problem: string): never => {
    throw new InputError(`Cannot keep the total "${text}". ${problem}`);
  };
  const [terms, amount = '', ...more] = text.split('=').map((part) => part.trim());
  const total = readNumber(amount);
  if (total === undefined || !Number.isFinite(total) || more.length > 0 || /[<>]/.test(terms))
    refuse(
      'Write fields and a number, as in day+night=12, or shares=1 for a list. For an upper limit, return the sum as an output and use --subject-to.',
    );
  const names = terms.split('+').map((name) => name.trim());
  const others = numbersIn(fixed).filter(([field]) => !axes.some((axis) => axis.field === field));
  const known = [...axes.map(({ field }) => field), ...others.map(([field]) => field)];
  const unknown = names.find((name) => !known.some((field) => isWithin(field, name)));
  if (unknown !== undefined) refuse(`The policy has no number "${unknown}". ${suggest(unknown, known)}`);
  if (new Set(names).size < names.length) refuse('It names a field twice.');
  const isNamed = (field: string): boolean => names.some((name) => isWithin(field, name));
  const members = [...axes.keys()].filter((at) => isNamed(axes[at].field));
  if (members.length < 2) refuse('At least two of its fields must be searched. Give them --bounds.');
  const held = others.reduce((sum, [field, value]) => sum + (isNamed(field) ? value : 0), 0);
  const [least, most] = (['low', 'high'] as const).map((end) =>
    tidy(members.reduce((sum, at) => sum + axes[at][end], held)),
  );
  if ((total as number) < least || (total as number) > most)
    refuse(`Within the bounds, these fields add up to between ${least} and ${most}.`);
  const kept = { members, sum: tidy((total as number) - held) };
  if (
    !keepTotal(
      axes,
      kept,
      axes.map(({ low, high }) => (low + high) / 2),
    )
  )
    refuse('Its fields cannot reach it in their steps. Change the total, or the steps in the bounds.');
  return kept;
}

export function readTotals(texts: readonly string[], axes: readonly Axis[], fixed: object): Total[] {
  const totals = texts.map((text) => readTotal(text, axes, fixed));
  const members = totals.flatMap((total) => total.members);
  const twice = members.find((axis, at) => members.indexOf(axis) < at);
  if (twice === undefined) return totals;
  throw new InputError(
    `The field "${axes[twice].field}" is in two totals, and can be in only one. Make the other a rule of the schema.`,
  );
}

/** The allowed value of an axis that is nearest. */
export function onAxis({ low, high, step, anchor }: Axis, value: number): number {
  // Rounding to the digits of the terms, not of their sum, keeps −0.3 + 3 × 0.1 at 0.
  return Math.min(high, Math.max(low, tidy(anchor + tidy(Math.round((value - anchor) / step) * step))));
}

/** The root of a function that rises from `low` to `high`. */
export function bisect(low: number, high: number, rising: (at: number) => number): number {
  let [below, above] = [low, high];
  for (let halving = 0; halving < 48; halving++) {
    const middle = (below + above) / 2;
    if (rising(middle) < 0) below = middle;
    else above = middle;
  }
  return above;
}

/** Values for the total's members, near those wanted, that lie on their axes and add up to it. Undefined if their steps forbid that. */
export function keepTotal(
  axes: readonly Axis[],
  { members, sum }: Total,
  wanted: readonly number[],
): number[] | undefined {
  const own = members.map((at) => axes[at]);
  const shifted = (shift: number): number[] =>
    own.map(({ low, high }, at) => Math.min(high, Math.max(low, wanted[members[at]] + shift)));
  const added = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
  const reach = Math.max(
    ...own.flatMap(({ low, high }, at) => [low, high].map((end) => Math.abs(end - wanted[members[at]]))),
  );
  const exact = shifted(bisect(-reach, reach, (shift) => added(shifted(shift)) - sum));
  const values = own.map((axis, at) => onAxis(axis, exact[at]));
  const finest = Math.min(...own.map(({ step }) => step));
  // What rounding has left over goes, a step at a time, to the members that it has moved furthest the other way.
  for (let turn = 0; turn <= 4 * members.length; turn++) {
    const left = sum - added(values);
    if (Math.abs(left) < 1e-6 * finest) return values;
    const moved = own.map((axis, at) =>
      axis.isReal
        ? Math.min(
            axis.high,
            Math.max(
              axis.low,
              Number((values[at] + left).toFixed(Math.min(100, Math.max(0, 6 - exponentOf(finest))))),
            ),
          )
        : axis.step < Math.abs(left) * (1 + 1e-9)
          ? onAxis(axis, values[at] + Math.sign(left) * axis.step)
          : values[at],
    );
    const owed = (at: number): number => Math.sign(left) * (exact[at] - values[at]);
    const [next] = [...own.keys()]
      .filter((at) => moved[at] !== values[at])
      .sort((a, b) => owed(b) - owed(a) || a - b);
    if (next === undefined) return undefined;
    values[next] = moved[next];
  }
  return undefined;
}

export function exponentOf(value: number): number {
  return Number(value.toExponential().split('e')[1]);
}
