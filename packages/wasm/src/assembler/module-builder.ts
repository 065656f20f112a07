import { InputError } from '@samedice/base';
import { bytesOf, encode, TYPE_CODES, unsigned, type ValueType } from './expression.ts';
import { type Callee, FunctionBuilder, type Local } from './function-builder.ts';

type Bytes = ArrayLike<number>;

const PAGE_BYTES = 65536;
const SHARED = 2;
/** Larger data stays out of the module, which is copied many times as it is encoded and compiled. */
const LARGEST_SEGMENT = 2 ** 18;
/** Addresses stay below this, so that they compare the same signed or unsigned. */
const MEMORY_LIMIT = 2 ** 31;

function join(parts: readonly Bytes[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

const sized = (bytes: Bytes): Bytes => join([unsigned(bytes.length), bytes]);
const list = (items: readonly Bytes[]): Bytes => join([unsigned(items.length), ...items]);
const text = (name: string): Bytes => sized(new TextEncoder().encode(name));
const section = (id: number, ...parts: Bytes[]): Bytes => join([[id], sized(join(parts))]);
const types = (names: readonly ValueType[]): Bytes => sized(names.map((name) => TYPE_CODES[name]));

/** A module with one memory of fixed size. It exports the memory and every function. */
export class ModuleBuilder {
  /** What must be written to a new instance's memory. */
  readonly writes: { readonly address: number; readonly bytes: Uint8Array }[] = [];
  readonly #functions: { name: string; builder: FunctionBuilder }[] = [];
  readonly #segments: Bytes[] = [];
  readonly #shared: Map<unknown, unknown> = new Map();
  readonly #isShared: boolean;
  #memoryBytes = 0;

  /** A shared memory is imported as `env.memory`, and has no contents but `writes`. */
  constructor(isShared: boolean = false) {
    this.#isShared = isShared;
  }

  get pages(): number {
    return Math.ceil(this.#memoryBytes / PAGE_BYTES);
  }

  /** The address of new memory, which starts as zeros. Large regions start on a cache line. */
  reserve(bytes: number): number {
    const alignment = bytes > 64 ? 64 : 16;
    const address = Math.ceil(this.#memoryBytes / alignment) * alignment;
    this.#memoryBytes = address + bytes;
    if (this.#memoryBytes >= MEMORY_LIMIT) {
      throw new InputError(
        'This experiment needs more than 2 GiB of WebAssembly memory. ' +
          'Use fewer policies, outputs or streams, or smaller arrays, or run with --backend js.',
      );
    }
    return address;
  }

  /** The address of new memory that starts with these contents. */
  data(contents: ArrayBufferView): number {
    const address = this.reserve(contents.byteLength);
    if (this.#isShared || contents.byteLength > LARGEST_SEGMENT)
      this.writes.push({ address, bytes: bytesOf(contents) });
    else this.#segments.push(join([[0], encode([address], [0x0b]), sized(bytesOf(contents))]));
    return address;
  }

  /** What `make` gave the first time that this key was used. */
  once<T>(key: unknown, make: () => T): T {
    if (!this.#shared.has(key)) this.#shared.set(key, make());
    return this.#shared.get(key) as T;
  }

  /** Adds a function. Its name, which profilers show, gets a suffix if it is taken. */
  define(
    name: string,
    params: readonly ValueType[],
    results: readonly ValueType[],
    body: (f: FunctionBuilder, ...params: Local[]) => void,
  ): Callee {
    const index = this.#functions.length;
    const builder = new FunctionBuilder(this, { index, params, results });
    const taken = this.once(`function ${name}`, () => index) !== index;
    this.#functions.push({ name: taken ? `${name}${index}` : name, builder });
    body(builder, ...builder.params);
    return builder.self;
  }

  encode(): Uint8Array<ArrayBuffer> {
    const builders = this.#functions.map(({ builder }) => builder);
    const names = this.#functions.map(({ name }) => text(name));
    const indices = builders.map((_, index) => unsigned(index));
    const fixedSize = (size: number, flags: number = 0): Bytes => [
      1 | flags,
      ...unsigned(size),
      ...unsigned(size),
    ];
    return join([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, list(builders.map(({ self }) => join([[0x60], types(self.params), types(self.results)])))),
      this.#isShared ? section(2, [1], text('env'), text('memory'), [2], fixedSize(this.pages, SHARED)) : [],
      section(3, list(indices)),
      section(4, [1, 0x70], fixedSize(builders.length)),
      this.#isShared ? [] : section(5, [1], fixedSize(this.pages)),
      section(
        7,
        list([join([text('memory'), [2, 0]]), ...names.map((name, at) => join([name, [0], indices[at]]))]),
      ),
      section(9, [1, 0], encode([0], [0x0b]), list(indices)),
      section(10, list(builders.map((builder) => sized(builder.encode())))),
      section(11, list(this.#segments)),
      section(0, text('name'), section(1, list(names.map((name, at) => join([indices[at], name]))))),
    ]);
  }
}
