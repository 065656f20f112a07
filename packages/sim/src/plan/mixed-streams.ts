// The runs from which Sobol indices are estimated. Every stream has two versions, A and B. A *source* of variation is
// one uncertain param's stream, or all the model's own. Run 0 reads A alone and run 1 B alone. Runs 2 + 2i and 3 + 2i
// are those two with source i swapped. Frozen.

import type { StreamPlan } from '../backend/backend.ts';
import type { CheckedOptions } from '../options/check-options.ts';
import { planStreams } from './plan-streams.ts';

/** `names` has the model's streams first, `ownCount` of them. They are the last source. */
export function mixedStreams(
  names: readonly string[],
  ownCount: number,
  runs: number,
  options: CheckedOptions,
): StreamPlan {
  const both = planStreams([...names, ...names.map((name) => `${name}\nB`)], [], options);
  const words = both.generator.customaryState.length;
  const origins = new Uint32Array(runs * names.length * words);
  for (let run = 0; run < runs; run++) {
    for (let stream = 0; stream < names.length; stream++) {
      const source = stream < ownCount ? names.length - ownCount : stream - ownCount;
      const version = (run + Number((run >> 1) - 1 === source)) % 2;
      const from = (version * names.length + stream) * words;
      origins.set(both.origins.subarray(from, from + words), (run * names.length + stream) * words);
    }
  }
  return { ...both, count: names.length, shared: false, origins };
}
