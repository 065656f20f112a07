// Which class a `super` or a private name belongs to.

import type { Node } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import type * as ES from 'estree';
import type { ClassNode, Parsed } from './parse-function.ts';

export type Member = ES.MethodDefinition | ES.PropertyDefinition;

export interface ClassUse {
  readonly owner: ClassNode;
  readonly isStatic: boolean;
  /** For a private name: its field or method, or its accessors. */
  readonly members: readonly Member[];
}

const cache = new WeakMap<Parsed, Map<ES.Node, ClassUse>>();

const isClass = (node: ES.Node): node is ClassNode =>
  node.type === 'ClassDeclaration' || node.type === 'ClassExpression';

export function membersOf({ body }: ClassNode): Member[] {
  return body.body.filter((member) => member.type !== 'StaticBlock');
}

export function privateMembers(owner: ClassNode, name: string): Member[] {
  return membersOf(owner).filter(({ key }) => key.type === 'PrivateIdentifier' && key.name === name);
}

function usesIn(parsed: Parsed): Map<ES.Node, ClassUse> {
  const uses = new Map<ES.Node, ClassUse>();
  fullAncestor(parsed.root as unknown as Node, (visited, _state, path) => {
    const node = visited as ES.Node;
    const ancestors = path as ES.Node[];
    const key =
      node.type === 'MemberExpression'
        ? node.property
        : node.type === 'BinaryExpression'
          ? node.left
          : undefined;
    if (key?.type === 'PrivateIdentifier') {
      const owner = ancestors.filter(isClass).findLast((found) => privateMembers(found, key.name).length > 0);
      const members = owner ? privateMembers(owner, key.name) : [];
      if (owner) uses.set(key, { owner, isStatic: members[0].static, members });
    } else if (node.type === 'Super') {
      const at = ancestors.findLastIndex(({ type }) =>
        /^(FunctionExpression|PropertyDefinition|StaticBlock)$/.test(type),
      );
      const member = ancestors[ancestors[at]?.type === 'FunctionExpression' ? at - 1 : at];
      const owner = ancestors.slice(0, Math.max(at, 0)).findLast(isClass);
      if (owner && member.type !== 'Property')
        uses.set(node, { owner, isStatic: !('static' in member) || member.static, members: [] });
    }
  });
  return uses;
}

export function classUseOf(parsed: Parsed, node: ES.Super | ES.PrivateIdentifier): ClassUse | undefined {
  if (!cache.has(parsed)) cache.set(parsed, usesIn(parsed));
  return cache.get(parsed)?.get(node);
}
