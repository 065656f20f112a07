// Checks of the lists that `fit` and `arrivalRates` are given.
import { describeValue, InputError, suggest } from '@samedice/base';

const MOST_GROUPS = 50;

/** A copy of the list, which must hold finite numbers alone. */
export function numbersFor(action: string, values: ArrayLike<number>): number[] {
  if (typeof values !== 'object' || typeof values?.length !== 'number')
    throw new InputError(
      `Give ${action} a list of numbers, not ${describeValue(values)}.${values instanceof Promise ? ' Await it first.' : ''}`,
    );
  const numbers = Array.from(values);
  const at = numbers.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return numbers;
  const advice =
    Object(numbers[at]) instanceof Date
      ? 'Give its getTime(), which counts in UTC'
      : 'Give finite numbers alone';
  throw new InputError(`Cannot fit the value at position ${at}, ${describeValue(numbers[at])}. ${advice}.`);
}

export function refuseUnknown(options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`Unknown option "${unknown}". ${suggest(unknown, known)}`);
}

/** A copy of a list that has an item for each value, each of which `isValid`. */
export function alongside<Item>(
  name: string,
  list: ArrayLike<Item> | undefined,
  length: number,
  isValid: (item: Item) => boolean,
  kind: string,
): Item[] | undefined {
  if (list === undefined) return undefined;
  if (typeof list !== 'object' || list?.length !== length)
    throw new InputError(
      `The option "${name}" must be a list with one item for each of the ${length} values, not ${describeValue(list)}.`,
    );
  const items = Array.from(list);
  const at = items.findIndex((item) => !isValid(item));
  if (at >= 0)
    throw new InputError(
      `The option "${name}" has ${describeValue(items[at])} at position ${at}. Give ${kind}.`,
    );
  return items;
}

export function countsFor(counts: ArrayLike<number> | undefined, length: number): number[] | undefined {
  return alongside(
    'counts',
    counts,
    length,
    (count) => Number.isSafeInteger(count) && count >= 0,
    'whole numbers from 0',
  );
}

export function labelsFor(
  by: ArrayLike<string | number | boolean> | undefined,
  length: number,
): string[] | undefined {
  return alongside(
    'by',
    by,
    length,
    (label) => Object(label) !== label && label != null,
    'text or numbers',
  )?.map(String);
}

/** The positions of each group, in the order of first appearance. */
export function membersOf(labels: readonly string[]): Map<string, number[]> {
  const members = new Map<string, number[]>();
  for (const [at, label] of labels.entries()) members.get(label)?.push(at) ?? members.set(label, [at]);
  if (members.size <= MOST_GROUPS) return members;
  throw new InputError(
    `There are ${members.size} groups, and at most ${MOST_GROUPS} can be fitted. Group by something with few values.`,
  );
}
