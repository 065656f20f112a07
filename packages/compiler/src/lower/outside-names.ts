import { notInLanguage, notListed, Outside } from '../source/outside.ts';
import { ARRAY_TYPES } from '../values/arrays.ts';
import { known, type Term } from '../values/terms.ts';
import { ERROR_TYPES } from './classes.ts';
import type { Context } from './context.ts';
import { noteLibraryValue } from './forgotten-yield.ts';

const NAMES =
  'undefined NaN Infinity Math Number Boolean String Symbol Object Map Set isNaN isFinite parseInt parseFloat structuredClone';

const LATER = 'A replication is one ordinary call; to wait in simulated time, use a generator';
/** Why the best known of the other globals are left out, and what to do. */
const REASONS: Readonly<Record<string, [fault: string, fix: string]>> = {
  BigInt: ['is for numbers of any size, which compiled code does not have', 'Compute with ordinary numbers'],
  Proxy: ['makes an object that can answer in any way', 'Use a plain record, or a class with accessors'],
  Promise: ['is asynchronous', LATER],
  setTimeout: ['is asynchronous', LATER],
  Date: [
    'is outside the compiled language, since it can read the clock and the time zone',
    'Work out dates before run, and count days in a number',
  ],
  RegExp: ['makes a regular expression as the model runs', 'Write it between slashes, or make it before run'],
  JSON: ['works on text that could be anything', 'Copy with structuredClone, and compare fields one by one'],
  console: ['prints, which a kernel cannot', 'Put it under a param that is off, or use samedice replay'],
};

function isInLanguage(name: string): boolean {
  return (
    NAMES.split(' ').includes(name) || [...ARRAY_TYPES, ...ERROR_TYPES].some((type) => type.name === name)
  );
}

/** The value of a name from outside the function. */
export function readOutsideName(cx: Context, name: string): Term {
  const link = cx.options.linker.resolve(cx.frame.code.parsed.fn, name);
  if (!link) throw notListed(name);
  if (cx.frame.code.library) noteLibraryValue(cx, link.value);
  if (!link.isGlobal || cx.frame.code.library || isInLanguage(name)) return known(link.value);
  throw Object.hasOwn(REASONS, name) ? new Outside(...REASONS[name]) : notInLanguage();
}
