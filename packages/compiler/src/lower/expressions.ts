import type * as ES from 'estree';
import { PartialModule } from '../source/lists.ts';
import { notInLanguage, notListed } from '../source/outside.ts';
import { expectationOf } from '../source/reads.ts';
import { tabulate } from '../values/arrays.ts';
import { toBoolean } from '../values/convert.ts';
import { either } from '../values/merge.ts';
import { readField } from '../values/objects.ts';
import { CLASS } from '../values/shape.ts';
import { isConstant, isStatic, known, type Term, UNDEFINED, zipKnown } from '../values/terms.ts';
import { concatenate, toText } from '../values/text.ts';
import { isNullish, isNumber, isObject, isPresent, not, only, require, split } from '../values/variants.ts';
import { asArray, listOf } from './arguments.ts';
import { assignment, update } from './assignments.ts';
import { callExpression } from './calls.ts';
import { construct, makeClass, privateMember } from './classes.ts';
import { conditional } from './conditions.ts';
import type { Context } from './context.ts';
import { makeFunction } from './functions.ts';
import { suspend } from './generators.ts';
import { delegate } from './iteration.ts';
import { recordLiteral } from './literals.ts';
import { deleteMember } from './members.ts';
import { binary, unary } from './operators.ts';
import { readOutsideName } from './outside-names.ts';
import { printed } from './printing.ts';
import { chain, referenceTo } from './references.ts';
import { readThis, readVariable } from './variables.ts';

export function keyOf(cx: Context, key: ES.Node, computed: boolean): Term {
  return !computed && key.type === 'Identifier' ? known(key.name) : expression(cx, key);
}

/** The term of an expression, if it is known for each policy and has no effect. Emits nothing. */
export function staticTerm(cx: Context, node: ES.Expression): Term | undefined {
  const isPlain = (part: ES.Node): boolean =>
    part.type === 'Literal' ||
    part.type === 'Identifier' ||
    (part.type === 'MemberExpression' && !part.computed && isPlain(part.object)) ||
    (part.type === 'UnaryExpression' && isPlain(part.argument)) ||
    (part.type === 'BinaryExpression' && isPlain(part.left) && isPlain(part.right)) ||
    (part.type === 'ConditionalExpression' && [part.test, part.consequent, part.alternate].every(isPlain));
  if (!isPlain(node)) return undefined;
  let term: Term | undefined;
  const { instructions, ending } = cx.build.body(() => {
    term = expression(cx, node);
  });
  return term && isStatic(term) && instructions.length === 0 && ending.kind === 'fail' ? term : undefined;
}

function choice(cx: Context, { test, consequent, alternate }: ES.ConditionalExpression): Term {
  const condition = expression(cx, test);
  if (isStatic(condition) && condition.index) {
    const [yes, no] = [staticTerm(cx, consequent), staticTerm(cx, alternate)];
    if (yes && no) return zipKnown([condition, yes, no], (which, a, b) => (which ? a : b)) as Term;
  }
  return either(
    cx,
    toBoolean(cx, condition),
    () => expression(cx, consequent),
    () => expression(cx, alternate),
  );
}

/** `left && right`, `left || right` or `left ?? right`. */
export function logical(cx: Context, symbol: string, left: Term, right: () => Term): Term {
  if (symbol === '??') return split(cx, left, isPresent, (value) => value, right);
  const truth = toBoolean(cx, left);
  if (symbol === '&&')
    return either(cx, truth, right, () =>
      left.kind === 'boolean' ? known(false) : only(left, not(isObject)),
    );
  return either(cx, truth, () => (left.kind === 'boolean' ? known(true) : only(left, isPresent)), right);
}

function logicalExpression(cx: Context, { operator, left, right }: ES.LogicalExpression): Term {
  const first = expression(cx, left);
  const second = isStatic(first) && first.index ? staticTerm(cx, right) : undefined;
  if (!second) return logical(cx, operator, first, () => expression(cx, right));
  const keepsFirst = (a: unknown): boolean =>
    operator === '??' ? !isNullish(a) : Boolean(a) === (operator === '||');
  return zipKnown([first, second], (a, b) => (keepsFirst(a) ? a : b)) as Term;
}

/** `new Array(size)` or `Array(size)`, if `fill(value)` is called on it at once, so that it never has holes. */
function filledArray(cx: Context, { callee, arguments: args }: ES.SimpleCallExpression): Term | undefined {
  if (
    callee.type !== 'MemberExpression' ||
    callee.computed ||
    (callee.property as ES.Identifier).name !== 'fill'
  )
    return undefined;
  const made = callee.object;
  if (
    !(made.type === 'NewExpression' || made.type === 'CallExpression') ||
    made.callee.type !== 'Identifier' ||
    made.callee.name !== 'Array'
  )
    return undefined;
  if (
    made.arguments.length !== 1 ||
    args.length !== 1 ||
    [made.arguments[0], args[0]].some(({ type }) => type === 'SpreadElement')
  )
    return undefined;
  const type = expression(cx, made.callee);
  if (!isConstant(type) || type.options[0] !== Array) return undefined;
  const size = require(cx, expression(cx, made.arguments[0]), isNumber);
  const item = expression(cx, args[0]);
  return tabulate(cx, Array, size, () => item);
}

