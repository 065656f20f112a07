import { portable } from '@samedice/rng/portable';
import { newGauge, setGauge, type TimeStatistics } from './collectors.ts';
import type { List } from './list.ts';
import { badArgument, checkCount, checkNames } from './mistakes.ts';
import type { Periodic } from './periods.ts';
import { doNext, newChore, type Steps } from './tasks.ts';
import { firstReady, meet, patienceIn, type Waiter, type WaitOptions, waitInLine } from './waiting.ts';
import { newPlace } from './watch.ts';

export interface StoreOptions<Item> {
  /** The most items that it holds. Default: no limit. */
  readonly capacity?: number;
  /** What it holds at first. */
  readonly items?: readonly Item[];
  readonly name?: string;
}

export interface GetOptions<Item> extends WaitOptions {
  /** Takes only an item that passes. One who waits for such an item holds up nobody. */
  readonly filter?: (item: Item) => boolean;
}

/** Holds items, and gives them out in the order in which they came. */
export interface Store<Item> {
  /** What it holds now, oldest first. */
  readonly items: readonly Item[];
  /** Of how many items it holds. */
  readonly contents: TimeStatistics;
  /** Waits for room. Gives false if patience ran out. */
  put(item: Item, options?: WaitOptions): Steps<boolean>;
  /** Waits for an item. */
  get(options?: GetOptions<Item> & { readonly patience?: undefined }): Steps<Item>;
  /** Gives undefined if patience ran out. */
  get(options: GetOptions<Item>): Steps<Item | undefined>;
  /** Puts an item in with no wait. Returns false, and does nothing, if it is full. */
  add(item: Item): boolean;
}

interface Order<Item> {
  readonly filter: GetOptions<Item>['filter'];
  item: Item | undefined;
}

export const store = /* @__PURE__ */ portable(
  function <Item>(this: Periodic, options: StoreOptions<Item> = {}): Store<Item> {
    const env = this;
    const { capacity = Infinity, items: initial = [], name, ...others } = options;
    checkNames(env, 'store(options)', options, others, 'capacity, items and name');
    checkCount(env, 'store(options)', 'a capacity', capacity, 1);
    if (!(initial.length <= capacity))
      throw badArgument(env, 'store(options)', `a list of at most ${capacity} items`, initial);
    const items: Item[] = [];
    for (const item of initial) items.push(item);
    const place = newPlace(env, 'store', name);
    const contents = newGauge(env, items.length);
    const putters: List<Waiter<Item>> = { first: null, last: null };
    const getters: List<Waiter<Order<Item>>> = { first: null, last: null };

    /** Says whether anyone got an item. */
    function giveOut(): boolean {
      const before = items.length;
      for (let getter = firstReady(getters.first); getter !== null && items.length > 0; ) {
        const { wish, after } = getter;
        const { filter } = wish;
        let at = 0;
        if (filter !== undefined) while (at < items.length && !filter(items[at])) at++;
        if (at < items.length) {
          wish.item = items[at];
          for (; at > 0; at--) items[at] = items[at - 1];
          items.shift();
          env.watcher?.note(env, getter.task, 'takes', place);
          meet(getters, getter);
        }
        getter = firstReady(after);
      }
      return items.length < before;
    }

    const chore = newChore(env, () => {
      do {
        while (items.length < capacity) {
          const putter = firstReady(putters.first);
          if (putter === null) break;
          items.push(putter.wish);
          env.watcher?.note(env, putter.task, 'puts', place);
          meet(putters, putter);
        }
      } while (giveOut());
      setGauge(contents, items.length);
    });

    return {
      items,
      contents,
      *put(item: Item, given?: WaitOptions): Steps<boolean> {
        const line = { call: 'put(item)', list: putters, chore, place };
        return yield* waitInLine(env, line, item, patienceIn(env, 'put(item, options)', given));
      },
      *get(given: GetOptions<Item> = {}): Steps<Item> {
        const { filter, patience = Infinity, ...rest } = given;
        checkNames(env, 'get(options)', given, rest, 'filter and patience');
        const order: Order<Item> = { filter, item: undefined };
        yield* waitInLine(env, { call: 'get()', list: getters, chore, place }, order, patience);
        return order.item as Item;
      },
      add(item: Item): boolean {
        if (items.length >= capacity) return false;
        setGauge(contents, items.push(item));
        env.watcher?.note(env, env.current, 'puts', place);
        doNext(env, chore);
        return true;
      },
    };
  },
  () => ({
    newPlace,
    checkNames,
    checkCount,
    newGauge,
    setGauge,
    newChore,
    doNext,
    firstReady,
    meet,
    patienceIn,
    waitInLine,
  }),
);
