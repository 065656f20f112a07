import { formatRounded, supportedDecimals } from '@samedice/base';
import type { Column, Study } from './study.ts';

/** Where single outcomes fall: 5%, 25%, 50%, 75% and 95% of them are below these. */
export interface Outcomes {
  readonly least: number;
  readonly lower: number;
  readonly median: number;
  readonly upper: number;
  readonly most: number;
}

/** Undefined if the run did not follow them, or they are not finite. */
export function outcomesOf({ result }: Study, { name }: Column, policy: number): Outcomes | undefined {
  const own = result.spread?.policies[policy];
  if (!own || !Object.hasOwn(own, name) || !own[name].every(Number.isFinite)) return undefined;
  const [least, lower, median, upper, most] = own[name];
  return { least, lower, median, upper, most };
}

/** The median, and the range of nine outcomes in ten. */
export function outcomeTexts(
  study: Study,
  { name }: Column,
  { least, median, most }: Outcomes,
): [string, string] {
  const notation = study.words.notation(name);
  // These quantiles are approximate, so the width of the range sets their digits.
  const decimals = most > least ? supportedDecimals((most - least) / 20) : undefined;
  const write = (value: number): string =>
    notation.value(decimals === undefined ? value : Number(formatRounded(value, decimals)), 9);
  return [write(median), `${write(least)} to\u00a0${write(most)}`];
}
