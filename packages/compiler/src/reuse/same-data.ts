import { isDist } from '@samedice/rng/distributions';
import { isList, isRecord } from '../source/plain-data.ts';

/** Whether a value is made of primitives, distributions, arrays and plain records alone. */
export function isData(value: unknown): boolean {
  if (Object(value) !== value || ArrayBuffer.isView(value) || isDist(value)) return true;
  if (Array.isArray(value)) return value.every(isData);
  return isRecord(value) && Object.values(value).every(isData);
}

/** Whether no model can tell two pieces of data apart, by the sign of a zero or the order of fields. */
export function sameData(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  if (isList(one) && isList(other)) {
    if (one.constructor !== other.constructor || one.length !== other.length) return false;
    for (let at = 0; at < one.length; at++) {
      if (!sameData(one[at], other[at]) || (one[at] === undefined && at in one !== at in other)) return false;
    }
    return true;
  }
  if (!isRecord(one) || !isRecord(other)) return false;
  const names = Object.keys(one);
  return sameData(names, Object.keys(other)) && names.every((name) => sameData(one[name], other[name]));
}

/** About how many numbers some data holds. */
export function sizeOf(value: unknown): number {
  if (isList(value)) return value.length * sizeOf(value[0]);
  return isRecord(value) ? Object.values(value).reduce((size: number, item) => size + sizeOf(item), 0) : 1;
}
