import type { WordScale } from '@samedice/rng/generators';
import { LEAST_ROOM, MOST_ROOM } from '../caution.ts';
import type { Body, Compute, Label, Loop, Memory, Routine, Simple, Table, Value } from '../ir/types.ts';
import { ValueMap } from '../ir/value-map.ts';
import type { Node } from '../ir/walk.ts';
import type { Work } from '../work.ts';
import {
  ANYTHING,
  clamp,
  contains,
  type Fact,
  factOfConstant,
  fitsInt,
  INT_MAX,
  INT_MIN,
  isNothing,
  join,
  NOTHING,
  wholeRange,
  widen,
} from './fact.ts';
import { Scope } from './scope.ts';
import { squareOf, transfer } from './transfer.ts';

/** Rounds in which a loop variable or a memory may grow before it is widened. */
const PATIENCE = 2;
/** After this many rounds, whatever grows is widened at once, and far. */
const LATE_ROUND = 6;
/** A product with a larger constant is taken to be meant for doubles, as in a hash or a unit of money. */
const LARGEST_SPECULATED_FACTOR = 2 ** 16;

export interface Facts {
  /** Of each value where it is defined, and of all that each memory holds. */
  readonly results: ValueMap<Fact>;
  /** Of each node's operands, where it reads them. A node that control cannot reach has no entry. */
  readonly operands: Map<Node, readonly Fact[]>;
  /** Operations whose results are taken to fit in 32 bits. The facts hold only if each of them is checked. */
  readonly speculated: Set<Simple>;
}

export interface AnalysisOptions {
  readonly words: WordScale;
  readonly speculate: boolean;
}

/** Loop variables and memories: where information flows backwards through the routine. */
type Carrier = Value | Memory;

/** Abstract interpretation (Cousot and Cousot, 1977), in rounds over the whole routine. */
class Analysis {
  facts: Facts = { results: new ValueMap(), operands: new Map(), speculated: new Set() };
  private readonly routine: Routine;
  private readonly options: AnalysisOptions;
  private readonly scope = new Scope();
  private readonly words = new Set<Value>();
  private readonly tables = new Map<Table, Fact>();
  private readonly assumed = new Map<Carrier, Fact>();
  private readonly growths = new Map<Carrier, number>();
  private incoming = new ValueMap<Fact>();
  private jumpedTo = new Set<Label>();
  private widened = false;
  private isAscending = true;
  private rounds = 0;

  constructor(routine: Routine, options: AnalysisOptions) {
    this.routine = routine;
    this.options = options;
  }

  *run(): Work<void> {
    yield* this.ascend();
    if (!this.widened) return;
    // Take back what widening overshot, and then make sure that the result still holds.
    this.isAscending = false;
    for (let left = 3; left > 0; left--) {
      for (const carrier of this.assumed.keys())
        this.assumed.set(carrier, this.incoming.get(carrier) ?? NOTHING);
      if (left > 1) yield this.round();
    }
    this.isAscending = true;
    yield* this.ascend();
  }

  private *ascend(): Work<void> {
    for (let grew = true; grew; ) {
      yield this.round();
      grew = false;
      for (const carrier of this.assumed.keys()) grew = this.grow(carrier) || grew;
    }
  }

  /** Widens what a carrier is assumed to hold to what it has been sent, and says whether that was more. */
  private grow(carrier: Carrier): boolean {
    const before = this.assumed.get(carrier) ?? NOTHING;
    const incoming = this.incoming.get(carrier) ?? NOTHING;
    if (contains(before, incoming)) return false;
    const growths = (this.growths.get(carrier) ?? 0) + 1;
    const isLate = this.rounds > LATE_ROUND;
    this.growths.set(carrier, growths);
    this.widened ||= isLate || growths > PATIENCE;
    this.assumed.set(
      carrier,
      isLate || growths > PATIENCE ? widen(before, incoming, isLate) : join(before, incoming),
    );
    return true;
  }

  /** Each loop is settled where it stands, so that a row of loops takes no more rounds than one does. */
  private loop({ label: { params }, body }: Loop): void {
    for (let grew = true; grew; ) {
      for (const param of params) {
        this.facts.results.set(param, undefined);
        this.define(param, this.receive(param));
      }
      this.body(body);
      grew = false;
      if (this.isAscending) for (const param of params) grew = this.grow(param) || grew;
    }
  }

  private round(): void {
    this.rounds++;
    this.facts = { results: new ValueMap(), operands: new Map(), speculated: new Set() };
    this.incoming = new ValueMap();
    this.jumpedTo = new Set();
    this.body(this.routine.body);
  }

  private send(carrier: Carrier, fact: Fact): void {
    this.incoming.set(carrier, join(this.incoming.get(carrier) ?? NOTHING, fact));
  }

  /** What a carrier is assumed to hold, which covers at least all that it was sent before it was first read. */
  private receive(carrier: Carrier): Fact {
    let fact = this.facts.results.get(carrier);
    if (!fact) {
      fact = join(this.assumed.get(carrier) ?? NOTHING, this.incoming.get(carrier) ?? NOTHING);
      this.assumed.set(carrier, fact);
      this.facts.results.set(carrier, fact);
    }
    return fact;
  }

