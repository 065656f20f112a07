import type * as ES from 'estree';
import type { SourceFile } from '../api.ts';
import { type Parsed, rangeOf } from './parse-function.ts';

const WIDEST_LINE = 100;

/** Removes what test runners and CommonJS output put around an imported name. */
function withoutImportWrappers(text: string): string {
  return text
    .replace(/\(0,\s*((?:__vi|import_|\w+_\d)[\w$.]*)\)/g, '$1')
    .replace(/\b(?:__vi\w+__|import_\w+)\./g, '');
}

/** A short form of a construct, such as `waiting.push(…)`. */
export function snippetOf(parsed: Parsed, node: ES.Node): string {
  const [start, end] = rangeOf(node);
  const hasArguments =
    (node.type === 'CallExpression' || node.type === 'NewExpression') && node.arguments.length > 0;
  const source = hasArguments
    ? `${parsed.text.slice(start, parsed.text.indexOf('(', rangeOf(node.callee)[1]))}(…)`
    : parsed.text.slice(start, end);
  const text = withoutImportWrappers(source).replace(/\s+/g, ' ');
  return text.length > 48 ? `${text.slice(0, 44).trimEnd()}…` : text;
}

/** The text without comments and spaces and with one kind of quote, and where each character came from. */
function squeeze(text: string): { text: string; positions: number[] } {
  const bare = text.replace(/\/\*[\s\S]*?\*\/|(?<![:'"])\/\/.*/g, (comment) => ' '.repeat(comment.length));
  const kept = [...bare.matchAll(/\S/g)];
  return {
    text: kept.map(([character]) => (character === "'" ? '"' : character)).join(''),
    positions: kept.map((match) => match.index),
  };
}

/** Patterns for where a function is defined, surest first: a name in the middle of a line may be a call. */
function definitionsOf(parsed: Parsed): RegExp[] {
  const name = parsed.name.replace(/[^\w]/g, '.');
  return [`(?:function\\*?|class|const|let)\\s+${name}\\b`, `^\\s*${name}\\s*[(:]`, `\\b${name}\\s*[(:]`].map(
    (pattern) => new RegExp(pattern, 'm'),
  );
}

/** Finds a construct in a user's file, although a TypeScript loader has respaced the function and dropped its types. */
function locate(parsed: Parsed, node: ES.Node, file: string, pattern: RegExp): number | undefined {
  const [start, end] = rangeOf(node);
  const verbatim = file.indexOf(parsed.source);
  if (verbatim >= 0) return verbatim + start - parsed.offset;

  const plain = (text: string): string => squeeze(withoutImportWrappers(text)).text;
  const needle = /^.{1,32}?[({]|^.{1,32}/.exec(plain(parsed.text.slice(start, end)))?.[0];
  const definition = pattern.exec(file);
  if (!needle || !definition || !parsed.name) return undefined;
  const target = squeeze(file.slice(definition.index));
  let at = -1;
  for (let left = plain(parsed.text.slice(0, start)).split(needle).length; left > 0; left--) {
    at = target.text.indexOf(needle, at + 1);
    if (at < 0) return undefined;
  }
  return definition.index + target.positions[at];
}

function show({ text, name }: SourceFile, position: number, numbered: boolean): string {
  const before = text.slice(0, position).split('\n');
  const head = before[before.length - 1].replaceAll('\t', '  ');
  const left = head.length > WIDEST_LINE / 2 ? `…${head.slice(-WIDEST_LINE / 2)}` : head;
  const line = left + /.*/.exec(text.slice(position))?.[0];
  const gutter = name ? `  ${name}:${before.length}` : String(numbered ? before.length : '').padStart(4);
  const shown = line.length > WIDEST_LINE ? `${line.slice(0, WIDEST_LINE)}…` : line;
  return `${gutter} | ${shown}\n${' '.repeat(gutter.length)} | ${' '.repeat(left.length)}^`;
}

/** A construct's line with a caret under it: from the user's file, with its number, where it can be found there. */
export function excerptOf(parsed: Parsed, node: ES.Node, files: readonly SourceFile[]): string {
  for (const pattern of definitionsOf(parsed)) {
    for (const file of files) {
      const position = locate(parsed, node, file.text, pattern);
      if (position !== undefined) return show(file, position, true);
    }
  }
  return show({ text: parsed.source }, rangeOf(node)[0] - parsed.offset, false);
}
