// No back end has calls, since WGSL has no recursion and its drivers copy every callee. So the calls that are not
// inlined become jumps between the states of one loop, and what a state leaves for another goes through memory.

import { entryOf } from '../entry-of.ts';
import { isOpen, type Region } from '../ir/available.ts';
import { Rewriter } from '../ir/rewriter.ts';
import type { Body, Callee, Extent, Jump, Label, Loop, Memory, Routine, Simple, Value } from '../ir/types.ts';
import { i32, jumpTo, newLabel, newValue } from '../ir/values.ts';
import { newWord, ONLY, Words } from '../ir/words.ts';
import { type State, States } from './split-states.ts';

/** The most calls of one function that can be open at once. */
export const DEEPEST_RECURSION = 4096;
/** States are laid out in chains of so many. A jump forward within a chain needs no search for its state. */
const CHAIN = 64;

type Call = Extract<Simple, { kind: 'call' }>;

/** Where a routine keeps what must last through its calls and yields. */
interface Storage {
  /** Absent unless it is recursive. */
  readonly depth?: Memory;
  /** These two are by depth. */
  readonly returnTo: Memory;
  readonly self: Memory;
  /** By frame, for a generator. */
  readonly resumeAt: Memory;
  /** Of its spilled values: by frame for a generator, and otherwise by depth. */
  readonly extent: Extent;
  readonly result: Memory;
}

class Merger extends Rewriter {
  private readonly code = new Words(this.build);
  private readonly states = new States();
  private readonly storages = new Map<Callee | undefined, Storage>();
  private readonly spills = new Map<Value, Memory>();
  private readonly loaded = new Map<object, { value: Value; region: Region }>();
  private readonly head = newLabel('i32');
  private readonly starts: Label[];
  /** The states that are found by their numbers. */
  private readonly searched = new Set<State>();
  private readonly routines: ReadonlyMap<Callee, Routine>;
  private readonly main: Routine;
  private state!: State;

  constructor(main: Routine, routines: ReadonlyMap<Callee, Routine>, recursive: ReadonlySet<Callee>) {
    super();
    this.main = main;
    this.routines = routines;
    for (const [callee, routine] of [[undefined, main] as const, ...routines]) {
      this.states.add(callee, routine);
      const stack: Extent = callee && recursive.has(callee) ? { size: 0, perRoom: 1 } : { size: 1 };
      const extent = callee?.frames ?? stack;
      const [result] = routine.exit.params;
      this.storages.set(callee, {
        depth: stack.perRoom ? newWord() : undefined,
        returnTo: { type: 'i32', ...stack },
        self: { type: 'i32', ...stack },
        resumeAt: { type: 'i32', ...extent },
        extent,
        result: { type: result?.type === 'f64' ? 'f64' : 'i32', size: 1 },
      });
    }
    this.starts = this.states.all.map(() => newLabel());
  }

  merged(): Routine {
    const { build, code, states, head } = this;
    const exit = this.openLabel(this.main.exit);
    const bodies = states.all.map((state) => build.body(() => this.start(state)));
    this.searched.add(states.all[0]);
    const body = build.body(() => {
      for (const { depth } of this.storages.values()) if (depth) code.set(depth, -1);
      build.end({
        kind: 'loop',
        label: head,
        args: [i32(0)],
        body: this.layOut(states.all, bodies),
        counted: false,
      });
    });
    return { params: [], exit, body };
  }

  /** Goes to whichever of some states the loop's param names. `arrive` gives the code for a group of them. */
  private search(states: readonly State[], group: number, arrive: (states: readonly State[]) => Body): Body {
    if (states.length <= group) return arrive(states);
    const half = group * Math.ceil(states.length / group / 2);
    const below = newValue('bool');
    const [yes, no] = [states.slice(0, half), states.slice(half)].map((part) =>
      this.search(part, group, arrive),
    );
    return {
      instructions: [
        {
          kind: 'compute',
          result: below,
          operator: 'lt',
          args: [this.head.params[0], i32(states[half].number)],
        },
      ],
      ending: { kind: 'branch', condition: below, yes, no },
    };
  }

  private layOut(states: readonly State[], bodies: readonly Body[]): Body {
    return this.search(states, CHAIN, (chain) => {
      const found = chain.filter((state) => this.searched.has(state));
      const dispatch: Body = this.search(found, 1, ([state]) =>
        state ? jumpTo(this.starts[state.number]) : { instructions: [], ending: { kind: 'fail' } },
      );
      return chain.reduce((before, { number }): Body => {
        const { instructions, ending } = bodies[number];
        return {
          instructions: [{ kind: 'block', label: this.starts[number], body: before }, ...instructions],
          ending,
        };
      }, dispatch);
    });
  }

  private storageOf(owner: Callee | undefined): Storage {
    return this.storages.get(owner) as Storage;
  }

  /** What `load` gives, unless it has given that already on the way here. */
  private once(key: object, load: () => Value): Value {
    const earlier = this.loaded.get(key);
    if (earlier && isOpen(earlier.region)) return earlier.value;
    const value = load();
    this.loaded.set(key, { value, region: this.build.region });
    return value;
  }

  private depth(): Value {
    const { depth } = this.storageOf(this.state.owner);
    return depth ? this.once(depth, () => this.code.get(depth)) : ONLY;
  }

  private frame(): Value {
    const { self } = this.storageOf(this.state.owner);
    return this.state.owner?.frames ? this.once(self, () => this.code.get(self, this.depth())) : this.depth();
  }

  private put(memory: Memory, value: Value, index: Value): void {
    this.code.set(memory, value.type === 'bool' ? this.code.op('select', value, 1, 0) : value, index);
  }

