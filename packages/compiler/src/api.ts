import type { WordScale } from '@samedice/rng/generators';
import type { Uses } from '@samedice/rng/portable';
import type { Sampler } from '@samedice/rng/sampling';
import type { Kernel } from './ir/types.ts';
import type { Linker } from './source/linker.ts';
import type { Work } from './work.ts';

/** Stands for a stream while a model is compiled. */
export class StreamHandle {
  /** The stream's position among all the streams of the model. */
  readonly index: number;

  constructor(index: number) {
    this.index = index;
  }
}

export interface SourceFile {
  readonly text: string;
  /** How messages call it. Absent for the model's own file. */
  readonly name?: string;
}

export interface ModelSource {
  readonly run: (context: never) => unknown;
  readonly uses?: Uses;
  /** The file that defines the model and then those that it imports, read only to show an error at its line. */
  readonly readFiles?: () => Iterable<SourceFile>;
}

/** What a replication does before `run`. */
export interface Prologue {
  /** Gives the argument of `run`, from one that also has `drawn`. It uses no outside name, and no `Math`. */
  readonly prepare: (context: never) => object;
  /** With a StreamHandle in place of each stream. It follows from the params and the text of `prepare`. */
  readonly drawn: unknown;
}

/** All that is fixed for one experiment, and so is constant to the compiler. */
export interface Bindings {
  readonly params: unknown;
  readonly policies: readonly unknown[];
  /** In a sweep, the params of each policy, in place of `params`. */
  readonly scenarios?: readonly unknown[];
  readonly prologue?: Prologue;
  /** The `streams` that `run` receives, with a StreamHandle in place of each stream. */
  readonly streams: unknown;
  readonly words: WordScale;
  readonly sampler: Sampler;
  /** Runs one replication, for a model whose outputs the compiler cannot count, and gives their shapes. */
  readonly probe: (checkedRun: (stepLimit: number) => CheckedRun) => readonly OutputShape[];
  /** Other policies will follow, so the model is compiled for a range of them from the start. */
  readonly moreToCome?: boolean;
  /** Told when the model reads a field that one of these records lacks, which may be a misspelling. */
  readonly onMissingField?: (holder: 'params' | 'policy' | 'streams', name: string) => void;
}

/** One value or array of what `run` returns. It fills one column, or `length` columns if it is an array. */
export interface OutputShape {
  readonly name: string;
  readonly length?: number;
  /** The keys that lead to it, unless it is a field of the result. */
  readonly path?: readonly (string | number)[];
  /** The value is text, and the column says whether it is this one. */
  readonly category?: string;
  /** It was seen to be true or false. */
  readonly isYesNo?: true;
}

/**
 * Runs one replication. `rewind` puts its streams back where they started. With it, a quicker form is tried first, which
 * may have to start over.
 */
export type CheckedRun = (context: unknown, rewind?: () => void) => unknown;

/** Which accesses past the end of an array a kernel goes on after, besides those that the code expects. At others it bails with `miss`. */
export type Misses = 'none' | 'reads' | 'all';

/** Switches for the optional passes. None changes a result. */
export interface Optimisations {
  /** Keep integers in 32 bits where only a check at run time can show that they fit. */
  readonly speculate: boolean;
  readonly misses: Misses;
  /** Collect garbage in every loop and recursive function, and not just in the outermost loops. */
  readonly collectsOften: boolean;
  /** Compare and scale a generator's raw word in place of its uniform. */
  readonly rawWords: boolean;
  /** Replace discrete distributions that have constant arguments with tables. */
  readonly guideTables: boolean;
  /** Write out short loops of arithmetic. */
  readonly unroll: boolean;
  /** Move work that does not change out of loops. */
  readonly hoist: boolean;
  /** Check the iterations of `parallel` by a test that is quick, but can raise a false alarm. */
  readonly quickMarks: boolean;
  /** Move work that depends on one draw alone into its source's variate. */
  readonly separateVariates: boolean;
}

export interface CompiledModel {
  /** In column order. Empty if the model never returns, in which case running it will say why. */
  readonly outputs: readonly OutputShape[];
  /** Whether it calls `parallel`, so that one replication may be very long. */
  readonly isParallel: boolean;
  /** Every optimisation is on unless switched off. */
  kernel(optimisations?: Partial<Optimisations>): Kernel;
  /** The same with pauses, since a large model takes seconds. */
  buildKernel(optimisations?: Partial<Optimisations>): Work<Kernel>;
  /** About how many instructions must yet go through the passes before there is a kernel. */
  workLeft(): number;
  /** The columns that no draw is found to reach, so that the params and the policy alone set them. */
  fixedColumns(): ReadonlySet<number>;
  /** The user's source with portable math, index checks and the step limit: what the model means. */
  checkedRun(stepLimit: number): CheckedRun;
  /**
   * The same with the engine's own math, which must give the very bits that `run` does. Undefined where every outside
   * name could be checked against its variable, so that there is nothing to compare.
   */
  linkedRun(stepLimit: number): CheckedRun | undefined;
  /** What the names around its functions were found to mean. */
  readonly links: Pick<Linker, 'environmentOf' | 'classes'>;
  /** A number in the source that the engine seems to have worked out with its own `pow`, as it loaded the file. */
  readonly foldedPower?: number;
  /** Present if the kernel reads the policies' values from tables, and so serves many experiments. */
  readonly general?: Generality;
}

export interface Generality {
  /** Whether the kernel reads from a table what is constant among these policies, which may be much slower. */
  readsConstants(policies: readonly unknown[]): boolean;
  /** The model compiled for these policies alone. Undefined if it cannot be, as when what it lists has changed. */
  specialise(policies: readonly unknown[]): CompiledModel | undefined;
}

/** A replication's loops passed their limit. */
export class StepLimitError extends RangeError {}

/** A write outside its array, which JavaScript lets pass, by a model that release 0.1 ran with no checks. */
export class StrayWriteError extends RangeError {}

/** One place that keeps a model from being compiled. */
export interface Obstacle {
  /** A clause, such as "`BigInt(…)` is outside the compiled language". */
  readonly reason: string;
  /** The numbered line of source and a caret under it, or '' if there is no one place. */
  readonly excerpt: string;
  /** A sentence with no full stop, such as "Compute with ordinary numbers". */
  readonly fix: string;
}

export function describeObstacle({ reason, excerpt, fix }: Obstacle): string {
  return [`${reason}.`, excerpt, `${fix}.`].filter(Boolean).join('\n');
}

/** Why a model cannot be compiled. */
export class UnsupportedError extends Error implements Obstacle {
  override readonly name: string = 'UnsupportedError';
  readonly reason: string;
  readonly excerpt: string;
  readonly fix: string;
  /** The places after the first. */
  readonly others: readonly Obstacle[];
  /** The model is not repeatable (`Math.random`, `Date`), so no back end may run it. */
  readonly refused: boolean;

  constructor(details: Obstacle & { others?: readonly Obstacle[]; refused?: boolean }) {
    super([details, ...(details.others ?? [])].map(describeObstacle).join('\n'));
    this.reason = details.reason;
    this.excerpt = details.excerpt;
    this.fix = details.fix;
    this.others = details.others ?? [];
    this.refused = details.refused ?? false;
  }
}
