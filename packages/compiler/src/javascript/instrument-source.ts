import type { Node } from 'acorn';
import { full } from 'acorn-walk';
import type * as ES from 'estree';
import MagicString from 'magic-string';
import { isTransparentCall } from '../source/name-wrappers.ts';
import { type Parsed, rangeOf } from '../source/parse-function.ts';
import { expectationOf, numbersOf } from '../source/reads.ts';
import { parallelWatcher } from './instrument-parallel.ts';

/** The name by which instrumented code reaches its Guard. */
export const GUARD = '$samedice';

/** The name by which an instrumented class reaches the class that it extends. */
export const PARENT: string = `${GUARD}Parent`;

export interface Instrumenting {
  /** Make `**` and `sort` portable. */
  readonly portable: boolean;
  /** Check the operands of arithmetic for missing elements, and note each call, in case it is a mistake. */
  readonly watchesMisses: boolean;
  /** Tell a ParallelGuard what is made, changed and called. */
  readonly isParallel: boolean;
}

export interface Instrumented {
  /** An expression for the function, with a source map back to its own text. */
  readonly code: string;
  /** The names under which the source calls esbuild's name wrapper. */
  readonly wrappers: ReadonlySet<string>;
}

/** Where a token is between two nodes, past any brackets and comments. */
function tokenAfter({ text }: Parsed, node: ES.Node, token: string): number {
  const skipped = /(?:\s|\)|\?\.|\/\*[\s\S]*?\*\/|\/\/.*)*/y;
  skipped.lastIndex = rangeOf(node)[1];
  skipped.test(text);
  return text.indexOf(token, skipped.lastIndex);
}

/** Wrapping part of `a?.b[i]` in a call would stop the `?.` from skipping the rest. */
function isInOptionalChain(node: ES.Node): boolean {
  if (node.type === 'MemberExpression') return node.optional || isInOptionalChain(node.object);
  return node.type === 'CallExpression' && isInOptionalChain(node.callee);
}

/** What a node assigns to. */
function targetsOf(node: ES.Node): (ES.Node | null)[] {
  if (node.type === 'ArrayPattern') return node.elements;
  if (node.type === 'ObjectPattern')
    return node.properties.map((part) => (part.type === 'Property' ? part.value : part));
  if (node.type === 'RestElement' || node.type === 'UpdateExpression') return [node.argument];
  return /^(Assignment|ForOf|ForIn)/.test(node.type) ? [(node as ES.AssignmentExpression).left] : [];
}

/**
 * Rewrites a function or a class so that indices are checked and loops are counted. `find` finds an outside name.
 * `site` gives each checked construct the number by which the guard will report it.
 */
