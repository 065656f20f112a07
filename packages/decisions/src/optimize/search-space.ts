import { describeValue, InputError, isPlainObject, splitAssignments, suggest } from '@samedice/base';
import {
  defaultFields,
  defaultOfField,
  fieldSchemas,
  inputDefinition,
  type Model,
  pathOf,
  readNumber,
  schemaAt,
  valueAt,
} from '@samedice/sim';
import { divisorOf, isIntegerField, numbersIn, refusalOf, tidy, withNumber } from '../numeric-fields.ts';
import { exponentOf, keepTotal, onAxis, readTotals, type Total } from './totals.ts';

const MAX_FIELDS = 50;
/** A real field is searched to this many decimal digits of its range. */
const REAL_DIGITS = 4;

type Range = string | readonly [low: number, high: number, step?: number];

/** `'s=0:200,S=1:400'`, or for each field `[low, high]`, `[low, high, step]` or `'low:high[:step]'`. */
export type Bounds<Policy = Record<string, unknown>> =
  | string
  | { readonly [Field in (keyof Policy & string) | `${keyof Policy & string}${'[' | '.'}${string}`]?: Range };

/** A field takes the values anchor + i × step from `low` to `high`, and those two. */
export interface Axis {
  readonly field: string;
  readonly low: number;
  readonly high: number;
  readonly step: number;
  readonly anchor: number;
  /** Its step is only a resolution, and it may take values in between. */
  readonly isReal: boolean;
}

/** A policy that the schema allows. */
export interface Candidate {
  readonly key: string;
  readonly values: readonly number[];
  /** In the unit cube. */
  readonly point: readonly number[];
  readonly input: object;
}

function readRange(field: string, range: unknown): number[] {
  const parts = typeof range === 'string' ? range.split(':').map((part) => readNumber(part.trim())) : range;
  const shown = `${field}=${typeof range === 'string' ? range : describeValue(range)}`;
  if (!Array.isArray(parts) || parts.length < 2 || parts.length > 3 || !parts.every(Number.isFinite)) {
    throw new InputError(`Cannot read the bounds ${shown}. Write low:high or low:high:step.`);
  }
  const [low, high, step] = parts;
  if (!(low < high && Number.isFinite(high - low))) {
    throw new InputError(`The bounds ${shown} need low below high. To fix a field, give it with --policy.`);
  }
  if (step <= 0 || step > high - low) {
    throw new InputError(`The step in the bounds ${shown} must be above 0, and at most high − low.`);
  }
  return parts;
}

/** Without a step of its own, a range steps through the multiples of `divisor` that it holds. */
function onMultiples(
  field: string,
  range: readonly number[],
  divisor: number | undefined,
): readonly number[] {
  if (divisor === undefined || range[2] !== undefined) return range;
  const low = tidy(Math.ceil(tidy(range[0] / divisor)) * divisor);
  if (tidy(low + divisor) <= range[1]) return [low, range[1], divisor];
  throw new InputError(
    `The field "${field}" is a multiple of ${divisor}, and its bounds hold fewer than two. Widen them, or fix it with --policy.`,
  );
}

function axisOf(field: string, range: readonly number[], integer: boolean): Axis {
  const [low, high, step = integer ? 1 : undefined] = range;
  if (integer && !range.every(Number.isSafeInteger)) {
    throw new InputError(`The field "${field}" is an integer, so its bounds and step must be whole numbers.`);
  }
  if (step === undefined) {
    return {
      field,
      low,
      high,
      step: Number(`1e${exponentOf(high - low) - REAL_DIGITS}`),
      anchor: 0,
      isReal: true,
    };
  }
  return {
    field,
    low,
    high: tidy(low + Math.floor(tidy((high - low) / step)) * step),
    step,
    anchor: low,
    isReal: false,
  };
}

/** Bounds on a whole list hold for each of its elements. */
function withElements(
  given: readonly (readonly [string, unknown])[],
  model: Model,
  policy: object,
): (readonly [string, unknown])[] {
  return given.flatMap(([field, range]) => {
    const path = pathOf(field);
    const schema = inputDefinition(schemaAt(model.policy, path));
    if (schema?.type !== 'array' && schema?.type !== 'tuple') return [[field, range] as const];
    const list = valueAt(
      valueAt(policy, path.slice(0, 1)) ?? defaultOfField(model.policy, path[0]),
      path.slice(1),
    );
    const fixedLength = schema.checks
      ?.map((check) => (check._zod.def as { length?: number }).length)
      .find(Boolean);
    const length = Array.isArray(list)
      ? list.length
      : schema.type === 'tuple'
        ? schema.items.length
        : fixedLength;
    if (!length)
      throw new InputError(
        `The length of the list "${field}" is not known. Give it with --policy, or bound each element, as in ${field}[0].`,
      );
    const elements = Array.from({ length }, (_, at) => `${field}[${at}]`);
    return elements
      .filter((element) => !given.some(([other]) => other === element))
      .map((element) => [element, range] as const);
  });
}

