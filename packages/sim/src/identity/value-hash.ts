import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import {
  type AnyFunction,
  type CompiledModel,
  type Environment,
  Lists,
  PartialModule,
  parseCode,
  parseFunction,
} from '@samedice/compiler';
import { isDist } from '@samedice/rng/distributions';
import { LINKAGE, type Linkage, type Uses } from '@samedice/rng/portable';
import { LIBRARY_NAMES } from './library-names.ts';
import { type Syntax, writeSyntax } from './write-syntax.ts';

export type Links = CompiledModel['links'];

const HASH_BYTES = 16;
const FLUSH_AT = 2 ** 16;

function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** Hashes data to the bit, and functions by their syntax and by the values of the outside names that they use. */
export class ValueHash {
  readonly #hash = sha256.create();
  readonly #linker = new Lists();
  readonly #links: Links | undefined;
  /** Objects and functions are written once, and by their number from then on. */
  readonly #seen = new Map<unknown, number>();
  readonly #used = new Set<unknown>();
  readonly #lists = new Set<Uses>();
  #text = '';

  /** With `links`, a name that the compiler has found stands for its value, as a listed one does. */
  constructor(links?: Links) {
    this.#links = links;
  }

  add(value: unknown): void {
    if (typeof value === 'string') this.#token(JSON.stringify(value));
    // V8 caches the results of String(number), which keeps them alive for long enough to swell the heap.
    else if (Number.isFinite(value) && value !== 0) this.#token(`number ${JSON.stringify(value)}`);
    else if (Object(value) !== value)
      this.#token(`${typeof value} ${Object.is(value, -0) ? '-0' : String(value)}`);
    else if (isDist(value)) this.#token(`dist ${value}`);
    else if (LIBRARY_NAMES.has(value)) this.#token(`library ${LIBRARY_NAMES.get(value)}`);
    else if (this.#seen.has(value)) this.#token(`again ${this.#seen.get(value)}`);
    else if (typeof value === 'function') this.#addFunction(value as AnyFunction);
    else this.#addObject(value as object);
  }

  /** Adds a model's `run`, and all that it lists. */
  addRun(run: AnyFunction, uses: Uses | undefined): void {
    this.#linker.link(run, uses);
    if (uses) this.#lists.add(uses);
    this.add(run);
    // What is listed but never named may yet be reached, as from the methods of a class.
    for (const list of this.#lists) {
      const listed = list();
      for (const name of Object.keys(listed).sort()) {
        if (!this.#used.has(listed[name])) this.add(listed[name]);
      }
    }
    for (const type of this.#links?.classes ?? []) if (!this.#seen.has(type)) this.add(type);
  }

  addSyntax(syntax: Syntax, environment?: Environment): void {
    writeSyntax(syntax, {
      token: (text) => this.#token(text),
      add: (value) => this.add(value),
      outside: (path) => this.#addOutside(path, environment),
    });
  }

  finish(): string {
    this.#flush();
    return bytesToHex(this.#hash.digest().subarray(0, HASH_BYTES));
  }

  #token(text: string): void {
    this.#text += `${text}\n`;
    if (this.#text.length > FLUSH_AT) this.#flush();
  }

  #flush(): void {
    this.#hash.update(utf8ToBytes(this.#text));
    this.#text = '';
  }

  #addObject(value: object): void {
    this.#seen.set(value, this.#seen.size);
    this.#token(kindOf(value));
    if (ArrayBuffer.isView(value)) {
      this.add(value.byteLength);
      this.#flush();
      this.#hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    } else if (Array.isArray(value) || value instanceof Map || value instanceof Set) {
      for (const item of value) this.add(item);
    } else if (value instanceof Date) this.add(value.getTime());
    else if (value instanceof RegExp) this.add(String(value));
    else this.#addFields(value);
    this.#token('end');
  }

  /** In their own order, which a model can observe. */
  #addFields(value: object): void {
    for (const [key, item] of Object.entries(value)) {
      this.add(key);
      this.add(item);
    }
  }

  #addFunction(fn: AnyFunction): void {
    this.#seen.set(fn, this.#seen.size);
    const linkage = (fn as { [LINKAGE]?: Linkage })[LINKAGE];
    if (linkage) this.#lists.add(linkage.uses);
    const isClass = this.#links?.classes.has(fn);
    const parsed = (isClass ? parseCode : parseFunction)(fn);
    if (parsed) this.addSyntax(parsed, (this.#links ?? this.#linker).environmentOf(fn));
    else {
      const source = Function.prototype.toString.call(fn);
      this.add(source.includes('[native code]') ? fn.name : source);
    }
    this.#addFields(fn);
    if (isClass) this.#addFields(fn.prototype);
    this.#token('end');
  }

  /** A listed name stands for its value, however a toolchain spells the way to it. A global stands for itself. */
  #addOutside(path: readonly string[], environment: Environment | undefined): void {
    const [name, ...members] = path;
    let value = environment?.names.has(name) ? environment.names.get(name) : `global ${name}`;
    this.#used.add(value);
    while (members.length > 0 && (value instanceof PartialModule || kindOf(value) === 'Module')) {
      const member = members.shift() as string;
      const known = value instanceof PartialModule ? value.members : new Map(Object.entries(value as object));
      value = known.has(member) ? known.get(member) : `global ${member}`;
      this.#used.add(value);
    }
    this.#token('outside');
    this.add(value);
    for (const member of members) this.#token(`.${member}`);
  }
}
