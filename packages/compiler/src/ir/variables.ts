// Carries a value from one part of a kernel to another, through a memory of one element.

import type { Memory, Simple, Value } from './types.ts';
import { i32, newValue } from './values.ts';
import { ONLY } from './words.ts';

export function variableFor({ type }: Value): Memory {
  return { type: type === 'f64' ? type : 'i32', size: 1 };
}

export function storing(memory: Memory, value: Value): Simple[] {
  if (value.type !== 'bool') return [{ kind: 'store', memory, args: [ONLY, value] }];
  const result = newValue('i32');
  return [
    { kind: 'compute', operator: 'select', result, args: [value, i32(1), i32(0)] },
    ...storing(memory, result),
  ];
}

/** Defines `result` again, so what has these instructions is fit for a back end, and not for the passes. */
export function loading(memory: Memory, result: Value): Simple[] {
  if (result.type !== 'bool') return [{ kind: 'load', memory, result, args: [ONLY] }];
  const word = newValue('i32');
  return [...loading(memory, word), { kind: 'compute', operator: 'eq', result, args: [word, i32(1)] }];
}
