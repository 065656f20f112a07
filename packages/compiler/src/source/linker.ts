import { LINKAGE, MODEL_FORM, type Uses } from '@samedice/rng/portable';
import type * as ES from 'estree';
import { entryOf } from '../entry-of.ts';
import type { Code } from '../lower/code.ts';
import { Path } from '../values/analysis.ts';
import { ABSENT } from '../values/terms.ts';
import { membersOf } from './class-uses.ts';
import { canReadClosures, closureScopes } from './closure-scopes.ts';
import { LINKS } from './link-module.ts';
import { type Environment, ListedNames, Lists, MODULE_ALIAS, PartialModule } from './lists.ts';
import { notListed } from './outside.ts';
import { isNative, outsideElements } from './outside-data.ts';
import { type AnyFunction, type Parsed, parseCode, rangeOf } from './parse-function.ts';
import { Readings } from './readings.ts';

export interface Link {
  readonly value: unknown;
  readonly isGlobal: boolean;
}

/** Finds what the names around a model's functions mean, by scope, and remembers all that it has read there. */
export class Linker extends Readings {
  /** The user's functions and classes whose code has been lowered. */
  readonly called: Set<AnyFunction> = new Set();
  /** The user's classes that have been met, whether or not their code was. */
  readonly classes: Set<AnyFunction> = new Set();
  /** What has been worked out from known values, so that each round gets the same objects. */
  readonly derived: Path = new Path();
  /** False once a name's meaning has been taken on trust, since neither the engine nor a loader could show it. */
  isSure = true;
  /** False once a name has been found that no list has. */
  areAllListed = true;
  readonly #links = new Map<AnyFunction, Map<string, Link | undefined>>();
  readonly #scopes = new Map<AnyFunction, ReturnType<typeof closureScopes>>();
  readonly #members = new Map<unknown, Code>();
  readonly #serials = new Map<unknown, number>();

  readonly #listsOnce: () => Lists;

