import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Contender, Contest } from '../contest.ts';
import { lapInProcess } from '../in-process.ts';

const NATURAL = fileURLToPath(new URL('test/natural/', import.meta.resolve('samedice/package.json')));

/** A model against its own function as plain JavaScript. Each is compiled and warmed up before the clock starts. */
function natural(file: string, count: number): Contest {
  const on = (name: string, backend: string, run: string): Contender => {
    // So that both laps are about as long, and neither is mostly the fixed cost of a call.
    const replications = backend === 'wasm' ? 4 * count : count;
    const call = `simulate(model, { backend: '${backend}', replications: ${replications}, threads: 1, onNotice() {} })`;
    const setUp = `
      import { loadModel } from 'samedice/node';
      const loaded = await loadModel(${JSON.stringify(NATURAL + file)});
      const model = { ...loaded, run: ${run} };
      await ${call};`;
    const work = `answer = [Object.values((await ${call}).policies[0].outputs)[0]].flat()[0].mean;`;
    return { name, units: replications, lap: () => lapInProcess(setUp, work) };
  };
  return {
    title: `The natural model ${file}`,
    unit: 'replication',
    // A bound function has no source to read, so it runs untouched.
    contenders: [on('plain JavaScript', 'js', 'loaded.run.bind()'), on('wasm', 'wasm', 'loaded.run')],
  };
}

/** A whole call of four replications, in a new process, for a model of so many lines and one of a third as many. */
function compiling(title: string, count: number, line: (at: number) => string): Contest {
  const of = (length: number): Contender => {
    const setUp = `
      const lines = Array.from({ length: ${length} }, (_, at) => (${line})(at)).join('\\n');
      const run = new Function('{ streams }', 'let x = 1, y = 0;' + lines + 'return { x, y };');`;
    const work = `await simulate(defineModel({ name: 'long', streams: ['a'], run }), { backend: 'wasm', replications: 4, onNotice() {} });`;
    return { name: `${length.toLocaleString('en')} lines`, units: 1, lap: () => lapInProcess(setUp, work) };
  };
  return { title: `Compiling ${title}`, unit: 'model', contenders: [of(Math.ceil(count / 3)), of(count)] };
}

export function languageContests(scale: number): Contest[] {
  const scaled = (count: number): number => Math.ceil(count * scale);
  return [
    ...readdirSync(NATURAL)
      .filter((name) => name.endsWith('.ts'))
      .map((file) => natural(file, scaled(4000))),
    compiling('lines of one draw each', scaled(3000), (at) => `x += streams.a.uniform() * ${at + 2};`),
    compiling(
      'lines of one draw and one branch each',
      scaled(3000),
      (at) => `if (streams.a.uniform() < 0.3) x += ${at}; else y += x / ${at + 2};`,
    ),
    compiling('calls of gamma', scaled(60), (at) => `x += streams.a.gamma(${1 + at / 10}, 2);`),
  ];
}
