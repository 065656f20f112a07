// A model never steps a generator. It reads each stream from a tape of words or variates, indexed
// [position][lane], that is filled in bulk. Under common random numbers every policy reads the same tape.

/** The offsets of the fields in a tape's header. Places on the tape are addresses of whole rows. */
export const TAPE = {
  /** For each lane, the row that it reads next. */
  cursors: 0,
  /** The first row that is not filled, repeated in each lane. */
  limit: 16,
  base: 32,
  end: 36,
  /** How far the tape was read last time, and so how far it is worth filling. */
  expected: 40,
  /** Not zero once the tape has lost its first rows. */
  slid: 44,
  /** The base 2 logarithm of the bytes in a row. */
  rowShift: 48,
  /** The index of the function that turns words into variates, or 0 if the tape holds words. */
  variate: 52,
  /** Not zero if its rows are windows. */
  windowed: 56,
  /** The generator's state at `limit`. */
  state: 64,
} as const;

/** The most rows that are filled at once: few enough to be in the nearest cache when they are read. */
export const CHUNK_ROWS = 128;
