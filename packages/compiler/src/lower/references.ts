// Names and members as things to read, assign to or call, and the optional chains that they form.

import type * as ES from 'estree';
import { notInLanguage } from '../source/outside.ts';
import { expectationOf } from '../source/reads.ts';
import { merge } from '../values/merge.ts';
import { type Term, UNDEFINED } from '../values/terms.ts';
import { isPresent, only, passes } from '../values/variants.ts';
import { privateMember, readSuper } from './classes.ts';
import type { Context } from './context.ts';
import { expression, keyOf } from './expressions.ts';
import { readMember, writeMember } from './members.ts';
import { readOutsideName } from './outside-names.ts';
import { changesOutside, readThis, readVariable, variableOf, writeVariable } from './variables.ts';

/** The way out of the innermost optional chain that is being lowered. */
function chainsOf(cx: Context): ((term: Term) => void)[] {
  return cx.once('chains', () => []);
}

/** What comes before a `?.`, which skips the rest of its chain if that is missing. */
function unlessMissing(cx: Context, term: Term): Term {
  const give = chainsOf(cx).at(-1) as (term: Term) => void;
  cx.block((goOn) => {
    cx.build.jumpIf(passes(cx, term, isPresent), goOn);
    give(UNDEFINED);
  });
  return only(term, isPresent);
}

export function chain(cx: Context, lower: () => Term): Term {
  const chains = chainsOf(cx);
  return merge(cx, (give) => {
    chains.push(give);
    try {
      give(lower());
    } finally {
      chains.pop();
    }
  });
}

interface Reference {
  /** What a method that is read from it is called on. */
  readonly holder: Term;
  read(): Term;
  write(term: Term, isFirst?: boolean): void;
}

/** Something that can be read or assigned to, with its object and key evaluated once. */
export function referenceTo(cx: Context, node: ES.Node): Reference {
  if (node.type === 'Identifier') {
    if (!variableOf(cx, node)) throw changesOutside();
    return {
      holder: UNDEFINED,
      read: () => readVariable(cx, node),
      write: (term) => writeVariable(cx, node, term),
    };
  }
  if (node.type !== 'MemberExpression') throw notInLanguage();
  const { object, property, computed } = node;
  if (object.type === 'Super') {
    const key = keyOf(cx, property, computed);
    const write = (): never => {
      throw notInLanguage();
    };
    return { holder: readThis(cx), read: () => readSuper(cx, object, key), write };
  }
  // Only here may a name stand for a module of which `uses` lists a part.
  const isOutside = object.type === 'Identifier' && !variableOf(cx, object);
  const found = isOutside ? readOutsideName(cx, object.name) : expression(cx, object);
  const holder = node.optional ? unlessMissing(cx, found) : found;
  if (property.type === 'PrivateIdentifier') return { holder, ...privateMember(cx, holder, property) };
  const key = keyOf(cx, property, computed);
  const expectation = computed ? expectationOf(cx.frame.code.parsed, node) : undefined;
  return {
    holder,
    read: () => readMember(cx, holder, key, expectation),
    write: (term, isFirst) => writeMember(cx, holder, key, term, expectation, isFirst),
  };
}

/** The function of a call, and what it is called on. */
export function calleeOf(cx: Context, { callee, optional }: ES.SimpleCallExpression): [Term, Term] {
  const reference = callee.type === 'MemberExpression' ? referenceTo(cx, callee) : undefined;
  const fn = reference ? reference.read() : expression(cx, callee);
  // Reading the method has shown that its holder is there.
  return [optional ? unlessMissing(cx, fn) : fn, reference ? only(reference.holder, isPresent) : UNDEFINED];
}
