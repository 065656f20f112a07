// An instance is a record with a hidden field for its class. A class inside the model is an object that holds its methods.

import type * as ES from 'estree';
import { constructNative } from '../builtins/natives.ts';
import { type ClassUse, classUseOf, type Member, membersOf, privateMembers } from '../source/class-uses.ts';
import { changesShared, notInLanguage, Outside, Unsuited } from '../source/outside.ts';
import { isNative } from '../source/outside-data.ts';
import { type AnyFunction, type ClassNode, rangeOf, type Variable } from '../source/parse-function.ts';
import { Path } from '../values/analysis.ts';
import { allocate, define, readField, seal, shapeHere } from '../values/objects.ts';
import { CLASS, familyOf, OUTER } from '../values/shape.ts';
import { isConstant, known, type ObjectTerm, type Single, type Term, UNDEFINED } from '../values/terms.ts';
import { anyText, toText } from '../values/text.ts';
import {
  canBe,
  eachSample,
  isAbsent,
  isFunction,
  isObject,
  not,
  require,
  samplesOf,
  split,
} from '../values/variants.ts';
import { type Arguments, argumentAt } from './arguments.ts';
import { call, codeOfKnown } from './calls.ts';
import type { Code } from './code.ts';
import type { Context } from './context.ts';
import { expression, keyOf } from './expressions.ts';
import { inFrame, invoke, makeFunction } from './functions.ts';
import { accessorFlag, inherit, valueOfInherited } from './inheritance.ts';
import { hiddenKey, type Key, keyOfValue, promise, startRecord, writeOwn } from './records.ts';
import { statements } from './statements.ts';
import { bind, inScope, readThis, scopeWith } from './variables.ts';

export const ERROR_TYPES: readonly (new () => Error)[] = [Error, RangeError, TypeError];

/** The first member with a private name stands for that name. */
function keyOfMember(cx: Context, owner: ClassNode, { key, computed }: Member): Key {
  if (key.type === 'PrivateIdentifier') return privateMembers(owner, key.name)[0];
  const name = keyOf(cx, key, computed);
  if (!isConstant(name)) throw notInLanguage();
  return keyOfValue(name.options[0]);
}

/** Gives the fields of a class their first values: those of an instance, or the static ones of the class itself. */
function initialiseFields(cx: Context, code: Code, type: Term, target: ObjectTerm, isStatic: boolean): void {
  const owner = code.node as ClassNode;
  for (const member of owner.body.body) {
    if (member.type === 'MethodDefinition' || (member.type === 'StaticBlock' || member.static) !== isStatic)
      continue;
    const path = cx.frame.path.entry(cx.node, member, () => new Path());
    inFrame(cx, { code: { ...code, node: member }, self: type, receiver: target }, path, () =>
      cx.at(member, () => {
        if (member.type === 'StaticBlock') return statements(cx, member.body);
        if (member.computed) throw notInLanguage();
        const key = keyOfMember(cx, owner, member);
        if (member.value || !promise(cx, target, key))
          writeOwn(cx, target, key, member.value ? expression(cx, member.value) : UNDEFINED, true);
      }),
    );
  }
}

function constructorOf(owner: ClassNode): ES.FunctionExpression | undefined {
  return membersOf(owner).find(
    (member): member is ES.MethodDefinition =>
      member.type === 'MethodDefinition' && member.kind === 'constructor',
  )?.value;
}

/** The expressions that a function surely evaluates, unless it throws first. */
export function surelyEvaluated({ body }: ES.Function): ES.Expression[] {
  const sure: ES.Expression[] = [];
  for (const statement of body.type === 'BlockStatement' ? body.body : []) {
    if (
      JSON.stringify(statement, (_, value) => (typeof value === 'bigint' ? 0 : value)).includes(
        '"ReturnStatement"',
      )
    )
      break;
    if (statement.type !== 'ExpressionStatement') continue;
    const { expression: whole } = statement;
    sure.push(...(whole.type === 'SequenceExpression' ? whole.expressions : [whole]));
  }
  return sure;
}

