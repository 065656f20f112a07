import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { linkModule } from '@samedice/compiler';
import { transformSync } from 'esbuild';

const LIBRARY = pathToFileURL(createRequire(import.meta.url).resolve('@samedice/library'));

/** The URL of an example's module as the build makes it, with the links that engines other than Node need. */
export function linkedExample(name) {
  const { code } = transformSync(readFileSync(new URL(`../${name}.ts`, import.meta.url), 'utf8'), {
    loader: 'ts',
    minifyWhitespace: true,
  });
  return `data:text/javascript,${encodeURIComponent(linkModule(code).replace('@samedice/library', LIBRARY.href))}`;
}
