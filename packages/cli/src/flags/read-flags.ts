import { InputError, splitOutsideBrackets } from '@samedice/base';
import { type FieldsSchema, fieldSchemas, type Model, readFields, readNumber } from '@samedice/sim';
import type { OptionTable, Reading } from '@samedice/sim/options';
import { Option as CommandOption } from 'commander';
import { restoreAssignments, restoreList } from './restore-commas.ts';

/** As the parser of the command line gives them. */
export type Flags = Readonly<Record<string, unknown>>;

/** A number if the text is one; otherwise the text, for whatever checks it to refuse. */
function numberOrText(text: string): number | string {
  return readNumber(text) ?? text;
}

/** The texts of a flag that may repeat, as one. */
function joinAssignments(texts: readonly string[], schema: FieldsSchema | undefined): string {
  return texts.map((text) => restoreAssignments(text, fieldSchemas(schema).keys())).join(',');
}

function items(lists: readonly string[]): string[] {
  return lists.flatMap((list) => splitOutsideBrackets(list, ','));
}

function readSetting(item: string): [string, unknown] {
  const [name, ...value] = item.split('=').map((part) => part.trim());
  return [name, value.length === 0 || numberOrText(value.join('='))];
}

function readPolicy(text: string, { policy }: Model): object {
  return readFields(joinAssignments([text], policy), 'policy', policy);
}

/** Each is given the text of its flag, or the texts if it may be repeated. */
const READERS: Readonly<Record<Reading, (given: never, model: Model) => unknown>> = {
  switch: () => true,
  number: numberOrText,
  text: String,
  file: String,
  numbers: (texts: string[]) => items(texts.map(restoreList)).map(numberOrText),
  names: items,
  texts: (texts: string[]) => texts,
  settings: (texts: string[]) => Object.fromEntries(items(texts.map(restoreList)).map(readSetting)),
  params: (texts: string[], { params }) =>
    readFields(joinAssignments(texts, params), 'parameter list', params),
  policies: (texts: string[], model) => texts.map((text) => readPolicy(text, model)),
  policy(texts: string[], model: Model): object {
    if (texts.length === 1) return readPolicy(texts[0], model);
    throw new InputError(
      'This command takes one --policy. Put all its fields in that one, as in s=80,S=200.',
    );
  },
  ranges: (texts: string[], { policy }) => joinAssignments(texts, policy),
  paramRanges: (texts: string[], { params }) => joinAssignments(texts, params),
};

/** Only turns text into values. The library checks them, so that it and the command refuse alike. */
export function optionsFromFlags(table: OptionTable, flags: Flags, model: Model): Record<string, unknown> {
  const entries = Object.entries(table).flatMap(([name, option]) => {
    const given = (option.flags ?? [])
      .map(({ usage, reading }) => ({ reading, parsed: new CommandOption(usage) }))
      .filter(({ parsed }) => flags[parsed.attributeName()] !== undefined);
    if (given.length > 1)
      throw new InputError(
        `${given.map(({ parsed }) => parsed.long).join(' and ')} set the same thing. Keep one.`,
      );
    return given.map(({ reading, parsed }) => [
      name,
      READERS[reading](flags[parsed.attributeName()] as never, model),
    ]);
  });
  return Object.fromEntries(entries);
}
