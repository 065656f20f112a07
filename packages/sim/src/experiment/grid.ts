import {
  canonicalText,
  describeValue,
  formatCount,
  InputError,
  isPlainObject,
  splitAssignments,
  splitOutsideBrackets,
} from '@samedice/base';
import type { z } from 'zod';
import { partsBuilder, pathIn, schemaAt } from './paths.ts';
import { isChoice, readNumber, readValue } from './read-value.ts';
import { inputDefinition } from './schema.ts';

export const MAX_POLICIES = 250_000;

/** `'s=50:61,S=156:167'`, or for each field a list of values or a range `'low:high[:step]'`. */
export type Grid<Policy = Record<string, unknown>> =
  | string
  | ({ readonly [Field in keyof Policy]?: string | readonly Policy[Field][] } & {
      readonly [Part in `${keyof Policy & string}${'[' | '.'}${string}`]?: string | readonly unknown[];
    });

/** A grid is of policies, and a sweep of scenarios. */
type Kind = 'grid' | 'sweep';

const ITEMS = { grid: 'policies', sweep: 'scenarios' };
const EXAMPLES = { grid: 's=50:61,S=156:167', sweep: 'price=4:6' };

export interface Axis {
  readonly field: string;
  readonly values: readonly unknown[];
}

export function checkPolicyCount(count: number | bigint, what: string, items: string = 'policies'): void {
  if (count <= MAX_POLICIES) return;
  throw new InputError(
    `${what} has ${count > 1e18 ? 'over 10^18' : formatCount(count)} ${items}; ` +
      `the limit is ${formatCount(MAX_POLICIES)}. Narrow the ranges or use a larger step.`,
  );
}

/** A finite number's shortest decimal form, as digits × 10^exponent. */
function toDecimal(value: number): { digits: bigint; exponent: number } {
  const [mantissa, power] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

/** Counts in exact decimals, so that steps of 0.1 reach 0.3 and the last value is never lost to rounding. */
function rangeValues(kind: Kind, field: string, text: string, parts: readonly string[]): number[] {
  const bounds = [parts[0], parts[1], parts[2] ?? '1'].map((part) => readNumber(part) ?? Number.NaN);
  if (parts.length > 3 || !bounds.every(Number.isFinite)) {
    throw new InputError(`Cannot read the range ${field}=${text}. Write low:high or low:high:step.`);
  }
  if (bounds[2] <= 0) throw new InputError(`The step in the range ${field}=${text} must be above 0.`);
  if (bounds[0] > bounds[1]) {
    throw new InputError(
      `The ${kind} is empty: the range ${field}=${text} ends below its start. Write low:high.`,
    );
  }
  const decimals = bounds.map(toDecimal);
  const unit = Math.min(...decimals.map(({ exponent }) => exponent));
  const [low, high, step] = decimals.map(({ digits, exponent }) => digits * 10n ** BigInt(exponent - unit));
  const count = (high - low) / step + 1n;
  if (count === 1n && high > low) {
    throw new InputError(
      `The step in the range ${field}=${text} goes past its end. Write low:high:step, with the step last.`,
    );
  }
  checkPolicyCount(count, `The ${kind}'s range ${field}=${text}`, ITEMS[kind]);
  return Array.from({ length: Number(count) }, (_, index) => Number(`${low + BigInt(index) * step}e${unit}`));
}

function axisValues(
  kind: Kind,
  field: string,
  given: unknown,
  schema: z.core.$ZodType | undefined,
): readonly unknown[] {
  if (Array.isArray(given)) return given;
  if (typeof given !== 'string') {
    throw new InputError(
      `The ${kind}'s "${field}" must be a list of values or a range such as '1:10', not ${describeValue(given)}.`,
    );
  }
  return splitOutsideBrackets(given, '|').flatMap((choice) => {
    const dashed = /^(-?[\d.]+?) *(?:[-–]|\.\.+| to ) *([\d.]+)$/.exec(choice);
    if (dashed && inputDefinition(schema)?.type === 'number')
      throw new InputError(
        `Cannot read the range ${field}=${choice}. Write it with a colon: ${field}=${dashed[1]}:${dashed[2]}.`,
      );
    const parts = splitOutsideBrackets(choice, ':');
    return parts.length > 1 && !isChoice(choice, schema)
      ? rangeValues(kind, field, choice, parts)
      : [readValue(choice, schema)];
  });
}

/** The values of each field, or part of a field, outermost first. */
export function gridAxes(grid: Grid, schema: z.core.$ZodType | undefined, kind: Kind = 'grid'): Axis[] {
  if (typeof grid !== 'string' && !isPlainObject(grid)) {
    throw new InputError(`The ${kind} must look like '${EXAMPLES[kind]}', not ${describeValue(grid)}.`);
  }
  const entries =
    typeof grid === 'string' ? [...(grid.trim() ? splitAssignments(grid, kind) : [])] : Object.entries(grid);
  if (entries.length === 0)
    throw new InputError(`The ${kind} is empty. Give a range, such as ${EXAMPLES[kind].split(',')[0]}.`);
  const axes = entries.map(([field, given]) => {
    const values = axisValues(kind, field, given, schemaAt(schema, pathIn(schema, field)));
    if (values.length === 0) throw new InputError(`The ${kind} is empty: "${field}" has no values.`);
    return {
      field,
      values: [...new Map(values.map((value) => [canonicalText(value) ?? value, value])).values()],
    };
  });
  checkPolicyCount(
    axes.reduce((count, { values }) => count * BigInt(values.length), 1n),
    `The ${kind}`,
    ITEMS[kind],
  );
  return axes;
}

/** Every combination of the axes' values. The last axis changes fastest. */
export function combinations(axes: readonly Axis[]): unknown[][] {
  return axes.reduce<unknown[][]>(
    (points, { values }) => points.flatMap((point) => values.map((value) => [...point, value])),
    [[]],
  );
}

/** The policy at each combination. An element is set within the list of `baseline`, or else within the default. */
export function gridPoints(
  axes: readonly Axis[],
  schema: z.core.$ZodType | undefined,
  baseline?: object,
): object[] {
  return combinations(axes).map(
    partsBuilder(
      schema,
      axes.map(({ field }) => field),
      baseline,
    ),
  );
}
