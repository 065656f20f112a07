import { describeValue, InputError, messageOf, suggest } from '@samedice/base';
import {
  BrokenRule,
  defaultOfField,
  describeRefusal,
  fieldSchemas,
  inputDefinition,
  MAX_POLICIES,
  type Model,
  pathIn,
  readValue,
  tryFields,
  valueAt,
} from '@samedice/sim';
import * as z from 'zod';
import { type Cell, cellError, cellOf, checkWidth, describeRows, namesLike } from './cells.ts';
import { checkNoTotal } from './check-no-total.ts';
import { noteDoubts } from './doubts.ts';
import { isNumeral } from './numbers.ts';
import { builderFor, partSchemas } from './policy-parts.ts';
import { FALSE, kindOf, quantityReader, TRUE } from './quantities.ts';
import type { Row } from './rows.ts';
import { describeIssue } from './schema-issue.ts';
import { HEAD_ROWS, readTable, type Table, type TableOptions, tooMany } from './table.ts';

type Schema = z.core.$ZodType;

export interface PolicyList {
  readonly policies: object[];
  /** Present if the file has a name column. */
  readonly names?: string[];
}

const NAME = 'name';

/** The first of the rows that name the most columns. */
function headerIndex(rows: readonly Row[], known: readonly string[]): number {
  const scores = rows
    .slice(0, HEAD_ROWS)
    .map(({ cells }) => cells.filter((text) => namesLike(text, known).length > 0).length);
  const most = Math.max(...scores);
  return most > 0 ? scores.indexOf(most) : -1;
}

/** The position of each known column. One whose heading starts with # is a comment. */
function mapColumns(
  table: Table,
  header: Row,
  body: readonly Row[],
  known: readonly string[],
): Map<string, number> {
  const columns = new Map<string, number>();
  for (const [column, heading] of header.cells.entries()) {
    const refuse = (problem: string): never => {
      throw cellError(table, cellOf(header, column, header), problem);
    };
    if (heading.startsWith('#') || (!heading && body.every(({ cells }) => !cells[column]))) continue;
    const [field, ...others] = namesLike(heading, known);
    if (field === undefined) {
      const problem = heading
        ? `the policy has no such field. ${suggest(heading, known)}`
        : 'it has no heading.';
      refuse(`${problem} To leave a column out, start its heading with #.`);
    }
    if (others.length > 0)
      refuse(`this may mean "${[field, ...others].join('" or "')}". Write it as the model does.`);
    const earlier = columns.get(field);
    if (earlier !== undefined) {
      refuse(
        `column ${earlier + 1} already gives "${field}". Write each heading once, as the model does: ${known.join(', ')}.`,
      );
    }
    columns.set(field, column);
  }
  return columns;
}

/** If headings were recased, then so perhaps were `s` and `S`. Their usual order is taken as a sign that they were not. */
function caseWarning(
  { path }: Table,
  header: Row,
  columns: ReadonlyMap<string, number>,
  fields: readonly string[],
): string | undefined {
  if ([...columns].every(([field, column]) => header.cells[column] === field)) return undefined;
  const given = [...columns.keys()];
  for (const [field, column] of columns) {
    const twins = fields.filter((other) => other.toLowerCase() === field.toLowerCase());
    if (given.filter((other) => twins.includes(other)).join() === twins.join() || twins.length < 2) continue;
    return `"${path}": column ${column + 1} was read as "${field}". Check its letter case, since the policy has "${twins.join('" and "')}".`;
  }
  return undefined;
}

function choicesOf(schema: Schema): unknown[] {
  const definition = inputDefinition(schema);
  if (definition?.type === 'enum') return Object.values(definition.entries);
  return definition?.type === 'literal' ? definition.values : [];
}

function isNumeric(text: string, schema: Schema): boolean {
  const type = inputDefinition(schema)?.type;
  if (type === 'number') return true;
  return type !== 'string' && type !== 'boolean' && isNumeral(text) && !choicesOf(schema).includes(text);
}

