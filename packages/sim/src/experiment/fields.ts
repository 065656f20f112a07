import {
  areCopies,
  describeFields,
  describeValue,
  frozenCopy,
  InputError,
  isPlainObject,
  suggest,
  withTexts,
} from '@samedice/base';
import type { z } from 'zod';
import type { Model } from '../model/define-model.ts';
import { pathOf } from './paths.ts';
import { fieldSchemas, findUnknownKey } from './schema.ts';

type Kind = 'params' | 'policy';

const FIELD_NOUN = { params: 'parameter', policy: 'policy field' };
const ELSEWHERE = {
  params: 'It is a policy field: set it with --policy, or vary it with --grid.',
  policy: 'It is a parameter: vary it with --sweep, or set it with --param.',
};

/** Fields that are each valid, but break a rule (a `refine`) of the schema. A grid skips such points. */
export class BrokenRule {
  readonly model: Model;
  readonly kind: Kind;
  readonly input: object;
  readonly issues: readonly z.core.$ZodIssue[];

  constructor(model: Model, kind: Kind, input: object, issues: readonly z.core.$ZodIssue[]) {
    this.model = model;
    this.kind = kind;
    this.input = input;
    this.issues = issues;
  }
}

function describeIssue(kind: Kind, input: object, issue: z.core.$ZodIssue): string {
  const message = issue.message.replace(/^Invalid (input|option): /, '').replace(/\.$/, '');
  if (issue.path.length === 0) {
    return issue.message === 'Invalid input' ? "it breaks a rule of the model's schema" : message;
  }
  const field = issue.path.join('.');
  const value = issue.path.reduce<unknown>((at, key) => (at as Record<PropertyKey, unknown>)?.[key], input);
  if (value === undefined)
    return `the ${FIELD_NOUN[kind]} "${field}" is missing and has no default of its own`;
  return `"${field}" cannot be ${describeValue(value)} (${message[0]?.toLowerCase()}${message.slice(1)})`;
}

export function describeRefusal({ model, kind, input, issues }: BrokenRule): string {
  const given = describeFields(input);
  const reasons = issues.slice(0, 3).map((issue) => describeIssue(kind, input, issue));
  const subject = given ? `the ${kind} ${given}` : `its default ${kind}`;
  return `Model "${model.name}" cannot run with ${subject}: ${reasons.join('; ')}.`;
}

export function refuseUnknownKeys(model: Model, kind: Kind, input: object): void {
  const [first] = Object.keys(input);
  const unknown = model[kind]
    ? findUnknownKey(model[kind], input)
    : first !== undefined && { path: [first], known: [] };
  if (!unknown) return;
  const isOfOther = fieldSchemas(model[kind === 'params' ? 'policy' : 'params']).has(
    pathOf(unknown.path[0])[0],
  );
  const advice = [
    isOfOther && unknown.path.length === 1 && ELSEWHERE[kind],
    suggest(unknown.path[unknown.path.length - 1], unknown.known),
  ]
    .filter(Boolean)
    .join(' ');
  throw new InputError(
    `Unknown ${FIELD_NOUN[kind]} "${unknown.path.join('.')}" for model "${model.name}". ${advice}`,
  );
}

/** The params or one policy, checked, completed with defaults and frozen. */
export function tryFields(model: Model, kind: Kind, input: unknown): object | BrokenRule {
  if (!isPlainObject(input)) {
    throw new InputError(`The ${kind} must be an object of named fields, not ${describeValue(input)}.`);
  }
  refuseUnknownKeys(model, kind, input);
  const parsed = model[kind]?.safeParse(input) ?? { success: true, data: {} };
  if (parsed.success) return frozenCopy(parsed.data);
  const { issues } = parsed.error;
  const refusal = new BrokenRule(model, kind, input, issues);
  if (issues.every((issue) => issue.code === 'custom')) return refusal;
  const flags = kind === 'params' ? '--param' : '--policy or --grid';
  const missing = issues.some(({ path }) => path.length > 0 && input[path[0] as string] === undefined);
  throw new InputError(describeRefusal(refusal) + (missing ? ` Give every such field with ${flags}.` : ''));
}

export function parseFields(model: Model, kind: Kind, input: unknown): object {
  const fields = tryFields(model, kind, input);
  if (fields instanceof BrokenRule) throw new InputError(describeRefusal(fields));
  return fields;
}

/** The input when none is given: the default of the whole object if it has one, else of each field. */
export function defaultFields(model: Model, kind: Kind): object {
  const definition = model[kind]?._zod.def;
  return definition && 'defaultValue' in definition ? (definition.defaultValue as object) : {};
}

/** What to record so as to get `parsed` again: itself, defaults and all, unless the schema transforms it. */
export function recordedFields(model: Model, kind: Kind, input: object, parsed: object): object {
  const isItself =
    areCopies(parsed, parsed) &&
    !findUnknownKey(model[kind], parsed) &&
    (areCopies(parsed, input) || areCopies(parsed, model[kind]?.safeParse(parsed).data));
  return withTexts(isItself ? parsed : frozenCopy(input));
}
