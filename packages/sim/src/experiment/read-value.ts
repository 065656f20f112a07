import { splitOutsideBrackets } from '@samedice/base';
import type { z } from 'zod';
import { elementSchema, inputDefinition } from './schema.ts';

/** The number that a decimal numeral gives. Unlike `Number`, it reads neither '' nor '0x10'. */
export function readNumber(text: string): number | undefined {
  // Adding 0 turns −0, which JSON cannot record, into 0.
  return /^[+-]?(\d+(_\d+)*\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)
    ? Number(text.replaceAll('_', '')) + 0
    : undefined;
}

/** A count, whose thousands may be set apart as in 10,000 or 10 000. */
export function readCount(text: string): number | undefined {
  const isGrouped = /^[1-9]\d{0,2}([,'’\s])\d{3}(\1\d{3})*$/.test(text);
  // This is a thousand in much of the world, and one in the rest.
  if (/^[1-9]\d{0,2}\.\d{3}$/.test(text)) return undefined;
  return readNumber(isGrouped ? text.replace(/\D/g, '') : text);
}

function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Whether the text is one of a field's enumerated values. */
export function isChoice(text: string, schema: z.core.$ZodType | undefined): boolean {
  const definition = inputDefinition(schema);
  if (definition?.type === 'enum') return Object.values(definition.entries).includes(text);
  return definition?.type === 'literal' && definition.values.includes(text);
}

/** A field's value from text. What cannot be read stays text, for the schema to refuse in its own words. */
export function readValue(text: string, schema: z.core.$ZodType | undefined): unknown {
  if (text.startsWith('"')) return readJson(text);
  const definition = inputDefinition(schema);
  // A TypeScript enum of numbers lists each name twice: as a key, and as the value of its number.
  if (definition?.type === 'enum' && typeof definition.entries[text] === 'number')
    return definition.entries[text];
  if (isChoice(text, schema) || definition?.type === 'string') return text;
  const list = /^\[(.*)\]$/s.exec(text)?.[1].trim();
  if (list === undefined) return readNumber(text) ?? readJson(text);
  if (list === '') return [];
  return splitOutsideBrackets(list, ',').map((item, index) => readValue(item, elementSchema(schema, index)));
}
