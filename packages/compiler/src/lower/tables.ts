import type { Table } from '../ir/types.ts';

/** Keeps one table for each list of values. */
export class Tables {
  readonly #byList = new WeakMap<readonly number[], Table>();
  readonly #bySummary = new Map<string, Table[]>();

  of(type: Table['type'], values: readonly number[]): Table {
    const seen = this.#byList.get(values);
    if (seen?.type === type) return seen;
    const summary = `${type} ${values.length} ${values[0]} ${values[values.length >> 1]} ${values.at(-1)}`;
    const alike = this.#bySummary.get(summary) ?? [];
    this.#bySummary.set(summary, alike);
    const table =
      alike.find((other) => other.values.every((value, at) => Object.is(value, values[at]))) ??
      alike[alike.push({ type, values }) - 1];
    this.#byList.set(values, table);
    return table;
  }
}
