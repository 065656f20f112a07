// Whether the objects from a site are gone by the time it runs again, so that one place in memory can serve them all.

import { entryOf } from '../entry-of.ts';
import { Shape } from '../values/shape.ts';
import { type Ledger, type Loop, type Origin, type Site, type Store, shapesHeld } from './ledger.ts';

/** The shapes that can be reached from some, those included. */
export function reachableFrom(starts: Iterable<Shape>, next: (shape: Shape) => Iterable<Shape>): Set<Shape> {
  const found = new Set(starts);
  for (const shape of found) for (const other of next(shape)) found.add(other);
  return found;
}

export function shapesIn({ fields }: Shape): Shape[] {
  return [...fields.values()].flatMap((cell) => [...cell.root.shapes.values()].map(({ root }) => root));
}

export class Lifetimes {
  readonly #siteCounts = new Map<Shape, number>();
  /** What procedures store in objects, which counts for every loop that calls one. */
  readonly #calledStores: Store[];
  /** What may be in use while a procedure waits, and so while that procedure runs again. */
  readonly #waiting: Set<Shape>;
  readonly #survivors = new Map<Loop, Set<Origin>>();

  constructor({ sites, loops, pauses }: Ledger) {
    for (const { shape } of sites)
      this.#siteCounts.set(shape.root, (this.#siteCounts.get(shape.root) ?? 0) + 1);
    this.#calledStores = loops
      .filter((loop) => loop.procedure === loop)
      .flatMap(({ stores }) => stores.filter(({ holder }) => holder instanceof Shape || 'shape' in holder));
    this.#waiting = reachableFrom(
      pauses.flatMap(({ held }) => [...new Set(shapesHeld(held))]),
      shapesIn,
    );
  }

  /** The outermost loop of which a later turn can still reach what the site made. */
  outlived(site: Site): Loop | undefined {
    const { loop, shape } = site;
    if (loop?.procedure && this.#waiting.has(shape.root)) return loop.procedure;
    return [...(loop?.outwards() ?? [])].findLast((outer) => {
      const survivors = entryOf(this.#survivors, outer, () => this.#survivorsOf(outer));
      return survivors.has(site) || survivors.has(shape.root);
    });
  }

  #survivorsOf(loop: Loop): Set<Origin> {
    const inside = new Map<Shape, number>();
    for (const { shape } of loop.sites) inside.set(shape.root, (inside.get(shape.root) ?? 0) + 1);
    const survivors = new Set<Origin>();
    /** Shapes of which some site survives. */
    const partly = new Set<Shape>();
    const lasts = (holder: Store['holder']): boolean => {
      if (holder instanceof Shape) {
        const { root } = holder;
        return partly.has(root) || (inside.get(root) ?? 0) < (this.#siteCounts.get(root) ?? 0);
      }
      if (!loop.encloses(holder.loop)) return true;
      return 'shape' in holder && (survivors.has(holder) || survivors.has(holder.shape.root));
    };
    let pending = [...loop.stores, ...(loop.calls ? this.#calledStores : [])];
    for (let before = Infinity; pending.length < before; ) {
      before = pending.length;
      // An object is mostly filled before it is stored, so the last store decides for those before it.
      pending = pending.toReversed().filter(({ value, holder }) => {
        if (!lasts(holder)) return true;
        survivors.add(value instanceof Shape ? value.root : value);
        partly.add((value instanceof Shape ? value : value.shape).root);
        return false;
      });
    }
    return survivors;
  }
}
