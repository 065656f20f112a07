import {
  type Body,
  type Branch,
  bodiesOf,
  evaluateOperator,
  type Instruction,
  type Jump,
  type Label,
  type Loop,
  type Operator,
  type Region,
  type Routine,
  type Simple,
  type Value,
} from '@samedice/compiler';
import { constantOperand, convertedWhole, type Operand, operatorCode, WGSL_TYPES } from './operators.ts';
import { type Code, Sequence } from './sequence.ts';
import { STATUS } from './status.ts';
import type { Storage } from './storage.ts';

/** A branch with more levels than this inside it is written flat, since WGSL limits nesting. */
const MAX_NESTED_HEIGHT = 6;

/** How many draws and operations on doubles may come between two calls of `end_basic_block`. */
const BASIC_BLOCK_STEPS = 6;
const HEAVY_OPERATORS: readonly Operator[] = ['add', 'sub', 'mul', 'div', 'rem', 'sqrt'];

interface Target {
  /** What `pending` holds on the way to the label. */
  readonly number: number;
  /** The variables that hold the label's params. */
  readonly variables: readonly string[];
  reached: boolean;
}

interface LoopPlace {
  readonly head: Label;
  /** Where `break` leads. */
  readonly after?: Label;
  /** The blocks inside this loop and no inner one. */
  readonly blocks: Set<Label>;
  /** The labels that are reached by leaving the loop with `pending` set. */
  readonly escapes: Set<Label>;
}

interface Place {
  readonly out: Sequence;
  /** Where control goes when it runs off the end of the code being written. */
  readonly next?: Label;
  readonly loop?: LoopPlace;
}

/**
 * Giving up a replication only sets `status`, and every loop then ends at its head. The statements in
 * between run on meaningless values, which is harmless because every index is clamped.
 */
class RoutineWriter {
  readonly #storage: Storage;
  readonly #region: Region | undefined;
  readonly #operands = new Map<Value, Operand>();
  readonly #labels = new Map<Label, Target>();
  readonly #heights = new Map<Body, number>();
  #names = 0;
  #heavySteps = 0;

  constructor(storage: Storage, region?: Region) {
    this.#storage = storage;
    this.#region = region;
  }

  /** Writes a routine whose params have these names, and gives the code of its results. */
  routine({ params, exit, body }: Routine, names: readonly string[], out: Sequence): string[] {
    for (const [at, param] of params.entries())
      this.#operands.set(param, { type: param.type, code: names[at] });
    out.add('var pending = 0u;');
    this.block(exit, body, { out });
    return exit.params.map((result) => this.#operand(result).code);
  }

  /** Writes a block, and says whether anything jumps to its end. */
  block(label: Label, body: Body, place: Place): boolean {
    const target = this.#declare(label, place.out);
    place.loop?.blocks.add(label);
    this.#body(body, { ...place, next: label });
    place.out.resume(target.number);
    label.params.forEach((param, at) => {
      this.#operands.set(param, { type: param.type, code: target.variables[at] });
    });
    return target.reached;
  }

  #body(first: Body, place: Place): void {
    for (let body: Body | undefined = first; body; ) {
      for (const instruction of body.instructions) {
        if (instruction.kind !== 'block') this.#simple(instruction, place);
        else if (!this.block(instruction.label, instruction.body, place)) return;
        if (isHeavy(instruction) && ++this.#heavySteps % BASIC_BLOCK_STEPS === 0) {
          place.out.add('end_basic_block();');
        }
      }
      const ending: Body['ending'] = body.ending;
      if (ending.kind === 'jump') this.#jump(ending, place);
      if (ending.kind === 'loop') this.#loop(ending, place);
      if (ending.kind === 'fail') place.out.add(`status |= ${STATUS.fault}u;`);
      body = ending.kind === 'branch' ? this.#branch(ending, place) : undefined;
    }
  }

