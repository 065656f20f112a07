import { dist } from '@samedice/rng';
import { type Contender, type Contest, timed } from '../contest.ts';
import { lapInProcess } from '../in-process.ts';
import { inPython } from '../python.ts';

const DRAWS_EACH = 1000;

/** A model that averages an expression of the stream `a` and the distribution `law`. It is compiled before the clock starts. */
function drawing(name: string, law: string, expression: string, replications: number): Contender {
  const call = (count: number): string =>
    `simulate(model, { backend: 'wasm', replications: ${count}, threads: 1, onNotice() {} })`;
  const setUp = `
    import { dist } from 'samedice';
    const law = dist.${law};
    const model = defineModel({ name: 'draws', streams: ['a'], run({ streams: { a } }) {
      let sum = 0;
      for (let i = 0; i < ${DRAWS_EACH}; i++) sum += ${expression};
      return { mean: sum / ${DRAWS_EACH} };
    } });
    await ${call(Math.ceil(replications / 4))};`;
  const work = `answer = (await ${call(replications)}).policies[0].outputs.mean.mean;`;
  return { name, units: replications * DRAWS_EACH, lap: () => lapInProcess(setUp, work) };
}

function speedOf(law: string, inNumPy: readonly string[], scale: number): Contest {
  const replications = Math.ceil(40_000 * scale);
  const numpy = inPython(
    'NumPy',
    'import numpy',
    (replications * DRAWS_EACH) / 4,
    'draws_in_numpy.py',
    ...inNumPy,
  );
  return {
    title: `Draws of ${law}`,
    unit: 'draw',
    contenders: [
      ...numpy,
      { ...drawing('wasm, draw', law, 'a.draw(law)', replications), ...(numpy.length > 0 && { target: 2 }) },
      drawing("wasm, the stream's method", law, `a.${law}`, Math.ceil(replications / 20)),
      drawing('wasm, normal()', law, 'a.normal()', replications),
    ],
  };
}

function preparing(): Contest {
  // Each lap needs a shape that has no table yet.
  let shape = 2.5;
  const makers = {
    gamma: () => dist.gamma(shape, 1),
    beta: () => dist.beta(shape, 5),
    studentT: () => dist.studentT(shape),
  };
  const warm = Object.entries(makers).map(([name, make]) => ({
    name,
    units: 10,
    lap: () =>
      timed(() => {
        let median = 0;
        for (let count = 0; count < 10; count++, shape += 0.01) median = make().quantile(0.5);
        return median;
      }),
  }));
  const first = () =>
    lapInProcess("import { dist } from 'samedice';", 'answer = dist.gamma(2.5, 1).quantile(0.5);');
  return {
    title: 'Preparing a table',
    unit: 'table',
    contenders: [...warm, { name: 'the first of a process', units: 1, lap: first }],
  };
}

function shaders(): Contest {
  const of = (name: string, draw: (at: number) => string): Contender => {
    const setUp = `
      import { dist } from 'samedice';
      const laws = Array.from({ length: 10 }, (_, at) => [dist.gamma(2 + at, 1), dist.beta(2 + at, 5), dist.studentT(2 + at)][at % 3]);
      const on = (run) => simulate(defineModel({ name: 'ten', streams: ['a'], run }), { backend: 'gpu', replications: 4, onNotice() {} });
      await on(({ streams }) => ({ x: streams.a.uniform() }));`;
    const work = `await on(({ streams: { a } }) => ({ x: ${Array.from({ length: 10 }, (_, at) => draw(at)).join(' + ')} }));`;
    return { name, units: 1, lap: () => lapInProcess(setUp, work) };
  };
  return {
    title: 'Compiling a shader of ten draws',
    unit: 'model',
    contenders: [
      of('uniform', () => 'a.uniform()'),
      of('draw of gamma, beta and t', (at) => `a.draw(laws[${at}])`),
    ],
  };
}

export function distributionContests(scale: number): Contest[] {
  return [
    speedOf('gamma(2.5, 1.2)', ['gamma', '2.5', '1.2'], scale),
    speedOf('beta(2, 5)', ['beta', '2', '5'], scale),
    speedOf('studentT(5)', ['standard_t', '5'], scale),
    preparing(),
    shaders(),
  ];
}
