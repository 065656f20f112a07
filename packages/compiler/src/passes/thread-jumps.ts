import { Rewriter } from '../ir/rewriter.ts';
import type { Block, Body, Branch, Jump, Label, Routine } from '../ir/types.ts';
import { newLabel } from '../ir/values.ts';
import { hasNode, type Node } from '../ir/walk.ts';

class Threader extends Rewriter {
  /** For a block that was split: which param decides, and where each outcome goes. */
  private readonly forks = new Map<Label, { at: number; yes: Label; no: Label }>();

  /** Whether some jump to the block already knows which way the branch after it will go. */
  private isForegone({ label, body }: Block, at: number): boolean {
    return hasNode(
      body,
      (node) => node.kind === 'jump' && node.label === label && node.args[at].constant !== undefined,
    );
  }

  private split({ label, body }: Block, branch: Branch, at: number): void {
    const [yes, no] = [0, 1].map(() => newLabel(...label.params.map(({ type }) => type)));
    this.forks.set(label, { at, yes, no });
    const arm = (entry: Label, code: Body): void => {
      for (const [position, param] of label.params.entries()) this.bind(param, entry.params[position]);
      this.body(code);
    };
    this.build.block(no, () => {
      this.build.block(yes, () => this.body(body));
      arm(yes, branch.yes);
    });
    arm(no, branch.no);
  }

  protected override body(body: Body): void {
    const { instructions, ending } = body;
    const last = instructions.at(-1);
    const at =
      last?.kind === 'block' && ending.kind === 'branch' ? last.label.params.indexOf(ending.condition) : -1;
    if (at < 0 || !this.isForegone(last as Block, at)) {
      super.body(body);
      return;
    }
    for (const instruction of instructions.slice(0, -1)) this.instruction(instruction);
    this.split(last as Block, ending as Branch, at);
  }

  protected override jump(jump: Jump): void {
    const fork = this.forks.get(jump.label);
    if (!fork) {
      super.jump(jump);
      return;
    }
    const args = this.argumentsOf(jump);
    this.build.branch(
      args[fork.at],
      () => this.build.jump(fork.yes, ...args),
      () => this.build.jump(fork.no, ...args),
    );
  }
}

/**
 * Pass: draft → draft. Where a helper's `return true` or `return false` goes straight into an `if`, it jumps
 * to the right arm, so that range analysis does not mix what is known in the two cases.
 */
export function threadJumps(routine: Routine): Routine {
  const decides = (node: Node): boolean =>
    node.kind === 'block' && node.label.params.some(({ type }) => type === 'bool');
  return hasNode(routine.body, decides) ? new Threader().routine(routine) : routine;
}
