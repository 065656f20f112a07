import { isList, isRecord } from './plain-data.ts';

/** A shallow copy. Getters are copied, and not called. */
function copyOf(holder: object): object {
  if (holder instanceof Map) return new Map(holder);
  if (holder instanceof Set) return new Set(holder);
  if (isList(holder) && !Array.isArray(holder)) return (holder as Float64Array).slice();
  const copy = Object.setPrototypeOf(Array.isArray(holder) ? [] : {}, Object.getPrototypeOf(holder));
  if (Array.isArray(holder) && Object.keys(holder).length === holder.length)
    return Object.assign(copy, holder);
  for (const key of Reflect.ownKeys(holder)) {
    try {
      Object.defineProperty(copy, key, Reflect.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor);
    } catch {
      // An export of a module that is still loading.
    }
  }
  return copy;
}

/** All that such a copy holds, as a list. */
function contentsOf(copy: object): ArrayLike<unknown> {
  if (copy instanceof Map || copy instanceof Set) return [...copy.entries()].flat();
  if (isList(copy) && !Array.isArray(copy)) return copy;
  if (Array.isArray(copy)) return [Object.keys(copy).length, ...Array.prototype.values.call(copy)];
  const descriptors = Object.getOwnPropertyDescriptors(copy) as Record<PropertyKey, PropertyDescriptor>;
  return [
    Object.getPrototypeOf(copy),
    ...Reflect.ownKeys(copy).flatMap((key) => [key, descriptors[key].get ?? descriptors[key].value]),
  ];
}

function isSameList(one: ArrayLike<unknown>, other: ArrayLike<unknown>): boolean {
  if (one.length !== other.length) return false;
  for (let at = 0; at < one.length; at++) if (!Object.is(one[at], other[at])) return false;
  return true;
}

/** What a compilation has read of the objects outside a model, which a program may change between two experiments. */
export class Readings {
  /** Each object as it was. One that cannot change stands for itself. */
  readonly #copies = new Map<unknown, object>();
  /** The fields that were read by name, which getters may stand for. */
  readonly #fields = new Map<unknown, Map<PropertyKey, unknown>>();

  has(value: unknown): boolean {
    return this.#copies.has(value);
  }

  /** An object as it was when it was first read. */
  asRead<T extends object>(value: T): T {
    return (this.#copies.get(value) ?? value) as T;
  }

  note<T>(value: T): T {
    if (Object(value) === value && !this.#copies.has(value))
      this.#copies.set(
        value,
        Array.isArray(value) && Object.isFrozen(value) ? value : copyOf(value as object),
      );
    return value;
  }

  /** For data that is read other than field by field. */
  noteAll(value: unknown): void {
    this.note(value);
    if (Array.isArray(value) ? typeof value[0] === 'object' : isRecord(value))
      for (const item of Object.values(value as object)) if (!this.has(item)) this.noteAll(item);
  }

  /** What `reader` gave for this field the first time. */
  read(holder: unknown, key: PropertyKey, reader: (holder: unknown, key: PropertyKey) => unknown): unknown {
    if (Object(holder) !== holder) return reader(holder, key);
    const fields = this.#fields.get(holder) ?? new Map<PropertyKey, unknown>();
    if (!fields.has(key)) this.#fields.set(holder, fields.set(key, reader(holder, key)));
    this.note(holder);
    return fields.get(key);
  }

  fieldsRead(holder: unknown): ReadonlyMap<PropertyKey, unknown> {
    return this.#fields.get(holder) ?? new Map();
  }

  /** Whether all that was read is still as it was. */
  stillHold(): boolean {
    return [...this.#copies].every(
      ([holder, copy]) =>
        holder === copy ||
        (isSameList(contentsOf(copy), contentsOf(copyOf(holder as object))) &&
          [...this.fieldsRead(holder)].every(([key, value]) =>
            Object.is(Reflect.get(holder as object, key), value),
          )),
    );
  }
}
