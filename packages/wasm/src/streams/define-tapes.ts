import type { Routine, Source, Type } from '@samedice/compiler';
import type { Expression, Input } from '../assembler/expression.ts';
import type { Callee, FunctionBuilder, Local } from '../assembler/function-builder.ts';
import { i32, i32x4, select, v128 } from '../assembler/instructions.ts';
import { acrossLanes, LANE_COUNT, VECTOR_BYTES } from '../assembler/lanes.ts';
import type { ModuleBuilder } from '../assembler/module-builder.ts';
import { elementBytes } from '../emit/places.ts';
import type { GeneratorCode } from '../generators/define-generator.ts';
import { defineVariate } from '../variates/define-variate.ts';
import { defineSlide } from './define-slide.ts';
import { CHUNK_ROWS, TAPE } from './tape.ts';
import { makeWindows, WINDOW_ROWS } from './windows.ts';

const TOTAL_BYTES = 16 * 2 ** 20;
const MOST_ROWS = 2 ** 17;
const FEWEST_ROWS = 4;

export interface Tapes {
  /** The stream that each tape holds. */
  readonly streams: readonly number[];
  readonly headerBytes: number;
  /** The address of the header for a source's first stream. The others follow it. */
  header(source: Source): number;
  /** Whether its rows are windows. */
  isWindowed(source: Source): boolean;
  /** The most rows that a reader of this source may wait to have in front of its cursors. */
  reach(source: Source): number;
  /**
   * (header, spare): adds rows, and may move every cursor. Afterwards no cursor is at the limit. `spare` is
   * how many rows the caller wants beyond those that it will read.
   */
  readonly refill: Callee;
  /** Empties every tape, to be filled from the states at `starts`. */
  restart(f: FunctionBuilder, starts: Input): void;
  /** Goes back to the start of every tape, and keeps what can be read again. */
  rewind(f: FunctionBuilder, starts: Input): void;
}

export interface TapeOptions {
  /** Whether a source's tapes gain from being long: they are read again, or by lanes that drift apart. */
  readonly isLong: (source: Source) => boolean;
  readonly isWindowed: (source: Source) => boolean;
  /** Rows in each tape, in place of a share of the memory for tapes. */
  readonly capacity?: number;
}

export function drawType(source: Source): Type {
  return source.variate?.exit.params[0].type ?? 'i32';
}

export function rowBytes(source: Source): number {
  return LANE_COUNT * elementBytes(drawType(source));
}

function smaller(a: Input, b: Input): Expression {
  return select(i32.lt_u(a, b), a, b);
}

/** Defines (header, to, rows), which writes the next rows of a tape's stream at any address. */
function defineProduce(module: ModuleBuilder, code: GeneratorCode, anyVariate: Callee | undefined): Callee {
  const scratch = module.reserve(CHUNK_ROWS * VECTOR_BYTES);
  return module.define('produce', ['i32', 'i32', 'i32'], [], (f, header, to, rows) => {
    const variate = f.let(i32.load(header, TAPE.variate));
    const words = f.let(select(variate, scratch, to));
    const bytes = f.let(i32.mul(rows, VECTOR_BYTES));
    f.call(code.generate, i32.add(header, TAPE.state), words, i32.add(words, bytes));
    if (anyVariate) f.if(variate, () => f.callIndirect(anyVariate, variate, words, bytes, to));
  });
}

