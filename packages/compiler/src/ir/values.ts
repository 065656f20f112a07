import type { Operator } from './operators.ts';
import type { Body, Label, Type, Value } from './types.ts';

let lastSerial = 0;

/** All values have the same fields, since the engine is quickest with objects of one shape. */
export function newValue(type: Type): Value {
  return { type, constant: undefined, serial: ++lastSerial, definition: undefined };
}

export function constantOf(type: Type, constant: number): Value {
  return { type, constant: type === 'f64' ? constant : constant | 0, serial: 0, definition: undefined };
}

export function f64(constant: number): Value {
  return constantOf('f64', constant);
}

export function i32(constant: number): Value {
  return constantOf('i32', constant);
}

export function bool(constant: boolean): Value {
  return constantOf('bool', Number(constant));
}

export function newLabel(...types: Type[]): Label {
  return { params: types.map(newValue) };
}

export function sameValue(a: Value, b: Value): boolean {
  return a === b || (a.constant !== undefined && Object.is(a.constant, b.constant));
}

/** A body that does nothing but jump. */
export function jumpTo(label: Label, ...args: Value[]): Body {
  return { instructions: [], ending: { kind: 'jump', label, args } };
}

export function resultType(operator: Operator, args: readonly Value[]): Type {
  switch (operator) {
    case 'lt':
    case 'le':
    case 'eq':
    case 'below':
      return 'bool';
    case 'fromInt':
    case 'fromUnsigned':
    case 'fromWords':
      return 'f64';
    case 'toInt':
    case 'highWord':
    case 'lowWord':
      return 'i32';
    default:
      return args[args.length - 1].type;
  }
}
