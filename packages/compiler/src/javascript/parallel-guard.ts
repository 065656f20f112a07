// Holds the iterations of `parallel` to their rules. They run in order here, so a breach that it misses does no harm.

import { describeValue } from '@samedice/base';
import { MOST_ITERATIONS, parallel } from '@samedice/rng/portable';
import { Guard } from './guard.ts';

const MUTATORS = new Set(
  'push pop shift unshift splice sort reverse fill copyWithin set add delete clear'.split(' '),
);
const BY_KEY = ['at', 'item'];
const RETURN_IT =
  'For a total, return a number, which parallel adds up. Keep what each iteration finds in a typed array, and declare a temporary inside it.';
/** On draws by key: the iteration that asked for them. */
const ASKED_IN = Symbol();

/** An element's mark is the latest iteration to touch it, times 4, with these added. */
const WRITTEN = 1;
const SHARED = 2;

function isDraws(value: unknown): value is { [ASKED_IN]?: number } {
  return typeof (value as { bernoulli?: unknown })?.bernoulli === 'function' && 'shuffle' in Object(value);
}

export class ParallelGuard extends Guard {
  /** The iterations are numbered from 1, on through all calls. It is 0 outside them. */
  iteration = 0;
  #first = 1;
  #next = 1;
  /** What is known to have been made outside any iteration. */
  readonly #old: WeakSet<object> = new WeakSet();
  readonly #marks: WeakMap<object, Float64Array> = new WeakMap();
  /** The site of the latest call to begin. */
  latestCall = 0;

  /** Stands for the library's function. */
  readonly parallel: typeof parallel = (count, body) => {
    if (this.iteration > 0)
      this.refuse(
        () => '`parallel` is called inside another.',
        this.latestCall,
        'Use an ordinary loop for the inner one.',
      );
    const site = this.latestCall;
    if (!(Number.isInteger(count) && count >= 0 && count <= MOST_ITERATIONS))
      this.refuse(
        () => `\`parallel\` needs a whole count from 0 to 2^24, but got ${describeValue(count)}.`,
        site,
        'Give the number of iterations first, and then the function.',
      );
    this.#first = this.#next;
    try {
      return parallel(count, (index) => {
        this.iteration = this.#next++;
        const result = this.afresh(() => body(index));
        if (result === undefined || typeof result === 'number' || typeof result === 'boolean') return result;
        return this.refuse(
          () => `iteration ${index} of \`parallel\` returns ${describeValue(result)}.`,
          site,
          'Return a number, a boolean or nothing. Write any other results to typed arrays.',
        );
      });
    } finally {
      this.iteration = 0;
    }
  };

  /** Is given what a literal or a call made, and gives it back. */
  made<Made>(value: Made): Made {
    if (typeof value !== 'object' || value === null) return value;
    if (this.iteration === 0) this.#old.add(value);
    else if (isDraws(value)) value[ASKED_IN] = this.iteration;
    return value;
  }

  /** `born` is the iteration in which the variable was declared. */
  assigned<Value>(born: number, site: number, value: Value): Value {
    if (born === this.iteration) return value;
    return this.refuse((code) => `${code} changes a variable from outside \`parallel\`.`, site, RETURN_IT);
  }

  /** Comes before a change to a record, a plain array or a collection, and gives it back. */
  changed<Changed>(object: Changed, site: number): Changed {
    if (this.iteration === 0 || !this.#old.has(object as object)) return object;
    const fix = Array.isArray(object) ? 'Use a typed array, such as a Float64Array.' : RETURN_IT;
    return this.refuse(
      (code) => `${code} changes something from outside \`parallel\` that is no typed array.`,
      site,
      fix,
    );
  }

  /** Comes before the call of a method, and gives its receiver. */
  receiving<Receiver>(object: Receiver, method: string, site: number): Receiver {
    if (this.iteration === 0) return object;
    const isCollection = Array.isArray(object) || object instanceof Map || object instanceof Set;
    if (isCollection) return MUTATORS.has(method) ? this.changed(object, site) : object;
    if (!isDraws(object) || BY_KEY.includes(method) || object[ASKED_IN] === this.iteration) return object;
    return this.refuse(
      (code) => `${code} draws in sequence inside \`parallel\`, where the iterations have no order.`,
      site,
      `Draw by key within the iteration, as in item(step, index).${method}(…).`,
    );
  }

  /** Returns the key of a read that may find nothing. */
  peek(object: unknown, key: unknown, site: number): unknown {
    if (this.iteration > 0 && ArrayBuffer.isView(object))
      this.#touch(object as Float64Array, key as number, 0, site);
    return key;
  }

  override read(object: ArrayLike<unknown>, key: unknown, site: number): unknown {
    return this.peek(object, super.read(object, key, site), site);
  }

  override change(object: ArrayLike<unknown>, key: unknown, site: number): unknown {
    return this.#writing(object, super.change(object, key, site), site);
  }

  override write(object: ArrayLike<unknown>, key: unknown, site: number): unknown {
    return this.#writing(object, super.write(object, key, site), site);
  }

  #writing(object: unknown, key: unknown, site: number): unknown {
    if (!ArrayBuffer.isView(object)) this.changed(object, site);
    else if (this.iteration > 0) this.#touch(object as Float64Array, key as number, WRITTEN, site);
    return key;
  }

  #touch(array: Float64Array, element: number, how: number, site: number): void {
    let marks = this.#marks.get(array);
    if (!marks) {
      if (!this.#old.has(array)) return;
      marks = new Float64Array(array.length);
      this.#marks.set(array, marks);
    }
    const mark = marks[element];
    if (mark === undefined) return;
    const latest = Math.floor(mark / 4);
    const isOwn = latest === this.iteration;
    const flags = latest < this.#first ? how : how | (mark - 4 * latest) | (isOwn ? 0 : SHARED);
    marks[element] = 4 * this.iteration + flags;
    if (flags !== (WRITTEN | SHARED)) return;
    const other = isOwn ? 'an earlier one' : `iteration ${latest - this.#first}`;
    this.refuse(
      (code) =>
        `iteration ${this.iteration - this.#first} of \`parallel\` ${how ? 'writes' : 'reads'} element ${element} in ${code}, ` +
        `which ${other} has ${how ? 'used' : 'written'}.`,
      site,
      'Let each iteration write only its own elements, and read those of others from a second array. For a total, return a number. Make a scratch array inside the iteration.',
    );
  }
}
