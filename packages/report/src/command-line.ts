import { type Method, takenOptions } from '@samedice/engine';
import { readValue } from '@samedice/sim';
import { defaultOf, type Option, type Reading } from '@samedice/sim/options';
import { join } from 'shlex';

/** Longer than anyone would read, and near the most that some shells take. */
const LONGEST = 8000;

class Unspeakable extends Error {}

/** Text is quoted unless it is a word that would be read as that text under any schema. */
function valueText(value: unknown): string {
  if (Array.isArray(value) && value.length > LONGEST) throw new Unspeakable();
  const bare = typeof value === 'string' && /^[\w.-]+$/.test(value) && readValue(value, undefined) === value;
  return bare ? value : JSON.stringify(value);
}

function assignments(fields: object, text: (value: unknown) => string = valueText): string {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  if (entries.length === 0 || entries.some(([name]) => /^$|^\s|\s$|[=,"[\]{}\p{Cc}]/u.test(name))) {
    throw new Unspeakable();
  }
  return entries.map(([name, value]) => `${name}=${text(value)}`).join(',');
}

const isEmpty = (fields: object): boolean => Object.keys(fields).length === 0;

/** A grid lists its choices, and bounds their ends. */
function rangesText(ranges: string | object, name: string): string {
  if (typeof ranges === 'string') return ranges;
  if (Array.isArray(ranges) && ranges.every((range) => typeof range === 'string')) return ranges.join(',');
  // A list of scenarios has no flag.
  if (Array.isArray(ranges)) throw new Unspeakable();
  return assignments(ranges, (axis) =>
    Array.isArray(axis) ? axis.map(valueText).join(name === 'bounds' ? ':' : '|') : String(axis),
  );
}

/** What follows a flag each time that it is given. */
function textsOf(reading: Reading, name: string, value: unknown): string[] {
  const fields = value as object;
  if (reading === 'params' || reading === 'policy') return isEmpty(fields) ? [] : [assignments(fields)];
  if (reading === 'policies') return (value as object[]).map((policy) => assignments(policy));
  if (reading === 'ranges' || reading === 'paramRanges') return [rangesText(fields, name)];
  if (reading === 'settings' && !Array.isArray(value))
    return Object.entries(fields).map(([key, setting]) => (setting === true ? key : `${key}=${setting}`));
  // A generator's raw state has no flag.
  if (reading === 'text' && typeof value === 'object') throw new Unspeakable();
  return [value].flat().map(String);
}

function flagsOf(name: string, value: unknown, option: Option): string[] {
  const isUnsaid =
    value === undefined ||
    value === false ||
    value === defaultOf(option) ||
    (name === 'compare' && value === 'auto');
  const flag = option.flags?.find(({ reading }) => (reading === 'switch') === (value === true));
  if (isUnsaid || !flag) return [];
  const [word] = flag.usage.split(/[ ,]/);
  return flag.reading === 'switch'
    ? [word]
    : textsOf(flag.reading, name, value).flatMap((text) => [word, text]);
}

/** `samedice <command> <file> …`, quoted for a POSIX shell. */
export function commandLine(command: string, file: string, flags: readonly string[] = []): string {
  return join(['samedice', command, file.startsWith('-') ? `./${file}` : file, ...flags]);
}

/**
 * The command that gives a method's result again. Undefined if flags cannot say it, or only at great length.
 * `typed` holds the flags that gave the params and the listed policies, to stand in place of their values.
 */
export function commandFor(
  method: Method,
  source: string,
  experiment: object,
  typed?: readonly string[],
): string | undefined {
  const { params, policies, policy, ...settings } = experiment as {
    params?: object;
    policies?: object[];
    policy?: object;
    grid?: unknown;
  };
  const isImplied = settings.grid === undefined && policies?.length === 1 && isEmpty(policies[0]);
  const inputs = typed ? {} : { params, policies: isImplied ? undefined : policies, policy };
  const table = takenOptions(method);
  try {
    const flags = Object.entries({ ...inputs, ...settings }).flatMap(([name, value]) =>
      Object.hasOwn(table, name) ? flagsOf(name, value, table[name]) : [],
    );
    const line = commandLine(method.name, source, [...(typed ?? []), ...flags]);
    return line.length <= LONGEST ? line : undefined;
  } catch (error) {
    if (error instanceof Unspeakable) return undefined;
    throw error;
  }
}
