import { InputError, suggest } from '@samedice/base';
import { linkModule } from '@samedice/compiler';
import * as library from '@samedice/library';
import { isModel, type Model, withSourceText } from '@samedice/sim';
import type { ImportDeclaration } from 'acorn';
import { LIBRARY, readSource, SourceError } from './read-source.ts';

/** What stack traces call the editor's text. */
export const FILE = 'playground-model.js';
const NAMES = Object.keys(library);

function urlOf(code: string): string {
  return URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
}

// A module made at run time can reach the bundled library only through a global.
Object.assign(globalThis, { [LIBRARY]: library });
const libraryUrl = urlOf(`export const { ${NAMES.join(', ')} } = globalThis.${LIBRARY};`);

function checkNames({ specifiers }: ImportDeclaration): void {
  for (const specifier of specifiers) {
    if (specifier.type === 'ImportNamespaceSpecifier') continue;
    const { imported } = specifier as { imported?: { name?: string } };
    const name = imported?.name ?? 'default';
    if (NAMES.includes(name)) continue;
    const message = `The playground has no "${name}" to import. ${suggest(name, NAMES)}`;
    throw new SourceError(message, specifier.loc?.start.line ?? 1);
  }
}

/** Evaluates the editor's text as a module, and gives its default export or its only model. */
export async function loadModel(source: string): Promise<Model> {
  const { code, imports } = readSource(source);
  imports.forEach(checkNames);
  const linked = imports.reduceRight(
    (text, { source: { start, end } }) => `${text.slice(0, start)}'${libraryUrl}'${text.slice(end)}`,
    code,
  );
  const url = urlOf(`${linkModule(linked)}\n//# sourceURL=${FILE}`);
  const exports = await import(/* @vite-ignore */ url).finally(() => URL.revokeObjectURL(url));
  const models = isModel(exports.default) ? [exports.default] : Object.values(exports).filter(isModel);
  if (models.length === 1) return withSourceText(models[0], code);
  throw new InputError(
    `The editor exports ${models.length || 'no'} models. Mark one with \`export default defineModel({ … })\`.`,
  );
}
