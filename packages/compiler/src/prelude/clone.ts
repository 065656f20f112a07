import { $, type List, prelude } from './intrinsics.ts';

type Change = (value: unknown) => unknown;

/** `structuredClone` of data in which no object occurs twice. The rest is left to js. */
const clonePart = (value: unknown, seen: Set<number>): unknown =>
  $.byKind(value, (part, kind) => {
    if (kind === 'primitive') return part;
    if (kind === 'other' || seen.has($.identity(part as object))) return $.giveUp();
    seen.add($.identity(part as object));
    const inner: Change = (item) => clonePart(item, seen);
    if (kind === 'record') return $.mapFields(part as object, inner);
    if (kind === 'set') {
      const copy = new Set();
      for (const item of part as Set<unknown>) copy.add(inner(item));
      return copy;
    }
    if (kind === 'map') {
      const copy = new Map();
      for (const [key, item] of part as Map<unknown, unknown>) copy.set(inner(key), inner(item));
      return copy;
    }
    return kind === 'array' ? (part as List).map(inner) : (part as List).slice();
  });

export const { cloneWhole, mapEntries } = prelude(
  {
    clonePart,
    cloneWhole: (value: unknown): unknown => clonePart(value, new Set()),
    mapEntries(record: object, change: Change): object {
      const copy: Record<string, unknown> = {};
      for (const name of Object.keys(record)) copy[name] = change($.own(record, name));
      return copy;
    },
  },
  () => ({ $, clonePart }),
);
