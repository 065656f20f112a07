import type { OutputShape } from './api.ts';

/** A part of what `run` returns: a value, an array of values, or else a record or an array of further parts. */
export interface OutputNode {
  readonly name: string;
  /** The first of its columns. */
  readonly column: number;
  /** One for a value or an array of values, and one for each category of a text. */
  readonly shapes: OutputShape[];
  readonly parts: Map<string | number, OutputNode>;
}

/** Such as `cost.wages` or `stations[0].wait`. */
export function outputName(path: readonly (string | number)[]): string {
  return path.map((key, at) => (typeof key === 'number' ? `[${key}]` : at > 0 ? `.${key}` : key)).join('');
}

export function outputTree(shapes: readonly OutputShape[]): OutputNode {
  const root: OutputNode = { name: '', column: 0, shapes: [], parts: new Map() };
  let column = 0;
  for (const shape of shapes) {
    const { path = [shape.name], length = 1 } = shape;
    let node = root;
    for (const [at, key] of path.entries()) {
      const part = node.parts.get(key) ?? {
        name: outputName(path.slice(0, at + 1)),
        column,
        shapes: [],
        parts: new Map(),
      };
      node.parts.set(key, part);
      node = part;
    }
    node.shapes.push(shape);
    column += length;
  }
  return root;
}