function template(cx: Context, { quasis, expressions }: ES.TemplateLiteral): Term {
  const parts = quasis.flatMap(({ value }, at) => [
    ...(value.cooked ? [known(value.cooked)] : []),
    ...expressions.slice(at, at + 1).map((part) => cx.hold(printed(cx, expression(cx, part)))),
  ]);
  return parts.length === 1 ? toText(cx, parts[0]) : concatenate(cx, parts);
}

function unaryExpression(cx: Context, { operator, argument }: ES.UnaryExpression): Term {
  if (operator === 'void') {
    effect(cx, argument);
    return UNDEFINED;
  }
  if (operator !== 'delete') return unary(cx, operator, expression(cx, argument));
  if (argument.type !== 'MemberExpression') throw notInLanguage();
  return deleteMember(cx, expression(cx, argument.object), keyOf(cx, argument.property, argument.computed));
}

function lowerExpression(cx: Context, node: ES.Node): Term {
  switch (node.type) {
    case 'Literal':
      return 'bigint' in node ? readOutsideName(cx, 'BigInt') : known(node.value);
    case 'TemplateLiteral':
      return template(cx, node);
    case 'Identifier': {
      const term = readVariable(cx, node);
      if (isConstant(term) && term.options[0] instanceof PartialModule) throw notListed(node.name);
      return term;
    }
    case 'ThisExpression':
      return readThis(cx);
    case 'ArrayExpression':
      return asArray(cx, listOf(cx, node.elements));
    case 'ObjectExpression':
      return recordLiteral(cx, node);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return makeFunction(cx, node);
    case 'ClassExpression':
    case 'ClassDeclaration':
      return makeClass(cx, node as ES.ClassExpression);
    case 'MemberExpression':
      return referenceTo(cx, node).read();
    case 'ChainExpression':
      return chain(cx, () => expression(cx, node.expression));
    case 'UnaryExpression':
      return unaryExpression(cx, node);
    case 'BinaryExpression': {
      const { left, operator, right } = node;
      if (left.type === 'PrivateIdentifier') return privateMember(cx, expression(cx, right), left).has();
      return binary(
        cx,
        operator,
        expression(cx, left),
        expression(cx, right),
        expectationOf(cx.frame.code.parsed, node) === 'tested',
      );
    }
    case 'LogicalExpression':
      return logicalExpression(cx, node);
    case 'ConditionalExpression':
      return choice(cx, node);
    case 'AssignmentExpression':
      return assignment(cx, node);
    case 'UpdateExpression':
      return update(cx, node);
    case 'SequenceExpression':
      for (const earlier of node.expressions.slice(0, -1)) effect(cx, earlier);
      return expression(cx, node.expressions[node.expressions.length - 1]);
    case 'CallExpression':
      return (
        filledArray(cx, node as ES.SimpleCallExpression) ??
        callExpression(cx, node as ES.SimpleCallExpression)
      );
    case 'NewExpression':
      return construct(cx, expression(cx, node.callee), listOf(cx, node.arguments));
    case 'YieldExpression':
      if (node.delegate) return delegate(cx, node.argument as ES.Expression);
      return suspend(cx, node.argument ? expression(cx, node.argument) : UNDEFINED);
    case 'MetaProperty': {
      const { constructs, receiver } = cx.frame;
      if (node.meta.name === 'new' && constructs && receiver?.kind === 'object')
        return readField(cx, receiver, CLASS);
      throw notInLanguage();
    }
    default:
      throw notInLanguage();
  }
}

export function expression(cx: Context, node: ES.Node): Term {
  const { build } = cx;
  const { held } = build;
  const term = cx.at(node, () => lowerExpression(cx, node));
  build.held = held;
  return cx.hold(term);
}

/** Lowers an expression whose value is not used. */
export function effect(cx: Context, node: ES.Expression): void {
  const { build } = cx;
  const { held } = build;
  if (node.type === 'SequenceExpression') {
    for (const part of node.expressions) effect(cx, part);
  } else if (node.type === 'ConditionalExpression') {
    conditional(
      cx,
      node.test,
      true,
      () => effect(cx, node.consequent),
      () => effect(cx, node.alternate),
    );
  } else if (node.type === 'LogicalExpression' && node.operator !== '??') {
    conditional(cx, node.left, node.operator === '&&', () => effect(cx, node.right));
  } else {
    cx.dropped.add(node);
    expression(cx, node);
  }
  build.held = held;
}
