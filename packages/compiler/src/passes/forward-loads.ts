import { entryOf } from '../entry-of.ts';
import { isOpen, type Region } from '../ir/available.ts';
import { Rewriter } from '../ir/rewriter.ts';
import type { Block, Body, Label, Loop, Memory, Routine, Simple, Value } from '../ir/types.ts';
import { bodiesOf, hasNode } from '../ir/walk.ts';

/** What a memory is known to hold, at some indices. It is replaced whenever the memory may have changed. */
type Knowledge = Map<Value | number, { readonly value: Value; readonly region: Region }>;

class Forwarder extends Rewriter {
  /** The memories that are written inside each block or loop. */
  private readonly written = new Map<Label, Set<Memory>>();
  private readonly known = new Map<Memory, Knowledge | undefined>();
  private readonly undo: [Memory, Knowledge | undefined][] = [];

  constructor(routine: Routine) {
    super();
    const visit = ({ instructions, ending }: Body, into: Set<Memory>): void => {
      for (const node of [...instructions, ending]) {
        if (node.kind === 'store') into.add(node.memory);
        const own =
          node.kind === 'block' || node.kind === 'loop'
            ? entryOf(this.written, node.label, () => new Set())
            : into;
        for (const inner of bodiesOf(node)) visit(inner, own);
        if (own !== into) for (const memory of own) into.add(memory);
      }
    };
    visit(routine.body, new Set());
  }

  private forget(memory: Memory): void {
    this.undo.push([memory, this.known.get(memory)]);
    this.known.set(memory, undefined);
  }

  private learn(memory: Memory, index: Value, value: Value): void {
    if (!this.known.get(memory)) {
      this.forget(memory);
      this.known.set(memory, new Map());
    }
    this.known.get(memory)?.set(index.constant ?? index, { value, region: this.build.region });
  }

  protected override body(body: Body): void {
    const mark = this.undo.length;
    try {
      super.body(body);
    } finally {
      while (this.undo.length > mark) this.known.set(...(this.undo.pop() as [Memory, Knowledge | undefined]));
    }
  }

  protected override block(block: Block): void {
    super.block(block);
    for (const memory of this.written.get(block.label) ?? []) this.forget(memory);
  }

  protected override loop(loop: Loop): void {
    for (const memory of this.written.get(loop.label) ?? []) this.forget(memory);
    super.loop(loop);
  }

  protected override copy(instruction: Simple, args: Value[]): Value | undefined {
    if (instruction.kind !== 'load' && instruction.kind !== 'store') return super.copy(instruction, args);
    const { memory } = instruction;
    const [index, stored] = args;
    const earlier = this.known.get(memory)?.get(index.constant ?? index);
    const current = earlier && isOpen(earlier.region) ? earlier.value : undefined;
    if (current && (!stored || stored === current)) return current;
    const result = super.copy(instruction, args);
    if (stored) this.forget(memory);
    // A load tells the range that its memory declares, and the stored value might not.
    if (!(stored && memory.range)) this.learn(memory, index, stored ?? result);
    return result;
  }
}

/** Pass: draft → draft, without loads of what was just loaded or stored. Engines do not do this for WebAssembly. */
export function forwardLoads(routine: Routine): Routine {
  return hasNode(routine.body, ({ kind }) => kind === 'load')
    ? new Forwarder(routine).routine(routine)
    : routine;
}
