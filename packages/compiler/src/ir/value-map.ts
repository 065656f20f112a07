import type { Memory, Value } from './types.ts';

const PAGE = 128;

/**
 * A Map from values and memories, several times as quick. The values of one routine were mostly made in a row, so they
 * fill a few short arrays. It cannot be listed, and takes undefined for absent.
 */
export class ValueMap<Item> {
  private readonly pages = new Map<number, (Item | undefined)[]>();
  private readonly others = new Map<object, Item | undefined>();
  private start = -1;
  private page: (Item | undefined)[] = [];

  get(key: Value | Memory): Item | undefined {
    const { serial } = key as Value;
    return serial ? this.pageOf(serial)[serial & (PAGE - 1)] : this.others.get(key);
  }

  set(key: Value | Memory, item: Item | undefined): void {
    const { serial } = key as Value;
    if (serial) this.pageOf(serial)[serial & (PAGE - 1)] = item;
    else this.others.set(key, item);
  }

  has(key: Value | Memory): boolean {
    return this.get(key) !== undefined;
  }

  private pageOf(serial: number): (Item | undefined)[] {
    const start = serial - (serial & (PAGE - 1));
    if (start === this.start) return this.page;
    let page = this.pages.get(start);
    if (!page) {
      page = new Array(PAGE);
      this.pages.set(start, page);
    }
    this.start = start;
    this.page = page;
    return page;
  }
}
