// The words of draws that are computed from their address, with no generator state. All this is frozen.
import { invalid } from '../distributions/invalid.ts';
import { sobolCoordinate } from '../points/sobol.ts';
import { portable } from '../portable/portable.ts';
import type { Design, Place } from './design.ts';
import { groupBlock } from './group-block.ts';
import { permute, scramble } from './scramble.ts';

/** What a block is for, so that no two uses share one. */
const PURPOSE = {
  keyed: 0,
  keyedScramble: 1,
  keyedOrder: 2,
  sequenceScramble: 3,
  sequenceOrder: 4,
  item: 5,
} as const;

/** The Sobol table has 2^10 dimensions. */
const TABLE_BITS = 10;
const LAST_DIMENSION = 1023;

/** The first key of `at`, as a signed word. */
export const keyWord = /* @__PURE__ */ portable((key: number): number => {
  if (!(Number.isInteger(key) && key >= 0 && key <= 0xffffffff)) {
    throw invalid('at(key)', 'keys that are whole numbers from 0 to 2^32 − 1', key);
  }
  return key | 0;
});

/** The second key of `at`. A third is refused, since ignoring it would silently repeat draws. */
export const subkeyWord = /* @__PURE__ */ portable(
  (subkey: number = 0, third?: unknown): number => {
    if (third !== undefined) throw invalid('at(key, subkey)', 'no third key', third);
    return keyWord(subkey);
  },
  () => ({ keyWord }),
);

/**
 * The word of draw number `order` after `at(key, subkey)`. With Sobol points the key is the dimension, and the
 * points come in an order of their own for each subkey, order and run of 1,024 keys.
 */
export const keyedWord = /* @__PURE__ */ portable(
  (design: Design, place: Place, key: number, subkey: number, order: number): number => {
    const { kind, groupBits, directions } = design;
    if (kind !== 'sobol') {
      const { w0 } = groupBlock(design, place, PURPOSE.keyed, key, subkey, order);
      return kind === 'antithetic' ? w0 ^ ((place.low << 31) >> 31) : w0;
    }
    const shuffle = groupBlock(design, place, PURPOSE.keyedOrder, key >>> TABLE_BITS, subkey, order);
    const point = permute(place.low, groupBits, shuffle);
    const fraction = sobolCoordinate(directions, groupBits, point, key & LAST_DIMENSION);
    return scramble(
      fraction,
      groupBits,
      groupBlock(design, place, PURPOSE.keyedScramble, key, subkey, order),
    );
  },
  () => ({ LAST_DIMENSION, PURPOSE, TABLE_BITS, groupBlock, permute, scramble, sobolCoordinate }),
);

/**
 * The word of draw number `order` after `item(key, index)`. Four neighbouring indices take the four words of one block.
 * With Sobol points it is drawn as by `at(index, key)`, at an order that `at` does not reach.
 */
export const itemWord = /* @__PURE__ */ portable(
  (design: Design, place: Place, key: number, index: number, order: number): number => {
    if (design.kind === 'sobol') return keyedWord(design, place, index, key, order | (1 << 31));
    const { w0, w1, w2, w3 } = groupBlock(design, place, PURPOSE.item, key, index >> 2, order);
    const isEven = (index & 1) === 0;
    const [low, high] = [isEven ? w0 : w1, isEven ? w2 : w3];
    const word = (index & 2) === 0 ? low : high;
    return design.kind === 'antithetic' ? word ^ ((place.low << 31) >> 31) : word;
  },
  () => ({ PURPOSE, groupBlock, keyedWord }),
);

/**
 * The word of a stream's own draw number `count` with Sobol points. The streams take the dimensions in turn. Past
 * the table, the count is the dimension, and the points come in an order of their own for each run of 1,024 draws.
 */
export const sobolWord = /* @__PURE__ */ portable(
  (design: Design, place: Place, stream: number, count: number): number => {
    const { groupBits, streamCount, directions } = design;
    const lap = count >>> TABLE_BITS;
    let point = place.low & ((1 << groupBits) - 1);
    let dimension = (count & LAST_DIMENSION) * Math.min(streamCount, LAST_DIMENSION + 1) + stream;
    if (lap > 0 || dimension > LAST_DIMENSION) {
      point = permute(point, groupBits, groupBlock(design, place, PURPOSE.sequenceOrder, lap, 0, 0));
      dimension = count;
    }
    const fraction = sobolCoordinate(directions, groupBits, point, dimension & LAST_DIMENSION);
    return scramble(fraction, groupBits, groupBlock(design, place, PURPOSE.sequenceScramble, count, 0, 0));
  },
  () => ({ LAST_DIMENSION, PURPOSE, TABLE_BITS, groupBlock, permute, scramble, sobolCoordinate }),
);
