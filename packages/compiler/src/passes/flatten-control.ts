import { Rewriter } from '../ir/rewriter.ts';
import type {
  Block,
  Body,
  Branch,
  Ending,
  Instruction,
  Jump,
  Label,
  Loop,
  Routine,
  Type,
  Value,
} from '../ir/types.ts';
import { ValueMap } from '../ir/value-map.ts';
import { sameValue } from '../ir/values.ts';
import { walk } from '../ir/walk.ts';

/** The most instructions that one branch may hold and still be turned into selects. */
const LONGEST_SELECTED = 4;
const COSTLY = ['div', 'rem', 'sqrt'];

/** Whether a body reaches `jump` through branches alone. */
function endsIn({ ending }: Body, jump: Jump): boolean {
  return (
    ending === jump || (ending.kind === 'branch' && (endsIn(ending.yes, jump) || endsIn(ending.no, jump)))
  );
}

function failsAtOnce({ instructions, ending }: Body): boolean {
  return ending.kind === 'fail' && instructions.length === 0;
}

/** Whether instructions may as well run when their results are not needed. */
function isCheap(work: readonly Instruction[]): boolean {
  return (
    work.length <= LONGEST_SELECTED &&
    work.every((item) => item.kind === 'compute' && !COSTLY.includes(item.operator))
  );
}

function areSameJump(a: Body, b: Body): boolean {
  const [x, y] = [a.ending, b.ending];
  if (a.instructions.length + b.instructions.length > 0 || x.kind !== 'jump' || y.kind !== 'jump')
    return false;
  return x.label === y.label && x.args.every((arg, at) => sameValue(arg, y.args[at]));
}

class Flattener extends Rewriter {
  private readonly selects: boolean;
  private readonly jumps = new Map<Label, Jump[]>();
  private readonly loops = new Set<Label>();
  /** Params that only ever take one value from outside, with that value. */
  private readonly trivial = new ValueMap<Value>();
  /** For a block that is dissolved, the code that takes the place of each jump to it. */
  private readonly continuations = new Map<Label, () => void>();

  constructor(routine: Routine, selects: boolean) {
    super();
    this.selects = selects;
    /** For each value, how many blocks and loops start before it is defined. */
    const order = new ValueMap<number>();
    const owners: (Block | Loop)[] = [];
    walk(routine.body, (node) => {
      if (node.kind === 'block' || node.kind === 'loop') {
        if (node.kind === 'loop') this.loops.add(node.label);
        this.jumps.set(node.label, []);
        owners.push(node);
        for (const param of node.label.params) order.set(param, owners.length);
      } else if (node.kind === 'jump') this.jumps.get(node.label)?.push(node);
      else if (node.kind !== 'branch' && node.kind !== 'fail' && node.result)
        order.set(node.result, owners.length);
    });
    owners.forEach((owner, before) => {
      const { params } = owner.label;
      if (params.length === 0) return;
      const entries =
        owner.kind === 'loop' ? [owner, ...this.jumpsTo(owner.label)] : this.jumpsTo(owner.label);
      params.forEach((param, at) => {
        const first = entries.find(({ args }) => args[at] !== param)?.args[at];
        if (!first || (order.get(first) ?? 0) > before) return;
        if (entries.every(({ args }) => args[at] === param || sameValue(first, args[at])))
          this.trivial.set(param, first);
      });
    });
  }

  private jumpsTo(label: Label): Jump[] {
    return this.jumps.get(label) ?? [];
  }

  private pass({ label, args }: Jump | Loop): void {
    const values = args.map((arg) => this.value(arg));
    for (let at = 0; at < values.length; at++) this.bind(label.params[at], values[at]);
  }

  protected override paramType(param: Value): Type | undefined {
    return this.trivial.has(param) ? undefined : param.type;
  }

  protected override openLabel(old: Label): Label {
    for (const param of old.params) {
      const value = this.trivial.get(param);
      if (value) this.bind(param, this.value(value));
    }
    return super.openLabel(old);
  }

  protected override body({ instructions, ending }: Body): void {
    this.sequence(instructions.toReversed(), ending);
  }

