import { describeValue, suggest } from '@samedice/base';
import { type OutputNode, type OutputShape, outputName, outputTree } from '@samedice/compiler';

type Returned = Record<string, unknown>;

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

function isRecord(value: unknown): value is Returned {
  return typeof value === 'object' && value !== null && !isList(value) && !(value instanceof Promise);
}

function asRecord(returned: unknown): Returned {
  if (isRecord(returned)) return returned;
  throw new TypeError(
    `\`run\` returned ${describeValue(returned)}. It must return named outputs, such as { profit }.`,
  );
}

/** The categories that a model declares for an output that is text. */
export type CategoriesOf = (output: string) => readonly string[] | undefined;

const DEEPEST = 8;

function shapesAt(
  path: readonly (string | number)[],
  value: unknown,
  categoriesOf?: CategoriesOf,
): OutputShape[] {
  const name = outputName(path);
  const place = { name, ...(path.length > 1 && { path }) };
  const categories = typeof value === 'string' && categoriesOf?.(name);
  if (categories)
    return categories.map((category) => ({ name: `${name}.${category}`, path, category, isYesNo: true }));
  const first = isList(value) ? value[0] : value;
  const parts: [string | number, unknown][] = isRecord(value)
    ? Object.entries(value)
    : isList(value) && (isRecord(first) || isList(first) || typeof first === 'string')
      ? Array.from(value, (element, index) => [index, element])
      : [];
  if (parts.length === 0)
    return [
      {
        ...place,
        ...(isList(value) && { length: value.length }),
        ...(typeof first === 'boolean' && { isYesNo: true }),
      },
    ];
  if (path.length < DEEPEST)
    return parts.flatMap(([key, part]) => shapesAt([...path, key], part, categoriesOf));
  throw new TypeError(
    `the output "${name}" is nested too deeply, or holds itself. Return only the numbers that you need.`,
  );
}

/** The shape of one replication's outputs, which all others must then have. */
export function shapeOf(returned: unknown, categoriesOf?: CategoriesOf): OutputShape[] {
  const shapes = Object.entries(asRecord(returned)).flatMap(([name, value]) =>
    shapesAt([name], value, categoriesOf),
  );
  const seen = new Set<string>();
  const twin = shapes.find(({ name }) => seen.size === seen.add(name).size);
  if (twin) throw new TypeError(`two outputs are both called "${twin.name}". Rename one.`);
  if (columnNames(shapes).length > 0) return shapes;
  throw new TypeError('`run` returned no outputs. It must return at least one, such as { profit }.');
}

/** Such as `profit` and `wait[2]`. */
export function columnNames(shapes: readonly OutputShape[]): string[] {
  return shapes.flatMap(({ name, length }) =>
    length === undefined ? [name] : Array.from({ length }, (_, index) => `${name}[${index}]`),
  );
}

/** An object with the outputs' own shape, and `cell(column)` in place of each number. */
export function mapOutputs<Cell>(
  shapes: readonly OutputShape[],
  cell: (column: number) => Cell,
): Record<string, Cell | Cell[]> {
  let column = 0;
  const next = (): Cell => cell(column++);
  return Object.fromEntries(
    shapes.map(({ name, length }) => [name, length === undefined ? next() : Array.from({ length }, next)]),
  );
}

function toNumber(value: unknown, name: string, index?: number): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  if (typeof value === 'boolean') return Number(value);
  const column = index === undefined ? name : `${name}[${index}]`;
  const fix =
    typeof value === 'number'
      ? 'Look for 0 / 0, or the log or square root of a negative number'
      : 'Every replication must give it as a number or a boolean';
  const text =
    typeof value === 'string'
      ? ` For text, list what it can be: outputs: { ${describeValue(name.replace(/\[\d+\]/g, ''))}: { categories: […] } }.`
      : '';
  throw new TypeError(`the output "${column}" is ${describeValue(value)}. ${fix}.${text}`);
}

function asList(name: string, value: unknown, length: number): ArrayLike<unknown> {
  if (isList(value) && value.length === length) return value;
  const found = isList(value) ? `has length ${value.length}` : `is ${describeValue(value)}`;
  throw new TypeError(`the output "${name}" ${found}. It must be an array of length ${length} every time.`);
}

function writeText({ name, column, shapes }: OutputNode, value: unknown, columns: Float64Array): void {
  const at = shapes.findIndex(({ category }) => category === value);
  if (at < 0) {
    const advice = suggest(
      String(value),
      shapes.map(({ category }) => category as string),
    );
    throw new TypeError(
      `the output "${name}" is ${describeValue(value)}, which is not among its categories. ${advice}`,
    );
  }
  columns.fill(0, column, column + shapes.length)[column + at] = 1;
}

function writeValues(node: OutputNode, value: unknown, columns: Float64Array): void {
  const { name, column } = node;
  const { length, category } = node.shapes[0];
  if (category !== undefined) writeText(node, value, columns);
  else if (length === undefined) columns[column] = toNumber(value, name);
  else {
    const list = asList(name, value, length);
    for (let index = 0; index < length; index++) columns[column + index] = toNumber(list[index], name, index);
  }
}

function writeParts({ name, parts }: OutputNode, value: unknown, columns: Float64Array): void {
  if (parts.has(0)) asList(name, value, parts.size);
  else if (!isRecord(value))
    throw new TypeError(`the output "${name}" is ${describeValue(value)}. It must be a record every time.`);
  for (const [key, part] of parts)
    (part.shapes.length > 0 ? writeValues : writeParts)(part, (value as Returned)[key], columns);
  const names = Object.keys(value as Returned);
  if (names.length <= parts.size || parts.has(0)) return;
  const extra = [name, names.find((key) => !parts.has(key))].filter(Boolean).join('.');
  throw new TypeError(`the output "${extra}" is new. Every replication must return the same outputs.`);
}

const trees = /* @__PURE__ */ new WeakMap<readonly OutputShape[], OutputNode>();

/** Checks what `run` returned against `shapes`, and writes it to `columns`. */
export function writeColumns(shapes: readonly OutputShape[], returned: unknown, columns: Float64Array): void {
  let tree = trees.get(shapes);
  if (!tree) {
    tree = outputTree(shapes);
    trees.set(shapes, tree);
  }
  writeParts(tree, asRecord(returned), columns);
}

/** Each number of some outputs with its name, such as `profit` or `wait[2]`. */
export function columnsOf<Cell>(outputs: Readonly<Record<string, Cell | Cell[]>>): [string, Cell][] {
  return Object.entries(outputs).flatMap(([name, cells]): [string, Cell][] =>
    Array.isArray(cells) ? cells.map((cell, at) => [`${name}[${at}]`, cell]) : [[name, cells]],
  );
}