  private take(memory: Memory, { type }: Value, index: Value): Value {
    const stored = this.code.get(memory, index);
    return type === 'bool' ? this.code.op('eq', stored, 1) : stored;
  }

  private spillOf(old: Value, owner: Callee | undefined): Memory {
    return entryOf(this.spills, old, () => ({
      type: old.type === 'f64' ? 'f64' : 'i32',
      ...this.storageOf(owner).extent,
    }));
  }

  protected override value(old: Value): Value {
    const { state } = this;
    if (old.constant !== undefined || this.states.homeOf(old) === state) return super.value(old);
    if (state.owner?.frames && old === this.routines.get(state.owner)?.params[0]) return this.frame();
    return this.once(old, () => this.take(this.spillOf(old, state.owner), old, this.frame()));
  }

  private spill(values: readonly Value[]): void {
    for (const old of values)
      if (this.states.spilled.has(old))
        this.put(this.spillOf(old, this.state.owner), super.value(old), this.frame());
  }

  private start(state: State): void {
    this.state = state;
    if (state.isCounted) {
      // A loop of one turn counts the step.
      const counted = newLabel();
      this.build.block(counted, () =>
        this.build.end({ kind: 'loop', label: newLabel(), args: [], body: jumpTo(counted), counted: true }),
      );
    }
    const last = state.body.instructions[state.from - 1];
    if (last?.kind === 'call' && last.result) {
      this.bind(last.result, this.take(this.storageOf(last.callee).result, last.result, ONLY));
      this.spill([last.result]);
    }
    this.rest(state.body, state.from);
  }

  protected override body(body: Body): void {
    this.rest(body, 0);
  }

  private rest({ instructions, ending }: Body, from: number): void {
    for (let at = from; at < instructions.length; at++) {
      const instruction = instructions[at];
      if (instruction.kind === 'call') {
        this.call(instruction);
        return;
      }
      if (instruction.kind === 'suspend') {
        this.code.set(
          this.storageOf(this.state.owner).resumeAt,
          this.numberOf(this.states.after.get(instruction)),
          this.frame(),
        );
        this.leave([]);
        return;
      }
      if (instruction.kind === 'block' && this.states.pauses(instruction)) {
        this.body(instruction.body);
        return;
      }
      this.instruction(instruction);
      this.spill(
        instruction.kind === 'block'
          ? instruction.label.params
          : instruction.result
            ? [instruction.result]
            : [],
      );
    }
    this.ending(ending);
  }

  /** The number by which a state is searched for. */
  private numberOf(state: State | undefined): Value {
    this.searched.add(state as State);
    return i32((state as State).number);
  }

  private goTo(target: State): void {
    const { number } = this.state;
    const isAhead =
      target.number > number && Math.floor(target.number / CHAIN) === Math.floor(number / CHAIN);
    if (isAhead) this.build.jump(this.starts[target.number]);
    else this.build.jump(this.head, this.numberOf(target));
  }

  private call(call: Call): void {
    const { build, code } = this;
    const { callee } = call;
    const { depth, returnTo, self, resumeAt } = this.storageOf(callee);
    const args = call.args.map((arg) => this.value(arg));
    const level = depth ? code.op('add', code.get(depth), 1) : ONLY;
    if (depth) {
      build.check(code.op('lt', level, DEEPEST_RECURSION));
      build.check(code.op('lt', level, build.room()), 'room');
      code.set(depth, level);
    }
    code.set(returnTo, i32((this.states.after.get(call) as State).number), level);
    const entry = this.states.entries.get(callee) as State;
    if (!callee.frames) {
      for (const [at, param] of (this.routines.get(callee) as Routine).params.entries())
        this.put(this.spillOf(param, callee), args[at], level);
      this.goTo(entry);
      return;
    }
    code.set(self, args[0], level);
    build.branch(
      args[1],
      () => build.jump(this.head, code.get(resumeAt, args[0])),
      () => this.goTo(entry),
    );
  }

  private leave(results: readonly Value[]): void {
    const { code } = this;
    const owner = this.state.owner as Callee;
    const { depth, returnTo, result } = this.storageOf(owner);
    if (results.length > 0) this.put(result, this.value(results[0]), ONLY);
    const level = this.depth();
    if (depth) code.set(depth, code.op('sub', level, 1));
    const targets = this.states.returns.get(owner) as State[];
    if (targets.length === 1) {
      this.goTo(targets[0]);
      return;
    }
    if (!this.searched.has(targets[0])) for (const target of targets) this.searched.add(target);
    this.build.jump(this.head, code.get(returnTo, level));
  }

  private enter({ label, args }: Jump | Loop, target: State): void {
    const values = args.map((arg) => this.value(arg));
    for (const [at, param] of label.params.entries())
      if (args[at] !== param) this.put(this.spillOf(param, target.owner), values[at], this.frame());
    this.goTo(target);
  }

  protected override jump(jump: Jump): void {
    const target = this.states.after.get(jump.label);
    if (jump.label === this.states.returning) this.leave(jump.args);
    else if (target) this.enter(jump, target);
    else super.jump(jump);
  }

  protected override loop(loop: Loop): void {
    const head = this.states.after.get(loop.label);
    if (head) {
      this.enter(loop, head);
      return;
    }
    super.loop(loop);
  }
}

/** Pass: a draft and the routines that it calls → one draft with no calls. */
export function mergeRoutines(
  main: Routine,
  routines: ReadonlyMap<Callee, Routine>,
  recursive: ReadonlySet<Callee>,
): Routine {
  return new Merger(main, routines, recursive).merged();
}
