import { describeFields } from '@samedice/base';
import { elementsOf } from './elements.ts';
import type { Fields } from './plane.ts';
import { valueText } from './sections/assumptions.ts';
import type { Part } from './sections/section.ts';
import { varyingFields } from './study.ts';
import { shown } from './words.ts';

/** A longer list of fields and values gets a letter. */
const LONGEST_NAME = 40;
const LETTERS = 'ABCDEFGHJKLMNPQRSTUVWXYZ';

/** Keeps long lists of fields out of the sentences that open a page: each becomes "policy A", and a table says what that is. */
export class Nicknames {
  readonly #policies: readonly Fields[];
  readonly #varying: readonly string[];
  /** A sentence gives all of a policy's fields, or those that vary. */
  readonly #byName: Map<string, Fields> = new Map();
  readonly #used: Fields[] = [];

  constructor(policies: readonly { readonly policy: object; readonly name?: string }[]) {
    this.#policies = policies.flatMap(({ policy, name }) => (name ? [] : [policy as Fields]));
    this.#varying = this.#policies.length > 1 ? varyingFields(this.#policies) : [];
    for (const policy of this.#varying.length > 0 ? this.#policies : []) {
      const varying = Object.entries(policy).filter(([field]) => this.#varying.includes(field));
      for (const name of [describeFields(policy), describeFields(Object.fromEntries(varying))])
        if (name.length > LONGEST_NAME) this.#byName.set(name, policy);
    }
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
      const letter = length && this.#letterOf(this.#byName.get(text.slice(at, at + length)) as Fields);
      if (length && letter) short += `${/(^|\. )$/.test(short) ? 'Policy' : 'policy'}\u00a0${letter}`;
      else short += text[at];
      at += length && letter ? length : 1;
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

  #letterOf(policy: Fields): string | undefined {
    if (!this.#used.includes(policy) && this.#used.length < LETTERS.length) this.#used.push(policy);
    return LETTERS[this.#used.indexOf(policy)];
  }
}
