import { type Kernel, type Loop, type Node, type Simple, type Source, walk } from '@samedice/compiler';
import type { Expression, Input } from '../assembler/expression.ts';
import type { FunctionBuilder, Local, Target } from '../assembler/function-builder.ts';
import { i32, i32x4, v128 } from '../assembler/instructions.ts';
import { anyLane, blend, LANES } from '../assembler/lanes.ts';
import { drawType, rowBytes, type Tapes } from '../streams/define-tapes.ts';
import { TAPE } from '../streams/tape.ts';
import { EMPTY_WINDOW, placeInWindow } from '../streams/windows.ts';
import type { Active } from './control-flow.ts';
import type { Divergence } from './divergence.ts';
import type { Operands } from './operands.ts';
import { elementBytes, isScattered, type Place, read, write } from './places.ts';
import { scaleIndex } from './pure.ts';

type Draw = Extract<Simple, { kind: 'draw' }>;

/** With more cursors than this, locals would only be spilled. */
const MOST_LOCAL_CURSORS = 8;
const MOST_ROWS_AHEAD = 24;

function withLocalCursors(sources: readonly Source[]): Source[] {
  return sources.filter(({ count }) => count === 1).slice(0, MOST_LOCAL_CURSORS);
}

/** The sources of a yes or no that a loop draws in only some lanes. */
export function windowedSources({ main, sources }: Kernel, { varying }: Divergence): Set<Source> {
  const looped = new Set<Source>();
  walk(main.body, (node) => {
    if (node.kind === 'loop') walk(node.body, (inner) => inner.kind === 'draw' && looped.add(inner.source));
  });
  return new Set(
    withLocalCursors(sources).filter(
      (source) => drawType(source) === 'bool' && varying.has(source) && looped.has(source),
    ),
  );
}

/** At most how often one turn of a loop draws from each source. Infinite if an inner loop draws from it. */
function drawsPerTurn({ body }: Loop): Map<Source, number> {
  const counts = new Map<Source, number>();
  const add = (node: Node, count: number): void => {
    if (node.kind === 'draw') counts.set(node.source, (counts.get(node.source) ?? 0) + count);
  };
  walk(body, (node) => {
    add(node, 1);
    if (node.kind === 'loop') walk(node.body, (inner) => add(inner, Number.POSITIVE_INFINITY));
  });
  return counts;
}

/** Reads tapes in the main routine. A cursor is a scalar unless its source's lanes drift apart. */
export class Draws {
  readonly #f: FunctionBuilder;
  readonly #operands: Operands;
  readonly #tapes: Tapes;
  readonly #lane: Local | undefined;
  readonly #locals: Map<Source, Local> = new Map();
  /** While a source has a window, its cursor lacks `placeInWindow` rows. */
  readonly #windows: Map<Source, Local> = new Map();
  /** Sources for which the enclosing loop has looked ahead. */
  readonly #assured: Set<Source> = new Set();

  /** `lane` is given if the routine runs one lane at a time. */
  constructor(operands: Operands, sources: readonly Source[], tapes: Tapes, lane?: Local) {
    this.#f = operands.f;
    this.#operands = operands;
    this.#tapes = tapes;
    this.#lane = lane;
    for (const source of withLocalCursors(sources)) {
      this.#locals.set(source, this.#f.let(this.#load(source, 0)));
      if (!tapes.isWindowed(source)) continue;
      this.#windows.set(source, this.#f.local('v128'));
      this.#openWindow(source);
    }
  }

