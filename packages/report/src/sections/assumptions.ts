import { splitAssignments } from '@samedice/base';
import type { ModelOptions } from '@samedice/decisions';
import { type Constraint, type Descriptions, fieldNames, type Objective, Wording } from '@samedice/sim';
import { elementsOf } from '../elements.ts';
import { counted, leftOut, PLAIN, shown } from '../words.ts';
import { note, type Part, section } from './section.ts';

export interface Premises {
  readonly experiment: ModelOptions;
  readonly descriptions?: Descriptions;
  readonly scenarios?: readonly { readonly params: object }[];
  readonly constraints?: readonly Constraint[];
  readonly objectives?: readonly Objective[];
  /** Those that the page names, each with its fields. */
  readonly named?: readonly (readonly [name: string, policy: object])[];
  /** The fields of the policy that are the same throughout. */
  readonly held?: object;
}

const MOST_ROWS = 60;
const MOST_FIELDS = 5;
const MOST_ITEMS = 24;

/** A long list is summed up. */
export function valueText(value: unknown): string {
  if (typeof value === 'number') return PLAIN.value(value, 15);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return shown(value);
  if (!Array.isArray(value)) {
    const entries = Object.entries(Object(value));
    return shown(entries.map(([name, part]) => `${name}: ${valueText(part)}`).join(', ') || 'none');
  }
  const isNumeric = value.every((item) => typeof item === 'number');
  if (value.length <= MOST_ITEMS) {
    const items = value.map((item) => (typeof item === 'object' ? `(${valueText(item)})` : valueText(item)));
    const text = items.join(items.some((item) => /\d,\d/.test(item)) ? '; ' : ', ') || 'none';
    if (text.length <= 300) return text;
  }
  if (!isNumeric) return counted(value.length, 'item');
  const sorted = Float64Array.from(value).sort();
  const mean = sorted.reduce((sum, item) => sum + item / sorted.length, 0);
  return `${counted(value.length, 'value')} from ${PLAIN.value(sorted[0], 6)} to ${PLAIN.value(sorted[sorted.length - 1], 6)}, with a mean of ${PLAIN.value(mean, 4)}`;
}

function inputsOf({
  experiment: { params = {}, uncertain = [] },
  scenarios = [],
}: Premises): [string, string][] {
  const inputs = new Map(Object.entries(params).map(([name, value]) => [name, valueText(value)]));
  for (const name of new Set(scenarios.flatMap((scenario) => Object.keys(scenario.params)))) {
    const values = scenarios.map((scenario) => ({ ...params, ...scenario.params })[name as never] as unknown);
    inputs.set(
      name,
      `by scenario: ${valueText([...new Map(values.map((value) => [JSON.stringify(value), value])).values()])}`,
    );
  }
  for (const given of [uncertain].flat()) {
    const laws =
      typeof given === 'string' ? splitAssignments(given, 'list of uncertain params') : Object.entries(given);
    for (const [name, law] of laws)
      inputs.set(
        name,
        law === 'resample' ? `uncertain, resampled from ${inputs.get(name)}` : `uncertain: ${shown(law)}`,
      );
  }
  return [...inputs];
}

function aimOf({ objectives = [], constraints = [], descriptions }: Premises): string {
  const words = new Wording(descriptions);
  const aims = objectives.map(
    ({ direction, output }) =>
      `the ${direction === 'maximize' ? 'highest' : 'lowest'} ${words.meanOf(output)}`,
  );
  const rules = words.rules(constraints);
  if (aims.length === 0) return rules && `A policy must have ${rules}.`;
  return `The aim is ${aims.join(' and ')}${rules && `, with ${rules}`}.`;
}

/** What the answer rests on: the aim, the params, and what the policies are. */
export function assumptionsSection(document: Document, premises: Premises): Part {
  const { element, table } = elementsOf(document);
  const { descriptions: { params = {}, policy = {} } = {}, named = [], held = {} } = premises;
  const about = (texts: Readonly<Record<string, string>>, name: string): string =>
    Object.hasOwn(texts, name) ? shown(texts[name]) : '';
  const rows = [
    ...inputsOf(premises).map(([name, value]) => [shown(name), value, about(params, name)]),
    ...Object.entries(held).map(([name, value]) => [shown(name), valueText(value), about(policy, name)]),
    ...Object.keys(policy).flatMap((name) =>
      Object.hasOwn(held, name) ? [] : [[shown(name), 'set by the policy', about(policy, name)]],
    ),
  ];
  const width = rows.some(([, , meaning]) => meaning) ? 3 : 2;
  const aim = shown(aimOf(premises), 2000);
  const fields = fieldNames(named.map(([, own]) => own));
  const isNarrow = fields.length <= MOST_FIELDS;
  const policies = named
    .slice(0, MOST_ROWS)
    .map(([name, own]) => [
      name,
      ...(isNarrow ? fields.map((field) => valueText(Reflect.get(own, field))) : [valueText(own)]),
    ]);
  return section(document, 'Assumptions', [
    aim ? element('p', aim) : undefined,
    rows.length > 0
      ? table(
          ['Input', 'Value', 'Meaning'].slice(0, width),
          rows.slice(0, MOST_ROWS).map((row) => row.slice(0, width)),
          'prose',
        )
      : undefined,
    note(document, leftOut(MOST_ROWS, rows.length, 'inputs')),
    policies.length > 0
      ? table(
          ['Policy', ...(isNarrow ? fields.map((field) => shown(field)) : ['Its settings'])],
          policies,
          isNarrow ? 'figures' : 'prose',
        )
      : undefined,
  ]);
}
