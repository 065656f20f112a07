// A collector that marks and sweeps, written for the shapes of one model. Nothing moves, so no reference changes.

import { entryOf } from '../entry-of.ts';
import { Builder } from '../ir/builder.ts';
import type { Callee, Memory, Value } from '../ir/types.ts';
import { i32, newLabel } from '../ir/values.ts';
import { newWord, ONLY, Words } from '../ir/words.ts';
import type { Context } from '../lower/context.ts';
import { type Columns, impliedTag, NO_CODE } from '../values/cells.ts';
import { type Cell, ELEMENTS, LENGTH, type Shape } from '../values/shape.ts';
import type { ObjectTerm, Term } from '../values/terms.ts';
import { resize } from './layout.ts';
import { type Held, shapesHeld } from './ledger.ts';
import { reachableFrom, shapesIn } from './lifetimes.ts';
import { END_OF_LIST, type Pool } from './pool.ts';

const UNMARKED = -2;
/** Between two collections, as many objects are made as survived the first, and at least so many if there is room. */
const LEAST_CREDIT = 4096;

/** An object that code may yet use. Its number is negative if the reference holds something else. */
interface Root {
  readonly shape: Shape;
  readonly instance: Value;
}

export class Collector {
  readonly #cx: Context;
  readonly #pools: ReadonlyMap<Shape, Pool>;
  /** The shapes from which one with a growing pool can be reached, each with its number. */
  readonly #traced = new Map<Shape, number>();
  /** For each shape of generator and each shape that it can hold at a yield, the columns that keep such references. */
  readonly #kept = new Map<Shape, Map<Shape, Memory[]>>();
  /** A stack of the roots of all the routines that are waiting: a shape's number, then an object's. */
  readonly #roots: Memory = { type: 'i32', size: 0, perRoom: 4 };
  readonly #rootCount = newWord();
  readonly #callee = { routine: undefined } as unknown as { routine: Callee['routine'] };

  constructor(cx: Context, pools: ReadonlyMap<Shape, Pool>) {
    this.#cx = cx;
    this.#pools = pools;
    const holders = new Map<Shape, Set<Shape>>();
    const link = (holder: Shape, held: Iterable<Shape>): void => {
      for (const shape of held) entryOf(holders, shape, () => new Set()).add(holder);
    };
    for (const shape of pools.keys()) link(shape, shapesIn(shape));
    for (const { generator, held } of cx.ledger.pauses)
      if (generator) link(generator.shape.root, shapesHeld(held));
    const growing = [...pools].flatMap(([shape, { grows }]) => (grows ? [shape] : []));
    for (const shape of reachableFrom(growing, (held) => holders.get(held) ?? []))
      if (pools.has(shape)) this.#traced.set(shape, this.#traced.size);
  }

  get shapeCount(): number {
    return this.#traced.size;
  }

