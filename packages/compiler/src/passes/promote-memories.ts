import { entryOf } from '../entry-of.ts';
import { Rewriter } from '../ir/rewriter.ts';
import type { Body, Jump, Label, Loop, Memory, Routine, Simple, Table, Value } from '../ir/types.ts';
import { constantOf, newValue, sameValue } from '../ir/values.ts';
import { bodiesOf } from '../ir/walk.ts';

/** Larger memories stay in memory, since each element would be a param of every loop that writes it. */
const LARGEST_PROMOTED = 64;

type Access = Extract<Simple, { memory: Memory }>;

/** A body, with the labels around it, innermost first. */
interface Place {
  readonly labels: Enclosing | undefined;
  isLeft: boolean;
}

interface Enclosing {
  readonly label: Label;
  readonly outer: Enclosing | undefined;
}

/** One element of a memory. */
interface Cell {
  readonly type: Memory['type'];
  /** Where a store comes before all its other accesses, on every path: the place of that store. */
  home: Place | undefined;
  readonly stores: Place[];
}

export interface Promotion {
  /** Memories that other routines use too. */
  readonly shared?: ReadonlySet<Memory>;
  /** Only cells with a home, which a routine that runs again, or a loop of states, need not carry along. */
  readonly onlyLocal?: boolean;
}

function indexOf({ memory, args }: Access): number | undefined {
  return memory.size <= 1 && !memory.perRoom ? 0 : args[0].constant;
}

/** The table that a memory amounts to, if each of its elements is only ever set to one constant. */
function tableFor(memory: Memory, accesses: readonly Access[]): Table | undefined {
  const stores = accesses.filter((access) => access.kind === 'store');
  if (
    memory.perRoom ||
    stores.some((store) => indexOf(store) === undefined || store.args[1].constant === undefined)
  )
    return undefined;
  const stored = new Map(stores.map((store) => [indexOf(store), store.args[1]]));
  if (!stores.every((store) => sameValue(store.args[1], stored.get(indexOf(store)) as Value)))
    return undefined;
  const filler = stores[0]?.args[1].constant ?? 0;
  return {
    type: memory.type,
    values: Array.from({ length: Math.max(1, memory.size) }, (_, at) => stored.get(at)?.constant ?? filler),
  };
}

function isCarriedThrough({ stores, home }: Cell, loops: ReadonlySet<Label>): boolean {
  if (loops.size === 0) return false;
  for (const { labels } of stores)
    for (let around = labels; around && around !== home?.labels; around = around.outer)
      if (loops.has(around.label)) return true;
  return false;
}

class Promoter extends Rewriter {
  private readonly cells = new Map<Simple, Cell>();
  private readonly tables = new Map<Memory, Table>();
  /** The cells that are written inside each block or loop and used outside it, which become params of its label. */
  private readonly written = new Map<Label, Set<Cell>>();
  private readonly loops = new Set<Label>();
  private readonly contents = new Map<Cell, Value | undefined>();
  private readonly undo: [Cell, Value | undefined][] = [];

