import { generators, jumpTable } from '@samedice/rng/generators';
import { createDesign, modelSource } from '@samedice/rng/sampling';
import { StreamHandle } from '../api.ts';
import { firstCaution, moreCautious } from '../caution.ts';
import { compileModel } from '../compile-model.ts';
import { interpret } from './interpret.ts';

const STREAM_COUNT = 6;

/** Streams `a`, `b` and `c`, and a family of three. */
function streamsOf(make) {
  return { a: make(0), b: make(1), c: make(2), family: [make(3), make(4), make(5)] };
}

/** Compiles `run`, and offers each way of running one replication of it. Each gives a list of numbers. */
export function harness(run, options = {}) {
  const { uses, params = {}, policies = [{}], stepLimit = 100_000, file } = options;
  const generator = generators[options.generator ?? 'mrg32k3a'];
  const streams = streamsOf((index) => new StreamHandle(index));
  const sampler = {
    design: options.points
      ? createDesign('sobol', options.points, STREAM_COUNT)
      : createDesign('random', 1, STREAM_COUNT),
    shared: !options.independent,
    key: (policy, stream, word) =>
      Math.imul(1 + word + 2 * stream + (options.independent ? 12 * policy : 0), 0x9e3779b9),
  };
  const jumps = jumpTable(generator, generator.substreamSpacing);
  const statesOf = (replication) =>
    Array.from({ length: STREAM_COUNT }, (_, stream) => {
      const state = Uint32Array.from(generator.customaryState);
      jumps.advance(state, replication * STREAM_COUNT + stream);
      return state;
    });
  const invoke = (fn, policy, replication) => {
    const states = statesOf(replication);
    const sources = streamsOf((index) => {
      const source = modelSource(generator, sampler, index);
      source.enter(policy, replication);
      source.load(states[index], 0);
      return source;
    });
    return fn({ params, policy: policies[policy], streams: sources });
  };
  const call = (fn, policy, replication) =>
    Object.values(invoke(fn, policy, replication)).flatMap((value) =>
      typeof value === 'object' ? Array.from(value, Number) : Number(value),
    );
  const probe = (checkedRun) =>
    Object.entries(invoke(checkedRun(stepLimit), 0, 0)).map(([name, value]) =>
      typeof value === 'object' ? { name, length: value.length } : { name },
    );
  const compiled = compileModel(
    { run, uses, readFiles: () => (file ? [{ text: file }] : []) },
    { params, policies, streams, words: generator.words, sampler, probe },
  );
  const checked = compiled.checkedRun(stepLimit);
  /** As a back end does, it builds again with more caution for as long as that may help. */
  const kernel = (
    policy,
    replication,
    optimisations,
    caution = firstCaution(options.room ?? 16, optimisations),
  ) => {
    const states = statesOf(replication);
    const nextWord = (stream) => generator.next(states[stream]);
    const built = compiled.kernel({ ...optimisations, ...caution.optimisations });
    const result = interpret(built, { policy, replication, nextWord, stepLimit, room: caution.room });
    const next = moreCautious(caution, [result], options.mostRoom ?? 2 ** 20);
    return next ? kernel(policy, replication, optimisations, next) : result;
  };
  return {
    compiled,
    direct: (policy, replication, oracle = run) => call(oracle, policy, replication),
    checked: (policy, replication) => call(checked, policy, replication),
    kernel,
  };
}

export const NO_OPTIMISATIONS = {
  speculate: false,
  rawWords: false,
  guideTables: false,
  hoist: false,
  separateVariates: false,
};
