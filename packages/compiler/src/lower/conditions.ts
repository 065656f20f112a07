import type * as ES from 'estree';
import type { Label } from '../ir/types.ts';
import { newValue } from '../ir/values.ts';
import { toBoolean } from '../values/convert.ts';
import type { Context } from './context.ts';
import { effect, expression } from './expressions.ts';

/** Jumps to `label` if the truth of `node` is `sense`, and otherwise carries on. */
export function jumpWhen(cx: Context, node: ES.Expression, sense: boolean, label: Label): void {
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    jumpWhen(cx, node.argument, !sense, label);
  } else if (node.type === 'SequenceExpression') {
    for (const earlier of node.expressions.slice(0, -1)) effect(cx, earlier);
    jumpWhen(cx, node.expressions[node.expressions.length - 1], sense, label);
  } else if (node.type !== 'LogicalExpression' || node.operator === '??') {
    const { build } = cx;
    const { held } = build;
    // A test that is refused may go either way, so that both ways are searched for more to refuse.
    let truth = newValue('bool');
    cx.attempt(() => {
      truth = cx.at(node, () => toBoolean(cx, expression(cx, node)));
    });
    build.held = held;
    build.jumpIf(sense ? truth : build.compute('not', truth), label);
  } else if (sense === (node.operator === '||')) {
    jumpWhen(cx, node.left, sense, label);
    jumpWhen(cx, node.right, sense, label);
  } else {
    cx.block((decided) => {
      jumpWhen(cx, node.left, !sense, decided);
      jumpWhen(cx, node.right, sense, label);
    });
  }
}

/** Lowers `yes` for when the truth of `test` is `sense`, and `no` for when it is not. */
export function conditional(
  cx: Context,
  test: ES.Expression,
  sense: boolean,
  yes: () => void,
  no?: () => void,
): void {
  cx.block((end) => {
    if (!no) {
      jumpWhen(cx, test, !sense, end);
      yes();
      return;
    }
    cx.block((otherwise) => {
      jumpWhen(cx, test, !sense, otherwise);
      yes();
      cx.build.jump(end);
    });
    no();
  });
}
