/** Keeps what was made for the last so many keys, since a model may ask for the same distribution in every replication. */
export class Recent<Value> {
  readonly #most: number;
  #newer = new Map<string, Value>();
  #older = new Map<string, Value>();

  constructor(most: number) {
    this.#most = most;
  }

  get(key: string, make: () => Value): Value {
    const kept = this.#newer.get(key);
    if (kept !== undefined) return kept;
    const value = this.#older.get(key) ?? make();
    if (this.#newer.size >= this.#most) [this.#older, this.#newer] = [this.#newer, new Map()];
    this.#newer.set(key, value);
    return value;
  }
}
