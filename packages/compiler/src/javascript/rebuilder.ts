import { LINKAGE, parallel } from '@samedice/rng/portable';
import { CONVERTING_VERSIONS, PORTABLE_MATH } from '../portable-math.ts';
import { LINKS } from '../source/link-module.ts';
import type { Linker } from '../source/linker.ts';
import { PartialModule } from '../source/lists.ts';
import { type AnyFunction, type Parsed, parseCode } from '../source/parse-function.ts';
import { isList, isRecord } from '../source/plain-data.ts';
import type { Guard } from './guard.ts';
import { GUARD, type Instrumenting, instrumentSource, PARENT } from './instrument-source.ts';
import { ParallelGuard } from './parallel-guard.ts';

const OF_EVERY_FUNCTION: readonly PropertyKey[] = [
  'length',
  'name',
  'prototype',
  'arguments',
  'caller',
  LINKAGE,
  LINKS,
];

/**
 * Makes the model's functions and classes anew from their instrumented source. The data that they read is copied too,
 * since it may hold such functions, and since kernels keep it as it is now. All else is passed on as it is.
 */
export class Rebuilder {
  readonly #linker: Linker;
  readonly #guard: Guard;
  readonly #how: Instrumenting;
  readonly #replacements: Map<unknown, unknown>;
  /** Things may refer to each other in a circle, so each is made first and filled in later. */
  readonly #unfilled: (() => void)[] = [];