  /** At the start of a replication. */
  reset(): void {
    const { code, layout } = this.#cx;
    code.set(this.#rootCount, 0);
    code.set(layout.credit, leastCredit(code));
  }

  /** Collects, if enough has been made since the last time. */
  safepoint(held: Held | undefined): void {
    const { code, build, layout } = this.#cx;
    code.when(code.op('lt', code.get(layout.credit), 0), () => {
      const count = this.push(held);
      build.emit({ kind: 'call', callee: this.#callee, args: [] });
      this.pop(count);
    });
  }

  /** Gives what `pop` needs to undo it. */
  push(held: Held | undefined): number {
    const { code, build } = this.#cx;
    const roots = this.#rootsOf(held);
    if (roots.length === 0) return 0;
    const first = code.get(this.#rootCount);
    const end = code.op('add', first, 2 * roots.length);
    build.check(code.op('le', end, code.op('mul', build.room(), this.#roots.perRoom as number)), 'room');
    for (const [at, { shape, instance }] of roots.entries()) {
      code.set(this.#roots, this.#traced.get(shape) as number, code.op('add', first, 2 * at));
      code.set(this.#roots, instance, code.op('add', first, 2 * at + 1));
    }
    code.set(this.#rootCount, end);
    return 2 * roots.length;
  }

  pop(count: number): void {
    if (count > 0) this.#cx.code.increase(this.#rootCount, -count);
  }

  /** Keeps what a generator holds at a yield. Gives what clears the columns that only its other yields use. */
  keep(generator: ObjectTerm, held: Held | undefined): () => void {
    const kept = entryOf(this.#kept, generator.shape.root, () => new Map<Shape, Memory[]>());
    const used = new Map<Memory, Value>();
    for (const { shape, instance } of this.#rootsOf(held)) {
      const columns = entryOf(kept, shape, () => []);
      const column = columns.find((other) => !used.has(other)) ?? columns[columns.push(newWord()) - 1];
      used.set(column, instance);
    }
    return () => {
      for (const column of [...kept.values()].flat())
        this.#cx.code.set(column, used.get(column) ?? NO_CODE, generator.instance);
    };
  }

  /** For a new object, once `keep` has seen every yield. */
  clear(shape: Shape, instance: Value): void {
    for (const column of [...(this.#kept.get(shape)?.values() ?? [])].flat())
      this.#cx.code.set(column, NO_CODE, instance);
  }

  #rootsOf(held: Held | undefined): Root[] {
    const { code } = this.#cx;
    const roots: Root[] = [];
    const seen = new Set<unknown>();
    const addTerm = (term: Term, valid?: Value): void => {
      if (term.kind === 'union')
        for (const [tag, single] of term.variants)
          if (single.kind === 'object') addTerm(single, code.op('eq', term.tag, tag));
      if (term.kind !== 'object' || !this.#traced.has(term.shape.root) || (!valid && seen.has(term.instance)))
        return;
      if (!valid) seen.add(term.instance);
      roots.push({
        shape: term.shape.root,
        instance: valid ? code.op('select', valid, term.instance, NO_CODE) : term.instance,
      });
    };
    for (let link = held; link; link = link.next) {
      const { item } = link;
      if (seen.has(item)) continue;
      seen.add(item);
      if ('cell' in item) roots.push(...this.#referencesIn(code, item.cell, item.columns, ONLY));
      else addTerm(item);
    }
    return roots;
  }

  #referencesIn(code: Words, cell: Cell, columns: Columns, address: Value): Root[] {
    const { shapes, tags } = cell.root;
    return [...shapes].flatMap(([tag, { root }]) => {
      if (!this.#traced.has(root)) return [];
      const instance = code.get(columns.code, address);
      const isIt =
        tags.size > 1 &&
        impliedTag(cell.root) === undefined &&
        code.op('eq', code.get(columns.tag, address), tag);
      return [{ shape: root, instance: isIt ? code.op('select', isIt, instance, NO_CODE) : instance }];
    });
  }

  /** Writes the routine, once all else has been. */
  finish(): void {
    const build = new Builder();
    const code = new Words(build);
    const exit = newLabel();
    const body = build.body(() => {
      this.#collect(code);
      build.jump(exit);
    });
    this.#callee.routine = { params: [], exit, body };
    for (const [shape, kept] of this.#kept)
      for (const column of [...kept.values()].flat()) resize(column, this.#poolOf(shape).links);
  }

  #poolOf(shape: Shape): Pool {
    return this.#pools.get(shape) as Pool;
  }

  #collect(code: Words): void {
    const shapes = [...this.#traced.keys()];
    const unvisited = new Map(shapes.map((shape) => [shape, code.variable(END_OF_LIST)]));
    const work = code.variable(0);
    const mark = ({ shape, instance }: Root): void => {
      const { links } = this.#poolOf(shape);
      const list = unvisited.get(shape) as Memory;
      code.when(code.op('le', 0, instance), () =>
        code.when(code.op('eq', code.get(links, instance), UNMARKED), () => {
          code.set(links, code.get(list), instance);
          code.set(list, instance);
        }),
      );
    };

    for (const { links, top } of shapes.map((shape) => this.#poolOf(shape)))
      code.each(0, code.get(top), (instance) => code.set(links, UNMARKED, instance));
    code.each(0, code.op('shr', code.get(this.#rootCount), 1), (at) => {
      const [id, instance] = [0, 1].map((word) =>
        code.get(this.#roots, code.op('add', code.op('add', at, at), word)),
      );
      for (const [shape, number] of this.#traced)
        code.when(code.op('eq', id, number), () => mark({ shape, instance }));
    });
    code.loop((done) => {
      const before = code.get(work);
      for (const [shape, list] of unvisited) {
        code.loop((empty) => {
          const instance = code.get(list);
          code.build.jumpIf(code.op('lt', instance, 0), empty);
          code.set(list, code.get(this.#poolOf(shape).links, instance));
          code.increase(work, 1);
          this.#visit(code, shape, instance, mark, work);
        });
      }
      code.build.jumpIf(code.op('eq', code.get(work), before), done);
    });
    for (const pool of shapes.map((shape) => this.#poolOf(shape))) if (pool.grows) sweep(code, pool, work);
    code.set(this.#cx.layout.credit, code.op('max', code.get(work), leastCredit(code)));
  }

  #visit(code: Words, shape: Shape, instance: Value, mark: (root: Root) => void, work: Memory): void {
    const { layout } = this.#cx;
    const markIn = (cell: Cell, address: Value): void => {
      for (const root of this.#referencesIn(code, cell, layout.columnsOf(cell), address)) mark(root);
    };
    for (const [key, cell] of shape.fields) if (key !== ELEMENTS) markIn(cell, instance);
    for (const [held, columns] of this.#kept.get(shape) ?? [])
      for (const column of columns) mark({ shape: held, instance: code.get(column, instance) });

    const elements = shape.fields.get(ELEMENTS);
    if (!elements || ![...elements.root.shapes.values()].some(({ root }) => this.#traced.has(root))) return;
    const { arena } = this.#poolOf(shape);
    const start = arena
      ? code.get(arena.starts, instance)
      : code.op('mul', instance, Math.max(1, shape.capacity));
    const count = countIn(
      code,
      (shape.fields.get(LENGTH) as Cell).root,
      layout.columnsOf(shape.fields.get(LENGTH) as Cell),
      instance,
    );
    code.increase(work, code.op('shr', count, 3));
    code.each(start, code.op('add', start, count), (address) => markIn(elements, address));
  }
}

function countIn(code: Words, { constant }: Cell, columns: Columns, array: Value): Value {
  if (!constant) return code.op('toInt', code.get(columns.number, array));
  const values = constant.options as number[];
  return constant.index ? code.build.lookup({ type: 'i32', values }, code.build.policy()) : i32(values[0]);
}

function leastCredit(code: Words): Value {
  return code.op('min', code.op('shr', code.build.room(), 2), LEAST_CREDIT);
}

/** Lists the unmarked numbers as free, lowest first. */
function sweep(code: Words, { fixed, top, free, links, arena }: Pool, work: Memory): void {
  const end = code.get(top);
  const list = code.variable(END_OF_LIST);
  code.each(fixed, end, (at) => {
    const instance = code.op('sub', code.op('add', end, fixed - 1), at);
    code.when(code.op('eq', code.get(links, instance), UNMARKED), () => {
      code.set(links, code.get(list), instance);
      code.set(list, instance);
      arena?.release(code, instance);
    });
  });
  code.set(free, code.get(list));
  code.increase(work, code.op('shr', end, 3));
}
