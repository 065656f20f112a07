// Data from outside a model is read once, as it is compiled. That is right only for what would read the same every time.

import { isFrozenCopy } from '@samedice/base';
import type { Node } from 'acorn';
import { findNodeAfter } from 'acorn-walk';
import type * as ES from 'estree';
import { Outside } from './outside.ts';
import { type AnyFunction, parseFunction } from './parse-function.ts';

const READS = 4;
const COPY_IT = 'Copy its values into a plain record or array';
const UNREPEATABLE = /\bMath\.random\b|\b(?:Date|performance|crypto|process)\b/;

export function isNative(value: unknown): boolean {
  return typeof value === 'function' && /\[native code\]\s*\}$/.test(Function.prototype.toString.call(value));
}

/** Only a server's engine can tell. Elsewhere, the comparison with the untouched function has to. */
export function refuseProxy(holder: unknown): void {
  if (globalThis.process?.getBuiltinModule?.('node:util')?.types.isProxy(holder))
    throw new Outside('reads from a Proxy, which may answer differently each time', COPY_IT);
}

/** A property, and the object in the chain of prototypes that has it. */
export function findProperty(
  owner: object | null,
  key: PropertyKey,
): { owner: object; descriptor: PropertyDescriptor } | undefined {
  if (!owner) return undefined;
  refuseProxy(owner);
  const descriptor = Object.getOwnPropertyDescriptor(owner, key);
  return descriptor ? { owner, descriptor } : findProperty(Object.getPrototypeOf(owner), key);
}

/** Whether its source changes anything but its own variables, or names a source of chance or of time. */
function looksImpure(getter: AnyFunction): boolean {
  const parsed = parseFunction(getter);
  if (!parsed) return false;
  const writes = (_: string, visited: Node): boolean => {
    const node = visited as ES.Node;
    if (node.type !== 'AssignmentExpression' && node.type !== 'UpdateExpression') return false;
    return !parsed.variables.has(node.type === 'UpdateExpression' ? node.argument : node.left);
  };
  return (
    UNREPEATABLE.test(parsed.source) || findNodeAfter(parsed.root as unknown as Node, 0, writes) !== undefined
  );
}

/** `holder[key]`, unless a getter or a proxy may give something else the next time. */
export function readOutside(holder: unknown, key: PropertyKey): unknown {
  const read = (): unknown => (holder as Record<PropertyKey, unknown>)[key];
  if (Object(holder) !== holder) return read();
  refuseProxy(holder);
  if (ArrayBuffer.isView(holder) && Number.isNaN(Number(String(key))) && Object.hasOwn(holder, key))
    throw new Outside(
      'reads a field that was added to a typed array',
      'Keep the array and the field in a record',
    );
  const getter = findProperty(holder as object, key)?.descriptor.get;
  if (!getter || isNative(getter)) return read();
  const [first, ...later] = looksImpure(getter) ? [] : Array.from({ length: READS }, read);
  if (later.length > 0 && later.every((value) => Object.is(value, first) || typeof value === 'object'))
    return first;
  throw new Outside(
    'calls a getter whose value can change',
    'Make it a plain field. Keep what changes inside run, and take randomness from streams',
  );
}

/** The elements of an outside array. A hole is `hole`. */
export function outsideElements(list: ArrayLike<unknown>, hole: unknown): readonly unknown[] {
  if (ArrayBuffer.isView(list) || typeof list === 'string') return Array.prototype.slice.call(list);
  refuseProxy(list);
  if (isFrozenCopy(list) && !list.includes(undefined)) return list;
  // Looking for a getter at every position would slow long tables.
  return Array.from({ length: list.length }, (_, at) => {
    const value = list[at];
    if (value === undefined && !(at in list)) return hole;
    return Object.is(value, list[at]) ? value : readOutside(list, at);
  });
}

/** Refuses a method of an outside array that would not do what the compiled one does. */
export function checkOutsideMethod(list: ArrayLike<unknown>, name: string | symbol): void {
  const method = readOutside(list, name);
  if (method !== undefined && !isNative(method))
    throw new Outside('uses a method that its array has replaced', COPY_IT);
}

/** The names that `for…in` and `Object.keys` both give. */
export function outsideKeys(record: object): string[] {
  refuseProxy(record);
  for (const name in record) {
    if (!Object.hasOwn(record, name))
      throw new Outside(`lists a record that inherits the field ${name}`, COPY_IT);
  }
  return Object.keys(record);
}