export function instrumentSource(
  parsed: Parsed,
  { portable, watchesMisses, isParallel }: Instrumenting,
  find: (name: string) => unknown,
  site: (node: ES.Node) => number,
): Instrumented {
  const code = new MagicString(parsed.text);
  const wrappers = new Set<string>();
  // Nodes come innermost first, so each wrapping goes outside those before it.
  const wrap = (start: number, end: number, before: string, after: string): void => {
    code.prependRight(start, before).appendLeft(end, after);
  };
  const replace = (node: ES.Node, token: string, text: string): void => {
    const at = tokenAfter(parsed, node, token);
    code.update(at, at + token.length, text);
  };

  function checkIndex(node: ES.MemberExpression, check: 'read' | 'peek' | 'write' | 'change'): void {
    const [start, end] = rangeOf(node);
    const open = tokenAfter(parsed, node.object, '[');
    const holder = node.object.type === 'Identifier' ? node.object.name : `${GUARD}.held`;
    if (node.object.type !== 'Identifier') wrap(start, open, ` ${GUARD}.hold(`, ')');
    code.update(open, open + 1, `[${GUARD}.${check}(${holder}, (`).update(end - 1, end, `), ${site(node)})]`);
  }

  function raiseInPlace(node: ES.AssignmentExpression): void {
    const { left } = node;
    if (left.type === 'Identifier') {
      replace(left, '**=', `= ${GUARD}.pow(${left.name},`);
      code.appendLeft(rangeOf(node)[1], ')');
      return;
    }
    const { object, property, computed } = left as ES.MemberExpression;
    const [start, end] = rangeOf(left);
    const open = tokenAfter(parsed, object, computed ? '[' : '.');
    code.update(open, open + 1, ', (');
    if (computed) code.update(end - 1, end, ')');
    else code.update(...rangeOf(property), `'${(property as ES.Identifier).name}')`);
    wrap(start, end, ` ${GUARD}.raiser(`, `, ${site(left)})`);
    replace(left, '**=', '(');
    code.appendLeft(rangeOf(node)[1], ')');
  }

  const nodes: ES.Node[] = [];
  full(parsed.root as unknown as Node, (node) => nodes.push(node as unknown as ES.Node));
  const raised = new Set(
    nodes.flatMap((node): ES.Node[] =>
      portable && node.type === 'AssignmentExpression' && node.operator === '**=' ? [node.left] : [],
    ),
  );
  const targets = new Set(nodes.flatMap(targetsOf));
  const deleted = new Set(
    nodes.map((node) => node.type === 'UnaryExpression' && node.operator === 'delete' && node.argument),
  );
  const called = new Set(nodes.map((node) => node.type === 'CallExpression' && node.callee));
  const watchParallel = parallelWatcher(
    parsed,
    {
      guard: GUARD,
      site,
      wrap: (node, ...texts) => wrap(...rangeOf(node), ...texts),
      insert: (at, text) => code.appendLeft(at, text),
    },
    targetsOf,
    (node) =>
      node.type !== 'Super' && !isInOptionalChain(node) && !(node as ES.SimpleCallExpression).optional,
  );
  for (const node of new Set(nodes)) {
    if (watchesMisses && expectationOf(parsed, node) !== 'tested') {
      for (const operand of numbersOf(node))
        if (!targets.has(operand) && !/Literal|Binary|Unary|Update/.test(operand.type))
          wrap(...rangeOf(operand), ` ${GUARD}.number((`, '))');
    }
    if (
      node.type === 'MemberExpression' &&
      node.object.type !== 'Super' &&
      !isInOptionalChain(node.object) &&
      !raised.has(node)
    ) {
      const expectation = expectationOf(parsed, node);
      const sorts =
        portable &&
        called.has(node) &&
        !node.computed &&
        node.property.type === 'Identifier' &&
        ['sort', 'toSorted'].includes((node.property as ES.Identifier).name);
      if (sorts) wrap(...rangeOf(node.object), ` ${GUARD}.sortable((`, '))');
      else if (node.computed && targets.has(node))
        checkIndex(node, expectation === 'needed' ? 'change' : 'write');
      else if (node.computed && expectation !== 'tested' && !deleted.has(node)) checkIndex(node, 'read');
      else if (node.computed && isParallel) checkIndex(node, 'peek');
    } else if (portable && node.type === 'BinaryExpression' && node.operator === '**') {
      replace(node.left, '**', ',');
      wrap(...rangeOf(node), ` ${GUARD}.pow(`, ')');
    } else if (node.type === 'AssignmentExpression' && raised.has(node.left)) raiseInPlace(node);
    else if (node.type === 'CallExpression' && isTransparentCall(parsed, node, find))
      wrappers.add((node.callee as ES.Identifier).name);
    else if (watchesMisses && node.type === 'CallExpression') {
      // As one more argument, which spreads to nothing, it comes after the calls in the others.
      const last = node.arguments.at(-1);
      const mark = `...${GUARD}.call(${site(node)})`;
      const end = rangeOf(node)[1] - 1;
      const hasComma = last && tokenAfter(parsed, last, '') < end;
      code.appendLeft(end, last && !hasComma ? `, ${mark}` : mark);
    } else if (node.type === 'CatchClause')
      code.appendLeft(rangeOf(node.body)[0] + 1, ` ${GUARD}.unwind(); `);
    else if (/^(For|While|DoWhile)/.test(node.type)) {
      const { body } = node as ES.WhileStatement;
      wrap(...rangeOf(body), `{ if (--${GUARD}.stepsLeft < 0) ${GUARD}.look(${site(node)}); `, ' }');
    }
    if (isParallel) watchParallel(node);
  }
  const { root } = parsed;
  if (root.type === 'ClassExpression') {
    // These ran when the class was made. What they left in it is copied.
    if (root.superClass) code.overwrite(...rangeOf(root.superClass), ` ${PARENT}`);
    for (const member of root.body.body) {
      if (member.type === 'StaticBlock') code.overwrite(...rangeOf(member), ';');
      else if (
        member.type === 'PropertyDefinition' &&
        member.static &&
        member.value &&
        member.key.type !== 'PrivateIdentifier'
      )
        code.overwrite(...rangeOf(member), ';');
    }
  }
  const name = `samedice:///${parsed.name.replace(/\W/g, '') || 'anonymous'}.js`;
  const map = code.generateMap({ source: name, includeContent: true, hires: 'boundary' });
  // The Function constructor puts two lines before the code, and the caller one more.
  map.mappings = `;;;${map.mappings}`;
  return { code: `${code}\n//# sourceURL=${name}?checked\n//# sourceMappingURL=${map.toUrl()}`, wrappers };
}