function defineRefill(module: ModuleBuilder, code: GeneratorCode, produce: Callee): Callee {
  const slide = defineSlide(module, code, produce);
  return module.define('refill', ['i32', 'i32'], [], (f, header, spare) => {
    const field = (offset: number): Expression => i32.load(header, offset);
    const isFull = f.let(i32.eq(field(TAPE.limit), field(TAPE.end)));
    f.if(isFull, () => f.call(slide, header));
    const limit = f.let(field(TAPE.limit));
    const shift = f.let(field(TAPE.rowShift));
    const rowsTo = (offset: number): Local => f.let(i32.shr_s(i32.sub(field(offset), limit), shift));
    const expected = f.let(i32.add(rowsTo(TAPE.expected), spare));
    // Past what was expected, the tape grows by an eighth.
    const growth = i32.sub(2, i32.shr_s(rowsTo(TAPE.base), 3));
    const wanted = select(i32.lt_s(0, expected), expected, growth);
    const rows = f.let(i32.and(i32.add(wanted, code.blockLength - 1), -code.blockLength));
    f.set(rows, smaller(f.let(smaller(rows, CHUNK_ROWS)), rowsTo(TAPE.end)));
    f.store(header, TAPE.limit, i32x4.splat(i32.add(limit, i32.shl(rows, shift))));
    f.if(rows, () => f.call(produce, header, limit, rows));
    f.if(field(TAPE.windowed), () => {
      const reached = f.let(i32.sub(limit, WINDOW_ROWS * VECTOR_BYTES));
      const from = select(i32.or(isFull, i32.lt_s(reached, field(TAPE.base))), field(TAPE.base), reached);
      makeWindows(f, f.let(from), field(TAPE.limit));
    });
  });
}

export function defineTapes(
  module: ModuleBuilder,
  code: GeneratorCode,
  sources: readonly Source[],
  { isLong, isWindowed, capacity }: TapeOptions,
): Tapes {
  const variates = new Map<Routine | undefined, Callee>();
  for (const { variate } of sources) {
    if (variate && !variates.has(variate)) variates.set(variate, defineVariate(module, variate));
  }

  const streams = sources.flatMap(({ first, count }) => Array.from({ length: count }, (_, at) => first + at));
  const allRowBytes = sources.reduce((total, source) => total + source.count * rowBytes(source), 0);
  const share = Math.min(MOST_ROWS, TOTAL_BYTES / allRowBytes);
  function rowsOf(source: Source): number {
    const wanted = capacity ?? (isLong(source) ? share : Math.min(share, CHUNK_ROWS));
    return Math.ceil(wanted / FEWEST_ROWS) * FEWEST_ROWS;
  }
  const headerBytes = TAPE.state + code.stateBytes;
  const headers = new DataView(new ArrayBuffer(streams.length * headerBytes));
  const offsets = new Map<Source, number>();
  let offset = 0;
  for (const source of sources) {
    offsets.set(source, offset);
    const bytes = rowsOf(source) * rowBytes(source);
    for (let stream = 0; stream < source.count; stream++, offset += headerBytes) {
      // A lane that is off may read one row past the end.
      const base = module.reserve(bytes + rowBytes(source));
      headers.setInt32(offset + TAPE.base, base, true);
      headers.setInt32(offset + TAPE.end, base + bytes, true);
      headers.setInt32(offset + TAPE.rowShift, Math.log2(rowBytes(source)), true);
      headers.setInt32(offset + TAPE.windowed, Number(isWindowed(source)), true);
      headers.setInt32(offset + TAPE.variate, variates.get(source.variate)?.index ?? 0, true);
    }
  }
  const firstHeader = module.data(headers);

  function reset(f: FunctionBuilder, starts: Input, emptyIf: (header: Local) => Input): void {
    const start = f.let(starts);
    f.for(firstHeader, firstHeader + headers.byteLength, headerBytes, (header) => {
      const base = f.let(v128.load32_splat(header, TAPE.base));
      f.if(emptyIf(header), () => {
        const furthest = acrossLanes(f, i32x4.max_s, v128.load(header, TAPE.cursors));
        f.store(
          header,
          TAPE.expected,
          select(i32.load(header, TAPE.slid), i32.load(header, TAPE.end), furthest),
        );
        f.store(header, TAPE.slid, 0);
        f.store(header, TAPE.limit, base);
        code.store(f, f.let(i32.add(header, TAPE.state)), code.load(f, start));
      });
      f.store(header, TAPE.cursors, base);
      f.set(start, i32.add(start, code.stateBytes));
    });
  }

  return {
    streams,
    headerBytes,
    isWindowed,
    header: (source) => firstHeader + (offsets.get(source) as number),
    reach: (source) => rowsOf(source) - code.blockLength + 1,
    refill: defineRefill(module, code, defineProduce(module, code, [...variates.values()][0])),
    restart: (f, starts) => reset(f, starts, () => 1),
    rewind: (f, starts) => reset(f, starts, (header) => i32.load(header, TAPE.slid)),
  };
}
