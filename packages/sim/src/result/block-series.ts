import { type BlockShape, meansOf, type Series, totalSummary } from '@samedice/stats';
import type { RunState } from '../run/state.ts';

/** Gives the blocks of one output of one policy, or undefined if the run has kept none of it. */
export type BlockReader = (policy: number, column: number) => Series | undefined;

export function blockReader({ blocks, nodes }: RunState, shape: BlockShape | undefined): BlockReader {
  if (!blocks || !shape) return () => undefined;
  const { policyCount, columnCount, columns } = shape;
  // The replications after the last whole block make a shorter one.
  const after = nodes.filter(({ count }) => count < blocks.size);
  const total = after.length > 0 ? totalSummary(after) : undefined;
  const rest = total && meansOf(total);
  const width = policyCount * columns.length;
  const whole = blocks.used / width;
  return (policy, column) => {
    const position = columns.length === columnCount ? column : columns.indexOf(column);
    if (position < 0) return undefined;
    const means = new Float64Array(whole + (rest ? 1 : 0));
    for (let block = 0, at = policy * columns.length + position; block < whole; block++, at += width) {
      means[block] = blocks.means[at];
    }
    if (rest) means[whole] = rest[policy * columnCount + column];
    return { means, size: blocks.size, last: total ? total.count / blocks.size : 1 };
  };
}
