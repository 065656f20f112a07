// Each draft has its own entry in local storage, which all tabs share. A tab never writes over a version that it has not
// seen, and keeps a copy of what it wrote in its session storage. When two versions meet, both are kept.

import { readWork, textOf, type Work } from './work.ts';

const DRAFT = 'samedice-draft:';
const LAST_OPEN = 'samedice-open';
const DISCARDED = 'samedice-discarded';
/** In session storage: what this tab last wrote of a draft. */
const WRITTEN = 'samedice-written:';
/** All the drafts of release 0.1, as `{ open, edits }`. */
const RELEASED = 'samedice-playground';

/** A browser's storage, or memory for whatever that will not take. */
export class Shelf {
  readonly #storage: Storage | undefined;
  readonly #unsaved: Map<string, string> = new Map();

  constructor(open: () => Storage) {
    try {
      this.#storage = open();
    } catch {
      // Storage is turned off.
    }
  }

  get(key: string): string | null {
    return this.#unsaved.get(key) ?? this.#storage?.getItem(key) ?? null;
  }

  set(key: string, text: string | null): void {
    this.#unsaved.delete(key);
    try {
      if (text === null) this.#storage?.removeItem(key);
      else (this.#storage as Storage).setItem(key, text);
    } catch {
      this.#unsaved.set(key, text as string);
    }
  }

  /** What follows `start` in the keys that have it. */
  names(start: string, onlyUnsaved: boolean = false): string[] {
    const keys = new Set([...this.#unsaved.keys(), ...(onlyUnsaved ? [] : Object.keys(this.#storage ?? {}))]);
    return [...keys].flatMap((key) => (key.startsWith(start) ? key.slice(start.length) : [])).sort();
  }
}

/** The examples, with whatever was typed over them, and the user's other models. */
export class Drafts {
  readonly #examples: Readonly<Record<string, Work>>;
  readonly #shared: Shelf;
  readonly #own: Shelf;
  /** The stored text of the open draft, when this tab last read or wrote it. */
  #seen: string | null = null;
  #name: string = '';

  constructor(examples: Readonly<Record<string, Work>>, shared: Shelf, own: Shelf) {
    [this.#examples, this.#shared, this.#own] = [examples, shared, own];
    this.#migrate();
    this.#name = own.get(LAST_OPEN) ?? shared.get(LAST_OPEN) ?? '';
    this.keepOwn();
  }

  /** Of the open draft. It changes if another tab's version takes that name. */
  get name(): string {
    return this.#name;
  }

  /** Those of the stored drafts, some of which are edited examples. */
  get stored(): string[] {
    return this.#shared.names(DRAFT).filter((name) => readWork(this.#shared.get(DRAFT + name)));
  }

  /** Whether some work will not outlast the page. */
  get isUnsaved(): boolean {
    return this.#shared.names(DRAFT, true).length > 0;
  }

  get canDiscard(): boolean {
    return this.#seen !== null;
  }

  get canRestore(): boolean {
    return this.#discarded().length > 0;
  }

  /** Opens the first example if there is no such draft. */
  open(name: string = this.#name): Work {
    const stored = this.#shared.get(DRAFT + name);
    const work = readWork(stored) ?? this.#example(name);
    if (!work) return this.open(Object.keys(this.#examples)[0]);
    this.#seen = readWork(stored) ? stored : null;
    this.#rename(name);
    return work;
  }

  /** Stores what is now in the open draft. */
  save(work: Work): void {
    this.keepOwn();
    if (this.#shared.get(DRAFT + this.#name) !== this.#seen) this.#rename(this.#freeName(this.#name));
    const example = this.#example(this.#name);
    const text = textOf(work);
    this.#seen = example && text === textOf(example) ? null : text;
    this.#write(this.#name, this.#seen);
  }

  /** Stores a work under a name like this one, unless it is there already, and gives that name. */
  add(name: string, work: Work): string {
    const text = textOf(work);
    const place =
      this.stored.find((other) => this.#shared.get(DRAFT + other) === text) ?? this.#freeName(name);
    this.#write(place, text);
    return place;
  }

  /** Puts the open draft aside, and gives what takes its place. */
  discard(): Work {
    this.keepOwn();
    const [name, text] = [this.#name, this.#seen];
    if (this.#shared.get(DRAFT + name) === text) this.#write(name, null);
    this.#own.set(DISCARDED, JSON.stringify([...this.#discarded(), [name, text]]));
    return this.open(this.#example(name) ? name : name.replace(/ \d+$/, ''));
  }

  /** Brings back the latest of the drafts that are still discarded, and opens it. */
  restore(): Work {
    const discarded = this.#discarded();
    const [name, text] = discarded.pop() ?? [this.#name, null];
    const work = readWork(text);
    this.#own.set(DISCARDED, JSON.stringify(discarded));
    if (!work) return this.open();
    if (this.#shared.get(DRAFT + name) === null) this.#write(name, textOf(work));
    return this.open(this.add(name, work));
  }

  /** Gives a new name to each of this tab's drafts that another tab has changed or discarded. */
  keepOwn(): void {
    for (const name of this.#own.names(WRITTEN)) {
      const text = this.#own.get(WRITTEN + name);
      const work = readWork(text);
      if (!work || text === this.#shared.get(DRAFT + name)) continue;
      this.#own.set(WRITTEN + name, null);
      const place = this.add(name, work);
      if (name === this.#name && (this.#seen ?? text) === text) this.open(place);
    }
  }

  #example(name: string): Work | undefined {
    return Object.hasOwn(this.#examples, name) ? this.#examples[name] : undefined;
  }

  #discarded(): [name: string, text: string][] {
    return JSON.parse(this.#own.get(DISCARDED) ?? '[]');
  }

  #freeName(like: string): string {
    const stem = like.replace(/ \d+$/, '');
    for (let number = 1; ; number++) {
      const name = number === 1 ? stem : `${stem} ${number}`;
      if (!this.#example(name) && this.#shared.get(DRAFT + name) === null) return name;
    }
  }

  #rename(name: string): void {
    this.#name = name;
    for (const shelf of [this.#own, this.#shared]) shelf.set(LAST_OPEN, name);
  }

  #write(name: string, text: string | null): void {
    this.#shared.set(DRAFT + name, text);
    this.#own.set(WRITTEN + name, text);
  }

  #migrate(): void {
    let released: { open?: string; edits?: Record<string, object> };
    try {
      released = Object(JSON.parse(this.#shared.get(RELEASED) ?? ''));
    } catch {
      return;
    }
    for (const [name, edit] of Object.entries(released.edits ?? {})) {
      const work = readWork(JSON.stringify(edit));
      if (work && this.#shared.get(DRAFT + name) === null) this.#shared.set(DRAFT + name, textOf(work));
      else if (work) this.add(name, work);
    }
    if (released.open) this.#shared.set(LAST_OPEN, released.open);
    if (!this.isUnsaved) this.#shared.set(RELEASED, null);
  }
}
