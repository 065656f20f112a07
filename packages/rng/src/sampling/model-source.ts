import type { Generator } from '../generators/generator.ts';
import { DrawSource } from '../streams/draw-source.ts';
import { DrawMethods, type Draws } from '../streams/draws.ts';
import { counterUniform, type Design, type Place } from './design.ts';
import { itemWord, keyedWord, keyWord, sobolWord, subkeyWord } from './words.ts';

/** A stream, as a model sees it. */
export interface ModelStream extends Draws {
  /**
   * The draws that belong to a day, a customer or the like. They depend only on the stream, the replication, the
   * keys (whole numbers below 2^32) and their order after this call, and leave the stream's own sequence alone.
   * Calling it again with the same keys gives the same draws again.
   */
  at(key: number, subkey?: number): Draws;
  /**
   * As `at(key, index)`, with other numbers. It is quicker in `parallel`, if `key` is the same for all iterations and
   * `index` is the iteration's own.
   */
  item(key: number, index: number): Draws;
}

/** What all the streams of an experiment share. */
export interface Sampler {
  readonly design: Design;
  /** All policies read the same streams. */
  readonly shared: boolean;
  /** One word, 0 or 1, of a stream's key, as a signed integer. */
  key(policy: number, stream: number, word: number): number;
}

class KeyedDraws extends DrawMethods {
  readonly #word: typeof keyedWord;
  readonly #design: Design;
  readonly #place: Place;
  readonly #key: number;
  readonly #subkey: number;
  #order = 0;

  constructor(word: typeof keyedWord, design: Design, place: Place, key: number, subkey: number) {
    super();
    this.#word = word;
    this.#design = design;
    this.#place = place;
    this.#key = key;
    this.#subkey = subkey;
  }

  protected override nextUniform(): number {
    return counterUniform(this.#word(this.#design, this.#place, this.#key, this.#subkey, this.#order++ | 0));
  }
}

/** One of a model's streams on js. Its owner gives it each replication with `load` and `enter`. */
export class ModelSource extends DrawSource implements ModelStream {
  readonly #sampler: Sampler;
  readonly #stream: number;
  #policy = 0;
  #replication = 0;
  /** Worked out when it is first needed in a replication. */
  #place: Place | undefined;

  constructor(generator: Generator, sampler: Sampler, stream: number) {
    super(generator);
    this.#sampler = sampler;
    this.#stream = stream;
  }

  enter(policy: number, replication: number): void {
    this.#policy = policy;
    this.#replication = replication;
    this.#place = undefined;
  }

  at(key: number, subkey?: number, third?: unknown): Draws {
    return new KeyedDraws(
      keyedWord,
      this.#sampler.design,
      this.place(),
      keyWord(key),
      subkeyWord(subkey, third),
    );
  }

  item(key: number, index: number, third?: unknown): Draws {
    return new KeyedDraws(
      itemWord,
      this.#sampler.design,
      this.place(),
      keyWord(key),
      subkeyWord(index, third),
    );
  }

  protected place(): Place {
    this.#place ??= {
      key0: this.#sampler.key(this.#policy, this.#stream, 0),
      key1: this.#sampler.key(this.#policy, this.#stream, 1),
      low: this.#replication | 0,
      high: Math.floor(this.#replication / 0x100000000),
    };
    return this.#place;
  }
}

class AntitheticSource extends ModelSource {
  #isOdd = false;

  override enter(policy: number, replication: number): void {
    super.enter(policy, replication);
    this.#isOdd = replication % 2 === 1;
  }

  protected override nextUniform(): number {
    return this.#isOdd ? this.nextMirroredUniform() : super.nextUniform();
  }
}

class SobolSource extends ModelSource {
  readonly #design: Design;
  readonly #stream: number;
  #count = 0;

  constructor(generator: Generator, sampler: Sampler, stream: number) {
    super(generator, sampler, stream);
    this.#design = sampler.design;
    this.#stream = stream;
  }

  override enter(policy: number, replication: number): void {
    super.enter(policy, replication);
    this.#count = 0;
  }

  protected override nextUniform(): number {
    return counterUniform(sobolWord(this.#design, this.place(), this.#stream, this.#count++ | 0));
  }
}

/** The source for stream number `stream`. Each design has a class, so that plain draws pay nothing for the others. */
export function modelSource(generator: Generator, sampler: Sampler, stream: number): ModelSource {
  const Source = { random: ModelSource, antithetic: AntitheticSource, sobol: SobolSource }[
    sampler.design.kind
  ];
  return new Source(generator, sampler, stream);
}
