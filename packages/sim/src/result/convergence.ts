import type { Estimation } from '../run/estimation.ts';
import type { Snapshot } from '../run/state.ts';
import type { Estimates } from './estimates.ts';
import type { Convergence, Trace } from './result.ts';

/** Which policies will lead is not known early on, so many are followed and few are reported. */
const MOST_FOLLOWED = 4096;
const MOST_POLICIES = 8;
const MOST_OUTPUTS = 4;
const MOST_JUDGED = 2;
/** Numbers for one estimate, and for a policy's value and difference. */
const PER_ESTIMATE = 3;
const VALUES = 2 * PER_ESTIMATE;

/** The first `targeted` columns are the watched ones. Snapshots from release 0.1 end after those. */
function followed({ plan, watched, columnNames }: Estimation): {
  columns: number[];
  targeted: number;
  policyCount: number;
} {
  const targets = watched.slice(0, MOST_OUTPUTS);
  const judged = [...plan.goals.objectives, ...plan.goals.constraints].map(({ output }) =>
    columnNames.indexOf(output),
  );
  return {
    columns: [...new Set([...targets, ...judged.slice(0, MOST_JUDGED)])],
    targeted: targets.length,
    policyCount: Math.min(plan.policyCount, MOST_FOLLOWED),
  };
}

export function snapshotOf(estimates: Estimates): Snapshot {
  const { columns, policyCount } = followed(estimates.estimation);
  const values = new Float64Array(columns.length * policyCount * VALUES);
  let at = 0;
  for (const column of columns) {
    for (let policy = 0; policy < policyCount; policy++) {
      for (const kind of ['value', 'difference'] as const) {
        const measured = estimates.measured(kind, policy, column);
        values[at++] = measured.mean;
        values[at++] = measured.error;
        values[at++] = measured.freedom;
      }
    }
  }
  return { count: estimates.state.count, values };
}

/** The baseline and the best others or, with no objective, the first ones. */
function reported(estimates: Estimates, policyCount: number): number[] {
  const { plan, columnNames } = estimates.estimation;
  const others = Array.from({ length: policyCount - 1 }, (_, at) => ({ index: at + 1, score: 0 }));
  if (plan.objective) {
    const sign = plan.objective.direction === 'maximize' ? 1 : -1;
    const column = columnNames.indexOf(plan.objective.output);
    for (const other of others) other.score = sign * estimates.measured('value', other.index, column).mean;
  }
  const ranked = others
    .filter(({ score }) => !Number.isNaN(score))
    .sort((a, b) => b.score - a.score || a.index - b.index);
  return [0, ...ranked.slice(0, MOST_POLICIES - 1).map(({ index }) => index)];
}

/** Undefined if there is nothing earlier than the estimates themselves. */
export function convergenceOf(estimates: Estimates, best?: number): Convergence | undefined {
  const earlier = estimates.state.snapshots.filter(({ count }) => count < estimates.state.count);
  if (earlier.length === 0) return undefined;
  const snapshots = [...earlier, snapshotOf(estimates)];
  const trace = (at: number): Trace => ({
    mean: snapshots.map(({ values }) => values[at]),
    halfWidth: snapshots.map(({ values }) =>
      estimates.halfWidth({ mean: values[at], error: values[at + 1], freedom: values[at + 2] }),
    ),
  });
  const { columns, targeted, policyCount } = followed(estimates.estimation);
  const seriesOf = (some: readonly number[], policies: readonly number[]): Convergence['series'] =>
    some.flatMap((column) =>
      policies.map((index) => {
        const at = (columns.indexOf(column) * policyCount + index) * VALUES;
        const output = estimates.estimation.columnNames[column];
        return { output, index, ...trace(at), ...(index > 0 && { difference: trace(at + PER_ESTIMATE) }) };
      }),
    );
  const leading = reported(estimates, policyCount);
  const isWhole = earlier.every(({ values }) => values.length === columns.length * policyCount * VALUES);
  const withBest = [
    ...new Set([...leading.slice(0, 2), best !== undefined && best < policyCount ? best : 0]),
  ];
  return {
    replications: snapshots.map(({ count }) => count),
    series: seriesOf(columns.slice(0, targeted), leading),
    ...(isWhole && columns.length > targeted && { judged: seriesOf(columns.slice(targeted), withBest) }),
  };
}
