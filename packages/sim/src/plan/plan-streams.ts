import { describeFields, formatCount, InputError, messageOf, policyText } from '@samedice/base';
import { type Generator, jumpTable } from '@samedice/rng/generators';
import type { StreamPlan } from '../backend/backend.ts';
import { generatorOf } from '../lab.ts';
import type { CheckedOptions } from '../options/check-options.ts';
import type { Seed } from '../options/experiment-options.ts';
import { namedStreamIndex } from './stream-index.ts';

const MAX_STREAMS = 2 ** 22;

function initialState(generator: Generator, seed: Seed | undefined): Uint32Array {
  if (seed === undefined) return Uint32Array.from(generator.customaryState);
  if (typeof seed !== 'object') return generator.expandSeed(BigInt(seed));
  try {
    generator.validateState(seed);
  } catch (error) {
    throw new InputError(`Invalid seed: ${messageOf(error)}`);
  }
  return Uint32Array.from(seed);
}

/** With common random numbers there is one reader of the streams, undefined; otherwise one for each policy. */
type Readers = readonly (object | undefined)[];

function namedIndices(generator: Generator, names: readonly string[], readers: Readers): bigint[] {
  const describe = (at: number): string => {
    const policy = readers[Math.floor(at / names.length)];
    return `"${names[at % names.length]}"${policy ? ` of policy ${describeFields(policy)}` : ''}`;
  };
  const texts = new Set<string | undefined>();
  const places = new Map<string, number>();
  const indices: bigint[] = [];
  for (const policy of readers) {
    const text = policy && policyText(policy);
    if (policy && texts.has(text)) {
      throw new InputError(
        `The policy ${describeFields(policy) || '{}'} is given twice. With independent sampling a policy's values ` +
          'choose its streams, so the two would not be independent. Remove one, or use the ordered layout.',
      );
    }
    texts.add(text);
    for (const name of names) {
      const index = namedStreamIndex(name, text, generator.streamCount);
      const earlier = places.get(index.toString(16));
      if (earlier !== undefined) {
        throw new InputError(
          `The streams ${describe(earlier)} and ${describe(indices.length)} would coincide: ${generator.name} ` +
            `has only ${formatCount(generator.streamCount)} streams. Use another generator, such as mrg32k3a.`,
        );
      }
      places.set(index.toString(16), indices.length);
      indices.push(index);
    }
  }
  return indices;
}

function orderedIndices(generator: Generator, count: number, interleave: number, offset: number): bigint[] {
  const indexOf = (at: number): bigint => BigInt(offset) + BigInt(at) * BigInt(interleave);
  if (indexOf(count) > generator.streamCount) {
    throw new InputError(
      `This layout and stream offset need ${formatCount(indexOf(count))} streams, but ${generator.name} has ` +
        `${formatCount(generator.streamCount)}. Lower the offset or the layout's K, or use another generator.`,
    );
  }
  return Array.from({ length: count }, (_, at) => indexOf(at));
}

function checkReplications(generator: Generator, options: CheckedOptions, interleave: number): void {
  const end = BigInt(options.firstReplication) + BigInt(options.replications);
  const available = (generator.streamSpacing / generator.substreamSpacing) * BigInt(interleave);
  const exact = BigInt(Number.MAX_SAFE_INTEGER);
  if (end <= available && end <= exact) return;
  const limit =
    available < exact
      ? `${generator.name} has substreams for only ${formatCount(available)} replications in this layout`
      : 'replication numbers must stay below 2^53 − 1';
  throw new InputError(
    `The run would end at replication ${formatCount(end - 1n)}, but ${limit}. ` +
      'Lower the first replication or the number of replications.',
  );
}

export function planStreams(
  names: readonly string[],
  policies: readonly object[],
  options: CheckedOptions,
): StreamPlan {
  const generator = generatorOf(options.generator);
  const named = options.layout === 'named';
  if (named && options.streamOffset !== 0) {
    throw new InputError('A stream offset needs an ordered layout. Remove it, or use the layout "ordered".');
  }
  const stride = Number(options.layout.split(':')[1] ?? 1);
  const antithetic = options.sampling === 'antithetic';
  if (antithetic && stride > 1) {
    throw new InputError(
      `Antithetic sampling cannot use the layout "${options.layout}". Use the layout "named" or "ordered".`,
    );
  }
  const interleave = antithetic ? 2 : stride;
  checkReplications(generator, options, interleave);
  const seed = initialState(generator, options.seed);
  const shared = options.sampling !== 'independent';
  const readers = shared ? [undefined] : policies;
  const total = readers.length * names.length;
  if (total > MAX_STREAMS) {
    throw new InputError(
      `The experiment needs ${formatCount(total)} streams; the limit is ${formatCount(MAX_STREAMS)}. ` +
        'Use fewer policies, or common random numbers.',
    );
  }
  const indices = named
    ? namedIndices(generator, names, readers)
    : orderedIndices(generator, total, stride, options.streamOffset);

  const table = jumpTable(generator, generator.streamSpacing);
  const origins = new Uint32Array(total * seed.length);
  const state = seed.slice();
  indices.forEach((index, at) => {
    state.set(seed);
    table.advance(state, index);
    origins.set(state, at * seed.length);
  });
  return { generator, count: names.length, shared, origins, interleave, antithetic };
}

/** The same streams for each of a sweep's scenarios. */
export function repeatedStreams(plan: StreamPlan, times: number): StreamPlan {
  if (plan.shared || times === 1) return plan;
  const origins = new Uint32Array(times * plan.origins.length);
  for (let time = 0; time < times; time++) origins.set(plan.origins, time * plan.origins.length);
  return { ...plan, origins };
}
