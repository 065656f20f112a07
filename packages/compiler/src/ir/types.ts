import type { Operator } from './operators.ts';

// The intermediate form: structured control flow in single assignment. A value is visible in the rest
// of the body that defines it and in the bodies nested there. It leaves a block only as a jump argument.

export type Type = 'bool' | 'i32' | 'f64';

/** An operand. Values other than constants are compared by identity. */
export interface Value {
  readonly type: Type;
  /** Set for constants alone, which no instruction defines. Booleans are 0 and 1; i32 is signed. */
  readonly constant?: number;
  /** Rises with each value that `newValue` makes, so that a pass can keep what it knows of values in arrays. */
  readonly serial?: number;
  /** The instruction that computes it, if a Builder wrote that. */
  readonly definition?: Compute;
}

/** A jump target: the end of a block, or the head of a loop. Each jump gives its params their values. */
export interface Label {
  readonly params: readonly Value[];
}

/** Read-only numbers shared by all replications. An i32 table may hold −0, which reads as 0. */
export interface Table {
  readonly type: 'i32' | 'f64';
  readonly values: readonly number[];
  /**
   * Set for a table of the policies' values, which holds this row for each policy in turn. `values` then only shows
   * how large the numbers can be, and whether they are whole. Its index is never constant.
   */
  readonly row?: (policy: unknown) => readonly number[];
}

/** Memory private to one replication. The program writes each element before it uses it. */
export interface Memory {
  readonly type: 'i32' | 'f64';
  readonly size: number;
  /** It has so many more elements for each unit of the kernel's room. */
  readonly perRoom?: number;
  /** All that it is ever given are whole numbers from the first of these to the second. */
  readonly range?: readonly [number, number];
  /** It holds the elements of typed arrays, which alone the iterations of `parallel` may write. */
  readonly isTyped?: true;
}

export type Extent = Pick<Memory, 'size' | 'perRoom'>;

/** Consecutive streams that one draw may choose among; most often just one. No two sources overlap. */
export interface Source {
  readonly first: number;
  readonly count: number;
  /** Applied to each word of these streams. Without it, a draw gives the word itself as i32 bits. */
  readonly variate?: Routine;
}

/**
 * Why a kernel gives up a replication. A more cautious build can finish it after `overflow` (an integer left 32 bits),
 * `miss` (an index was past the end of its array), `room` (memory ran out) and `overlap` (iterations of `parallel` may have
 * touched each other's elements). After `fault`, only the js back end can say what the outputs or the error are.
 */
export type Bail = 'overflow' | 'miss' | 'room' | 'overlap' | 'fault';

/**
 * Instructions that name their result `result` and their operands `args`. Indices are i32 and in range
 * wherever the result matters: a masked-off lane, or a lookup hoisted out of a loop, may have any index.
 */
export type Simple =
  | {
      readonly kind: 'compute';
      readonly result: Value;
      readonly operator: Operator;
      readonly args: readonly Value[];
    }
  /** The position of the running policy in the experiment, as i32. */
  | { readonly kind: 'policy'; readonly result: Value; readonly args: readonly Value[] }
  /** The kernel's room, as i32: the measure of its memories that can grow, which the back end chooses. */
  | { readonly kind: 'room'; readonly result: Value; readonly args: readonly Value[] }
  /** One word of the replication's number, as i32. Only at the start of `main`. */
  | {
      readonly kind: 'replication';
      readonly result: Value;
      readonly word: 'low' | 'high';
      readonly args: readonly Value[];
    }
  /** args: index. */
  | {
      readonly kind: 'lookup';
      readonly result: Value;
      readonly table: Table;
      readonly args: readonly Value[];
    }
  /** args: index. */
  | {
      readonly kind: 'load';
      readonly result: Value;
      readonly memory: Memory;
      readonly args: readonly Value[];
    }
  /** args: index, value. */
  | {
      readonly kind: 'store';
      readonly result?: undefined;
      readonly memory: Memory;
      readonly args: readonly Value[];
    }
  /**
   * args: the stream's position within the source. Advances that stream by one step. In the odd member of an
   * antithetic pair the back end mirrors the word, before any variate sees it.
   */
  | {
      readonly kind: 'draw';
      readonly result: Value;
      readonly source: Source;
      readonly args: readonly Value[];
    }
  /** args: a condition. Gives up the replication unless it holds. */
  | {
      readonly kind: 'check';
      readonly result?: undefined;
      readonly bail: Bail;
      readonly args: readonly Value[];
    }
  /** args: column (i32), value (f64, never NaN). A replication that finishes writes each column once. */
  | { readonly kind: 'output'; readonly result?: undefined; readonly args: readonly Value[] }
  /** Only in a draft, where it starts each turn of the loop of a `parallel`. args: count. It gives 0, 1 … count. */
  | { readonly kind: 'iteration'; readonly result: Value; readonly args: readonly Value[] }
  /** Only in such a loop. args: the iteration's result, as f64. */
  | { readonly kind: 'contribute'; readonly result?: undefined; readonly args: readonly Value[] }
  /** Only in a kernel's `main`, in place of such a loop. args: count. */
  | {
      readonly kind: 'parallel';
      readonly result?: undefined;
      readonly region: Region;
      readonly args: readonly Value[];
    }
  /** The sum of the latest `parallel`, as f64. */
  | { readonly kind: 'sum'; readonly result: Value; readonly args: readonly Value[] }
  /** Only in a draft. args: the callee's params. */
  | {
      readonly kind: 'call';
      readonly result?: Value;
      readonly callee: Callee;
      readonly args: readonly Value[];
    }
  /** Only in a draft's generator. Returns to the caller, and goes on from here when the same frame is called again. */
  | { readonly kind: 'suspend'; readonly result?: undefined; readonly args: readonly Value[] };

