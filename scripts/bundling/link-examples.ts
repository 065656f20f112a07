import { transform } from 'esbuild';
import type { Rolldown } from 'tsdown';
import { tsImport } from 'tsx/esm/api';

/** Gives the examples their links as they are bundled, so that they compile on engines that cannot read closures. */
export function linkExamples(): Rolldown.Plugin {
  // The bundler's own loader does not read the TypeScript of other packages.
  let compiler: Promise<typeof import('@samedice/compiler')> | undefined;
  return {
    name: 'link-examples',
    async transform(source, id) {
      if (!/packages[\\/]examples[\\/]src[\\/](?!.*\.d\.ts$).*\.ts$/.test(id)) return null;
      compiler ??= tsImport('@samedice/compiler', import.meta.url);
      return (await compiler).linkModule((await transform(source, { loader: 'ts' })).code);
    },
  };
}