  #simple(instruction: Simple, place: Place): void {
    const { out } = place;
    const operands = instruction.args.map((arg) => this.#operand(arg));
    const args = operands.map(({ code }) => code).join(', ');
    const isStore = instruction.kind === 'store';
    if (
      'memory' in instruction &&
      this.#region?.written.has(instruction.memory) &&
      (isStore || this.#region.touches.has(instruction))
    )
      out.add(`touch_${this.#storage.nameOf(instruction.memory)}(${operands[0].code}, ${isStore});`);
    if (instruction.kind === 'compute')
      this.#compute(instruction.result, instruction.operator, operands, out);
    else if (instruction.kind === 'policy') this.#define(instruction.result, 'policy', out);
    else if (instruction.kind === 'replication')
      this.#define(instruction.result, `replication().${instruction.word === 'low' ? 'x' : 'y'}`, out);
    else if (instruction.kind === 'output') out.add(`write_output(${args});`);
    else if (instruction.kind === 'check')
      out.add(
        `status |= select(${STATUS[instruction.bail]}u, 0u, ${args}${instruction.bail === 'fault' ? '' : ' | (status != 0u)'});`,
      );
    else if (instruction.kind === 'room') this.#define(instruction.result, 'job.room', out);
    else if (instruction.kind === 'store')
      out.add(`store_${this.#storage.nameOf(instruction.memory)}(${args});`);
    else if (instruction.kind === 'draw') {
      const variate = this.#storage.isTaped ? undefined : instruction.source.variate;
      const word = `draw_${this.#storage.nameOf(instruction.source)}(${args})`;
      this.#define(variate?.params[0] ?? instruction.result, word, out);
      if (!variate) return;
      this.block(variate.exit, variate.body, place);
      this.#operands.set(instruction.result, this.#operand(variate.exit.params[0]));
    } else if (instruction.kind === 'load' || instruction.kind === 'lookup') {
      const array = instruction.kind === 'load' ? instruction.memory : instruction.table;
      this.#define(instruction.result, `load_${this.#storage.nameOf(array)}(${args})`, out);
    } else throw new TypeError(`A kernel may not have a ${instruction.kind}.`);
  }

  #compute(result: Value, operator: Operator, operands: readonly Operand[], out: Sequence): void {
    const constants = operands.flatMap(({ constant }) => constant ?? []);
    if (constants.length === operands.length) {
      this.#operands.set(
        result,
        constantOperand(result.type, evaluateOperator(operator, result.type, constants)),
      );
      return;
    }
    const operand = this.#define(result, operatorCode(operator, operands), out);
    this.#operands.set(result, { ...operand, whole: convertedWhole(operator, operands[0].code) });
  }

  #jump({ label, args }: Pick<Jump, 'label' | 'args'>, place: Place): void {
    const target = this.#target(label);
    target.reached = true;
    args.forEach((arg, at) => {
      place.out.add(`${target.variables[at]} = ${this.#operand(arg).code};`);
    });
    if (label === place.next) return;
    const direct = directJump(label, place);
    if (direct) {
      place.out.add(direct);
    } else if (leavesLoop(label, place)) {
      place.loop?.escapes.add(label);
      place.out.add(`pending = ${target.number}u;`, 'break;');
    } else {
      place.out.add(`pending = ${target.number}u;`);
      place.out.suspend([target.number]);
    }
  }

  /** Writes both arms, or just the lower one and returns the other, to follow it in the same scope. */
  #branch({ condition, yes, no }: Branch, place: Place): Body | undefined {
    const test = this.#operand(condition).code;
    const exits = ({ ending }: Body): boolean =>
      ending.kind === 'fail' ||
      (ending.kind === 'jump' && ending.label !== place.next && leavesLoop(ending.label, place));
    const yesFirst = exits(yes) === exits(no) ? this.#height(yes) <= this.#height(no) : exits(yes);
    const [first, second] = yesFirst ? [yes, no] : [no, yes];
    const flat = exits(first) || this.#height(second) > MAX_NESTED_HEIGHT;
    const arms = (flat ? [first] : [first, second]).map((arm) => {
      const out = new Sequence();
      this.#body(arm, { ...place, out, next: flat ? undefined : place.next });
      return out;
    });
    const [firstCode, secondCode = []] = arms.map((arm) => arm.finish());
    const otherwise = secondCode.length > 0 ? ['} else {', secondCode] : [];
    place.out.add(`if (${yesFirst ? '' : '!'}${test}) {`, firstCode, ...otherwise, '}');
    place.out.suspend(arms.flatMap((arm) => [...arm.pending]));
    return flat ? second : undefined;
  }

  #loop({ label, args, body }: Loop, place: Place): void {
    const { variables } = this.#declare(label, place.out);
    this.#jump({ label, args }, { ...place, next: label });
    const out = new Sequence();
    out.add('fuel -= 1;', 'if ((fuel < 0) | (status != 0u)) { break; }');
    // The body reads copies, so that a jump can assign the variables in any order.
    label.params.forEach((param, at) => {
      this.#define(param, variables[at], out);
    });
    const loop: LoopPlace = { head: label, after: place.next, blocks: new Set(), escapes: new Set() };
    this.#body(body, { out, next: label, loop });
    place.out.add('loop {', out.finish(), '}');
    this.#carryOn(loop.escapes, place);
  }

  /** Takes the jumps that have just left a loop on towards their labels. */
  #carryOn(labels: Iterable<Label>, place: Place): void {
    const nearby: number[] = [];
    for (const label of labels) {
      const { number } = this.#target(label);
      const direct = directJump(label, place);
      if (direct) {
        place.out.add(`if (pending == ${number}u) { pending = 0u; ${direct} }`);
      } else if (leavesLoop(label, place)) {
        place.loop?.escapes.add(label);
        place.out.add(`if (pending == ${number}u) { break; }`);
      } else {
        nearby.push(number);
      }
    }
    place.out.suspend(nearby);
  }

  #height(body: Body): number {
    let height = this.#heights.get(body);
    if (height === undefined) {
      const inner = [...body.instructions, body.ending].flatMap(bodiesOf);
      height = inner.reduce((most, next) => Math.max(most, 1 + this.#height(next)), 0);
      this.#heights.set(body, height);
    }
    return height;
  }

  #declare(label: Label, out: Sequence): Target {
    const number = ++this.#names;
    const variables = label.params.map(({ type }, at) => {
      out.declare(`p${number}_${at}`, WGSL_TYPES[type]);
      return `p${number}_${at}`;
    });
    this.#labels.set(label, { number, variables, reached: false });
    return this.#target(label);
  }

  #target(label: Label): Target {
    const target = this.#labels.get(label);
    if (!target) throw new TypeError('The kernel jumps to a label that does not enclose the jump.');
    return target;
  }

  #define(value: Value, expression: string, out: Sequence): Operand {
    const operand = { type: value.type, code: `v${++this.#names}` };
    out.define(operand.code, WGSL_TYPES[value.type], expression);
    this.#operands.set(value, operand);
    return operand;
  }

  #operand(value: Value): Operand {
    if (value.constant !== undefined) return constantOperand(value.type, value.constant);
    const operand = this.#operands.get(value);
    if (!operand) throw new TypeError('The kernel reads a value before it is defined.');
    return operand;
  }
}