/** A routine that others call. It has one result at most. */
export interface Callee {
  readonly routine: Routine;
  /** Set for a generator: how many frames it can have. Its params are a frame's number, and whether that has started. */
  readonly frames?: Extent;
  /** The same routine, simplified for those of its arguments that are given here. */
  readonly specialise?: (constants: readonly (number | undefined)[]) => Routine;
}

export type Compute = Extract<Simple, { kind: 'compute' }>;

/** Runs `body`. A jump to `label` continues after the block, where the label's params are visible. */
export interface Block {
  readonly kind: 'block';
  readonly label: Label;
  readonly body: Body;
  /** It nearly always ends at once, however much it holds. */
  readonly isQuick?: true;
}

export type Instruction = Simple | Block;

/** Goes to an enclosing label. The params take their values all at once. */
export interface Jump {
  readonly kind: 'jump';
  readonly label: Label;
  readonly args: readonly Value[];
}

export interface Branch {
  readonly kind: 'branch';
  readonly condition: Value;
  readonly yes: Body;
  readonly no: Body;
}

/** Runs `body` with the label's params set to `args`, and again on each jump to `label`. */
export interface Loop {
  readonly kind: 'loop';
  readonly label: Label;
  readonly args: readonly Value[];
  readonly body: Body;
  /**
   * The user's loops count towards the step limit, one step each time the body starts. A kernel must
   * bail with `fault` when the total passes the limit, and may count too many. Other loops end, or run
   * counted ones.
   */
  readonly counted: boolean;
}

/** Gives up the replication with `fault`. */
export interface Fail {
  readonly kind: 'fail';
}

export type Ending = Jump | Branch | Loop | Fail;

/** Control never falls out of a body: it leaves by its ending. */
export interface Body {
  readonly instructions: readonly Instruction[];
  readonly ending: Ending;
}

/** A function. It returns by jumping to `exit`, whose params are its results. */
export interface Routine {
  readonly params: readonly Value[];
  readonly exit: Label;
  readonly body: Body;
}

/** One iteration of a `parallel`. It has no draws or outputs, and its counted loops have a step limit of their own. */
export interface Region {
  /** Its params are the index and `index >> 2`. It has one result, unless the sum is 0. */
  readonly routine: Routine;
  /** The memories of `main` that it writes. No element may be touched by two iterations, if either writes it. */
  readonly written: ReadonlySet<Memory>;
  /** The memories of which each iteration has its own. */
  readonly own: ReadonlySet<Memory>;
  /** The accesses to `written` that no earlier one of the same element covers, and whether some store has that index. */
  readonly touches: ReadonlyMap<Simple, 'claim' | 'read'>;
}

/**
 * One replication of one policy, ready for a back end. `main` has no params and no results. A source's
 * variate has one param (the word) and one result, and holds only compute, lookup and control flow
 * without `fail` or counted loops.
 */
export interface Kernel {
  readonly main: Routine;
  readonly sources: readonly Source[];
  readonly tables: readonly Table[];
  readonly memories: readonly Memory[];
  readonly columnCount: number;
  /** Whether `main` is one loop over the states of routines that could not be inlined. */
  readonly isMerged?: boolean;
  /** Those that `main` runs. Their tables and memories are among the kernel's. */
  readonly regions?: readonly Region[];
  /** A back end may bail with `overlap` where two iterations only claim the same element, or one claims it twice. */
  readonly quickMarks?: boolean;
}
