import { InputError } from '@samedice/base';
import type { UnsupportedError } from '@samedice/compiler';

const MOST_REPLICATIONS = 8;
/** After so long, a slow model is checked on the replications that it has run, if it has run two. */
const PATIENCE_MS = 50;

/**
 * Nothing can be read from a model that is not compiled, so this runs its first few replications twice over. That
 * finds most models that keep state between replications, or that reach `Math.random` or the clock through a helper.
 */
export function checkRepeatable(
  modelName: string,
  columns: readonly string[],
  count: number,
  replicate: (offset: number) => Float64Array,
  unsupported: UnsupportedError | undefined,
): void {
  const startedAt = performance.now();
  const firstTime = [replicate(0)];
  try {
    while (firstTime.length < Math.min(count, MOST_REPLICATIONS)) {
      firstTime.push(replicate(firstTime.length));
      if (performance.now() - startedAt > PATIENCE_MS) break;
    }
  } catch {
    // The run reports the lowest replication that fails under any policy, which may be an earlier one.
  }
  for (const [offset, first] of firstTime.entries()) {
    const second = replicate(offset);
    const at = first.findIndex((value, column) => !Object.is(value, second[column]));
    if (at < 0) continue;
    const places = [...(unsupported ? [unsupported] : []), ...(unsupported?.others ?? [])]
      .filter(({ reason }) => reason.includes('that all replications share'))
      .map(({ reason, excerpt }) => `${reason}.\n${excerpt}\n`);
    throw new InputError(
      `Model "${modelName}" cannot be run: the same replication gave ${columns[at]} = ${first[at]}, and run again ${second[at]}.\n${places.join('')}` +
        'Declare everything that a replication changes, such as a tally or an array, inside `run`, and take all randomness from `streams`.',
    );
  }
}
