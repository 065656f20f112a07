import type { Kernel, Memory, Source, Table, Type } from '@samedice/compiler';
import { tableValues } from '@samedice/compiler';
import { highWord, lowWord } from '@samedice/rng/portable';
import { WGSL_TYPES } from './operators.ts';
import { STATUS } from './status.ts';

/** Words of memory that an invocation keeps to itself. The rest goes in the scratch buffer. */
const PRIVATE_WORDS = 128;
const USUAL_POLICIES = 256;
const WORDS = { bool: 1, i32: 1, f64: 2 } as const;

/**
 * Where a replication keeps its memories and streams: mostly to itself; all in the scratch buffer, so that it can pause;
 * or as the first, but with its draws on a tape that all policies read.
 */
export type Keeping = 'private' | 'lasting' | 'taped';

/** The type of a source's draws. */
export function drawType({ variate }: Source): Type {
  return variate?.exit.params[0].type ?? 'i32';
}

/** The value whose words are `word(0)` and, for a double, `word(1)`. */
function joinWords(type: Type, word: (at: number) => string): string {
  if (type === 'bool') return `${word(0)} != 0u`;
  return type === 'f64' ? `F64(${word(0)}, ${word(1)})` : word(0);
}

/**
 * Places a kernel's tables, memories and streams, and writes the functions that reach them:
 * `load_<name>(index)`, `store_<name>(index, value)` and `draw_<name>(position)`.
 */
export class Storage {
  readonly declarations: string[] = [];
  /** Statements that start the streams. */
  readonly setUp: string[] = [];
  /** The contents of the tables buffer. */
  readonly tables: Uint32Array;
  /** Words of the scratch buffer for each invocation. */
  scratchWords: number = 0;
  /** And so many more for each unit of room. */
  wordsPerRoom: number = 0;
  readonly isTaped: boolean;
  /** Words of the tape for each replication and row. */
  rowWords: number = 0;
  readonly #names = new Map<object, string>();
  readonly #ofIterations: ReadonlySet<Memory>;
  /** How many more words may be private. */
  #privateWords: number;

  /** A running stream takes `streamWords` words. */
  constructor(
    kernel: Kernel,
    streamWords: number,
    policies: readonly unknown[],
    keeping: Keeping = 'private',
  ) {
    const lasts = keeping === 'lasting';
    this.isTaped = keeping === 'taped';
    this.#privateWords = lasts ? 0 : PRIVATE_WORDS;
    this.#ofIterations = new Set(kernel.regions?.flatMap(({ own }) => [...own]));
    const families = new Map<Source, Memory>();
    for (const source of kernel.sources) {
      if (source.count > 1 || lasts)
        families.set(source, { type: 'i32', size: source.count * (this.isTaped ? 1 : streamWords) });
    }
    const smallestFirst = [...kernel.memories, ...families.values()].sort((a, b) => a.size - b.size);
    for (const memory of smallestFirst) this.#placeMemory(memory);
    for (const source of kernel.sources) {
      const states = families.get(source);
      if (this.isTaped) this.#placeTape(source, states && this.nameOf(states));
      else if (states) this.#placeFamily(source, this.nameOf(states), streamWords);
      else this.#placeStream(source);
    }
    // The code holds where each table starts, and stays the same while the policies fit the room.
    const room = Math.max(USUAL_POLICIES, 2 ** Math.ceil(Math.log2(policies.length)));
    const wordsOf = ({ type, values, row }: Table): number =>
      WORDS[type] * (row ? room * row(policies[0]).length : values.length);
    this.tables = new Uint32Array(kernel.tables.reduce((sum, table) => sum + wordsOf(table), 0));
    let start = 0;
    for (const table of kernel.tables) {
      this.#placeTable(table, tableValues(table, policies), start);
      start += wordsOf(table);
    }
  }

  nameOf(item: Table | Memory | Source): string {
    if (!this.#names.has(item)) this.#names.set(item, `s${this.#names.size}`);
    return this.#names.get(item) as string;
  }

  #placeTable(table: Table, values: readonly number[], start: number): void {
    const { type } = table;
    let end = start;
    for (const value of values) {
      this.tables[end++] = type === 'f64' ? lowWord(value) : value;
      if (type === 'f64') this.tables[end++] = highWord(value);
    }
    this.declarations.push(/* wgsl */ `
fn load_${this.nameOf(table)}(index: u32) -> ${WGSL_TYPES[type]} {
  return ${joinWords(type, (at) => `tables[index * ${WORDS[type]}u + ${start + at}u]`)};
}`);
  }

