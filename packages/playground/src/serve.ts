import { fileURLToPath } from 'node:url';
import { build, type InlineConfig, type PreviewServer, preview } from 'vite';

/** Builds the static page into `folder`, and serves it on loopback at `port` or the next that is free. */
export async function servePlayground(
  port: number,
  folder: string = fileURLToPath(new URL('../dist', import.meta.url)),
): Promise<PreviewServer> {
  const config: InlineConfig = {
    configFile: false,
    root: fileURLToPath(new URL('.', import.meta.url)),
    base: './',
    logLevel: 'error',
    resolve: { alias: { 'csv-parse/sync': 'csv-parse/browser/esm/sync' } },
    worker: { format: 'es' },
    build: { outDir: folder, emptyOutDir: true, target: 'es2023', reportCompressedSize: false },
    preview: { host: '127.0.0.1', port },
  };
  await build(config);
  return preview(config);
}
