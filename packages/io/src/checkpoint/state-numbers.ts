// A run's state as one sequence of doubles. Its order is part of format 1, and frozen. A part may be added at the
// end, where earlier releases pass over it.

import type { RunState } from '@samedice/sim';
import type { RiskState } from '@samedice/stats/risk';

/** The part of a state that is text. */
type TextOfState = Pick<RunState, 'backend' | 'device'>;

interface Sink {
  numbers(...values: number[]): void;
  /** Its length, and then its items. */
  list(values: ArrayLike<number>): void;
}

function writeRisk({ sketch, histogram, exceedances = [] }: RiskState, sink: Sink): void {
  sink.numbers(sketch ? 1 : 0);
  if (sketch) {
    sink.list(sketch.bins);
    sink.list(sketch.waiting.subarray(0, sketch.waitingCount));
  }
  sink.numbers(histogram ? 1 : 0);
  if (histogram) {
    const { first, width, min, max, whole, below, above, counts } = histogram;
    sink.numbers(first, width, min, max, Number(whole), below, above);
    sink.list(counts);
  }
  sink.numbers(exceedances.length);
  for (const { hits, open, mean, squares } of exceedances) sink.numbers(hits, open, mean, squares);
}

function writeState(state: RunState, sink: Sink): void {
  const { count, producedOnGpu, recomputedOnCpu, spotChecked, variedAt = 0, moments } = state;
  sink.numbers(count, producedOnGpu, recomputedOnCpu, spotChecked, variedAt);
  sink.list(state.digest);
  sink.numbers(state.nodes.length);
  for (const node of state.nodes) {
    sink.numbers(node.count);
    sink.list(node.cells);
  }
  sink.numbers(state.snapshots.length);
  for (const snapshot of state.snapshots) {
    sink.numbers(snapshot.count);
    sink.list(snapshot.values);
  }
  sink.numbers(moments ? 1 : 0);
  if (moments) {
    sink.numbers(moments.groups);
    for (const values of [moments.open, moments.means, moments.products, moments.pairs]) sink.list(values);
  }
  sink.numbers(state.risks.length);
  for (const risk of state.risks) writeRisk(risk, sink);
  if (state.blocks) {
    sink.numbers(state.blocks.size);
    sink.list(state.blocks.means.subarray(0, state.blocks.used));
    if (state.spread) sink.list(state.spread);
  }
}

/** Whether format 1 has a place for every statistic that the state holds. */
export function fitsFormat1({
  risks: [risk = {}],
  blockage,
  measures,
  later,
  blocks,
  spread,
}: RunState): boolean {
  return (
    !(blockage || measures || later || (spread && !blocks)) &&
    Object.keys(risk).every((name) => ['sketch', 'histogram', 'exceedances'].includes(name))
  );
}

export function numbersOf(state: RunState): Float64Array {
  let length = 0;
  writeState(state, {
    numbers(...values: number[]): void {
      length += values.length;
    },
    list(values: ArrayLike<number>): void {
      length += 1 + values.length;
    },
  });
  const all = new Float64Array(length);
  let at = 0;
  writeState(state, {
    numbers(...values: number[]): void {
      for (const value of values) all[at++] = value;
    },
    list(values: ArrayLike<number>): void {
      all[at++] = values.length;
      all.set(values, at);
      at += values.length;
    },
  });
  return all;
}

class Source {
  readonly #all: Float64Array;
  #at = 0;

  constructor(all: Float64Array) {
    this.#all = all;
  }

  get ended(): boolean {
    return this.#at === this.#all.length;
  }

  number(): number {
    if (this.#at >= this.#all.length) throw new RangeError('its numbers end early');
    return this.#all[this.#at++];
  }

  list(): Float64Array {
    const length = this.#length();
    this.#at += length;
    return this.#all.slice(this.#at - length, this.#at);
  }

  repeated<Item>(read: () => Item): Item[] {
    return Array.from({ length: this.#length() }, read);
  }

  #length(): number {
    const length = this.number();
    if (Number.isInteger(length) && length >= 0 && this.#at + length <= this.#all.length) return length;
    throw new RangeError('a list is longer than the file');
  }
}

function readSketch(source: Source): RiskState['sketch'] {
  const bins = source.list();
  const waiting = source.list();
  return { bins, waiting, waitingCount: waiting.length };
}

function readRisk(source: Source): RiskState {
  const next = (): number => source.number();
  return {
    ...(next() === 1 && { sketch: readSketch(source) }),
    ...(next() === 1 && {
      histogram: {
        first: next(),
        width: next(),
        min: next(),
        max: next(),
        whole: next() === 1,
        below: next(),
        above: next(),
        counts: Array.from(source.list()),
      },
    }),
    exceedances: source.repeated(() => ({ hits: next(), open: next(), mean: next(), squares: next() })),
  };
}

function readBlocks(source: Source): RunState['blocks'] {
  const size = source.number();
  const means = source.list();
  return { size, used: means.length, means };
}

/** Throws a RangeError if the numbers are not a whole state. */
export function stateOf(numbers: Float64Array, { backend, device }: TextOfState): RunState {
  const source = new Source(numbers);
  const next = (): number => source.number();
  const list = (): Float64Array => source.list();
  return {
    backend,
    device,
    count: next(),
    producedOnGpu: next(),
    recomputedOnCpu: next(),
    spotChecked: next(),
    variedAt: next() || undefined,
    digest: Uint32Array.from(list()),
    nodes: source.repeated(() => ({ count: next(), cells: list() })),
    snapshots: source.repeated(() => ({ count: next(), values: list() })),
    ...(next() === 1 && {
      moments: { groups: next(), open: list(), means: list(), products: list(), pairs: list() },
    }),
    risks: source.repeated(() => readRisk(source)),
    ...(!source.ended && { blocks: readBlocks(source) }),
    ...(!source.ended && { spread: list() }),
  };
}
