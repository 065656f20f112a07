import { quantileOfRankCounts } from '@samedice/stats/risk';
import { spreadCell } from '../run/spread-state.ts';
import type { Estimates } from './estimates.ts';

const PROBABILITIES = [0.05, 0.25, 0.5, 0.75, 0.95];

/** How single outcomes are spread. These are approximate quantiles for drawing, with no intervals. */
export interface Spread {
  /** They are of the run's first so many replications. */
  readonly replications: number;
  readonly probabilities: readonly number[];
  /** For each policy, or the first of very many: the quantiles by column, such as `wealth[3]`. A long array is thinned. */
  readonly policies: readonly Readonly<Record<string, readonly number[]>>[];
}

export function spreadOf({ estimation, state }: Estimates): Spread | undefined {
  const [shape, cells] = [estimation.spread, state.spread];
  if (!shape || !cells) return undefined;
  const replications = Math.min(state.count, shape.replications);
  const quantiles = (policy: number, at: number): number[] =>
    PROBABILITIES.map((probability) =>
      quantileOfRankCounts(spreadCell(cells, shape, policy, at), replications, probability),
    );
  return {
    replications,
    probabilities: PROBABILITIES,
    policies: Array.from({ length: shape.policyCount }, (_, policy) =>
      Object.fromEntries(
        shape.columns.map((column, at) => [estimation.columnNames[column], quantiles(policy, at)]),
      ),
    ),
  };
}
