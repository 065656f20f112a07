import { entryOf } from '../entry-of.ts';
import type { Extent, Memory } from '../ir/types.ts';
import { newWord } from '../ir/words.ts';
import { type Columns, newColumns } from '../values/cells.ts';
import type { Cell, Shape } from '../values/shape.ts';
import { Arena } from './arena.ts';

/** A value or memory whose constant or size is set once the whole model has been read. */
export type Late<T> = { -readonly [K in keyof T]: T[K] };

export function resize(memory: Extent, { size, perRoom }: Extent, factor: number = 1): void {
  Object.assign(memory, { size: size * factor, perRoom: perRoom && perRoom * factor });
}

/** The memories of one lowering. */
export class Layout {
  /** How much more may be allocated before the next collection. */
  readonly credit: Memory = newWord();
  readonly arenas: Map<Shape, Arena> = new Map();
  /** For each shape of generator, the extent of its frames. */
  readonly frames: Map<Shape, Extent> = new Map();
  /** For each shape of array that has them, the running sums of its elements. */
  readonly sums: Map<Shape, Memory> = new Map();
  /** Some memory depends on the kernel's room. */
  grows = false;
  readonly #columns = new Map<Cell, Columns>();

  columnsOf(cell: Cell): Columns {
    return entryOf(this.#columns, cell.root, newColumns);
  }

  arenaOf(shape: Shape): Arena {
    return entryOf(this.arenas, shape.root, () => new Arena());
  }
}
