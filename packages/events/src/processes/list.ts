// A list whose items are its links, so that any of them can leave in constant time.

import { portable } from '@samedice/rng/portable';

export interface Link<Item> {
  before: Item | null;
  after: Item | null;
}

export interface List<Item> {
  first: Item | null;
  last: Item | null;
}

export const append = /* @__PURE__ */ portable(
  <Item extends Link<Item>>(list: List<Item>, item: Item): void => {
    const { last } = list;
    item.before = last;
    if (last === null) list.first = item;
    else last.after = item;
    list.last = item;
  },
);

export const unlink = /* @__PURE__ */ portable(
  <Item extends Link<Item>>(list: List<Item>, item: Item): void => {
    const { before, after } = item;
    if (before === null) list.first = after;
    else before.after = after;
    if (after === null) list.last = before;
    else after.before = before;
    item.before = item.after = null;
  },
);