export function makeClass(cx: Context, node: ClassNode): Term {
  const { analysis } = cx;
  const code = { ...cx.frame.code, node };
  const parent = node.superClass && require(cx, expression(cx, node.superClass), isFunction);
  const lower = (): Term => {
    const scope = cx.frame.scope as ObjectTerm;
    const fields = new Map<unknown, Term>([[OUTER, scope], ...(parent ? [[CLASS, parent] as const] : [])]);
    for (const member of membersOf(node)) {
      if (member.type !== 'MethodDefinition' || member.kind === 'constructor') continue;
      const key = keyOfMember(cx, node, member);
      const isPrivate = member.key.type === 'PrivateIdentifier';
      const role =
        member.kind === 'method' ? 'method' : `${member.static ? 'static' : 'instance'} ${member.kind}`;
      if (member.kind !== 'method') analysis.set(accessorFlag(cx, key));
      const method = cx.at(member, () => makeFunction(cx, member.value));
      fields.set(
        isPrivate ? member : member.static && member.kind === 'method' ? key : hiddenKey(cx, role, key),
        method,
      );
    }
    const type = allocate(
      cx,
      shapeHere(
        cx,
        analysis.family(node, () => ({ kind: 'class', code })),
      ),
      fields,
    );
    const { made } = type;
    // Its own scope may refer to it at once: a static field that is read before it is set has it sealed then.
    if (made) made.isBuilding = false;
    define(cx, scope, node, type);
    const [name] = cx.frame.code.parsed.scopeOf(node)?.variables ?? [];
    if (name) bind(cx, name as Variable, type);
    if (made) made.isBuilding = true;
    initialiseFields(cx, code, type, type, true);
    seal(cx, type);
    return type;
  };
  return cx.hold(inScope(cx, node, lower, new Map([[node, undefined]])));
}

function initialiseError(cx: Context, error: ObjectTerm, args: Arguments): void {
  if (!Array.isArray(args) || args.length > 1)
    require(cx, argumentAt(cx, args, 1), (sample) => sample === undefined);
  const message = split(
    cx,
    argumentAt(cx, args, 0),
    (sample) => sample === undefined,
    () => known(''),
    (given) => toText(cx, given),
  );
  writeOwn(cx, error, 'stack', anyText(cx), true);
  writeOwn(cx, error, 'message', message, true);
}