  private define(value: Value, fact: Fact): void {
    this.scope.define(value, fact);
    this.facts.results.set(value, fact);
  }

  private read(node: Node, values: readonly Value[]): Fact[] {
    const facts = values.map((value) => this.scope.get(value));
    this.facts.operands.set(node, facts);
    return facts;
  }

  private body({ instructions, ending }: Body): void {
    this.scope.nested(() => {
      for (const instruction of instructions) {
        if (instruction.kind !== 'block') {
          if (!this.simple(instruction)) return;
          continue;
        }
        this.read(instruction, []);
        this.body(instruction.body);
        if (!this.jumpedTo.has(instruction.label)) return;
        for (const param of instruction.label.params) this.define(param, this.incoming.get(param) ?? NOTHING);
      }
      if (ending.kind === 'branch') {
        this.read(ending, [ending.condition]);
        this.scope.nested(() => this.scope.assume(ending.condition, true) && this.body(ending.yes));
        this.scope.nested(() => this.scope.assume(ending.condition, false) && this.body(ending.no));
      } else if (ending.kind !== 'fail') {
        const { params } = ending.label;
        const facts = this.read(ending, ending.args);
        for (let at = 0; at < facts.length; at++) this.send(params[at], facts[at]);
        this.jumpedTo.add(ending.label);
        if (ending.kind === 'loop') this.loop(ending);
      }
    });
  }

  /** Returns false if control cannot get past the instruction. */
  private simple(instruction: Simple): boolean {
    const args = this.read(instruction, instruction.args);
    if (instruction.kind === 'check') return this.scope.assume(instruction.args[0], true);
    if (instruction.kind === 'store') this.send(instruction.memory, args[1]);
    if (!instruction.result) return true;
    const fact = this.result(instruction, args);
    this.define(instruction.result, fact);
    return !isNothing(fact);
  }

  private result(instruction: Simple, args: Fact[]): Fact {
    switch (instruction.kind) {
      case 'compute':
        return this.speculate(instruction, args, this.compute(instruction, args));
      case 'load': {
        const { memory } = instruction;
        if (memory.range) this.facts.results.set(memory, wholeRange(...memory.range));
        return this.receive(memory);
      }
      case 'room':
        return wholeRange(LEAST_ROOM, MOST_ROOM);
      case 'lookup': {
        const { table } = instruction;
        if (!this.tables.has(table))
          this.tables.set(
            table,
            table.values.reduce((fact, value) => join(fact, factOfConstant(value)), NOTHING),
          );
        return this.tables.get(table) as Fact;
      }
      case 'draw': {
        const { min, max } = this.options.words;
        this.words.add(instruction.result);
        return max <= INT_MAX ? wholeRange(min, max) : ANYTHING.i32;
      }
      case 'iteration':
        return wholeRange(0, Math.max(0, args[0].high));
      case 'sum':
        return ANYTHING.f64;
      case 'replication':
        return ANYTHING.i32;
      default:
        return wholeRange(0, INT_MAX);
    }
  }

  private compute({ operator, args: { 0: a, 1: b, 2: c }, result }: Compute, args: Fact[]): Fact {
    const { scope, options } = this;
    if (operator === 'select') {
      args[1] = scope.nested(() => (scope.assume(a, true) ? scope.get(b) : NOTHING));
      args[2] = scope.nested(() => (scope.assume(a, false) ? scope.get(c) : NOTHING));
    }
    const fact = transfer(operator, result.type, args);
    if (operator === 'fromUnsigned' && this.words.has(a))
      return clamp(fact, options.words.min, options.words.max);
    if (a?.type !== 'f64') return fact;
    if (operator === 'mul' && a === b) return squareOf(fact);
    if (operator === 'sub' && scope.isAtMost(b, a)) return clamp(fact, 0, Infinity);
    if (operator === 'sub' && scope.isAtMost(a, b)) return clamp(fact, -Infinity, 0);
    if (operator !== 'eq' || args[1].nan) return fact;
    const floored = a.definition;
    const isWhole = floored?.operator === 'floor' && floored.args[0] === b && args[1].whole;
    return a === b || isWhole ? wholeRange(1, 1) : fact;
  }

  private speculate(instruction: Compute, args: readonly Fact[], fact: Fact): Fact {
    const { operator, result } = instruction;
    this.facts.speculated.delete(instruction);
    if (!this.options.speculate || result.type !== 'f64' || fitsInt(fact) || !args.every(fitsInt))
      return fact;
    if (!['add', 'sub', 'mul', 'neg', 'abs'].includes(operator)) return fact;
    if (
      operator === 'mul' &&
      instruction.args.some(({ constant }) => Math.abs(constant ?? 0) > LARGEST_SPECULATED_FACTOR)
    )
      return fact;
    const hoped = clamp(fact, INT_MIN, INT_MAX);
    if (isNothing(hoped)) return fact;
    this.facts.speculated.add(instruction);
    return hoped;
  }
}

/** Finds the range of every value in a draft, and whether it can be fractional, NaN or −0. */
export function* analyse(routine: Routine, options: AnalysisOptions): Work<Facts> {
  const analysis = new Analysis(routine, options);
  yield* analysis.run();
  return analysis.facts;
}
