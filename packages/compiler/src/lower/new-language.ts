// Release 0.1 ran a model as plain JavaScript, with no checks, unless it kept to a much smaller language.

import { CLASS, type Shape } from '../values/shape.ts';
import { TAG } from '../values/terms.ts';
import type { Context } from './context.ts';
import { KEYED } from './counter-words.ts';

const MISSING: readonly number[] = [TAG.undefined, TAG.null];

function isNewShape({ family, fields, traits }: Shape): boolean {
  if (family.kind === 'builtin') return family.prototype !== KEYED;
  if (family.kind !== 'record') return family.kind === 'class' || family.kind === 'text';
  const isMixed = (tags: Set<number>): boolean =>
    [...tags].filter((tag) => !MISSING.includes(tag)).length > 1;
  return fields.has(CLASS) || traits.size > 0 || [...fields.values()].some(({ root }) => isMixed(root.tags));
}

/** Whether the model that has been lowered has anything that 0.1 did not compile. */
export function usesNewLanguage({ options: { linker }, layout, activations, ledger }: Context): boolean {
  return (
    !linker.areAllListed ||
    layout.grows ||
    activations.size > 0 ||
    ledger.sites.some(({ shape }) => isNewShape(shape.root)) ||
    [...linker.called].some((fn) => /\btry\s*\{/.test(Function.prototype.toString.call(fn)))
  );
}