/** JavaScript throws if `this` is used before `super()`, or if that is not called. */
function checkSuperCall({ parsed }: Code, body: ES.FunctionExpression): void {
  const found = surelyEvaluated(body).find(
    (node) => node.type === 'CallExpression' && node.callee.type === 'Super',
  );
  const before = found && parsed.text.slice(rangeOf(body)[0], rangeOf(found)[1]).replace(/(["'`]).*?\1/g, '');
  if (!before || /\bthis\b/.test(before.split('=>')[0]))
    throw new Outside(
      'has a constructor that does not plainly start with super(…)',
      'Call super first, outside any if',
    );
}

/** Runs the constructor of a class, or a plain function as one, for an instance. */
function initialise(cx: Context, type: Single, instance: ObjectTerm, args: Arguments): void {
  const [sample] = samplesOf(type);
  if (ERROR_TYPES.includes(sample as never)) {
    initialiseError(cx, instance, args);
    return;
  }
  if (isNative(sample))
    throw new Outside('extends a built-in class', 'Keep the array or the collection in a field');
  const code =
    typeof sample === 'function'
      ? codeOfKnown(cx, sample as AnyFunction)
      : (familyOf(sample, 'class') ?? familyOf(sample, 'function'))?.code;
  const node = code?.node as ClassNode | ES.Function | undefined;
  if (!code || !node || node.type === 'ArrowFunctionExpression' || ('generator' in node && node.generator))
    cx.build.fail();
  const run = (body: ES.Node): void => {
    const result = invoke(cx, {
      code: { ...code, node: body },
      self: type,
      receiver: instance,
      args,
      constructs: true,
    });
    if (canBe(result, isObject))
      throw new Outside(
        'calls a constructor that returns an object',
        'Use a plain function that makes the object',
      );
  };
  if ('params' in node) {
    run(node);
    return;
  }
  if (!code.library) cx.options.linker.called.add(code.parsed.fn);
  const body = constructorOf(node);
  if (body && node.superClass) checkSuperCall(code, body);
  else startAs(cx, code, type, instance, args);
  if (body) run(body);
}

function parentOf(cx: Context, type: Term): Term {
  return type.kind === 'object'
    ? readField(cx, type, CLASS)
    : known(Object.getPrototypeOf(samplesOf(type)[0]));
}

/** What happens before the body of a class's constructor, or at its `super(…)`. */
function startAs(cx: Context, code: Code, type: Term, instance: ObjectTerm, args: Arguments): void {
  if ((code.node as ClassNode).superClass) {
    const parent = parentOf(cx, type);
    if (samplesOf(parent).length > 1) seal(cx, instance);
    eachSample(cx, parent, (one) => initialise(cx, one, instance, args) ?? UNDEFINED);
  }
  initialiseFields(cx, code, type, instance, false);
}

export function construct(cx: Context, types: Term, args: Arguments): Term {
  return eachSample(cx, require(cx, types, isFunction), (type, sample) => {
    if (isNative(sample) && !ERROR_TYPES.includes(sample as never)) return constructNative(cx, sample, args);
    if (typeof sample === 'function') cx.options.linker.noteClasses(sample);
    const instance = startRecord(cx, new Map([[CLASS, type]]));
    initialise(cx, type, instance, args);
    seal(cx, instance);
    return instance;
  });
}

function homeOf(cx: Context, node: ES.Super | ES.PrivateIdentifier): ClassUse & { type: Term } {
  const { parsed } = cx.frame.code;
  const use = classUseOf(parsed, node);
  if (!use) throw notInLanguage();
  const scope = use.owner === parsed.root ? undefined : scopeWith(cx, use.owner);
  return { ...use, type: scope ? readField(cx, scope, use.owner) : known(parsed.fn) };
}

export function callSuper(cx: Context, node: ES.Super, args: Arguments): Term {
  const { owner, type } = homeOf(cx, node);
  const instance = require(cx, readThis(cx), (sample) =>
    familyOf(sample, 'record') !== undefined) as ObjectTerm;
  startAs(cx, { ...cx.frame.code, node: owner }, type, instance, args);
  return instance;
}

export function readSuper(cx: Context, node: ES.Super, key: Term): Term {
  const { type, isStatic, owner } = homeOf(cx, node);
  if (!isConstant(key) || !owner.superClass) throw notInLanguage();
  return inherit(cx, parentOf(cx, type), keyOfValue(key.options[0]), isStatic, (found) =>
    valueOfInherited(cx, found, readThis(cx)),
  );
}

/** A private field, method or accessor of `holder`. */
export function privateMember(
  cx: Context,
  holder: Term,
  name: ES.PrivateIdentifier,
): { read(): Term; write(term: Term, isFirst?: boolean): void; has(): Term } {
  const { members, type } = homeOf(cx, name);
  const [field] = members;
  const functionOf = (...kinds: string[]): Term => {
    const member = members.find((found) => 'kind' in found && kinds.includes(found.kind)) ?? cx.build.fail();
    return type.kind === 'object'
      ? readField(cx, type, member)
      : known(cx.options.linker.privateMethod(cx.frame.code.parsed, member as ES.MethodDefinition));
  };
  const own = (writes: boolean, action: (object: ObjectTerm) => Term): Term =>
    eachSample(cx, require(cx, holder, isObject), (object) => {
      if (object.kind === 'object') return action(object);
      throw writes
        ? changesShared()
        : new Unsuited(
            'reads a private field of something that was made outside the model',
            'Make the object inside run, or make the field public',
          );
    });
  return {
    read() {
      if (field.type === 'PropertyDefinition')
        return own(false, (object) => require(cx, readField(cx, object, field), not(isAbsent)));
      return field.kind === 'method' ? functionOf('method') : call(cx, functionOf('get'), holder, []);
    },
    write(term, isFirst) {
      if (field.type !== 'PropertyDefinition') call(cx, functionOf('set'), holder, [term]);
      else own(true, (object) => writeOwn(cx, object, field, term, isFirst) ?? UNDEFINED);
    },
    has() {
      if (field.type !== 'PropertyDefinition') throw notInLanguage();
      return own(false, (object) =>
        split(
          cx,
          readField(cx, object, field),
          isAbsent,
          () => known(false),
          () => known(true),
        ),
      );
    },
  };
}
