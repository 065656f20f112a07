import { describeValue, formatCount, InputError } from '@samedice/base';
import type { Model } from './define-model.ts';
import type { Family, StreamDeclaration } from './streams.ts';

const MAX_FAMILY_SIZE = 65_536;

/** A stream or a family, by its whole dotted name. */
interface Entry {
  readonly name: string;
  readonly family?: Family;
}

/** A model's streams, numbered in the order of declaration. */
export interface StreamTree {
  /** Such as `arrival`, `service[2]` and `warehouse.demand`. */
  readonly names: readonly string[];
  /** The `streams` that `run` receives, with `leaf(index)` for each stream. */
  build(leaf: (index: number) => unknown): object;
}

function flatten(declarations: readonly StreamDeclaration[], prefix: string): Entry[] {
  if (!Array.isArray(declarations)) {
    throw new InputError(`Streams must be a list, such as ['demand'], not ${describeValue(declarations)}.`);
  }
  return declarations.flatMap((declaration): Entry[] => {
    if (typeof declaration === 'string') return [{ name: prefix + declaration }];
    if (typeof declaration?.family === 'string') {
      return [{ name: prefix + declaration.family, family: declaration }];
    }
    if (typeof declaration?.prefix === 'string') {
      return flatten(declaration.streams, `${prefix}${declaration.prefix}.`);
    }
    throw new InputError(
      `Cannot make a stream of ${describeValue(declaration)}. Give a name, family(…) or mount(…).`,
    );
  });
}

/** Flattens the declarations, and refuses names that are malformed or that would stand for two things. */
function checkedStreams(declarations: readonly StreamDeclaration[]): Entry[] {
  const entries = flatten(declarations, '');
  const taken = new Map<string, 'stream' | 'prefix'>();
  for (const { name } of entries) {
    const path = name.split('.');
    if (path.some((part) => part === '' || part === '__proto__' || /[[\]\p{Cc}\p{Cs}]/u.test(part))) {
      throw new InputError(
        `${describeValue(name)} cannot name a stream. Use words joined by dots, without brackets or __proto__.`,
      );
    }
    for (let length = 1; length <= path.length; length++) {
      const start = path.slice(0, length).join('.');
      const role = length === path.length ? 'stream' : 'prefix';
      if (taken.has(start) && (role === 'stream' || taken.get(start) === 'stream')) {
        throw new InputError(`The stream name "${start}" is declared twice. Rename one of them.`);
      }
      taken.set(start, role);
    }
  }
  return entries;
}

function sizeOf(name: string, { size }: Family): number {
  if (Number.isInteger(size) && size >= 0 && size <= MAX_FAMILY_SIZE) return size;
  throw new InputError(
    `The family of streams "${name}" has size ${describeValue(size)}. ` +
      `It must be a whole number from 0 to ${formatCount(MAX_FAMILY_SIZE)}.`,
  );
}

export function streamTree(declarations: readonly StreamDeclaration[]): StreamTree {
  const names: string[] = [];
  const placed = checkedStreams(declarations).map(({ name, family }) => {
    const first = names.length;
    const size = family && sizeOf(name, family);
    if (size === undefined) names.push(name);
    else for (let member = 0; member < size; member++) names.push(`${name}[${member}]`);
    return { path: name.split('.'), first, size };
  });

  function build(leaf: (index: number) => unknown): object {
    const root: Record<string, unknown> = {};
    const nodes: object[] = [root];
    for (const { path, first, size } of placed) {
      let node = root;
      for (const key of path.slice(0, -1)) {
        if (!Object.hasOwn(node, key)) {
          node[key] = {};
          nodes.push(node[key] as object);
        }
        node = node[key] as Record<string, unknown>;
      }
      node[path[path.length - 1]] =
        size === undefined
          ? leaf(first)
          : Object.freeze(Array.from({ length: size }, (_, member) => leaf(first + member)));
    }
    for (const node of nodes) Object.freeze(node);
    return root;
  }
  return { names, build };
}

export function streamTreeOf({ streams }: Pick<Model, 'streams'>, params: object): StreamTree {
  return streamTree(typeof streams === 'function' ? streams(params as never) : streams);
}
