import type * as ES from 'estree';
import { f64 } from '../ir/values.ts';
import { asNumber, toNumber } from '../values/convert.ts';
import { numberTerm, type Term } from '../values/terms.ts';
import { surelyEvaluated } from './classes.ts';
import type { Context } from './context.ts';
import { expression, logical } from './expressions.ts';
import { binary } from './operators.ts';
import { assign } from './patterns.ts';
import { referenceTo } from './references.ts';
import { writeVariable } from './variables.ts';

/** Whether an assignment is one by which a constructor gives its instance a field. */
function isFirstWrite(cx: Context, node: ES.AssignmentExpression): boolean {
  const { constructs, code } = cx.frame;
  if (!constructs || node.left.type !== 'MemberExpression' || node.left.object.type !== 'ThisExpression')
    return false;
  const isNamed = !node.left.computed;
  return (
    isNamed &&
    cx.analysis.root
      .entry('sure', code.node, () => new Set(surelyEvaluated(code.node as ES.Function)))
      .has(node)
  );
}

export function assignment(cx: Context, node: ES.AssignmentExpression): Term {
  const { operator, left, right } = node;
  if (left.type === 'ArrayPattern' || left.type === 'ObjectPattern') {
    const term = expression(cx, right);
    assign(cx, left, term, writeVariable);
    return term;
  }
  const reference = referenceTo(cx, left);
  const write = (term: Term, isFirst?: boolean): Term => {
    reference.write(term, isFirst);
    return term;
  };
  const symbol = operator.slice(0, -1);
  if (symbol === '') return write(expression(cx, right), isFirstWrite(cx, node));
  if (['&&', '||', '??'].includes(symbol))
    return logical(cx, symbol, reference.read(), () => write(expression(cx, right)));
  return write(binary(cx, symbol, reference.read(), expression(cx, right)));
}

export function update(cx: Context, { argument, operator, prefix }: ES.UpdateExpression): Term {
  const reference = referenceTo(cx, argument);
  const before = asNumber(cx, reference.read());
  const after = numberTerm(cx.build.compute(operator === '++' ? 'add' : 'sub', toNumber(cx, before), f64(1)));
  reference.write(after);
  return prefix ? after : before;
}