function isHeavy(instruction: Instruction): boolean {
  if (instruction.kind !== 'compute') return instruction.kind === 'draw';
  return instruction.result.type === 'f64' && HEAVY_OPERATORS.includes(instruction.operator);
}

function leavesLoop(label: Label, { loop }: Place): boolean {
  return loop !== undefined && !loop.blocks.has(label);
}

/** The one WGSL statement that reaches the label, if there is one. */
function directJump(label: Label, { loop }: Place): string | undefined {
  if (label === loop?.head) return 'continue;';
  return label === loop?.after ? 'break;' : undefined;
}

/** The statements of a routine with no params or results. */
export function writeRoutine(routine: Routine, storage: Storage): Code {
  const out = new Sequence();
  new RoutineWriter(storage).routine(routine, [], out);
  return out.finish();
}

/** The statements of one iteration, which read `iteration` and may set `result`. */
export function writeRegion(region: Region, storage: Storage): Code {
  const out = new Sequence();
  const results = new RoutineWriter(storage, region).routine(
    region.routine,
    ['iteration', '(iteration >> 2u)'],
    out,
  );
  out.add(...results.map((code) => `result = ${code};`));
  return out.finish();
}

/** The statements that read `word` and set `variate`. */
export function writeVariate(variate: Routine, storage: Storage): Code {
  const out = new Sequence();
  const [result] = new RoutineWriter(storage).routine(variate, ['word'], out);
  out.add(`variate = ${result};`);
  return out.finish();
}
