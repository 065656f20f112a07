import { describeFields } from '@samedice/base';
import { elementsOf } from './elements.ts';
import type { Fields } from './plane.ts';
import { valueText } from './sections/assumptions.ts';
import type { Part } from './sections/section.ts';
import { pickFields, varyingFields } from './study.ts';
import { shown } from './words.ts';

/** A longer list of fields and values is shortened. */
const LONGEST_NAME = 40;
const LETTERS = 'ABCDEFGHJKLMNPQRSTUVWXYZ';

/**
 * Keeps long lists of fields out of the sentences that open a page. Each is cut to the fields that vary. If it is still
 * long it becomes "policy A", and a table says what that is.
 */
export class Nicknames {
  readonly #policies: readonly Fields[];
  readonly #varying: readonly string[];
  /** A sentence gives all of a policy's fields, or those that vary. */
  readonly #byName: Map<string, Fields> = new Map();
  readonly #used: Fields[] = [];

  constructor(policies: readonly { readonly policy: object; readonly name?: string }[]) {
    this.#policies = policies.flatMap(({ policy, name }) => (name ? [] : [policy as Fields]));
    this.#varying = this.#policies.length > 1 ? varyingFields(this.#policies) : [];
    for (const policy of this.#varying.length > 0 ? this.#policies : [])
      for (const name of [describeFields(policy), this.#briefName(policy)])
        if (name.length > LONGEST_NAME) this.#byName.set(name, policy);
  }

  shorten(text: string): string {
    const lengths = [...new Set([...this.#byName.keys()].map(({ length }) => length))].sort((a, b) => b - a);
    let short = '';
    for (let at = 0; at < text.length; ) {
      const startsWord = at === 0 || text[at - 1] === ' ';
      const length =
        startsWord &&
        lengths.find(
          (size) => this.#byName.has(text.slice(at, at + size)) && !/^[.,]?\w/.test(text.slice(at + size)),
        );
      const policy = length ? this.#byName.get(text.slice(at, at + length)) : undefined;
      const name = policy && this.#nameOf(policy, /(^|\. )$/.test(short));
      short += name ?? text[at];
      at += length && name ? length : 1;
    }
    return short;
  }

  /** Of those that `shorten` has met so far. */
  table(document: Document): Part {
    const rows = this.#used.map((policy, at) => [
      `Policy\u00a0${LETTERS[at]}`,
      ...this.#varying.map((field) => valueText(policy[field])),
    ]);
    return rows.length > 0
      ? elementsOf(document).table(['', ...this.#varying.map((field) => shown(field))], rows)
      : undefined;
  }

  #briefName(policy: Fields): string {
    return describeFields(pickFields(policy, this.#varying));
  }

  /** None once the letters have run out. */
  #nameOf(policy: Fields, startsSentence: boolean): string | undefined {
    const brief = this.#briefName(policy);
    if (brief && brief.length <= LONGEST_NAME) return brief;
    if (!this.#used.includes(policy) && this.#used.length < LETTERS.length) this.#used.push(policy);
    const letter = LETTERS[this.#used.indexOf(policy)];
    return letter && `${startsSentence ? 'Policy' : 'policy'}\u00a0${letter}`;
  }
}
