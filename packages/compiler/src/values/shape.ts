// What the analysis knows of the places that hold values, and of the objects that a model makes. It only ever grows.

import type { Code } from '../lower/code.ts';
import type { Procedure } from '../lower/procedures.ts';
import type { Known } from './terms.ts';

export type ArrayType = new (length: number) => ArrayLike<unknown>;

export type FamilyKind =
  /** Plain records and instances of classes. */
  | { readonly kind: 'record' }
  | { readonly kind: 'array'; readonly type: ArrayType }
  | { readonly kind: 'function' | 'class'; readonly code: Code }
  /** The variables of one scope that functions capture. */
  | { readonly kind: 'scope'; readonly keys: ReadonlySet<unknown> }
  | { readonly kind: 'generator'; readonly procedure: Procedure }
  /** Text with a number between each two of its parts. Without parts, at most the number that it reads as is known. */
  | { readonly kind: 'text'; readonly parts?: readonly string[]; readonly isRounded?: boolean }
  /** A Map, an iterator or the like, which the prelude implements. The model sees only what `prototype` has. */
  | { readonly kind: 'builtin'; readonly prototype: object };

/** Objects that can be stored alike. Wherever two of one family meet, they get one shape. */
export type Family = FamilyKind & { readonly tag: number };

export type Trait =
  /** Arrays whose elements are in an arena, since their lengths change or have no known bound. */
  | 'loose'
  /** Arrays that are made empty, and so are meant to grow. */
  | 'startsEmpty'
  /** Arrays that `choice` takes as weights. */
  | 'summed'
  /** Records that may have their fields in an order that the code does not show. */
  | 'disordered'
  /** Records that keep their fields in a Map. */
  | 'dictionary'
  /** Records that `demand` is called for. */
  | 'demanded'
  | 'frozen';

/** Something that the analysis learns about. If it grows after a round has relied on it, another round is needed. */
export class Learned {
  reliedOnIn = -1;
}

abstract class Mergeable extends Learned {
  merged?: this;

  get root(): this {
    if (!this.merged) return this;
    this.merged = this.merged.root;
    return this.merged;
  }
}

/** The kinds of value that a variable, a field or the elements of some arrays can hold. */
export class Cell extends Mergeable {
  /** Of all that it holds. */
  readonly tags: Set<number> = new Set();
  /** The known values whose tag is `known`. */
  readonly members: Set<unknown> = new Set();
  /** By tag. */
  readonly shapes: Map<number, Shape> = new Map();
  /** All that it is ever given, but for holes. */
  constant: Known | undefined;
  varies = false;
  /** It is given values after its first. */
  assigned = false;
}

/** Objects of one family that can meet (Steensgaard, 1996). A reference is an object's number within its shape. */
export class Shape extends Mergeable {
  readonly family: Family;
  readonly fields: Map<unknown, Cell> = new Map();
  /** For arrays: what literals put at each of the first positions, and under -1 what is put anywhere else. */
  readonly positions: Map<number, Cell> = new Map();
  readonly traits: Set<Trait> = new Set();
  /** For records: each order in which some are given their fields, as JSON. */
  readonly orders: Set<string> = new Set();
  /** For arrays that are not loose: the length of the longest. */
  capacity = 0;

  constructor(family: Family) {
    super();
    this.family = family;
  }
}

// Fields that the model cannot name.
export const ELEMENTS: unique symbol = Symbol('elements');
export const LENGTH: unique symbol = Symbol('length');
/** An instance's class, or the class that a class extends. */
export const CLASS: unique symbol = Symbol('class');
/** The scope around a function or a scope. */
export const OUTER: unique symbol = Symbol('outer');
export const THIS: unique symbol = Symbol('this');
/** The Map of a dictionary. */
export const ENTRIES: unique symbol = Symbol('entries');

/** The family of a sample (see `samplesOf`) that stands for objects of this kind. */
export function familyOf<Kind extends Family['kind']>(
  sample: unknown,
  kind: Kind,
): (Family & { kind: Kind }) | undefined {
  return sample instanceof Shape && sample.family.kind === kind
    ? (sample.family as Family & { kind: Kind })
    : undefined;
}