function plainValue(text: string, schema: Schema): unknown {
  const type = inputDefinition(schema)?.type;
  if (type === 'string') return text;
  if (type === 'boolean' && (TRUE.test(text) || FALSE.test(text))) return TRUE.test(text);
  const words = choicesOf(schema).filter((choice) => typeof choice === 'string');
  const like = namesLike(text, words);
  return like.length === 1 ? like[0] : readValue(text, schema);
}

function readNames(table: Table, cells: readonly Cell[]): string[] {
  const rows = new Map<string, number>();
  for (const cell of cells) {
    const earlier = cell.text && rows.get(cell.text);
    if (earlier) {
      throw cellError(table, cell, `row ${earlier} is also named ${describeValue(cell.text)}. Rename one.`);
    }
    rows.set(cell.text, cell.row);
  }
  return cells.map(({ text }) => text.normalize().replace(/\s+/g, ' '));
}

/** A line of text under the table would pass for a policy of defaults. */
function checkNoFooter(
  table: Table,
  header: Row,
  body: readonly Row[],
  fieldColumns: readonly number[],
): void {
  const text = body.find(({ width }) => width <= Math.min(...fieldColumns));
  if (!text || fieldColumns.length === 0) return;
  const problem = `the row has only ${describeValue(text.cells[0])}, and no field. Remove it, or fill it in.`;
  throw cellError(table, cellOf(text, 0, header), problem);
}

function checkPolicy({ path }: Table, row: Row, model: Model, policy: object): void {
  let refusal: string | undefined;
  try {
    const checked = tryFields(model, 'policy', policy);
    if (checked instanceof BrokenRule) refusal = describeRefusal(checked);
  } catch (error) {
    refusal = messageOf(error);
  }
  if (refusal) throw new InputError(`"${path}", row ${row.number}: ${refusal}`);
}

function headingsOf(schemas: ReadonlyMap<string, Schema>): string[] {
  return [...new Set([...schemas.keys(), NAME])];
}

