// A script for Deno. Its argument lists experiments and the modules of their models, as JSON; it prints their results.
import process from 'node:process';
import { simulate } from '@samedice/library';

const results = [];
for (const { url, options } of JSON.parse(process.argv[2])) {
  const model = Object.values(await import(url)).find((value) => value.run);
  results.push(await simulate(model, { ...options, backend: 'gpu', onNotice: () => {} }));
}
console.log(JSON.stringify(results));
