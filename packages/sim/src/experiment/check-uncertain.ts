// A drawn param never meets the schema, so the schema is asked beforehand about the values that it can take.

import { areCopies, formatSignificant, InputError, messageOf } from '@samedice/base';
import type { Model } from '../model/define-model.ts';
import { streamTreeOf } from '../model/stream-tree.ts';
import { parseFields } from './fields.ts';
import { valueAt, withPath } from './paths.ts';
import type { Law, UncertainParam } from './uncertain.ts';

/** A value that the schema refuses is an error if it is drawn more often than this, and earns a note otherwise. */
const RARE = 1e-6;
const RAREST = 2 ** -33;
const PROBES = [RARE, 0.1, 0.37, 0.9, 1 - RARE];
/** So many params have their extremes tried in every combination, for a rule that ties them together. */
const MOST_CROSSED = 5;

type Drawn = UncertainParam & { readonly law: Law };

function checkData({ text, field, path }: UncertainParam, params: object): void {
  const data = valueAt(params, path);
  if (Array.isArray(data) && data.length > 1 && data.every(Number.isFinite)) return;
  throw new InputError(
    `Cannot draw the uncertain param ${text}. Only a list of two or more numbers can be resampled. Fill it with --data ${field}=file.csv.`,
  );
}

/** Why the model cannot run with these params at these probabilities, if it cannot. */
function faultAt(
  model: Model,
  input: object,
  params: object,
  drawn: readonly Drawn[],
  at: readonly number[],
): string | undefined {
  const values = drawn.map(({ law }, position) => law.quantile(at[position]));
  const moved = (fields: object): object =>
    drawn.reduce((into, { path }, position) => withPath(into, path, values[position]) as object, fields);
  let parsed: object;
  try {
    parsed = parseFields(model, 'params', moved(input));
  } catch (error) {
    const shown = values.map((value) => formatSignificant(value, 8)).join(' and ');
    const reason = messageOf(error).replace(/^.*?: (?=["a-z])/s, '');
    return `can give ${shown}, which the model does not allow: ${reason} Choose a draw that stays within its limits, such as triangular, truncatedNormal or integer.`;
  }
  const expected = moved(params);
  const isSame = ([name, value]: [string, unknown]): boolean =>
    typeof value === 'function' || areCopies(value, Reflect.get(expected, name)) || !areCopies(value, value);
  if (!Object.entries(parsed).every(isSame))
    return "would not pass through the transform in the model's schema. Do that work inside run.";
  if (String(streamTreeOf(model, parsed).names) === String(streamTreeOf(model, params).names))
    return undefined;
  return "would change the model's streams. Use --sweep for it.";
}

/** `input` gave `params`, and has each drawn param at its median. Gives notices, or throws an InputError. */
export function checkUncertain(
  model: Model,
  all: readonly UncertainParam[],
  input: object,
  params: object,
): string[] {
  for (const one of all) if (!one.law) checkData(one, params);
  const drawn = all.filter((one): one is Drawn => one.law !== undefined);
  function demand(some: readonly Drawn[], at: readonly number[]): void {
    const fault = faultAt(model, input, params, some, at);
    if (fault)
      throw new InputError(`The uncertain param ${some.map(({ text }) => text).join(' with ')} ${fault}`);
  }
  for (const one of drawn) for (const probability of PROBES) demand([one], [probability]);
  const corners = drawn.length > 1 ? 2 ** Math.min(drawn.length, MOST_CROSSED) : 0;
  for (let corner = 0; corner < corners; corner++)
    demand(
      drawn,
      drawn.map((_, at) => ((corner >> (at % MOST_CROSSED)) & 1 ? 0.001 : 0.999)),
    );
  return drawn.flatMap((one) => {
    if (one.law.method === 'choice')
      return `The uncertain param ${one.text} draws a position, 0, 1 and so on, with those weights. To draw one of the values, write empirical.`;
    const fault = [RAREST, 1 - RAREST].map((at) => faultAt(model, input, params, [one], [at])).find(Boolean);
    return fault
      ? [`In fewer than one replication in a million, the uncertain param ${one.text} ${fault}`]
      : [];
  });
}
