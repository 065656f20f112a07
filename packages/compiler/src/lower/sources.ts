import type { StreamHandle } from '../api.ts';
import type { OpenBody } from '../ir/builder.ts';
import type { Memory, Source, Value } from '../ir/types.ts';
import { f64, i32, newValue } from '../ir/values.ts';
import type { Late } from '../memory/layout.ts';
import type { Known } from '../values/terms.ts';
import { measureKnown } from '../values/variants.ts';
import type { Context } from './context.ts';

/** Streams that one draw may choose among, with what they need whether they are stepped or counted. */
interface Placed {
  readonly source: Late<Source>;
  readonly counts: Late<Memory>;
}

/** A draw from one of the streams `lowest` to `highest`, whose source is settled once all draws are known. */
export interface Draw {
  readonly lowest: number;
  readonly highest: number;
  settle(placed: Placed): void;
}

/** The stream's position among all the streams of the model, as an f64. */
export function streamIndex(cx: Context, stream: Known): Value {
  return measureKnown(cx, stream, (handle) => (handle as StreamHandle).index);
}

/** The stream's position within its source. `settle` is told the source later. */
function positionInSource(cx: Context, stream: Known, settle: Draw['settle']): Value {
  const indices = (stream.options as StreamHandle[]).map((handle) => handle.index);
  const first: Late<Value> = newValue('i32');
  cx.draws.push({
    lowest: indices.reduce((a, b) => Math.min(a, b)),
    highest: indices.reduce((a, b) => Math.max(a, b)),
    settle(placed: Placed): void {
      first.constant = placed.source.first;
      settle(placed);
    },
  });
  return cx.build.compute('sub', cx.build.compute('toInt', streamIndex(cx, stream)), first);
}

/** Steps the stream's generator, and gives its word. */
export function drawWord(cx: Context, stream: Known): Value {
  const result = newValue('i32');
  const draw = { kind: 'draw' as const, result, source: { first: 0, count: 0 }, args: [] as Value[] };
  draw.args.push(
    positionInSource(cx, stream, ({ source }) => {
      draw.source = source;
    }),
  );
  cx.build.emit(draw);
  return result;
}

/** One more than a count that wraps as a signed word does. Both are f64. */
export function nextCount({ build }: Context, count: Value): Value {
  return build.compute('fromInt', build.compute('add', build.compute('toInt', count), i32(1)));
}

/** Counts a draw in place of stepping the generator, and gives how many the stream had before it. */
export function countDraw(cx: Context, stream: Known): Value {
  const count = newValue('f64');
  const unsettled: Memory = { type: 'f64', size: 0 };
  const position = positionInSource(cx, stream, ({ counts }) => {
    load.memory = store.memory = counts;
  });
  const load = { kind: 'load' as const, result: count, memory: unsettled, args: [position] };
  cx.build.emit(load);
  const store = { kind: 'store' as const, memory: unsettled, args: [position, nextCount(cx, count)] };
  cx.build.emit(store);
  return count;
}

/** Joins draws whose streams overlap into one source. Where draws are counted, starts `top` by clearing the counts. */
export function placeSources(cx: Context, top: OpenBody): void {
  const { build } = cx;
  const all: Placed[] = [];
  for (const draw of cx.draws.toSorted((a, b) => a.lowest - b.lowest)) {
    const last = all.at(-1)?.source;
    if (!last || draw.lowest >= last.first + last.count) {
      all.push({ source: { first: draw.lowest, count: 0 }, counts: { type: 'f64', size: 0 } });
    }
    const placed = all[all.length - 1];
    const { source, counts } = placed;
    counts.size = source.count = Math.max(source.count, draw.highest - source.first + 1);
    draw.settle(placed);
  }
  if (cx.bindings.sampler.design.kind !== 'sobol') return;
  const clearing = build.body(() => {
    for (const { counts } of all) {
      if (counts.size === 1) cx.code.set(counts, f64(0));
      else cx.code.each(0, counts.size, (at) => cx.code.set(counts, f64(0), at));
    }
  });
  top.instructions = [...clearing.instructions, ...top.instructions];
}
