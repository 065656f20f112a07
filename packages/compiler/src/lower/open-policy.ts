// Lowering for a range of policies. The model sees a stand-in for the policy, whose varying fields come from tables
// that a back end fills. Such a field is a getter that throws, so any construct which would take its value as a
// constant ends the attempt, and the model is then compiled for its exact policies.

import { type Fact, factOfConstant, join, NOTHING, wholeRange } from '../facts/fact.ts';
import type { Table, Value } from '../ir/types.ts';
import { isConstantRange, type PolicyRange } from '../reuse/policy-range.ts';
import { sameData } from '../reuse/same-data.ts';
import { Outside } from '../source/outside.ts';
import { type Known, known, mapKnown, numberTerm, oneOf, type Term } from '../values/terms.ts';
import { eachOption, eachSample, samplesOf } from '../values/variants.ts';
import type { Context } from './context.ts';
import { atIndex, type Reading, readElement } from './elements.ts';
import { readOutsideMember } from './outside-members.ts';

type Path = readonly string[];
type Parts = PolicyRange & { kind: 'parts' };

interface StandIn {
  readonly range: Parts;
  readonly path: Path;
}

function valueAt(policy: unknown, path: Path): unknown {
  return path.reduce((holder, name) => Object(holder)[name], policy);
}

/** Numbers of which the passes learn this fact, and no more. */
function extremesOf({ low, high, whole, nan, negativeZero }: Fact): number[] {
  return [low, high, ...(whole ? [] : [0.5]), ...(nan ? [Number.NaN] : []), ...(negativeZero ? [-0] : [])];
}

export class OpenPolicy {
  readonly #range: PolicyRange;
  readonly #standIns: Map<unknown, StandIn> = new Map();
  readonly #tables: Map<string, Table> = new Map();
  /** What stands for the policy. Undefined if it is one of some values. */
  readonly standIn: unknown;

  constructor(range: PolicyRange) {
    this.#range = range;
    this.standIn = range.kind === 'parts' ? this.#standInFor(range, []) : undefined;
  }

  /** The argument of `run`, given a way to make it for one policy. */
  context(cx: Context, around: (policy: unknown) => object): Term {
    return this.standIn
      ? known(around(this.standIn))
      : mapKnown(this.#read(cx, this.#range, []) as Known, around);
  }

  /** `holders[key]`, if that varies with the policy. */
  member(cx: Context, holders: Known, key: Known): Term | undefined {
    if (!samplesOf(holders).some((holder) => this.#standIns.has(holder))) return undefined;
    if (holders.index)
      return eachSample(cx, holders, (holder) => readOutsideMember(cx, holder as Known, key));
    if (key.index) return eachOption(cx, key, (name) => readOutsideMember(cx, holders, known(name)));
    const { range, path } = this.#standIns.get(holders.options[0]) as StandIn;
    const name = String(key.options[0]);
    const part = range.parts.get(name);
    return part && part.kind !== 'parts' && !isConstantRange(part)
      ? this.#read(cx, part, [...path, name])
      : undefined;
  }

  /** `lists[index]`, if that varies with the policy. */
  element(cx: Context, lists: Known, index: Term, reading: Reading): Term | undefined {
    if (!samplesOf(lists).some((list) => this.#standIns.has(list))) return undefined;
    if (lists.index) return eachSample(cx, lists, (list) => readElement(cx, list, index, reading));
    const { range, path } = this.#standIns.get(lists.options[0]) as StandIn;
    const at = (position: Term): Term => readOutsideMember(cx, lists, position);
    return atIndex(cx, index, known(range.parts.size), reading, (position) =>
      position.constant === undefined
        ? (this.#element(cx, range, path, position) ?? at(oneOf([...range.parts.keys()], position)))
        : at(known(position.constant)),
    );
  }

  #standInFor(range: Parts, path: Path): object {
    const standIn = range.isArray ? [] : {};
    const get = (): never => {
      throw new Outside('needs the policy to be known', 'Compile it for its exact policies');
    };
    for (const [name, part] of range.parts) {
      const field =
        part.kind === 'parts'
          ? { value: this.#standInFor(part, [...path, name]) }
          : isConstantRange(part)
            ? { value: part.options[0] }
            : { get };
      Object.defineProperty(standIn, name, { ...field, enumerable: true });
    }
    this.#standIns.set(standIn, { range, path });
    return Object.freeze(standIn);
  }

  #table(path: Path, fact: Fact, row: (value: unknown) => number[]): Table {
    const key = JSON.stringify(path);
    if (!this.#tables.has(key))
      this.#tables.set(key, {
        type: 'f64',
        values: extremesOf(fact),
        row: (policy) => row(valueAt(policy, path)),
      });
    return this.#tables.get(key) as Table;
  }

  #read(cx: Context, range: PolicyRange, path: Path): Term {
    const { build } = cx;
    const policy = build.policy();
    if (range.kind === 'number') {
      const table = this.#table(path, range.fact, (value) => [value as number]);
      return numberTerm(build.lookup(table, policy));
    }
    const { options } = range as PolicyRange & { kind: 'choice' };
    const table = this.#table(path, wholeRange(0, options.length - 1), (value) => {
      const position = options.findIndex((option) => sameData(option, value));
      if (position < 0)
        throw new Error('A kernel was given a policy outside the range that it was compiled for.');
      return [position];
    });
    return oneOf(options, build.compute('toInt', build.lookup(table, policy)));
  }

  /** Of an array of numbers, at a position that is known only as the model runs. */
  #element(cx: Context, { parts }: Parts, path: Path, position: Value): Term | undefined {
    const { build, code } = cx;
    let fact = NOTHING;
    for (const part of parts.values()) {
      const only = isConstantRange(part) ? part.options[0] : undefined;
      const number = typeof only === 'number' ? { fact: factOfConstant(only) } : part;
      if (!('fact' in number)) return undefined;
      fact = join(fact, number.fact);
    }
    const table = this.#table(path, fact, (value) => value as number[]);
    return numberTerm(
      build.lookup(table, code.op('add', code.op('mul', build.policy(), parts.size), position)),
    );
  }
}
