import type { Blockage } from './backend.ts';

/** In the order in which js runs replications. */
export function firstBlockage(one: Blockage | undefined, other: Blockage | undefined): Blockage | undefined {
  if (!one || !other) return one ?? other;
  return (one.replication - other.replication || one.policy - other.policy) <= 0 ? one : other;
}
