// This needs the built package: under vitest, an import that is read as the stack gives out is undefined.
import { expect, it } from 'vitest';
import { folderWith, root, startNode } from './testing/command.ts';

const PROGRAM = `import { defineModel, simulate } from 'samedice';

const down = ({ streams }) => {
  const sum = (left) => (left === 0 ? 0 : streams.a.uniform() + sum(left - 1));
  return { sum: sum(-5 + streams.a.integer(0, 1)) };
};
const padded = (padding) => ({ streams }) => {
  const ping = () => streams.a.gamma(2, streams.a.uniform()) + pong();
  const pong = () => 1 + ping();
  const pad = (left) => (left > 0 ? 1 + pad(left - 1) : pong());
  return { x: pad(padding) };
};
const messages = [];
for (const [run, backend] of [[down, 'wasm'], ...[0, 1, 2, 3].map((padding) => [padded(padding), 'js'])]) {
  const model = defineModel({ name: 'm', streams: ['a'], run });
  await simulate(model, { backend, replications: 4, threads: 1 }).catch(({ message }) => messages.push(message));
}
console.log(JSON.stringify(messages));`;

it('a recursion that never ends is named in an error, wherever the stack gives out', async () => {
  const cwd = folderWith({ 'endless.mjs': PROGRAM, 'package.json': '{}' }, `${root}node_modules`);
  const { stdout, stderr } = await startNode(['endless.mjs'], { cwd }).finished;
  expect(JSON.parse(stdout || 'null'), stderr).toEqual(
    ['sum', 'ping', 'ping', 'ping', 'ping'].map((name) =>
      expect.stringMatching(`its recursion is too deep in \`${name}\\d*\``),
    ),
  );
});
