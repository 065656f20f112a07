// The functions of `Object`, and `call`, `apply` and `bind`.

import { demand, isDemanded } from '@samedice/rng/portable';
import { type Arguments, argumentAt, asArray, restOf } from '../lower/arguments.ts';
import { call } from '../lower/calls.ts';
import { construct, ERROR_TYPES } from '../lower/classes.ts';
import type { Context } from '../lower/context.ts';
import { copyInto } from '../lower/literals.ts';
import { hasMember } from '../lower/members.ts';
import { derived } from '../lower/outside-members.ts';
import { fixedFields, listNames, makeRecord } from '../lower/records.ts';
import { ARRAY_METHODS } from '../prelude/arrays.ts';
import { cloneWhole } from '../prelude/clone.ts';
import { sliceFrom } from '../prelude/iteration.ts';
import {
  bound,
  entriesCopy,
  entriesOf,
  fromEntries,
  isSameValue,
  pairOf,
  valuesOf,
} from '../prelude/objects.ts';
import { notInLanguage, Unsuited } from '../source/outside.ts';
import { outsideKeys, readOutside } from '../source/outside-data.ts';
import { makeArrayOf } from '../values/arrays.ts';
import { present } from '../values/convert.ts';
import { CLASS, familyOf, Shape, type Trait } from '../values/shape.ts';
import {
  isConstant,
  type Known,
  known,
  mapKnown,
  type ObjectTerm,
  type Term,
  UNDEFINED,
} from '../values/terms.ts';
import { canBe, eachGroup, isArray, isObject, isPresent, samplesOf } from '../values/variants.ts';
import { callLibrary, type Native, type Natives, taking } from './natives.ts';

type View = 'keys' | 'values' | 'entries';

/** The list for outside records. It is shared, so the model must get a copy if it can change it. */
function listOutside(cx: Context, records: Known, view: View): Term {
  const { linker } = cx.options;
  return mapKnown(records, (record) =>
    derived(cx, record, `fields' ${view}`, () =>
      outsideKeys(linker.note(record as object)).map((name) => {
        if (view === 'keys') return name;
        const value = linker.read(record, name, readOutside);
        return view === 'values' ? value : [name, value];
      }),
    ),
  );
}

function list(cx: Context, given: Term, view: View, isShared: boolean): Term {
  return eachGroup(
    cx,
    present(cx, given),
    (sample) => (sample instanceof Shape ? sample : isObject(sample)),
    (record, sort) => {
      if (sort === true) {
        const shared = listOutside(cx, record as Known, view);
        if (isShared) return shared;
        return view === 'entries'
          ? callLibrary(cx, entriesCopy, [shared])
          : callLibrary(cx, ARRAY_METHODS.slice, [shared]);
      }
      if (!familyOf(sort, 'record'))
        throw new Unsuited(
          'lists the fields of something that is not a record',
          'For an array or a Map, use its keys(), values() or entries()',
        );
      if (view === 'keys') return listNames(cx, record as ObjectTerm);
      const fields = fixedFields(cx, record as ObjectTerm);
      if (!fields) return callLibrary(cx, view === 'values' ? valuesOf : entriesOf, [record]);
      return makeArrayOf(
        cx,
        Array,
        fields.map(([name, value]) =>
          view === 'values' ? value : callLibrary(cx, pairOf, [known(name), value]),
        ),
      );
    },
  );
}

/** The names of a record, in an array that must not be changed. */
export function listKeys(cx: Context, record: Term): Term {
  return list(cx, record, 'keys', true);
}

const assign: Native = (cx, args) => {
  if (!Array.isArray(args)) throw notInLanguage();
  const [target = UNDEFINED, ...sources] = args;
  for (const source of sources) copyInto(cx, target, source);
  return target;
};

function giving(trait: Trait): Native {
  return taking(1, (cx, [value]) => {
    for (const sample of samplesOf(value)) if (sample instanceof Shape) cx.analysis.give(sample, trait);
    return value;
  });
}

const askDemanded = taking(1, (cx, [value]) =>
  known(samplesOf(value).some((sample) => sample instanceof Shape && cx.analysis.has(sample, 'demanded'))),
);

const create = taking(2, (cx, [prototype, fields]) => {
  if (!isConstant(prototype) || prototype.options[0] !== null || canBe(fields, isPresent))
    throw notInLanguage();
  return makeRecord(cx, new Map([[CLASS, prototype]]));
});

function laterArguments(cx: Context, args: Arguments): Arguments {
  return Array.isArray(args) ? args.slice(1) : (restOf(cx, args, 1) as ObjectTerm);
}

const apply = taking(2, (cx, [receiver, args], fn) => {
  if (canBe(args, isPresent) && !canBe(args, isArray)) throw notInLanguage();
  return call(
    cx,
    fn,
    receiver,
    canBe(args, isPresent) ? (callLibrary(cx, sliceFrom, [args, known(0)]) as ObjectTerm) : [],
  );
});

export function objectNatives(): Natives {
  const listing = (view: View): Native =>
    taking(1, (cx, [record]) => list(cx, record, view, cx.iterated.has(cx.node)));
  return [
    [Object.keys, listing('keys')],
    [Object.values, listing('values')],
    [Object.entries, listing('entries')],
    [Object.fromEntries, taking(1, (cx, args) => callLibrary(cx, fromEntries, args))],
    [structuredClone, taking(1, (cx, args) => callLibrary(cx, cloneWhole, args))],
    [Object.assign, assign],
    [Object.freeze, giving('frozen')],
    [demand, giving('demanded')],
    [isDemanded, askDemanded],
    [Object.create, create],
    [Object.is, taking(2, (cx, args) => callLibrary(cx, isSameValue, args))],
    [Object.hasOwn, taking(2, (cx, [record, key]) => hasMember(cx, record, key, true))],
    [Object.prototype.hasOwnProperty, taking(1, (cx, [key], record) => hasMember(cx, record, key, true))],
    [
      Function.prototype.call,
      (cx, args, fn) => call(cx, fn, argumentAt(cx, args, 0), laterArguments(cx, args)),
    ],
    [Function.prototype.apply, apply],
    [
      Function.prototype.bind,
      (cx, args, fn) =>
        callLibrary(cx, bound, [fn, argumentAt(cx, args, 0), asArray(cx, laterArguments(cx, args))]),
    ],
    ...ERROR_TYPES.map((type): [unknown, Native] => [type, (cx, args) => construct(cx, known(type), args)]),
  ];
}
