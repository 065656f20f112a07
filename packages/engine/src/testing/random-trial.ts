// One random program on one back end, against its own function called directly.
import {
  NO_OPTIMISATIONS,
  RANDOM_PARAMS,
  RANDOM_POLICIES,
  randomObjects,
  randomProgram,
  randomReferences,
  runOf,
  shrink,
} from '@samedice/compiler/testing';
import { gpuBackend } from '@samedice/gpu';
import { generators } from '@samedice/rng/generators';
import { createPlan, defineModel, family, runPlan } from '@samedice/sim';
import { jsBackend } from '@samedice/sim/backend';
import { createWasmBackend } from '@samedice/wasm';
import { z } from 'zod';

const GENERATORS = Object.keys(generators);
/** All optimisations, each one off in turn, and none. */
const OPTIMISATIONS = [
  {},
  ...Object.keys(NO_OPTIMISATIONS).flatMap((name) => [{ [name]: false }, {}]),
  NO_OPTIMISATIONS,
];
const FIELDS = {
  params: z.object({ count: z.int(), rate: z.number(), list: z.array(z.number()) }),
  policy: z.object({ level: z.int(), share: z.number(), on: z.boolean(), mode: z.enum(['x', 'y']) }),
};

const WRITERS = {
  numbers: randomProgram,
  references: randomReferences,
  objects: (seed) => randomObjects(seed),
  'many objects': (seed) => randomObjects(seed, { isLarge: true }),
};

/** The moduli here and below have no common factor, so every kind of program meets every setting. */
export function kindOf(seed) {
  if (seed % 199 === 0) return 'many objects';
  if (seed % 43 === 0) return 'references';
  return seed % 17 < 2 ? 'numbers' : 'objects';
}

/** Sobol programs are slow to compile, so they are rare. */
function samplingOf(seed) {
  if (seed % 59 === 9) return { sampling: 'sobol', points: 8, replications: 24 };
  if (seed % 7 === 1) return { sampling: 'antithetic', replications: 22 };
  return { sampling: seed % 7 === 0 ? 'independent' : 'crn', replications: 23 };
}

export const experimentOf = (seed) => ({
  params: RANDOM_PARAMS,
  policies: RANDOM_POLICIES,
  generator: GENERATORS[seed % GENERATORS.length],
  ...samplingOf(seed),
  seed,
});

export const modelOf = ({ run, uses }) =>
  defineModel({ name: 'random', ...FIELDS, streams: ['a', 'b', 'c', family('family', 3)], uses, run });

/** All the figures as text, or the error, and how many replications the back end did not finish itself. */
export async function outcomeOf(plan, backend, optimisations?) {
  try {
    const result = await runPlan(plan, backend, { optimisations });
    const { digest, policies, differences, finishedOnJs = 0, recomputedOnCpu = 0 } = result;
    return { figures: JSON.stringify([digest, policies, differences]), left: finishedOnJs + recomputedOnCpu };
  } catch (error) {
    return { error: error.message };
  }
}

function setUp(seed, target) {
  const optimisations = OPTIMISATIONS[seed % 13] ?? {};
  const collectsOften = seed % 5 < 2;
  // Software shader compilers are slow, so those programs keep their guide tables.
  if (target === 'gpu') return [gpuBackend, { ...optimisations, collectsOften, guideTables: true }];
  const tuning = {
    emitter: seed % 19 < 9 ? 'vector' : 'scalar',
    tapeCapacity: seed % 23 < 11 ? 4 : undefined,
    // With little room, the collector runs all the time.
    room: collectsOften ? 32 : undefined,
  };
  return [createWasmBackend(tuning), { ...optimisations, collectsOften }];
}

async function verdictOn(program, seed, target) {
  // On the GPU, only so many policies share their draws.
  const copies = target === 'gpu' && seed % 3 === 0 && seed % 7 > 0 ? 4 : 1;
  const experiment = { ...experimentOf(seed), policies: Array(copies).fill(RANDOM_POLICIES).flat() };
  let plan: ReturnType<typeof createPlan>;
  try {
    plan = createPlan(modelOf(program), experiment);
  } catch (error) {
    // A program that fails on every path never reaches a back end.
    return /out of range/.test(error.message) ? 'stops alike' : `fault: ${error.message}`;
  }
  if (plan.unsupported) return `refused: ${plan.unsupported.reason.replace(/^`.*` /, '')}`;
  const checked = await outcomeOf(plan, jsBackend);
  const compiled = await outcomeOf(plan, ...setUp(seed, target));
  if (checked.error) {
    if (!/out of range/.test(checked.error)) return `fault: js stops: ${checked.error}`;
    return compiled.error === checked.error ? 'stops alike' : 'fault: only js stops so';
  }
  if (compiled.error) return `fault: ${compiled.error}`;
  // A bound function has no source to read, so it runs untouched.
  const direct = await outcomeOf(createPlan(modelOf({ run: program.run.bind() }), experiment), jsBackend);
  if (checked.figures !== direct.figures) return 'fault: js differs';
  if (compiled.figures !== direct.figures) return `fault: ${target} differs`;
  return compiled.left > 0 ? 'agrees, with help from the CPU or js' : 'agrees';
}

/** `target` is `wasm` or `gpu`. With `shrinks`, the source is cut to what shows the same verdict. */
export async function trial(seed, target, { kind = kindOf(seed), shrinks = () => false } = {}) {
  const program = WRITERS[kind](seed, { heavyMath: target !== 'gpu' });
  const verdict = await verdictOn(program, seed, target);
  const gist = (text) => text.split('\n')[0].replace(/`.*`|\d+/g, '');
  const persists = async (source) => {
    try {
      return gist(await verdictOn({ run: runOf(source) }, seed, target)) === gist(verdict);
    } catch {
      return false;
    }
  };
  const isShrunk = kind.endsWith('objects') && shrinks(verdict);
  return { kind, verdict, source: isShrunk ? await shrink(program.source, persists) : program.source };
}