  /** Copies what is left of a body, last item first. A jump among the items ends a dissolved block. */
  private sequence(left: (Instruction | Jump)[], ending: Ending): void {
    for (let item = left.pop(); item; item = left.pop()) {
      if (item.kind === 'jump') this.pass(item);
      else if (item.kind !== 'block') this.simple(item);
      else {
        const { label, body } = item;
        const jumps = this.jumpsTo(label);
        // Extra jumps to a loop's head would hide from the back ends that its counters are alike in all lanes.
        const onlyJumps = left.length === 0 && ending.kind === 'jump' && this.isPlainExit(ending.label);
        if (jumps.length === 1 && body.ending === jumps[0])
          left.push(jumps[0], ...body.instructions.toReversed());
        else if (jumps.length === 0 || onlyJumps || (jumps.length === 1 && endsIn(body, jumps[0]))) {
          this.continuations.set(label, () => this.sequence(left, ending));
          this.body(body);
          return;
        } else this.block(item);
      }
    }
    this.ending(ending);
  }

  private isPlainExit(label: Label): boolean {
    return !this.loops.has(label) && !this.continuations.has(label);
  }

  protected override jump(jump: Jump): void {
    const continuation = this.continuations.get(jump.label);
    if (!continuation) {
      super.jump(jump);
      return;
    }
    this.pass(jump);
    continuation();
  }

  protected override loop(loop: Loop): void {
    if (loop.counted || this.jumpsTo(loop.label).length > 0) {
      super.loop(loop);
      return;
    }
    this.pass(loop);
    this.body(loop.body);
  }

  /** Replaces a branch whose short, pure arms jump to one label with a single jump. */
  private select({ condition, yes, no }: Branch): boolean {
    const [a, b] = [yes.ending, no.ending];
    if (a.kind !== 'jump' || b.kind !== 'jump' || a.label !== b.label || this.continuations.has(a.label))
      return false;
    const work = [...yes.instructions, ...no.instructions];
    if (!(this.selects ? isCheap(work) : work.length === 0 && a.args.length === 0)) return false;
    for (const instruction of work) this.instruction(instruction);
    const others = this.argumentsOf(b);
    const args = this.argumentsOf(a).map((arg, at) =>
      this.build.compute('select', this.value(condition), arg, others[at]),
    );
    this.build.jump(this.label(a.label), ...args);
    return true;
  }

  /** Replaces two nested branches that share a way out, as `&&` and `||` do, with one branch. */
  private combine(outer: Branch): boolean {
    const { build } = this;
    const test = ({ condition }: Branch, sense: boolean): Value =>
      sense ? this.value(condition) : build.compute('not', this.value(condition));
    for (const [inside, outside] of [
      [outer.yes, outer.no],
      [outer.no, outer.yes],
    ]) {
      const inner = inside.ending;
      if (inner.kind !== 'branch' || !isCheap(inside.instructions)) continue;
      const sense = areSameJump(inner.no, outside);
      if (!sense && !areSameJump(inner.yes, outside)) continue;
      for (const instruction of inside.instructions) this.instruction(instruction);
      build.branch(
        build.compute('and', test(outer, inside === outer.yes), test(inner, sense)),
        () => this.body(sense ? inner.yes : inner.no),
        () => this.body(outside),
      );
      return true;
    }
    return false;
  }

  protected override branch(branch: Branch): void {
    const condition = this.value(branch.condition);
    if (failsAtOnce(branch.no)) {
      this.build.check(condition);
      this.body(branch.yes);
    } else if (failsAtOnce(branch.yes)) {
      this.build.check(this.build.compute('not', condition));
      this.body(branch.no);
    } else if (condition.constant !== undefined || !(this.select(branch) || this.combine(branch)))
      super.branch(branch);
  }
}

/**
 * Pass: any form → the same form with constants folded, needless blocks dissolved and guards made checks.
 * With `selects`, short branches become selects, which hides their conditions from range analysis.
 */
export function flattenControl(routine: Routine, selects: boolean): Routine {
  return new Flattener(routine, selects).routine(routine);
}
