import { canonicalText } from '@samedice/base';
import { stringify } from 'csv-stringify/sync';

/** The shortest text that reads back as the same double. */
export function exact(value: number): string {
  // V8 caches the results of String(number), which keeps them alive for long enough to swell the heap.
  return Object.is(value, -0) ? '-0' : Number.isFinite(value) ? JSON.stringify(value) : String(value);
}

/** Quoted where needed, and with an apostrophe before anything that a spreadsheet would run as a formula. */
export function textCell(text: string): string {
  // Where the decimal mark is a comma, spreadsheets split at semicolons.
  return stringify([[text]], { escape_formulas: true, quoted_match: /[;\t]/, eof: false });
}

export function policyCell(value: unknown): string {
  if (typeof value === 'number') return exact(value);
  return textCell(typeof value === 'string' ? value : (canonicalText(value) ?? ''));
}

/** The fields that head a row: a scenario's params, if there are any, and then the policy's. */
export function withScenario(params: object | undefined, policy: object): object {
  if (!params) return policy;
  const named = Object.entries(params).map(([name, value]) => [
    Object.hasOwn(policy, name) ? `params.${name}` : name,
    value,
  ]);
  return { ...Object.fromEntries(named), ...policy };
}
