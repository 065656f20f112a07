import type { Extent, Memory, Value } from '../ir/types.ts';
import { newWord, type Words } from '../ir/words.ts';
import type { Context } from '../lower/context.ts';

export const LONGEST_ARRAY: number = 2 ** 27;
/** The extent of an arena's elements. */
export const ARENA: Extent = { size: 0, perRoom: 8 };
/** The smallest chunk has 2 to this power elements. */
const SMALLEST = 2;

const addresses = (extent: Extent = { size: 1 }): Memory => ({
  type: 'i32',
  range: [0, 2 * LONGEST_ARRAY],
  ...extent,
});

/**
 * Holds the elements of the loose arrays of one shape. Each array has a chunk whose size is a power of two, and chunks
 * that are given back wait in one list for each size. The elements start anywhere in the chunk, so `shift` moves none.
 */
export class Arena {
  /** By array. */
  readonly starts: Memory = addresses();
  readonly bases: Memory = addresses();
  /** By array; 0 for one with no chunk. */
  readonly sizes: Memory = addresses();
  readonly #top = addresses();
  /** A bit for each size that has a free chunk. */
  readonly #stocked = newWord();
  readonly #heads = addresses({ size: 32 });
  readonly #links = addresses({ size: 0, perRoom: (ARENA.perRoom as number) >> SMALLEST });

  /** At the start of a replication. */
  reset(code: Words): void {
    code.set(this.#top, 0);
    code.set(this.#stocked, 0);
  }

  /** For an array's number that has not been used before. */
  clear(code: Words, array: Value): void {
    code.set(this.sizes, 0, array);
    code.set(this.bases, 0, array);
  }

  /** Gives a new array room for `count` elements. One that takes the place of another keeps its chunk. */
  open(cx: Context, array: Value, count: Value): void {
    const { code } = cx;
    if (count.constant !== 0) {
      code.when(code.op('lt', code.get(this.sizes, array), count), () => {
        this.release(code, array);
        this.#take(cx, array, count);
      });
    }
    code.set(this.starts, code.get(this.bases, array), array);
  }

  /** Makes room for `needed` elements in an array that has `count`. */
  reserve(cx: Context, array: Value, count: Value, needed: Value, columns: readonly Memory[]): void {
    const { code } = cx;
    const start = code.get(this.starts, array);
    const size = code.get(this.sizes, array);
    const base = code.get(this.bases, array);
    code.when(code.op('lt', code.op('add', base, size), code.op('add', start, needed)), () => {
      cx.build.check(code.op('lt', needed, LONGEST_ARRAY));
      // With a third of the chunk to spare after each move, moves cost a constant for each element.
      const wanted = code.op('add', needed, code.op('shr', count, 1));
      const grows = code.op('lt', size, wanted);
      code.when(grows, () => this.#take(cx, array, wanted));
      const to = code.get(this.bases, array);
      code.each(0, count, (at) => {
        for (const column of columns)
          code.set(column, code.get(column, code.op('add', start, at)), code.op('add', to, at));
      });
      code.set(this.starts, to, array);
      code.when(grows, () => this.#give(code, base, size));
    });
  }

  release(code: Words, array: Value): void {
    this.#give(code, code.get(this.bases, array), code.get(this.sizes, array));
    code.set(this.sizes, 0, array);
  }

  #give(code: Words, base: Value, size: Value): void {
    code.when(code.op('lt', 0, size), () => {
      const rank = code.op('sub', 31, code.op('clz', size));
      const stocked = code.get(this.#stocked);
      // The last of a list links to itself.
      code.when(
        code.op('eq', code.op('and', stocked, size), 0),
        () => code.set(this.#links, base, code.op('shr', base, SMALLEST)),
        () => code.set(this.#links, code.get(this.#heads, rank), code.op('shr', base, SMALLEST)),
      );
      code.set(this.#heads, base, rank);
      code.set(this.#stocked, code.op('or', stocked, size));
    });
  }

  #take({ code, build, layout }: Context, array: Value, count: Value): void {
    const rank = code.op('sub', 32, code.op('clz', code.op('sub', code.op('max', count, 2 ** SMALLEST), 1)));
    const size = code.op('shl', 1, rank);
    const stocked = code.get(this.#stocked);
    code.when(
      code.op('eq', code.op('and', stocked, size), 0),
      () => {
        const top = code.get(this.#top);
        const end = code.op('add', top, size);
        build.check(code.op('le', end, code.op('mul', build.room(), ARENA.perRoom as number)), 'room');
        code.set(this.#top, end);
        code.set(this.bases, top, array);
      },
      () => {
        const base = code.get(this.#heads, rank);
        const next = code.get(this.#links, code.op('shr', base, SMALLEST));
        code.set(this.#heads, next, rank);
        code.set(
          this.#stocked,
          code.op('select', code.op('eq', next, base), code.op('xor', stocked, size), stocked),
        );
        code.set(this.bases, base, array);
      },
    );
    code.set(this.sizes, size, array);
    code.increase(layout.credit, code.op('neg', code.op('shr', size, 3)));
  }
}
