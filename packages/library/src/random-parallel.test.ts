import { hasGpu } from '@samedice/gpu/testing';
import { generators } from '@samedice/rng/generators';
import { expect, it } from 'vitest';
import { defineModel, parallel, simulate, z } from './index.ts';

const [FIRST, END] = (process.env.SAMEDICE_SEEDS ?? '0:40').split(':').map(Number);
const SEEDS = Array.from({ length: END - FIRST }, (_, at) => FIRST + at);
const GPU = await hasGpu();

/** Calls of `parallel` among ordinary code. Their counts may be known to the compiler or not, and a few iterations clash. */
function sourceOf(seed) {
  const state = generators.philox4x32.expandSeed(BigInt(seed));
  const pick = (...choices) => {
    const choice = choices[generators.philox4x32.next(state) % choices.length];
    return typeof choice === 'function' ? choice() : choice;
  };
  const size = pick(3, 37, 70, 130);
  const index = () =>
    pick('i', 'i', `(i + 1) % ${size}`, `${size - 1} - i`, `(3 * i) % ${size}`, 'i >> 1', '0');
  const draw = () => `streams.luck.${pick('item(step, i)', 'item(2, i)', 'at(i, step)', 'item(i, 1)')}`;
  const value = (depth = 2) =>
    depth === 0
      ? pick(
          'i',
          'step',
          'policy.level',
          '0.1',
          'total % 7',
          'next[i]',
          () => `now[${index()}]`,
          () => `counts[${index()}]`,
          () => `${draw()}.${pick('uniform()', 'integer(0, 5)')}`,
        )
      : pick(
          () => value(0),
          () => `(${value(depth - 1)} ${pick('+', '-', '*')} ${value(depth - 1)})`,
          () => `(${test()} ? ${value(depth - 1)} : ${value(depth - 1)})`,
        );
  const test = () =>
    pick(
      () => `${value(0)} < ${value(0)}`,
      'i % 3 === 0',
      () => `${draw()}.uniform() < (i & 1 ? 0.2 : 0.7)`,
    );
  const act = () =>
    pick(
      () => `next[i] = ${value()} % 100;`,
      () => `if (${test()}) next[i] = ${value()} % 100;`,
      () => `for (let turn = 0; turn < ${pick('2', 'i % 4')}; turn++) next[i] += ${value(1)} % 9;`,
      () => `if (${test()}) return ${pick('', 'true', value)};`,
      () => `{ const own = [${value(0)}, ${value(0)}]; own[i & 1] += 1; next[i] = own[0] - own[1]; }`,
      () => pick('', '', () => `counts[${index()}] = ${value(1)};`),
    );
  const call = () =>
    `parallel(${pick(size, size, size - 1, 0, 1, 'policy.level', 'left', `step % ${size}`)}, (i) => { ${act()} ${act()} ${pick(
      '',
      () => `return ${value()};`,
      () => `return ${test()};`,
    )} })`;
  const statement = (depth) =>
    pick(
      () => `total += ${call()};`,
      () => `total = ${call()} - total / 2;`,
      () =>
        pick(
          '[now, next] = [next, now];',
          'left >>= 1;',
          'step++;',
          `now[step % ${size}] = streams.luck.uniform();`,
        ),
      () =>
        depth === 0
          ? `${call()};`
          : `${pick('if (policy.level > 1)', 'if (streams.luck.bernoulli(0.5))', 'for (let lap = 0; lap < 3; lap++, step++)', 'for (; left > 0; left >>= 2)')} { ${statement(depth - 1)} ${statement(depth - 1)} }`,
    );
  return `({ policy, streams }) => {
    let [now, next] = [new Float64Array(${size}).fill(1), new Float64Array(${size})];
    const counts = new ${pick('Int8Array', 'Int32Array', 'Float32Array')}(${size});
    let [total, step, left] = [0, 0, ${size}];
    ${[2, 1, 2, 1].map(statement).join('\n')}
    return { total, all: parallel(${size}, (i) => i * next[i] + now[i] + counts[i]) };
  }`;
}

it.each(SEEDS)(
  'random calls of parallel give what the function does, or the error of js: %i',
  async (seed) => {
    const source = sourceOf(seed);
    const run = new Function('parallel', `return ${source}`)(parallel);
    const outcome = (definition, options) =>
      simulate(
        defineModel({
          name: 'random',
          policy: z.object({ level: z.int() }),
          streams: ['luck'],
          ...definition,
        }),
        { grid: 'level=0|3', replications: 2, onNotice() {}, ...options },
      ).then(
        ({ digest, finishedOnJs }) => ({ digest, finishedOnJs }),
        ({ message }) => ({ message }),
      );
    const compiled = { run, uses: () => ({ parallel }) };
    // A bound function has no source to read, so it runs untouched, and in order.
    const direct = await outcome({ run: run.bind() }, { backend: 'js' });
    const checked = await outcome(compiled, { backend: 'js' });
    const clash = { message: expect.stringMatching(/of `parallel` (reads|writes) element/) };
    expect(checked, source).toEqual(checked.digest ? direct : clash);
    // A clash that has no effect may pass.
    for (const options of [
      { backend: 'wasm', threads: 1 + (seed % 2) },
      ...(GPU && seed % 20 === 0 ? [{ backend: 'gpu' }] : []),
    ]) {
      const found = await outcome(compiled, options);
      expect(found, source).toEqual(found.digest || checked.digest ? direct : clash);
    }
  },
);
