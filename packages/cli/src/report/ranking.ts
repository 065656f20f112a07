import { type Result, shortlist } from '@samedice/sim';
import type { Series } from './series.ts';

const MOST_ROWS = 30;
const ROWS_OF_MANY = 10;

/** Which policies the tables show, and which they mark. */
export interface Ranking {
  readonly rows: readonly number[];
  readonly marks: ReadonlyMap<number, string>;
  /** Says what the rows are, if some policies are left out. */
  readonly selection?: string;
}

function judgedRanking({ best, frontier }: Result, wanted: readonly number[], all: boolean): Ranking {
  const marks = new Map(best ? [[best.index, 'best']] : []);
  if (all || wanted.length <= MOST_ROWS) return { rows: [...wanted.keys()], marks };
  const count = Math.min(MOST_ROWS, Math.max(ROWS_OF_MANY, frontier?.policies.length ?? 0));
  return {
    rows: [...new Set([0, ...wanted.slice(0, count)])],
    marks,
    selection: `the baseline and the ${count} nearest to the answer`,
  };
}

/** With no direction to go by, neither end is called best: both are marked. */
export function rankPolicies({ name, statistics }: Series, result: Result, all: boolean): Ranking {
  const { best, comparison } = result;
  const wanted = shortlist(result);
  if (wanted) return judgedRanking(result, wanted, all);
  const sign = best?.direction === 'minimize' ? 1 : -1;
  const order = [...statistics.keys()]
    .filter((index) => !Number.isNaN(statistics[index].mean))
    .sort((a, b) => sign * (statistics[a].mean - statistics[b].mean) || a - b);
  const [first, last] = [order[0], order[order.length - 1]];
  const marks = new Map<number, string>();
  const against = best && comparison?.intervals[best.index];
  const isUnsure = comparison?.unsettled || (against && !Number.isFinite(against.high - against.low));
  if (best) marks.set(best.index, isUnsure ? 'best?' : 'best');
  else if (statistics[first]?.mean > statistics[last]?.mean) marks.set(first, 'highest').set(last, 'lowest');

  if (all || statistics.length <= MOST_ROWS) return { rows: [...statistics.keys()], marks };
  const half = ROWS_OF_MANY / 2;
  const chosen = best ? order.slice(0, ROWS_OF_MANY) : [...order.slice(0, half), ...order.slice(-half)];
  const which = best ? `${ROWS_OF_MANY} best` : `${half} highest and ${half} lowest`;
  return { rows: [...new Set([0, ...chosen])], marks, selection: `the baseline and the ${which} by ${name}` };
}
