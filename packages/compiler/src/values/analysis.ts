import { entryOf } from '../entry-of.ts';
import { Cell, type Family, type FamilyKind, Learned, type Shape, type Trait } from './shape.ts';
import { isStatic, type Known, singlesOf, TAG, type Term, tagOfValue } from './terms.ts';
import { distinctOf } from './variants.ts';

/** A chain of calls from `run`, or from a procedure. What is declared or made there is told apart by it. */
export class Path {
  readonly #entries = new Map<unknown, Map<unknown, unknown>>();

  /** The one item under these two keys. */
  entry<T>(first: unknown, second: unknown, make: () => T): T {
    return entryOf(
      entryOf(this.#entries, first, () => new Map()),
      second,
      make,
    ) as T;
  }
}

export class Flag extends Learned {
  isSet = false;
}

function isSameKnown(a: Known, b: Known): boolean {
  return (
    a.options === b.options ||
    (a.options.length === b.options.length &&
      a.options.every((option, at) => Object.is(option, b.options[at])))
  );
}

/**
 * All that has been learned of a model's values. Lowering reads and adds to it in rounds. Nothing is ever taken back,
 * so the rounds end, and the last one relied only on what is true of the whole model.
 */
export class Analysis {
  round = 0;
  /** Something grew after this round had relied on it. */
  changed = false;
  readonly root: Path = new Path();
  /** The known values that cells hold, by their codes. */
  readonly values: unknown[] = [];
  readonly #codes = new Map<unknown, number>();
  #tags = TAG.known;

  rely<T extends Learned>(item: T): T {
    item.reliedOnIn = this.round;
    return item;
  }

  grow(item: Learned): void {
    this.changed ||= item.reliedOnIn === this.round;
  }

  isSet(flag: Flag): boolean {
    return this.rely(flag).isSet;
  }

  set(flag: Flag): void {
    if (!flag.isSet) this.grow(flag);
    flag.isSet = true;
  }

  /** The one family with this key. */
  family(key: unknown, make: () => FamilyKind): Family {
    return this.root.entry('family', key, () => ({ ...make(), tag: ++this.#tags }));
  }

  codeOf(value: unknown): number {
    if (!this.#codes.has(value)) this.#codes.set(value, this.values.push(value) - 1);
    return this.#codes.get(value) as number;
  }

  has(shape: Shape, trait: Trait): boolean {
    return this.rely(shape.root).traits.has(trait);
  }

  give(shape: Shape, trait: Trait): void {
    this.add(shape.root, shape.root.traits, trait);
  }

  /** Adds to one of the sets of `owner`. */
  add<T>(owner: Learned, set: Set<T>, item: T): void {
    if (set.has(item)) return;
    set.add(item);
    this.grow(owner);
  }

  /** The cell under a key in one of the maps of a root shape. */
  cellIn<Key>(shape: Shape, cells: Map<Key, Cell>, key: Key): Cell {
    if (!cells.has(key)) {
      cells.set(key, new Cell());
      this.grow(shape);
    }
    return (cells.get(key) as Cell).root;
  }

  field(shape: Shape, key: unknown): Cell {
    return this.cellIn(shape.root, shape.root.fields, key);
  }

  assign(cell: Cell): void {
    if (!cell.root.assigned) this.grow(cell.root);
    cell.root.assigned = true;
  }

  vary(given: Cell): void {
    const cell = given.root;
    if (!cell.varies) this.grow(cell);
    cell.varies = true;
    cell.constant = undefined;
  }

  /** Makes a cell able to hold a term. */
  admit(given: Cell, term: Term): void {
    for (const single of singlesOf(term)) {
      const cell = given.root;
      if (single.kind === 'known') {
        this.#admitKnown(cell, single);
        continue;
      }
      this.vary(cell);
      if (single.kind === 'object') this.#admitShape(cell, single.shape);
      else this.add(cell, cell.tags, TAG[single.kind]);
    }
  }

  #admitKnown(cell: Cell, term: Known): void {
    const samples = distinctOf(term.options);
    const first = tagOfValue(samples[0]);
    let isMixed = false;
    for (const sample of samples) {
      const tag = tagOfValue(sample);
      isMixed ||= tag !== first;
      this.add(cell, cell.tags, tag);
      if (tag !== TAG.known) continue;
      this.codeOf(sample);
      this.add(cell, cell.members, sample);
    }
    if (isMixed || !isStatic(term)) this.vary(cell);
    else if (first !== TAG.hole) this.#admitConstant(cell, term);
  }

  #admitConstant(cell: Cell, constant: Known): void {
    if (cell.varies) return;
    cell.constant ??= constant;
    if (!isSameKnown(cell.constant, constant)) this.vary(cell);
  }

  #admitShape(cell: Cell, shape: Shape): void {
    const { tag } = shape.family;
    this.add(cell, cell.tags, tag);
    const held = cell.shapes.get(tag);
    if (held) this.#unify(held.root, shape.root);
    else cell.shapes.set(tag, shape);
  }

  #unify(into: Shape, from: Shape): void {
    if (into === from) return;
    from.merged = into;
    this.changed = true;
    into.capacity = Math.max(into.capacity, from.capacity);
    for (const trait of from.traits) into.traits.add(trait);
    for (const order of from.orders) into.orders.add(order);
    for (const [key, cell] of from.fields) this.#absorb(this.field(into, key), cell.root);
    for (const [at, cell] of from.positions)
      this.#absorb(this.cellIn(into.root, into.root.positions, at), cell.root);
  }

  #absorb(into: Cell, from: Cell): void {
    if (into === from) return;
    from.merged = into;
    into.assigned ||= from.assigned;
    if (from.varies) this.vary(into);
    else if (from.constant) this.#admitConstant(into, from.constant);
    for (const tag of from.tags) into.tags.add(tag);
    for (const member of from.members) into.members.add(member);
    for (const shape of from.shapes.values()) this.#admitShape(into.root, shape);
  }
}
