// What lowering notes for the placing of memory: where objects are made, where references go, and what is in use where.

import { type Builder, type OpenBody, openBody } from '../ir/builder.ts';
import type { Label, Value } from '../ir/types.ts';
import { newLabel } from '../ir/values.ts';
import type { Place } from '../source/outside.ts';
import type { Slot } from '../values/objects.ts';
import type { Shape } from '../values/shape.ts';
import { type ObjectTerm, singlesOf, type Term } from '../values/terms.ts';

/** The terms and variables that code may yet use, innermost first. */
export interface Held {
  readonly item: Term | Slot;
  readonly next: Held | undefined;
}

/** A loop, or the whole body of a procedure, which also runs again and again. */
export class Loop {
  readonly body: OpenBody = openBody();
  readonly outer: Loop | undefined;
  /** The body of the procedure that it is in, which may be itself. */
  readonly procedure: Loop | undefined;
  /** At the start of each turn. */
  held: Held | undefined;
  /** Where a procedure can collect. A generator has no such place, since its caller runs between its turns. */
  entry: Gap | undefined;
  /** The most turns, where that is proved. */
  trips = Infinity;
  /** These cover the loops inside it too. */
  readonly stores: Store[] = [];
  readonly sites: Site[] = [];
  calls = false;
  suspends = false;
  /** False for a loop of the library that runs none of the model's code, and so ends soon. */
  runsModel = false;
  /** Its turns are the iterations of a `parallel`. */
  isParallel = false;

  constructor(outer: Loop | undefined, isProcedure: boolean = false) {
    this.outer = outer;
    this.procedure = isProcedure ? this : outer?.procedure;
  }

  /** This loop and those around it, innermost first. */
  *outwards(): Generator<Loop> {
    for (let loop: Loop | undefined = this; loop; loop = loop.outer) yield loop;
  }

  /** The `parallel` that it is, or is in. */
  get parallel(): Loop | undefined {
    return this.isParallel ? this : this.outer?.parallel;
  }

  encloses(inner: Loop | undefined): boolean {
    return inner !== undefined && (inner === this || this.encloses(inner.outer));
  }
}

/** A block that is left empty until memory is placed. */
export interface Gap {
  readonly body: OpenBody;
  readonly label: Label;
}

/** A place in the inlined program that makes objects. */
export interface Site extends Gap {
  readonly shape: Shape;
  readonly loop: Loop | undefined;
  readonly instance: Value;
  readonly place: Place | undefined;
}

/** Any object of a shape, or just the latest from a site. */
export type Origin = Shape | Site;

export interface Store {
  readonly value: Origin;
  /** An object, or a variable with the innermost loop around its declaration. */
  readonly holder: Origin | Pick<Slot, 'loop'>;
}

/** A point at which other code runs while this waits: a call of a procedure, or a yield. */
export interface Pause {
  readonly held: Held | undefined;
  readonly before: Gap;
  readonly after: Gap;
  /** For a yield, the generator that it is in. */
  readonly generator?: ObjectTerm;
}

function originOf({ made, shape }: ObjectTerm): Origin {
  return made?.site ?? shape;
}

function openGap(build: Builder, label: Label = newLabel()): Gap {
  const body = openBody();
  build.emit({ kind: 'block', label, body });
  return { body, label };
}

/** The shapes that some held items refer to. */
export function* shapesHeld(held: Held | undefined): Generator<Shape> {
  for (let link = held; link; link = link.next) {
    const { item } = link;
    if ('cell' in item) for (const shape of item.cell.root.shapes.values()) yield shape.root;
    else for (const single of singlesOf(item)) if (single.kind === 'object') yield single.shape.root;
  }
}

export class Ledger {
  /** Around the code being lowered. */
  loop: Loop | undefined;
  readonly loops: Loop[] = [];
  readonly sites: Site[] = [];
  readonly pauses: Pause[] = [];
  /** Words that is needed only in a kernel with a collector. */
  readonly precautions: (Gap & { readonly fill: () => void })[] = [];

  openSite(build: Builder, shape: Shape, place: Place | undefined): Site {
    const gap = openGap(build, newLabel('i32'));
    const site = { ...gap, shape, loop: this.loop, instance: gap.label.params[0], place };
    this.sites.push(site);
    for (let { loop } = this; loop; loop = loop.outer) loop.sites.push(site);
    return site;
  }

  noteStore(term: Term, into: ObjectTerm | Pick<Slot, 'loop'>): void {
    for (const single of singlesOf(term)) {
      if (single.kind === 'object')
        this.#note({ value: originOf(single), holder: 'kind' in into ? originOf(into) : into });
    }
  }

  #note(store: Store): void {
    for (let { loop } = this; loop; loop = loop.outer) loop.stores.push(store);
  }

  /** Emits a call or a yield, with gaps around it for what the collector must know. */
  pause(build: Builder, held: Held | undefined, emit: () => void, generator?: ObjectTerm): void {
    const before = openGap(build);
    emit();
    this.pauses.push({ held, before, after: openGap(build), generator });
    for (let { loop } = this; loop; loop = loop.outer) {
      loop[generator ? 'suspends' : 'calls'] = true;
      loop.runsModel = true;
    }
    // What a generator holds at a yield stays with it.
    if (generator)
      for (const value of new Set(shapesHeld(held))) this.#note({ value, holder: generator.shape });
  }

  /** Marks the point in a procedure at which it has taken its arguments. */
  markEntry(build: Builder, held: Held | undefined): void {
    Object.assign(this.loop as Loop, { held, entry: openGap(build) });
  }

  ifCollected(build: Builder, fill: () => void): void {
    this.precautions.push({ ...openGap(build), fill });
  }
}
