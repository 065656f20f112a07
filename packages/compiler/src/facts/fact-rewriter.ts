import { UNREACHABLE } from '../ir/builder.ts';
import { Rewriter } from '../ir/rewriter.ts';
import type { Branch, Ending, Instruction, Value } from '../ir/types.ts';
import { bool, constantOf } from '../ir/values.ts';
import { type Node, operandsOf } from '../ir/walk.ts';
import type { Facts } from './analyse.ts';
import { constantIn, type Fact, NOTHING } from './fact.ts';

/** A rewriter that knows the facts of the old routine, and leaves out what they show to be unreachable. */
export class FactRewriter extends Rewriter {
  protected readonly facts: Facts;

  constructor(facts: Facts) {
    super();
    this.facts = facts;
  }

  protected factOf(value: Value): Fact {
    return this.facts.results.get(value) ?? NOTHING;
  }

  protected operandFacts(node: Node): readonly Fact[] {
    return this.facts.operands.get(node) ?? [];
  }

  /** The new value of a node's operand: a constant, if it can be only one thing there. */
  protected operand(node: Node, at: number): Value {
    const old = operandsOf(node)[at];
    const constant = constantIn(this.operandFacts(node)[at]);
    return constant === undefined ? this.value(old) : constantOf(old.type, constant);
  }

  protected override instruction(instruction: Instruction): void {
    if (!this.facts.operands.has(instruction)) throw UNREACHABLE;
    super.instruction(instruction);
  }

  protected override ending(ending: Ending): void {
    if (this.facts.operands.has(ending)) super.ending(ending);
  }

  protected override branch(branch: Branch): void {
    const [yes, no] = [branch.yes, branch.no].map(({ instructions, ending }) => {
      const first = instructions.at(0) ?? ending;
      return first.kind === 'fail' || this.facts.operands.has(first);
    });
    this.build.branch(
      yes && no ? this.operand(branch, 0) : bool(yes),
      () => this.body(branch.yes),
      () => this.body(branch.no),
    );
  }
}
