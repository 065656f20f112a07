const SLOTS = 4;

interface Instance {
  readonly slot: number;
  /** Or, for an instance on a shared memory, that memory. */
  readonly module: WebAssembly.Module | WebAssembly.Memory;
  /** Whose policies and streams its memory holds. */
  readonly owner: symbol;
}

/** What is known here of the instances that a thread keeps. The one that has been unused for longest makes way. */
export class Instances {
  /** The latest first. */
  #kept: Instance[] = [];

  /** The slot in which `owner` can run a module, and what must be sent for that. */
  claim(module: Instance['module'], owner: symbol): { slot: number; needs: 'module' | 'data' | 'nothing' } {
    const found = this.#kept.find((instance) => instance.module === module);
    const slot = (found ?? this.#kept[SLOTS - 1])?.slot ?? this.#kept.length;
    this.#kept = [{ slot, module, owner }, ...this.#kept.filter((instance) => instance.slot !== slot)];
    return { slot, needs: !found ? 'module' : found.owner === owner ? 'nothing' : 'data' };
  }

  /** After a request that failed, which may have been to make an instance. */
  forget(): void {
    this.#kept = [];
  }
}
