import type { Value } from './types.ts';
import { sameValue } from './values.ts';

/** The code that one call of a Builder's `within` writes. Its values can be used until it closes. */
export interface Region {
  closed: boolean;
  /** The region that its instructions were moved into. */
  movedTo?: Region;
}

export function isOpen({ closed, movedTo }: Region): boolean {
  return movedTo ? isOpen(movedTo) : !closed;
}

interface Entry {
  /** An operator, another kind of instruction, or a table. */
  readonly work: unknown;
  readonly args: readonly Value[];
  readonly result: Value;
  readonly region: Region;
  readonly next: Entry | undefined;
}

function hashOf(args: readonly Value[]): number {
  let hash = 0;
  for (const { constant, serial = 0 } of args)
    hash = Math.imul(hash, 0x9e3779b1) + (serial || (constant ?? 0) * 1000003.1);
  return hash & 0xfffffff;
}

/** The pure work that has been done on every path to the place being written. */
export class Available {
  /** By the hash of their operands, latest first. */
  private readonly entries = new Map<number, Entry>();

  find(work: unknown, args: readonly Value[]): Value | undefined {
    for (let entry = this.entries.get(hashOf(args)); entry; entry = entry.next) {
      if (entry.work === work && isOpen(entry.region) && areSame(entry.args, args)) return entry.result;
    }
    return undefined;
  }

  add(work: unknown, args: readonly Value[], result: Value, region: Region): void {
    const hash = hashOf(args);
    let next = this.entries.get(hash);
    while (next && !isOpen(next.region)) next = next.next;
    this.entries.set(hash, { work, args, result, region, next });
  }
}

function areSame(some: readonly Value[], others: readonly Value[]): boolean {
  for (let at = 0; at < some.length; at++)
    if (some[at].type !== others[at].type || !sameValue(some[at], others[at])) return false;
  return true;
}