  /**
   * A call in a loop makes V8 keep the loop's variables in memory. So where it is known how much one turn
   * can draw, the loop looks ahead before each turn, and is left to refill and then entered again.
   */
  repeat(loop: Loop, turn: (head: Target) => void): void {
    const f = this.#f;
    const needs = [...drawsPerTurn(loop)].filter(
      ([source, rows]) =>
        this.#locals.has(source) && rows <= Math.min(MOST_ROWS_AHEAD, this.#tapes.reach(source)),
    );
    if (needs.length === 0) {
      f.loop(turn);
      return;
    }
    const lacks = (source: Source, rows: number): Input =>
      this.#windows.has(source)
        ? this.#windowLacks(source, rows)
        : this.#lacks(source, 0, this.#locals.get(source) as Local, rows);
    for (const [source] of needs) this.#assured.add(source);
    f.block((done) =>
      f.loop((again) => {
        const changed = f.changedBy(() =>
          f.block((short) => {
            f.loop((head) => {
              for (const [source, rows] of needs) f.branchIf(lacks(source, rows), short);
              turn(head);
            });
            f.branch(done);
          }),
        );
        for (const [source, rows] of needs) {
          const cursor = this.#locals.get(source) as Local;
          const others = changed.filter((local) => local !== cursor && local !== this.#windows.get(source));
          const refill = (): void => f.stash(others, () => this.#refill(source, 0, cursor, rows));
          f.if(lacks(source, rows), () =>
            this.#windows.has(source) ? this.#moveWindow(source, rows, refill) : refill(),
          );
        }
        f.branch(again);
      }),
    );
    for (const [source] of needs) this.#assured.delete(source);
  }

  draw({ source, args, result }: Draw, active: Active): void {
    const f = this.#f;
    const local = this.#locals.get(source);
    const window = this.#windows.get(source);
    if (window) {
      const refill = (): void => this.#refill(source, 0, local as Local, 0);
      if (!this.#assured.has(source))
        f.if(this.#windowLacks(source, 1), () => this.#moveWindow(source, 1, refill));
      this.#operands.define(result, [i32x4.shr_s(window, 31)]);
      f.set(window, i32x4.add(window, active.mask ? v128.and(window, active.mask.words) : window));
      return;
    }
    const address = local
      ? 0
      : scaleIndex(this.#operands, args[0], source.count, this.#tapes.headerBytes, active);
    const cursor = local ?? f.let(this.#load(source, address));
    if (!this.#assured.has(source)) {
      f.if(this.#lacks(source, address, cursor, 1), () => this.#refill(source, address, cursor, 0));
    }

    const type = drawType(source);
    const lane = this.#lane;
    const element = lane ? i32.add(cursor, i32.mul(lane, elementBytes(type))) : cursor;
    const parts = read({ type, address: element, offset: 0, isRow: !lane });
    this.#operands.define(result, lane && type === 'bool' ? [i32.and(parts[0], 1)] : parts);

    if (this.#driftsApart(source)) {
      const step = f.ints(rowBytes(source));
      f.set(cursor, i32x4.add(cursor, active.mask ? v128.and(step, active.mask.words) : step));
    } else f.set(cursor, i32.add(cursor, rowBytes(source)));
    if (!local) this.#store(source, address, cursor);
  }

  /** Tells the tapes how far they were read. */
  finish(): void {
    for (const source of this.#windows.keys()) this.#shift(source, i32x4.add);
    for (const [source, cursor] of this.#locals) this.#store(source, 0, cursor);
  }

  /** Adds to a source's cursor the rows of its window's place, or subtracts them. */
  #shift(source: Source, combine: typeof i32x4.add): void {
    const [cursor, window] = [this.#locals, this.#windows].map((locals) => locals.get(source) as Local);
    this.#f.set(
      cursor,
      combine(cursor, i32x4.shl(placeInWindow(this.#f, window), Math.log2(rowBytes(source)))),
    );
  }

  #openWindow(source: Source): void {
    const [cursor, window] = [this.#locals, this.#windows].map((locals) => locals.get(source) as Local);
    const [limit] = read(this.#field(source, 0, TAPE.limit, true));
    const [fetched] = read({ type: 'i32', address: cursor, offset: 0, isRow: true });
    this.#f.set(window, blend(i32x4.eq(cursor, limit), this.#f.ints(EMPTY_WINDOW), fetched));
    this.#shift(source, i32x4.sub);
  }

  /** Fetches new windows, after refilling the tape if it has fewer rows than this left for some lane. */
  #moveWindow(source: Source, rows: number, refill: () => void): void {
    this.#shift(source, i32x4.add);
    this.#f.if(this.#lacks(source, 0, this.#locals.get(source) as Local, rows), refill);
    this.#openWindow(source);
  }

  #windowLacks(source: Source, rows: number): Input {
    return anyLane(i32x4.eq(i32x4.shl(this.#windows.get(source) as Local, rows), this.#f.ints(0)));
  }

  /** Not zero if some lane has fewer rows than this in front of it. */
  #lacks(source: Source, address: Input, cursor: Local, rows: number): Input {
    const apart = this.#driftsApart(source);
    const [limit] = read(this.#field(source, address, TAPE.limit, apart));
    if (rows === 1) return apart ? anyLane(i32x4.eq(cursor, limit)) : i32.eq(cursor, limit);
    const bytes = rows * rowBytes(source);
    if (apart) return anyLane(i32x4.lt_s(i32x4.sub(limit, cursor), this.#f.ints(bytes)));
    return i32.lt_s(i32.sub(limit, cursor), bytes);
  }

  #refill(source: Source, address: Input, cursor: Local, spare: number): void {
    const f = this.#f;
    const { refill } = this.#tapes;
    const firstHeader = this.#tapes.header(source);
    if (this.#locals.has(source)) this.#store(source, address, cursor);
    if (isScattered({ address })) {
      // Each lane has chosen a stream. One refill may serve the lanes after it.
      for (const lane of LANES) {
        const header = f.let(i32.add(i32x4.extract_lane(lane, address), firstHeader));
        const isEmpty = i32.eq(i32.load(header, TAPE.cursors + 4 * lane), i32.load(header, TAPE.limit));
        f.if(isEmpty, () => f.call(refill, header, spare));
      }
    } else f.call(refill, i32.add(address, firstHeader), spare);
    f.set(cursor, this.#load(source, address));
  }

  #driftsApart(source: Source): boolean {
    return this.#operands.divergence.varying.has(source);
  }

  #field(source: Source, address: Input, offset: number, isRow: boolean): Place {
    return { type: 'i32', address, offset: this.#tapes.header(source) + offset, isRow };
  }

  #cursorPlace(source: Source, address: Input, isRow: boolean): Place {
    const own = this.#lane ? i32.add(address, i32.mul(this.#lane, 4)) : address;
    return this.#field(source, own, TAPE.cursors, isRow);
  }

  #load(source: Source, address: Input): Expression {
    return read(this.#cursorPlace(source, address, this.#driftsApart(source)))[0];
  }

  #store(source: Source, address: Input, cursor: Local): void {
    const isShared = !this.#lane && !this.#driftsApart(source);
    write(this.#f, this.#cursorPlace(source, address, !this.#lane), [
      isShared ? i32x4.splat(cursor) : cursor,
    ]);
  }
}
