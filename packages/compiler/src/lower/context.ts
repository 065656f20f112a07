import type * as ES from 'estree';
import type { Bindings, Misses } from '../api.ts';
import { entryOf } from '../entry-of.ts';
import type { Region } from '../ir/available.ts';
import { Builder, type OpenBody, UNREACHABLE } from '../ir/builder.ts';
import type { Body, Label } from '../ir/types.ts';
import { bool, newLabel } from '../ir/values.ts';
import { Words } from '../ir/words.ts';
import { Layout } from '../memory/layout.ts';
import { type Held, Ledger } from '../memory/ledger.ts';
import type { Linker } from '../source/linker.ts';
import { Outside, type Place } from '../source/outside.ts';
import type { Variable } from '../source/parse-function.ts';
import type { Analysis, Path } from '../values/analysis.ts';
import type { Slot } from '../values/objects.ts';
import type { ObjectTerm, Term } from '../values/terms.ts';
import type { Code } from './code.ts';
import type { Exit } from './exits.ts';
import type { OpenPolicy } from './open-policy.ts';
import type { Activation, Procedure } from './procedures.ts';
import type { Draw } from './sources.ts';
import type { Tables } from './tables.ts';

/** A variable that no function captures. One that is never assigned again stands for its term. */
export type Binding = { readonly region: Region } & ({ readonly term: Term } | { readonly slot: Slot });

/** One call of a function that is being inlined. */
export interface Frame {
  readonly code: Code;
  readonly path: Path;
  readonly bindings: Map<Variable, Binding>;
  /** The innermost record of captured variables. */
  scope?: ObjectTerm;
  /** Absent in an arrow function, which finds it in a scope. */
  readonly receiver?: Term;
  /** It is a constructor that is running for the receiver. */
  readonly constructs?: boolean;
}

export interface LoweringOptions {
  /** Absent for a routine of the library's numerics, which needs none. */
  readonly bindings?: Bindings;
  readonly linker: Linker;
  readonly tables: Tables;
  /** Stands for the policies of `bindings`, in a lowering that is to serve others too. */
  readonly open?: OpenPolicy;
  readonly guideTables: boolean;
  readonly misses: Misses;
}

/** Thrown where code depends on something that has been refused already. */
export const REFUSED: unique symbol = Symbol('refused');

/** Whatever a body holds, it holds no longer once it is written. */
class HoldingBuilder extends Builder {
  held: Held | undefined;

  override within(body: OpenBody, fill: () => void): Body {
    const { held } = this;
    try {
      return super.within(body, fill);
    } finally {
      this.held = held;
    }
  }
}

/** The state of one round of lowering. */
export class Context {
  readonly options: LoweringOptions;
  readonly analysis: Analysis;
  readonly tables: Tables;
  readonly ledger: Ledger = new Ledger();
  readonly layout: Layout = new Layout();
  build: HoldingBuilder = new HoldingBuilder();
  code: Words = new Words(this.build);
  frame!: Frame;
  /** The innermost construct, and the innermost of the user's own code. */
  node: ES.Node | undefined;
  place: Place | undefined;
  /** Where `break`, `return` and `throw` can go within this routine, outermost first. */
  exits: readonly Exit[] = [];
  /** The functions being inlined into this routine, outermost first, each with the functions that it was given. */
  inlining: { readonly key: object; readonly signature: string }[] = [];
  /** The procedure being lowered, and all that have been. */
  activation: Activation | undefined;
  readonly activations: Map<Procedure, Activation> = new Map();
  /** Expressions and statements so far, and for each function, how often it was inlined and how many those took. */
  constructs = 0;
  readonly spent: Map<object, { calls: number; constructs: number }> = new Map();
  /** Expressions that a `for…of` goes through, and nothing else sees. */
  readonly iterated: Set<ES.Node | undefined> = new Set();
  /** Expressions whose values are not used. */
  readonly dropped: Set<ES.Node | undefined> = new Set();
  readonly draws: Draw[] = [];
  readonly refusals: Outside[] = [];
  /** Some code depended on `options.misses`. */
  mayMiss = false;
  readonly #shared = new Map<unknown, unknown>();

  constructor(options: LoweringOptions, analysis: Analysis) {
    this.options = options;
    this.analysis = analysis;
    this.tables = options.tables;
  }

  get bindings(): Bindings {
    return this.options.bindings as Bindings;
  }

  /** What `make` gave the first time that this round used the key. */
  once<T>(key: unknown, make: () => T): T {
    return entryOf(this.#shared, key, make) as T;
  }

  /** Keeps what a term or a variable refers to from being collected, until the code around lets go of it. */
  hold<Item extends Term | Slot>(item: Item): Item {
    if ('cell' in item || item.kind === 'object' || item.kind === 'union')
      this.build.held = { item, next: this.build.held };
    return item;
  }

  /** Runs `lower` with `node` as the place of any fault that has none yet. */
  at<T>(node: ES.Node, lower: () => T): T {
    const { node: outerNode, place: outerPlace } = this;
    const { parsed, library } = this.frame.code;
    this.constructs++;
    this.node = node;
    if (!library) this.place = { parsed, node };
    try {
      return lower();
    } catch (thrown) {
      if (thrown instanceof Outside) thrown.place ??= this.place;
      throw thrown;
    } finally {
      this.node = outerNode;
      this.place = outerPlace;
    }
  }

  /** Notes what `lower` refuses and goes on, so that all such places are found at once. Says whether it refused nothing. */
  attempt(lower: () => void): boolean {
    if (this.frame.code.library) {
      lower();
      return true;
    }
    const { current } = this.build;
    try {
      lower();
      return true;
    } catch (thrown) {
      if (thrown instanceof Outside) this.refusals.push(thrown);
      else if (thrown !== REFUSED) throw thrown;
      this.build.current ??= current;
      return false;
    }
  }

  /**
   * Lowers a block whose code may jump to its end. If nothing does, what follows is never lowered, so code that the
   * params switch off need not be in the language.
   */
  block(fill: (end: Label) => void): void {
    const { build } = this;
    const end = newLabel();
    build.block(end, () => {
      fill(end);
      build.jump(end);
    });
    if (!build.reached.has(end)) throw UNREACHABLE;
  }

  /** Gives up the replication here, but goes on lowering, since js must know all the code that it may then reach. */
  leaveToJs(): void {
    this.build.emit({ kind: 'check', bail: 'fault', args: [bool(false)] });
  }

  /** Runs `lower` for another routine, and then goes on with this one. */
  apart(lower: () => void): void {
    const { build, code, frame, exits, inlining, activation } = this;
    const { loop } = this.ledger;
    this.build = new HoldingBuilder();
    this.code = new Words(this.build);
    this.exits = [];
    this.inlining = [];
    try {
      lower();
    } finally {
      Object.assign(this, { build, code, frame, exits, inlining, activation });
      this.ledger.loop = loop;
    }
  }

  noteMissingField(record: unknown, name: string): void {
    const { bindings, open } = this.options;
    if (!bindings) return;
    if (record === bindings.params) bindings.onMissingField?.('params', name);
    else if (record === bindings.streams) bindings.onMissingField?.('streams', name);
    else if (record === (open?.standIn ?? bindings.policies[0])) bindings.onMissingField?.('policy', name);
  }
}
