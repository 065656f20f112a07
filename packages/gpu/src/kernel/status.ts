/** How a replication ended on the device. All but `done` may be combined, and 0 means that it never ran. */
export const STATUS = {
  done: 1,
  overflow: 2,
  fault: 4,
  /** It passed the dispatch's budget of loop iterations. */
  long: 8,
  /** The driver cut a loop short. */
  truncated: 16,
  miss: 32,
  room: 64,
  /** It read past the end of a tape. */
  short: 128,
  /** The device's check of `parallel` raises no false alarms, so this is a fault. */
  overlap: 4,
} as const;
