import type { Memory, Value } from '../ir/types.ts';
import { newWord, ONLY, type Words } from '../ir/words.ts';
import type { Context } from '../lower/context.ts';
import type { Arena } from './arena.ts';

export const END_OF_LIST = -1;

/** The numbers of one shape's objects. The first are fixed, and sites whose objects have no bound take those after. */
export class Pool {
  /** How many are fixed. */
  fixed = 0;
  grows = false;
  /** Past the last number that has been used. */
  readonly top: Memory = newWord();
  readonly free: Memory = newWord();
  /** By number: the next in the list of free ones or, in a collection, in that of those to visit. */
  readonly links: Memory = newWord();
  readonly arena: Arena | undefined;

  constructor(arena: Arena | undefined) {
    this.arena = arena;
  }

  /** At the start of a replication. */
  reset(code: Words): void {
    const { arena, fixed } = this;
    code.set(this.top, fixed);
    code.set(this.free, END_OF_LIST);
    if (!arena) return;
    arena.reset(code);
    if (fixed === 1) arena.clear(code, ONLY);
    else if (fixed > 1) code.each(0, fixed, (array) => arena.clear(code, array));
  }

  take({ code, build, layout }: Context, collects: boolean): Value {
    const taken = code.variable(0);
    const takeNew = (): void => {
      const top = code.get(this.top);
      build.check(code.op('lt', top, code.op('add', build.room(), this.fixed)), 'room');
      code.set(this.top, code.op('add', top, 1));
      this.arena?.clear(code, top);
      code.set(taken, top);
    };
    if (collects) {
      const free = code.get(this.free);
      code.when(code.op('lt', free, 0), takeNew, () => {
        code.set(this.free, code.get(this.links, free));
        code.set(taken, free);
      });
      code.increase(layout.credit, -1);
    } else takeNew();
    return code.get(taken);
  }
}
