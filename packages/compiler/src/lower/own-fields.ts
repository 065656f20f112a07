// The fields of records, by name, for what copies them.

import { outsideKeys } from '../source/outside-data.ts';
import { familyOf, Shape } from '../values/shape.ts';
import { HOLE, known, type ObjectTerm, type Term } from '../values/terms.ts';
import { eachGroup, only, samplesOf } from '../values/variants.ts';
import type { Context } from './context.ts';
import { readMember } from './members.ts';
import { commonOrder, isDictionary, possibleNames, readOwn } from './records.ts';

export interface OwnFields {
  readonly names: readonly string[];
  /** Whether every such record has them in this order. */
  readonly isOrdered: boolean;
  /** A hole, if the record lacks that field. */
  read(name: string): Term;
}

/** The same for all objects that have the same names. Undefined for what is no record or instance. */
export function kindOfRecord(cx: Context, sample: unknown): Shape | string | undefined {
  if (sample instanceof Shape) return familyOf(sample, 'record') && sample;
  return Object.prototype.toString.call(sample) === '[object Object]'
    ? JSON.stringify(outsideKeys(cx.options.linker.note(sample as object)))
    : undefined;
}

/** With records of more kinds than this, one loop copies the fields of any. */
export const MOST_KINDS = 16;

/** Undefined unless the term is a record whose names are known before the model runs. */
export function ownFieldsOf(cx: Context, records: Term): OwnFields | undefined {
  const kindOf = (sample: unknown): Shape | string | undefined => kindOfRecord(cx, sample);
  const kinds = new Map<unknown, Omit<OwnFields, 'read'>>();
  for (const kind of new Set(samplesOf(records).map(kindOf))) {
    if (kind === undefined || kinds.size === MOST_KINDS) return undefined;
    const record =
      typeof kind === 'string' ? undefined : (only(records, (sample) => sample === kind) as ObjectTerm);
    if (record && isDictionary(cx, record)) return undefined;
    kinds.set(
      kind,
      record ? possibleNames(cx, record) : { names: JSON.parse(kind as string), isOrdered: true },
    );
  }
  const lists = [...kinds.values()];
  const order = commonOrder(lists.map(({ names }) => names));
  return {
    names: order ?? [...new Set(lists.flatMap(({ names }) => names))],
    isOrdered: order !== undefined && lists.every(({ isOrdered }) => isOrdered),
    read: (name) =>
      eachGroup(cx, records, kindOf, (part, kind) => {
        if (!kinds.get(kind)?.names.includes(name)) return HOLE;
        return part.kind === 'object' ? readOwn(cx, part, name) : readMember(cx, part, known(name), 'own');
      }),
  };
}