  constructor(run?: AnyFunction, uses?: Uses) {
    super();
    let lists: Lists | undefined;
    // Reading a list runs the user's code, whose errors only lowering knows what to do with.
    this.#listsOnce = () => {
      if (!lists) {
        lists = new Lists();
        if (run) lists.link(run, uses);
      }
      return lists;
    };
  }

  get #lists(): Lists {
    return this.#listsOnce();
  }

  /** Undefined for a name that is not defined, or whose variable cannot be seen. */
  resolve(fn: AnyFunction, name: string): Link | undefined {
    const links = this.#links.get(fn) ?? new Map<string, Link | undefined>();
    if (!links.has(name)) this.#links.set(fn, links.set(name, this.#find(fn, name)));
    return links.get(name);
  }

  require(fn: AnyFunction, name: string): void {
    if (!this.resolve(fn, name)) throw notListed(name);
  }

  /** As `resolve`, for a name that the compiled code does not depend on. */
  peek(fn: AnyFunction, name: string): Link | undefined {
    return this.#links.get(fn)?.get(name) ?? this.#find(fn, name);
  }

  #find(fn: AnyFunction, name: string): Link | undefined {
    const listed = this.#lists.environmentOf(fn);
    const inList = (): Link | undefined =>
      listed?.names.has(name) ? { value: listed.names.get(name), isGlobal: false } : undefined;
    const global = name in globalThis ? { value: Reflect.get(globalThis, name), isGlobal: true } : undefined;
    if (listed?.library) return inList() ?? global;
    const attached: Uses | undefined = Object.getOwnPropertyDescriptor(fn, LINKS)?.value;
    if (attached) {
      const names = new ListedNames(attached);
      return Map.prototype.has.call(names, name)
        ? { value: names.get(name), isGlobal: false }
        : (global ?? inList());
    }
    if (!this.#scopes.has(fn)) this.#scopes.set(fn, closureScopes(fn));
    const scope = this.#scopes.get(fn)?.find((variables) => Object.hasOwn(variables, name));
    this.isSure &&= canReadClosures();
    this.areAllListed &&= !scope || name.startsWith('__name') || inList() !== undefined;
    return scope ? { value: scope[name], isGlobal: false } : (inList() ?? global);
  }

  /** Undefined for a native or a bound function. */
  codeOf(fn: AnyFunction): Code | undefined {
    const member = this.#members.get(fn);
    const parsed = member ? undefined : parseCode(fn);
    return parsed
      ? { parsed, node: parsed.root, library: Boolean(this.#lists.environmentOf(fn)?.library) }
      : member;
  }

  modelFormOf(fn: AnyFunction): AnyFunction {
    return (fn as { [MODEL_FORM]?: AnyFunction })[MODEL_FORM] ?? fn;
  }

  /** Whether it is library code that can be run at compile time. */
  isPure(fn: AnyFunction): boolean {
    return this.#lists.environmentOf(fn)?.library === true;
  }

  /** Whether it has a list of its own, and so can be linked with no model. */
  isMarked(fn: AnyFunction): boolean {
    return LINKAGE in fn;
  }

  /** Whether it is `run`, or in a list. */
  isListed(fn: AnyFunction): boolean {
    return this.#lists.environmentOf(fn) !== undefined;
  }

  isMember(fn: unknown): boolean {
    return this.#members.has(fn);
  }

  /** Finds the methods of the classes behind a class, a prototype or an instance, in the source of those classes. */
  noteClasses<T extends object | null>(start: T): T {
    for (let holder: object | null = start; holder; holder = Object.getPrototypeOf(holder)) {
      const type =
        typeof holder === 'function' ? holder : Object.getOwnPropertyDescriptor(holder, 'constructor')?.value;
      if (
        typeof type !== 'function' ||
        this.classes.has(type) ||
        isNative(type) ||
        !type.prototype ||
        LINKAGE in type
      )
        continue;
      const parsed = parseCode(type);
      if (!parsed) continue;
      this.classes.add(this.note(type));
      this.note(type.prototype);
      if (parsed.root.type === 'ClassExpression') this.#noteMembers(parsed, parsed.root);
      this.noteClasses(type);
      this.noteClasses(type.prototype);
    }
    return start;
  }

  #noteMembers(parsed: Parsed, node: ES.ClassExpression): void {
    for (const owner of [parsed.fn, parsed.fn.prototype]) {
      const descriptors = Reflect.ownKeys(owner).map(
        (key) => Reflect.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor,
      );
      for (const fn of descriptors.flatMap(({ value, get, set }) => [value, get, set])) {
        if (typeof fn !== 'function' || fn === parsed.fn) continue;
        const text = Function.prototype.toString.call(fn);
        const member = membersOf(node).findLast(
          (found) =>
            found.type === 'MethodDefinition' &&
            found.static === (owner === parsed.fn) &&
            parsed.text.slice(...rangeOf(found)).replace(/^static\s*/, found.static ? '' : '$&') === text,
        );
        if (member) this.#members.set(fn, { parsed, node: member.value as ES.Node, library: false });
      }
    }
  }

  /** A function that stands for a private method, which cannot be reached from outside its class. */
  privateMethod(parsed: Parsed, { value }: ES.MethodDefinition): unknown {
    return this.derived.entry(value, 'method', () => {
      const standIn = (): void => {};
      this.#members.set(standIn, { parsed, node: value, library: false });
      return standIn;
    });
  }

  /** The elements of an outside array or text, read once however many places index it. */
  elementsOf(list: ArrayLike<unknown>): readonly unknown[] {
    return this.derived.entry(list, 'elements', () => {
      const elements = outsideElements(list, ABSENT);
      this.note(list);
      return elements;
    });
  }

  /** Text that tells values apart. */
  serialOf(value: unknown): string {
    return Object(value) === value ? `#${this.numberOf(value)}` : `${typeof value} ${String(value)}`;
  }

  /** A number that no other object has. */
  numberOf(object: unknown): number {
    return entryOf(this.#serials, object, () => this.#serials.size);
  }

  /** The names of a function that the compiled code depends on, with those that are listed for it. */
  environmentOf(fn: AnyFunction): Environment {
    const listed = this.#lists.environmentOf(fn)?.names;
    const found = (name: string): Link | undefined => {
      const link = this.#links.get(fn)?.get(name);
      return link?.isGlobal ? undefined : link;
    };
    const get = (name: string): unknown => {
      const [link, inList] = [found(name), listed?.get(name)];
      const isModule = MODULE_ALIAS.test(name) || inList instanceof PartialModule;
      if (!link || link.value instanceof PartialModule || !isModule || inList === link.value)
        return link ? link.value : inList;
      const module = new PartialModule();
      for (const [key, member] of [
        ...(inList instanceof PartialModule ? inList.members : []),
        ...this.fieldsRead(link.value),
      ])
        module.members.set(key as string, member);
      return module.members.size > 0 ? module : link.value;
    };
    return { names: { has: (name) => found(name) !== undefined || (listed?.has(name) ?? false), get } };
  }

  /** Whether every name and all data that were read mean the same now. */
  stillAgrees(run: AnyFunction, uses: Uses | undefined): boolean {
    const now = new Linker(run, uses);
    const isSame = (was: unknown, is: unknown): boolean =>
      was instanceof PartialModule && is instanceof PartialModule
        ? [...was.members].every(([name, member]) => isSame(member, is.members.get(name)))
        : Object.is(was, is);
    try {
      return (
        [...this.#links].every(
          ([fn, links]) =>
            this.#lists.environmentOf(fn)?.library ||
            [...links].every(([name, link]) => isSame(link?.value, now.resolve(fn, name)?.value)),
        ) && this.stillHold()
      );
    } catch {
      return false;
    }
  }
}
