// A pairing heap (Fredman, Sedgewick, Sleator and Tarjan, 1986). Its items are its nodes, so it needs no memory of its own.

import { portable } from '@samedice/rng/portable';

/** Nodes come in order of rank, then of tie-break, and then of serial. */
export interface HeapNode<Node> {
  rank: number;
  tieBreak: number;
  serial: number;
  child: Node | null;
  sibling: Node | null;
  /** The sibling before it, or else its parent. */
  previous: Node | null;
}

export const precedes = /* @__PURE__ */ portable(<Node>(a: HeapNode<Node>, b: HeapNode<Node>): boolean => {
  if (a.rank !== b.rank) return a.rank < b.rank;
  return a.tieBreak === b.tieBreak ? a.serial < b.serial : a.tieBreak < b.tieBreak;
});

/** The root of a heap, which may be empty, once another has been joined to it. */
export const meld = /* @__PURE__ */ portable(
  <Node extends HeapNode<Node>>(root: Node | null, other: Node): Node => {
    if (root === null) return other;
    const isFirst = precedes(root, other);
    const upper = isFirst ? root : other;
    const lower = isFirst ? other : root;
    const { child } = upper;
    if (child !== null) child.previous = lower;
    lower.sibling = child;
    lower.previous = upper;
    upper.child = lower;
    return upper;
  },
  () => ({ precedes }),
);

/** The root of a heap once one of its nodes has left. */
export const without = /* @__PURE__ */ portable(
  <Node extends HeapNode<Node>>(root: Node | null, node: Node): Node | null => {
    let pairs: Node | null = null;
    for (let one = node.child; one !== null; ) {
      const other: Node | null = one.sibling;
      const after: Node | null = other === null ? null : other.sibling;
      const pair: Node = meld(other, one);
      pair.sibling = pairs;
      pairs = pair;
      one = after;
    }
    let rest = node === root ? null : root;
    const { previous, sibling } = node;
    if (rest !== null && previous !== null) {
      if (previous.child === node) previous.child = sibling;
      else previous.sibling = sibling;
      if (sibling !== null) sibling.previous = previous;
    }
    while (pairs !== null) {
      const pair: Node = pairs;
      pairs = pair.sibling;
      rest = meld(rest, pair);
    }
    if (rest !== null) rest.sibling = rest.previous = null;
    node.child = node.sibling = node.previous = null;
    return rest;
  },
  () => ({ meld }),
);