/** The policies within some bounds, seen as the unit cube. */
export class SearchSpace {
  readonly axes: readonly Axis[];
  /** The given policy, if it has every searched field and lies within the bounds. */
  readonly start?: readonly number[];
  /** That, and the schema's default policy on the same terms. */
  readonly starts: readonly (readonly number[])[];
  totals: readonly Total[];
  /** Why the schema refused the first point that it did. */
  firstRefusal?: string;
  #tried = 0;
  #refused = 0;
  readonly #model: Model;
  readonly #fixed: object;

  constructor(
    model: Model,
    bounds: Bounds | undefined,
    policy: unknown = {},
    totals: readonly string[] = [],
  ) {
    if (typeof bounds === 'string' ? !bounds.trim() : !isPlainObject(bounds) || !Object.keys(bounds).length) {
      throw new InputError(
        'Give --bounds: the policy fields to search and their ranges, as in s=0:200,S=1:400.',
      );
    }
    if (!isPlainObject(policy)) {
      throw new InputError(`The policy must be an object of named fields, not ${describeValue(policy)}.`);
    }
    const named =
      typeof bounds === 'string' ? [...splitAssignments(bounds, 'bounds')] : Object.entries(bounds ?? {});
    const given = withElements(named, model, policy);
    if (given.length > MAX_FIELDS) {
      throw new InputError(
        `Cannot search ${given.length} fields; the limit is ${MAX_FIELDS}. Fix some with --policy.`,
      );
    }
    const schemas = fieldSchemas(model.policy);
    const defaults: Record<string, unknown> = {};
    for (const [field] of given) {
      const [name, ...inner] = pathOf(field);
      const schema = schemas.get(name);
      if (!schema) {
        const advice = suggest(name, [...schemas.keys()]);
        throw new InputError(`Unknown policy field "${name}" for model "${model.name}". ${advice}`);
      }
      // An element is set within its list's default, so that the other elements keep their values.
      const definition = schema._zod.def;
      if (inner.length > 0 && 'defaultValue' in definition) defaults[name] = definition.defaultValue;
    }
    this.#model = model;
    this.#fixed = { ...defaults, ...defaultFields(model, 'policy'), ...policy };
    this.axes = given.map(([field, range]) =>
      axisOf(
        field,
        onMultiples(field, readRange(field, range), divisorOf(model, 'policy', this.#fixed, field)),
        isIntegerField(model, 'policy', this.#fixed, field),
      ),
    );
    const usual = {
      ...Object.fromEntries([...schemas.keys()].map((name) => [name, defaultOfField(model.policy, name)])),
      ...this.#fixed,
    };
    this.totals = readTotals(totals, this.axes, usual);
    const starts = [policy, usual].map((fields) => {
      const numbers = new Map(numbersIn(fields));
      const point = this.pointOf(this.axes.map(({ field }) => numbers.get(field) ?? Number.NaN));
      return point.every((share) => share >= 0 && share <= 1) ? point : undefined;
    });
    this.start = starts[0];
    this.starts = starts.filter((point) => point !== undefined);
  }

  /** The values nearest to a point, which may lie outside the cube. */
  valuesAt(point: readonly number[], totals: readonly Total[] = this.totals): number[] {
    return this.#rounded(
      this.axes.map(({ low, high }, at) => low + point[at] * (high - low)),
      totals,
    );
  }

  /** The policy nearest to any values, if the schema allows it. */
  nearest(wanted: readonly number[]): Candidate | undefined {
    return this.candidate(this.#rounded(wanted, this.totals));
  }

  /** As `candidate`, but the values do not count as tried. */
  allows(values: readonly number[], input: object = this.#inputOf(values)): boolean {
    const isKept = ({ members, sum }: Total): boolean =>
      Math.abs(members.reduce((left, at) => left - values[at], sum)) <
      1e-3 * Math.min(...members.map((at) => this.axes[at].step));
    return this.totals.every(isKept) && (this.#model.policy?.safeParse(input).success ?? false);
  }

  /** Undefined if the schema refuses these values. */
  candidate(values: readonly number[]): Candidate | undefined {
    const input = this.#inputOf(values);
    const isAllowed = this.allows(values, input);
    if (!isAllowed) this.firstRefusal ??= refusalOf(this.#model, 'policy', input);
    this.#tried++;
    if (isAllowed) return { key: values.join(), values, point: this.pointOf(values), input };
    this.#refused++;
    return undefined;
  }

  /** Of the points tried so far. */
  get refusedShare(): number {
    return this.#refused / this.#tried;
  }

  #inputOf(values: readonly number[]): object {
    return this.axes.reduce((fields, { field }, at) => withNumber(fields, field, values[at]), this.#fixed);
  }

  #rounded(wanted: readonly number[], totals: readonly Total[]): number[] {
    const values = this.axes.map((axis, at) => onAxis(axis, wanted[at]));
    for (const total of totals) {
      for (const [at, value] of keepTotal(this.axes, total, wanted)?.entries() ?? [])
        values[total.members[at]] = value;
    }
    return values;
  }

  pointOf(values: readonly number[]): number[] {
    return this.axes.map(({ low, high }, at) => (values[at] - low) / (high - low));
  }
}