  constructor(linker: Linker, guard: Guard, how: Instrumenting) {
    this.#linker = linker;
    this.#guard = guard;
    this.#how = how;
    this.#replacements = new Map<unknown, unknown>(
      how.portable ? [[Math, PORTABLE_MATH], ...CONVERTING_VERSIONS] : [[Math, Math]],
    );
    if (guard instanceof ParallelGuard) this.#replacements.set(parallel, guard.parallel);
  }

  replace(value: unknown): unknown {
    const replacement = this.#start(value);
    for (let fill = this.#unfilled.pop(); fill; fill = this.#unfilled.pop()) fill();
    return replacement;
  }

  /** Whether a value is replaced, or is an array or record from which a function that is can be reached. */
  holdsCode(value: unknown, seen: Set<unknown> = new Set()): boolean {
    if (Object(value) !== value || seen.has(value)) return false;
    if (
      value === Math ||
      CONVERTING_VERSIONS.has(value) ||
      this.#isRebuilt(value) ||
      this.#classOf(value as object)
    )
      return true;
    seen.add(value);
    const members = Array.isArray(value) ? value : isRecord(value) ? Object.values(value) : [];
    return members.some((member) => this.holdsCode(member, seen));
  }

  #isRebuilt(value: unknown): value is AnyFunction {
    const linker = this.#linker;
    const fn = value as AnyFunction;
    if (linker.called.has(fn) || linker.classes.has(fn)) return true;
    return (
      typeof fn === 'function' &&
      linker.has(fn) &&
      linker.codeOf(fn)?.library === false &&
      !linker.isMember(fn)
    );
  }

  /** The rebuilt class of an instance. */
  #classOf(instance: object): AnyFunction | undefined {
    const type = Object.getPrototypeOf(instance)?.constructor;
    return typeof instance === 'object' && this.#isRebuilt(type) ? type : undefined;
  }

  #start(value: unknown): unknown {
    if (Object(value) !== value) return value;
    if (!this.#replacements.has(value)) this.#replacements.set(value, this.#make(value as object));
    return this.#replacements.get(value);
  }

  #make(value: object): unknown {
    const later = <T>(made: T, fill: (made: T) => void): T => {
      this.#unfilled.push(() => fill(made));
      return made;
    };
    if (this.#isRebuilt(value)) return this.#rebuild(value);
    if (value instanceof PartialModule)
      return later({}, (made) =>
        Object.assign(
          made,
          Object.fromEntries([...value.members].map(([name, member]) => [name, this.#start(member)])),
        ),
      );
    if (!this.#linker.has(value) || typeof value === 'function') return this.#memberOf(value) ?? value;
    if (value instanceof Map)
      return later(new Map(), (made) => {
        for (const [key, item] of this.#linker.asRead(value)) made.set(this.#start(key), this.#start(item));
      });
    if (value instanceof Set)
      return later(new Set(), (made) => {
        for (const item of this.#linker.asRead(value)) made.add(this.#start(item));
      });
    if (isList(value) && !Array.isArray(value)) return this.#linker.asRead(value as Float64Array).slice();
    const type = this.#classOf(value);
    const prototype = Object.getPrototypeOf(value);
    // An instance with private fields cannot be copied. No code that reads them was compiled, so it can keep its class.
    const isCopied = type ? prototype === type.prototype : Array.isArray(value) || isRecord(value);
    if (!isCopied) return value;
    const copy = Object.setPrototypeOf(
      Array.isArray(value) ? [] : {},
      type ? (this.#start(type) as AnyFunction).prototype : prototype,
    );
    return later(copy, () => this.#copyFields(value, copy));
  }

  /** For a method that has been taken off its class: that of the rebuilt class. */
  #memberOf(fn: object): unknown {
    const type = this.#linker.isMember(fn) ? this.#linker.codeOf(fn as AnyFunction)?.parsed.fn : undefined;
    if (!type) return undefined;
    const rebuilt = this.#start(type) as AnyFunction;
    const { name } = fn as AnyFunction;
    return Reflect.get(type, name) === fn ? Reflect.get(rebuilt, name) : rebuilt.prototype[name];
  }

  #rebuild(fn: AnyFunction): AnyFunction {
    const linker = this.#linker;
    const guard = this.#guard;
    const parsed = parseCode(fn) as Parsed;
    const links = new Map(
      [...new Set(parsed.outsideNames.map(({ name }) => name))].map((name) => [name, linker.peek(fn, name)]),
    );
    const { code, wrappers } = instrumentSource(
      parsed,
      this.#how,
      (name) => links.get(name)?.value,
      (node) => guard.sites.push({ parsed, node }) - 1,
    );
    const identity = (wrapped: unknown): unknown => wrapped;
    const names = [...links].flatMap(([name, link]) =>
      wrappers.has(name) || (link && (!link.isGlobal || name === 'Math')) ? name : [],
    );
    const valuesBy = (convert: (value: unknown) => unknown): unknown[] =>
      names.map((name) => (wrappers.has(name) ? identity : convert(links.get(name)?.value)));
    const parent =
      parsed.root.type === 'ClassExpression' && parsed.root.superClass
        ? this.#start(Object.getPrototypeOf(fn))
        : undefined;
    const [made, link] = new Function(
      GUARD,
      PARENT,
      ...names,
      `'use strict'; const ${GUARD}Made =\n${code}\n; return [${GUARD}Made, (${GUARD}Values) => { [${names}] = ${GUARD}Values; }];`,
    )(guard, parent, ...valuesBy(identity));
    const rebuilt: AnyFunction = parsed.isMethod ? methodIn(made) : made;
    for (const key of ['name', 'length'] as const) Object.defineProperty(rebuilt, key, { value: fn[key] });
    this.#unfilled.push(() => {
      link(valuesBy((value) => this.#start(value)));
      this.#copyFields(fn, rebuilt);
      if (!fn.prototype || !rebuilt.prototype || !linker.classes.has(fn)) return;
      this.#copyFields(fn.prototype, rebuilt.prototype);
      const grandparent = this.#classOf(fn.prototype);
      if (grandparent && !parent)
        Object.setPrototypeOf(rebuilt.prototype, (this.#start(grandparent) as AnyFunction).prototype);
    });
    return rebuilt;
  }

  #copyFields(original: object, copy: object): void {
    const linker = this.#linker;
    const holder = linker.asRead(original);
    if (Array.isArray(holder) && Object.isFrozen(holder)) {
      holder.forEach((item, at) => {
        Reflect.set(copy, at, this.#start(item));
      });
      (copy as unknown[]).length = holder.length;
      return;
    }
    const read = linker.fieldsRead(original);
    for (const key of Reflect.ownKeys(holder)) {
      if (typeof copy === 'function' && OF_EVERY_FUNCTION.includes(key)) continue;
      const { value, get, set, enumerable } = Reflect.getOwnPropertyDescriptor(
        holder,
        key,
      ) as PropertyDescriptor;
      if ([value, get, set].some((part) => linker.isMember(part)) && Object.hasOwn(copy, key)) continue;
      if (Array.isArray(copy) && key === 'length') copy.length = value;
      else if ((get || set) && !read.has(key))
        Object.defineProperty(copy, key, {
          get: this.#start(get) as never,
          set: this.#start(set) as never,
          enumerable,
          configurable: true,
        });
      else
        Object.defineProperty(copy, key, {
          value: this.#start(get ? read.get(key) : value),
          enumerable,
          writable: true,
          configurable: true,
        });
    }
  }
}

/** The one method or accessor of a record. */
function methodIn(record: object): AnyFunction {
  const { value, get, set } = Reflect.getOwnPropertyDescriptor(
    record,
    Reflect.ownKeys(record)[0],
  ) as PropertyDescriptor;
  return value ?? get ?? set;
}
