import { describeValue, frozenCopy, InputError, isPlainObject, suggest, withTexts } from '@samedice/base';
import type * as z from 'zod';

/** Options that belong together. A method takes all those of a topic, or none. */
export type Topic =
  | 'model'
  | 'policies'
  | 'length'
  | 'start'
  | 'sampling'
  | 'points'
  | 'streams'
  | 'confidence'
  | 'objective'
  | 'ratios'
  | 'constraints'
  | 'scenarios'
  | 'precision'
  | 'controls'
  | 'comparison'
  | 'risk'
  | 'samples'
  | 'checkpoint'
  | 'hardware'
  | 'remote'
  | 'listeners'
  /** Set by a method for its plans, and taken from no user. */
  | 'design'
  /** Of one method alone. */
  | 'own';

/** How the text after a flag becomes a value. Those in the plural may be repeated, and most take commas too. */
export type Reading =
  | 'switch'
  | 'number'
  | 'text'
  | 'file'
  | 'numbers'
  | 'names'
  /** Whole texts, which may hold commas. */
  | 'texts'
  /** `a,b=2` gives `{ a: true, b: 2 }`. */
  | 'settings'
  | 'params'
  | 'policy'
  | 'policies'
  /** Ranges of policy fields, which stay text. */
  | 'ranges'
  | 'paramRanges';

export interface Flag {
  /** Such as `--step-limit <count>`. */
  readonly usage: string;
  readonly reading: Reading;
  /** Without the default, which is added if the schema has one. */
  readonly help: string;
}

/** All that there is to say of an option, but for its use. */
export interface Option<Schema extends z.ZodType = z.ZodType> {
  readonly topic: Topic;
  /** It checks the value and gives the default. Its error is the fix, as a sentence. */
  readonly schema: Schema;
  readonly flags?: readonly Flag[];
  /** True if results record it, or else what they record of it, if anything. */
  readonly stored?: true | ((value: never, options: never) => unknown);
}

export type OptionTable = Readonly<Record<string, Option>>;

/** The options of a table, with their defaults. */
export type Checked<Table extends OptionTable> = {
  readonly [Name in keyof Table]: z.output<Table[Name]['schema']>;
};

export function flag(usage: string, reading: Reading, help: string): readonly Flag[] {
  return [{ usage, reading, help }];
}

export function defaultOf({ schema }: Option): unknown {
  return (schema._zod.def as { defaultValue?: unknown }).defaultValue;
}

/** Plain words, which fit both the option `stepLimit` and the flag `--step-limit`. */
export function inWords(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** The options as a record. Throws for anything else, and for a name that is not among `known`. */
export function namedOptions(options: unknown, known: readonly string[]): Record<string, unknown> {
  if (!isPlainObject(options))
    throw new InputError(`The options must be an object, not ${describeValue(options)}.`);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`Unknown option "${unknown}". ${suggest(unknown, known)}`);
  return options;
}

/** Checks those of the options that the table has. */
export function checkWith<Table extends OptionTable>(
  table: Table,
  options: Record<string, unknown>,
): Checked<Table> {
  const checked = Object.entries(table).map(([name, { schema }]) => {
    const { data, error } = schema.safeParse(options[name], { jitless: true });
    if (!error) return [name, data];
    throw new InputError(
      `Invalid ${inWords(name)}: ${describeValue(options[name])}. ${error.issues[0].message}`,
    );
  });
  return Object.fromEntries(checked);
}

/** What a result records of some checked options, in the table's order. */
export function storedWith(table: OptionTable, options: object): Record<string, unknown> {
  const entries = Object.entries(table).map(([name, { stored }]) => {
    const value = Reflect.get(options, name);
    if (value === undefined || !stored) return [name, undefined];
    return [name, withTexts(stored === true ? frozenCopy(value) : stored(value as never, options as never))];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