  constructor(routine: Routine, { shared, onlyLocal }: Promotion) {
    super();
    const found = new Map<Memory, { accesses: Access[]; cells: Map<number | undefined, Cell> }>();
    /** Loops that resume a generator. Their turns pass through other states, and a variable would be copied to each. */
    const resuming = new Set<Label>();
    const visit = (body: Body, labels: Enclosing | undefined): void => {
      const place = { labels, isLeft: false };
      for (const node of [...body.instructions, body.ending]) {
        if (node.kind === 'loop') this.loops.add(node.label);
        if (node.kind === 'call' && node.callee.frames)
          for (let around = labels; around; around = around.outer)
            if (this.loops.has(around.label)) resuming.add(around.label);
        for (const inner of bodiesOf(node))
          visit(inner, 'label' in node ? { label: node.label, outer: labels } : labels);
        if ((node.kind !== 'load' && node.kind !== 'store') || shared?.has(node.memory)) continue;
        const { accesses, cells } = entryOf(found, node.memory, () => ({ accesses: [], cells: new Map() }));
        const cell = entryOf(cells, indexOf(node), () => ({
          type: node.memory.type,
          home: node.kind === 'store' ? place : undefined,
          stores: [],
        }));
        accesses.push(node);
        if (cell.home?.isLeft) cell.home = undefined;
        if (node.kind === 'store') cell.stores.push(place);
      }
      place.isLeft = true;
    };
    visit(routine.body, undefined);

    for (const [memory, { accesses, cells }] of found) {
      const table = tableFor(memory, accesses);
      if (table) this.tables.set(memory, table);
      if (table || memory.perRoom || memory.size > LARGEST_PROMOTED || cells.has(undefined)) continue;
      if (onlyLocal && [...cells.values()].some(({ home }) => !home)) continue;
      // Not in a callee: several calls of it can be open at once, and only as values are its variables kept apart.
      if (!onlyLocal && [...cells.values()].some((cell) => isCarriedThrough(cell, resuming))) continue;
      for (const access of accesses) this.cells.set(access, cells.get(indexOf(access)) as Cell);
      for (const cell of cells.values()) for (const { labels } of cell.stores) this.carry(cell, labels);
    }
  }

  private carry(cell: Cell, labels: Enclosing | undefined): void {
    for (let around = labels; around && around !== cell.home?.labels; around = around.outer) {
      const cells = entryOf(this.written, around.label, () => new Set());
      if (cells.has(cell)) return;
      cells.add(cell);
    }
  }

  override routine(routine: Routine): Routine {
    return this.cells.size + this.tables.size > 0 ? super.routine(routine) : routine;
  }

  /** A cell that has not been written holds nothing that the program uses. */
  private read(cell: Cell): Value {
    return this.contents.get(cell) ?? constantOf(cell.type, 0);
  }

  private write(cell: Cell, value: Value): void {
    this.undo.push([cell, this.contents.get(cell)]);
    this.contents.set(cell, value);
  }

  private enter(old: Label): void {
    let at = old.params.length;
    for (const cell of this.written.get(old) ?? []) this.write(cell, this.label(old).params[at++]);
  }

  protected override openLabel(old: Label): Label {
    const label = super.openLabel(old);
    for (const { type } of this.written.get(old) ?? []) (label.params as Value[]).push(newValue(type));
    if (this.loops.has(old)) this.enter(old);
    return label;
  }

  protected override argumentsOf(node: Jump | Loop): Value[] {
    const args = super.argumentsOf(node);
    for (const cell of this.written.get(node.label) ?? []) args.push(this.read(cell));
    return args;
  }

  protected override body(body: Body): void {
    const mark = this.undo.length;
    try {
      for (const instruction of body.instructions) {
        this.instruction(instruction);
        if (instruction.kind === 'block') this.enter(instruction.label);
      }
      this.ending(body.ending);
    } finally {
      while (this.undo.length > mark) this.contents.set(...(this.undo.pop() as [Cell, Value | undefined]));
    }
  }

  protected override copy(instruction: Simple, args: Value[]): Value | undefined {
    const table = 'memory' in instruction ? this.tables.get(instruction.memory) : undefined;
    if (table && instruction.kind === 'store') return undefined;
    if (table)
      return table.values.length === 1
        ? constantOf(table.type, table.values[0])
        : this.build.lookup(table, args[0]);
    const cell = this.cells.get(instruction);
    if (!cell) return super.copy(instruction, args);
    if (instruction.kind === 'store') this.write(cell, args[1]);
    return this.read(cell);
  }
}

/**
 * Pass: draft → draft. Memories reached only at constant addresses (variables, records, small arrays)
 * become values, and memories of constants become tables. If there are none, it returns the same routine.
 */
export function promoteMemories(routine: Routine, promotion: Promotion = {}): Routine {
  return new Promoter(routine, promotion).routine(routine);
}