  #placeMemory(memory: Memory): void {
    const name = this.nameOf(memory);
    const type = WGSL_TYPES[memory.type];
    const { perRoom = 0 } = memory;
    const size = perRoom ? memory.size : Math.max(memory.size, 1);
    const width = WORDS[memory.type];
    const index = perRoom ? `min(index, ${size}u + ${perRoom}u * job.room - 1u)` : `min(index, ${size - 1}u)`;
    let load = `${name}[${index}]`;
    let store = `${load} = value;`;
    if (this.#ofIterations.has(memory) || (!perRoom && size * width <= this.#privateWords)) {
      this.#privateWords -= size * width;
      this.declarations.push(`\nvar<private> ${name}: array<${type}, ${size}>;`);
    } else {
      const start = this.scratchWords;
      const moved = this.wordsPerRoom ? ` + ${this.wordsPerRoom}u * job.room` : '';
      const word = (at: number): string =>
        `scratch[scratch_at(${index} * ${width}u + ${start + at}u${moved})]`;
      this.wordsPerRoom += perRoom * width;
      this.scratchWords += size * width;
      load = joinWords(memory.type, word);
      store = memory.type === 'f64' ? `${word(0)} = value.x;\n  ${word(1)} = value.y;` : `${load} = value;`;
    }
    this.declarations.push(/* wgsl */ `
fn load_${name}(index: u32) -> ${type} {
  return ${load};
}

fn store_${name}(index: u32, value: ${type}) {
  ${store}
}`);
  }

  #placeStream(source: Source): void {
    const name = this.nameOf(source);
    this.setUp.push(`${name} = first_state(${source.first}u);`);
    this.declarations.push(/* wgsl */ `
var<private> ${name}: State;

fn draw_${name}(position: u32) -> u32 {
  var state = ${name};
  let word = next_word(&state);
  ${name} = state;
  return sampled(word);
}`);
  }

  /**
   * The tape is bound as `states`. After one word, it is indexed [stream][row][word][replication], and
   * `tape_at_<name>(position, row, word)` gives a place in it. Several streams keep their cursors in a memory.
   */
  #placeTape(source: Source, cursors: string | undefined): void {
    const name = this.nameOf(source);
    const type = drawType(source);
    const width = WORDS[type];
    if (cursors)
      this.setUp.push(`for (var at = 0u; at < ${source.count}u; at++) { store_${cursors}(at, 0u); }`);
    this.declarations.push(/* wgsl */ `
var<private> ${name}: u32;

fn tape_at_${name}(position: u32, row: u32, word: u32) -> u32 {
  return 1u + (((${this.rowWords}u + position * ${width}u) * job.tape_rows + row * ${width}u + word) << job.shift) + offset;
}

fn draw_${name}(position: u32) -> ${WGSL_TYPES[type]} {
  let row = ${cursors ? `load_${cursors}(position)` : name};
  ${cursors ? `store_${cursors}(position, row + 1u);` : `${name} = row + 1u;`}
  status |= select(0u, ${STATUS.short}u, row >= job.tape_rows);
  return ${joinWords(type, (word) => `states[tape_at_${name}(position, row, ${word}u)]`)};
}`);
    this.rowWords += source.count * width;
  }

  /** Streams that are chosen at run time keep their states in the memory named `states`. */
  #placeFamily(source: Source, states: string, streamWords: number): void {
    const name = this.nameOf(source);
    const places = Array.from({ length: streamWords }, (_, word) => `position * ${streamWords}u + ${word}u`);
    this.setUp.push(
      `for (var at = 0u; at < ${source.count}u; at++) { save_${name}(at, first_state(${source.first}u + at)); }`,
    );
    this.declarations.push(/* wgsl */ `
fn save_${name}(position: u32, state: State) {
  ${places.map((place, word) => `store_${states}(${place}, state[${word}]);`).join('\n  ')}
}

fn draw_${name}(position: u32) -> u32 {
  var state = State(${places.map((place) => `load_${states}(${place})`).join(', ')});
  let word = next_word(&state);
  save_${name}(position, state);
  return sampled(word);
}`);
  }
}
