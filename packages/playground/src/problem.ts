// An error or a notice of the library, as the page shows it: at its line or its field, and in the page's own terms.

import { messageOf } from '@samedice/base';
import type { AnyNode } from 'acorn';
import { full } from 'acorn-walk';
import { FILE } from './load-model.ts';
import type { Problem } from './messages.ts';
import { readSource, SourceError } from './read-source.ts';
import { FIELDS, type Field } from './work.ts';

export class FieldError extends Error {
  readonly field: Field;

  constructor(message: string, field: Field) {
    super(message);
    this.field = field;
  }
}

const FLAGS: Readonly<Record<string, Field>> = {
  grid: 'grid',
  policy: 'policies',
  policies: 'data',
  param: 'params',
  data: 'data',
  maximize: 'objective',
  minimize: 'objective',
  'subject-to': 'constraints',
  replications: 'replications',
  seed: 'seed',
};
const FLAG = /(?<=^|[\s(])--([a-z]+(?:-[a-z]+)*)(?: (\S*=\S*?)(?=[.,;]?(?:\s|$)))?/g;
/** A line of the model that a message quotes. */
const EXCERPT = /^ *(\d+) \| .*$/m;

function withoutFlags(message: string): string {
  const lacking = new Set<string>();
  const inWords = (line: string): string =>
    line.replace(FLAG, (whole, flag: string, value?: string) => {
      if (Object.hasOwn(FLAGS, flag)) return `${value ? `${value} under ` : ''}“${FIELDS[FLAGS[flag]]}”`;
      lacking.add(`--${flag}`);
      return whole;
    });
  const text = message
    .replace(/, or raise the limit with stepLimit \(--step-limit\)/, '')
    .split('\n')
    .map((line) => (EXCERPT.test(line) ? line : inWords(line)))
    .join('\n');
  return lacking.size > 0
    ? `${text}\nFor ${[...lacking].join(' and ')}, download the model and use the samedice command.`
    : text;
}

/** The line of the editor at which an error was thrown. */
export function thrownAt(error: unknown): number | undefined {
  if (error instanceof SourceError) return error.line;
  if (!(error instanceof Error)) return undefined;
  const frame = error.stack?.split(`${FILE}:`)[1];
  return thrownAt(error.cause) ?? (frame ? Number.parseInt(frame, 10) : undefined);
}

function nameOf(node: AnyNode): unknown {
  return node.type === 'Identifier' ? node.name : node.type === 'Literal' ? node.value : undefined;
}

/** The first line that reads a field of this name, best of all from `owner`, or else that writes the name. */
function lineOfName(source: string, name: string, owner?: string): number | undefined {
  const found: { rank: number; line: number }[] = [];
  const note = (rank: number, node: AnyNode): unknown =>
    found.push({ rank, line: node.loc?.start.line ?? 1 });
  full(readSource(source).program, (node) => {
    if (owner === undefined) {
      const words = node.type === 'Literal' && typeof node.value === 'string' ? node.value : '';
      if (words === name) note(0, node);
      else if (words.split(/[^\p{L}\p{N}_.]+/u).includes(name)) note(/[<>=(]/.test(words) ? 1 : 3, node);
      else if (node.type === 'Property' && nameOf(node.key) === name) note(2, node);
    } else if (node.type === 'MemberExpression' && nameOf(node.property) === name) {
      note(nameOf(node.object) === owner ? 0 : 2, node.property);
    } else if (node.type === 'ObjectPattern') {
      for (const part of node.properties)
        if (part.type === 'Property' && nameOf(part.key) === name) note(1, part);
    }
  });
  return found.sort((a, b) => a.rank - b.rank || a.line - b.line)[0]?.line;
}

/** Where the model reads a stream or a field that a message says it does not declare. */
export function misspelledAt(message: string, source: string): number | undefined {
  const path = /reads (\S+), which it does not declare/.exec(message)?.[1].split('.');
  return path && lineOfName(source, path[path.length - 1], path[path.length - 2] ?? '');
}

function lineOf(error: unknown, source: string): number | undefined {
  if (error instanceof SourceError) return error.line;
  const message = messageOf(error);
  const excerpt = EXCERPT.exec(message)?.[1];
  const name = /(?:[Uu]nknown \w+|describes the output|the \w+ of) "([^"]+)"/.exec(message)?.[1];
  const named = name === undefined ? undefined : lineOfName(source, name);
  return misspelledAt(message, source) ?? (excerpt ? Number(excerpt) : (named ?? thrownAt(error)));
}

export function problemOf(error: unknown, source: string): Problem {
  const message = withoutFlags(messageOf(error));
  return error instanceof FieldError
    ? { message, field: error.field }
    : { message, line: lineOf(error, source) };
}
