import { entryOf } from '../entry-of.ts';
import type { Body, Instruction, Jump, Kernel, Label, Loop, Memory, Simple, Value } from '../ir/types.ts';
import { i32, jumpTo, newLabel, newValue } from '../ir/values.ts';
import { loading, storing, variableFor } from '../ir/variables.ts';
import { freeValuesOf, isOrHas, mapBodies, resultsOf } from '../ir/walk.ts';
import { newWord } from '../ir/words.ts';

/**
 * A kernel whose `main` is one uncounted loop, and has all its state in memories between two turns. So a back end may
 * leave that loop before any turn, and run `main` again to go on. The memories named here must start as zeros.
 */
export interface Resumable extends Kernel {
  /** 0 at the start, and −1 once the replication has ended. */
  readonly state: Memory;
  /** `main` sets these two and returns, for the back end to run a region: its position plus 1, and its count. */
  readonly waiting: Memory;
  readonly count: Memory;
  /** The back end sets it, and clears `waiting`. */
  readonly sum: Memory;
}

interface State {
  readonly number: number;
  /** A jump to it ends the state. */
  readonly end: Label;
  body?: Body;
}

const ENDED = -1;
const MOST_STEPS = 2 ** 31 - 2;

function compute(operator: 'add' | 'le' | 'eq', a: Value, b: number): Simple & { result: Value } {
  return {
    kind: 'compute',
    operator,
    result: newValue(operator === 'add' ? 'i32' : 'bool'),
    args: [a, i32(b)],
  };
}

/** Pass: a kernel → a resumable one. Its code is cut into states at the head of each loop, and after each region. */
export function makeResumable(kernel: Kernel, stepLimit: number): Resumable {
  const [state, waiting, count, steps] = [newWord(), newWord(), newWord(), newWord()];
  const sum: Memory = { type: 'f64', size: 1 };
  const [exit, head] = [newLabel(), newLabel()];
  const variables = new Map<Value, Memory>();
  const variableOf = (value: Value): Memory => entryOf(variables, value, () => variableFor(value));
  /** In the order of the code, so that all but a jump backwards goes on in the same turn. */
  const states: State[] = [];
  const numbers = new Map<Label, number>([[kernel.main.exit, ENDED]]);

  function goTo({ label, args }: Jump | Loop, from: State): Body {
    const passed = label.params.flatMap((param, at) => storing(variableOf(param), args[at]));
    return {
      ...jumpTo(from.end),
      instructions: [...passed, ...storing(state, i32(numbers.get(label) as number))],
    };
  }

  function numbered(label: Label): Label {
    numbers.set(label, numbers.size);
    return label;
  }

  function addState(label: Label, body: Body): void {
    const added: State = { number: numbers.get(label) ?? 0, end: newLabel() };
    states.push(added);
    added.body = cut(body, added);
  }

  function countStep(): Instruction[] {
    const before = newValue('i32');
    const after = compute('add', before, 1);
    const isWithin = compute('le', after.result, Math.min(stepLimit, MOST_STEPS));
    return [
      ...loading(steps, before),
      after,
      ...storing(steps, after.result),
      isWithin,
      { kind: 'check', bail: 'fault', args: [isWithin.result] },
    ];
  }

  /** The part of a body that is in the state `from`. The other parts become states. */
  function cut({ instructions, ending }: Body, from: State): Body {
    const at = instructions.findIndex((node) =>
      isOrHas(node, ({ kind }) => kind === 'loop' || kind === 'parallel'),
    );
    const first = instructions
      .slice(0, at < 0 ? undefined : at)
      .flatMap((node): Instruction[] =>
        node.kind === 'sum' ? loading(sum, node.result) : [mapBodies(node, (inner) => cut(inner, from))],
      );
    const then = (rest: Body): Body => ({ ...rest, instructions: [...first, ...rest.instructions] });
    const node = instructions[at] as Instruction | undefined;
    if (node) {
      const label = numbered(node.kind === 'block' ? node.label : newLabel());
      const leaving = (region: number): Body => ({
        ...jumpTo(exit),
        instructions: [
          ...storing(count, (node as Simple).args[0]),
          ...storing(waiting, i32(region + 1)),
          ...storing(state, i32(numbers.get(label) as number)),
        ],
      });
      const own =
        node.kind === 'parallel'
          ? leaving(kernel.regions?.indexOf(node.region) as number)
          : cut((node as { body: Body }).body, from);
      addState(label, { instructions: instructions.slice(at + 1), ending });
      return then(own);
    }
    if (ending.kind === 'loop') {
      const { label, body, counted } = ending;
      addState(numbered(label), {
        ...body,
        instructions: [...(counted ? countStep() : []), ...body.instructions],
      });
      return then(goTo(ending, from));
    }
    if (ending.kind === 'jump' && numbers.has(ending.label)) return then(goTo(ending, from));
    return { instructions: first, ending: mapBodies(ending, (inner) => cut(inner, from)) };
  }

  function saving({ instructions, ending }: Body): Body {
    const saved = instructions.flatMap((node) => [
      mapBodies(node, saving),
      ...resultsOf(node).flatMap((value) => (variables.has(value) ? storing(variableOf(value), value) : [])),
    ]);
    return { instructions: saved, ending: mapBodies(ending, saving) };
  }

  function ifIn(number: number, yes: Body, no: Body): Body {
    const now = newValue('i32');
    const test = compute('eq', now, number);
    return {
      instructions: [...loading(state, now), test],
      ending: { kind: 'branch', condition: test.result, yes, no },
    };
  }

  addState(newLabel(), kernel.main.body);
  const loads = states.map(({ end, body }) =>
    [...freeValuesOf({ kind: 'block', label: end, body: body as Body })].flatMap((value) =>
      loading(variableOf(value), value),
    ),
  );
  const blocks = states.map(({ number, end, body }, at): Instruction => {
    const own = saving(body as Body);
    return {
      kind: 'block',
      label: end,
      body: ifIn(number, { ...own, instructions: [...loads[at], ...own.instructions] }, jumpTo(end)),
    };
  });
  const last = ifIn(ENDED, jumpTo(exit), jumpTo(head));
  const turn = { ...last, instructions: [...blocks, ...last.instructions] };
  return {
    ...kernel,
    main: {
      params: [],
      exit,
      body: { instructions: [], ending: { kind: 'loop', label: head, args: [], body: turn, counted: false } },
    },
    memories: [...kernel.memories, state, waiting, count, steps, sum, ...variables.values()],
    ...{ state, waiting, count, sum },
  };
}