/** One policy for each row. A field with no column, or an empty cell, takes the model's default. */
export async function readPolicies(source: string, model: Model, options: TableOptions): Promise<PolicyList> {
  const wholes = [...fieldSchemas(model.policy).keys()];
  if (wholes.length === 0)
    throw new InputError(`Model "${model.name}" has no policy fields to read from "${source}".`);
  const table = await readTable(source, options, {
    limit: MAX_POLICIES,
    noun: 'policies',
    headings: [...wholes, NAME],
    isOneColumn: (head) =>
      wholes.length === 1 &&
      head[headerIndex(head, headingsOf(partSchemas(model, head)))]?.cells.length === 1,
  });
  const { path, wanted, delimiter = ',' } = table;
  if (wanted !== undefined)
    throw new InputError(
      `"${path}" has no sheet ${describeValue(wanted)}. Give the file alone or, for a workbook, file.xlsx:Sheet.`,
    );
  const rows = [...table.rows];
  const schemas = partSchemas(model, rows);
  const [fields, known] = [[...schemas.keys()], headingsOf(schemas)];
  const at = headerIndex(rows, known);
  if (at < 0) {
    throw new InputError(
      `"${path}" has no header with the policy fields of model "${model.name}"; its row ${rows[0].number} ` +
        `is ${describeValue(rows[0].cells.join(delimiter))}. Start it with the row ${wholes.join(delimiter)}.`,
    );
  }
  const [header, body] = [rows[at], rows.slice(at + 1)];
  const columns = mapColumns(table, header, body, known);
  const warning = caseWarning(table, header, columns, fields);
  if (warning) options.notify(warning);
  if (body.length === 0) throw new InputError(`"${path}" has no policies under its header.`);
  if (body.length > MAX_POLICIES) throw tooMany(path, MAX_POLICIES, 'policies');
  for (const row of body) checkWidth(table, row, header.cells.length);
  checkNoFooter(
    table,
    header,
    body,
    [...columns].flatMap(([field, column]) => (schemas.has(field) ? [column] : [])),
  );
  for (const [column, heading] of header.cells.entries()) {
    const [field] = heading.startsWith('#') ? namesLike(heading.slice(1), fields) : [];
    if (field === undefined || columns.has(field)) continue;
    const problem = `the column is left out. Remove the # to read "${field}" from it.`;
    options.notify(cellError(table, cellOf(header, column, header), problem).message);
  }

  const given = [...schemas].flatMap(([field, schema]) => {
    const column = columns.get(field);
    const [whole, ...inner] = pathIn(model.policy, field);
    const optional =
      z.safeParse(schema, undefined).success ||
      (inner.length > 0 && valueAt(defaultOfField(model.policy, whole), inner) !== undefined);
    const isInParts = [...columns.keys()].some((other) => pathIn(model.policy, other)[0] === whole);
    if (column === undefined && !optional && !isInParts) {
      throw new InputError(
        `"${path}", row ${header.number}: no column is headed "${field}", which has no default. Add one.`,
      );
    }
    return column === undefined
      ? []
      : [{ field, schema, optional, cells: body.map((row) => cellOf(row, column, header)) }];
  });
  const numerals = given.flatMap(({ schema, cells }) => cells.filter(({ text }) => isNumeric(text, schema)));
  const readers = given.map(({ schema, cells }) => {
    const own = cells.filter(({ text }) => isNumeric(text, schema));
    const date = own.find(({ text }) => kindOf(text) === 'date');
    if (date)
      throw cellError(
        table,
        date,
        `${describeValue(date.text)} is a date. Write a number, such as a count of days.`,
      );
    return quantityReader(table, own, options, numerals);
  });
  const build = builderFor(
    table,
    header,
    model,
    given.map(({ field }) => field),
  );
  const flat = body.map((_, index) => {
    const entries = given.flatMap(({ field, schema, optional, cells }, at) => {
      const cell = cells[index];
      if (cell.text === '' && optional) return [];
      if (cell.text === '') throw cellError(table, cell, `the cell is empty, and "${field}" has no default.`);
      const value = isNumeric(cell.text, schema) ? readers[at].read(cell) : plainValue(cell.text, schema);
      const [issue] = z.safeParse(schema, value).error?.issues ?? [];
      if (issue) throw cellError(table, cell, describeIssue(field, value, issue));
      return [[field, value]];
    });
    return Object.fromEntries(entries);
  });
  const policies = flat.map((values, index) => {
    const policy = build(given.map(({ field }) => values[field]));
    checkPolicy(table, body[index], model, policy);
    return policy;
  });

  // A policy may well be named "Average", so a label counts only in a last row that is a sum.
  for (const { field } of given) {
    const values = flat.map((policy) => policy[field]);
    const excess = values.slice(0, -1).reduce((sum, value) => sum - value, values.at(-1));
    if (values.length > 2 && Math.abs(excess) < 1e-9 * Math.abs(values.at(-1))) {
      checkNoTotal(table, [body[0], body[body.length - 1]], columns.get(field) as number, header);
    }
  }

  const numeric = given.filter(({ schema }) => inputDefinition(schema)?.type === 'number');
  noteDoubts(
    table,
    header,
    body,
    numeric.map(({ cells }) => cells[0].column),
    options,
  );
  for (const [at, reader] of readers.entries())
    for (const remark of reader.remarks()) options.notify(`"${path}", "${given[at].field}": ${remark}.`);
  const defaulted = given.flatMap(({ cells }) => cells.filter(({ text }) => text === ''));
  if (defaulted.length > 0) {
    const others = defaulted.length > 1 ? ` So do ${defaulted.length - 1} more.` : '';
    options.notify(
      cellError(table, defaulted[0], `the cell is empty, so it takes the default.${others}`).message,
    );
  }
  const skipped = rows.slice(0, at).filter(({ cells }) => cells.some(isNumeral));
  if (skipped.length > 0) options.notify(`"${path}": left out ${describeRows(skipped)}, above the header.`);
  const nameColumn = schemas.has(NAME) ? undefined : columns.get(NAME);
  if (nameColumn === undefined) return { policies };
  return {
    policies,
    names: readNames(
      table,
      body.map((row) => cellOf(row, nameColumn, header)),
    ),
  };
}
