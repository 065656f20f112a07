import type * as ES from 'estree';
import { type Parsed, rangeOf } from '../source/parse-function.ts';

interface Editing {
  /** The name by which the code reaches its ParallelGuard. */
  readonly guard: string;
  wrap(node: ES.Node, before: string, after: string): void;
  insert(at: number, text: string): void;
  site(node: ES.Node): number;
}

const MAKERS = ['ObjectExpression', 'ArrayExpression', 'NewExpression', 'CallExpression'];

/**
 * Gives a way to tell the guard what each node makes, changes and calls. It must be given the nodes innermost first.
 * `isWhole` says that an expression can be wrapped in a call.
 */
export function parallelWatcher(
  parsed: Parsed,
  { guard, wrap, insert, site }: Editing,
  targetsOf: (node: ES.Node) => (ES.Node | null)[],
  isWhole: (node: ES.Node) => boolean,
): (node: ES.Node) => void {
  const declared = new Set<number>();

  /** A variable of a function further out. That function notes the iteration in which it was called. */
  function watchVariable(assignment: ES.Node, name: ES.Identifier): void {
    const variable = parsed.variables.get(name);
    const owner = variable?.scope.variableScope;
    const { body } = (owner?.block ?? {}) as Partial<ES.Function>;
    const from = variable?.references.find(({ identifier }) => identifier === name)?.from;
    if (from?.variableScope === owner || body?.type !== 'BlockStatement') return;
    const [start] = rangeOf(body);
    if (rangeOf(name)[0] < start) return;
    if (!declared.has(start)) insert(start + 1, ` const ${guard}Born${start} = ${guard}.iteration; `);
    declared.add(start);
    wrap(assignment, ` ${guard}.assigned(${guard}Born${start}, ${site(assignment)}, `, ')');
  }

  return (node) => {
    if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') {
      const [target] = targetsOf(node);
      if (target?.type === 'Identifier') watchVariable(node, target);
      else if (target?.type === 'MemberExpression' && !target.computed && isWhole(target.object))
        wrap(target.object, ` ${guard}.changed((`, `), ${site(node)})`);
    }
    if (!MAKERS.includes(node.type) || !isWhole(node)) return;
    const { callee } = node.type === 'CallExpression' ? node : { callee: undefined };
    if (callee?.type === 'Super') return;
    if (callee?.type === 'MemberExpression' && !callee.computed && isWhole(callee.object))
      wrap(
        callee.object,
        ` ${guard}.receiving((`,
        `), '${(callee.property as ES.Identifier).name}', ${site(node)})`,
      );
    wrap(node, ` ${guard}.made((${callee ? `${guard}.latestCall = ${site(node)}, ` : ''}`, '))');
  };
}
