import { formatCount } from '@samedice/base';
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

/** The first of `order`, of which `open` may be the best. The baseline takes the place of none of those. */
function withContenders(order: readonly number[], open: number, which: string): Omit<Ranking, 'marks'> {
  if (open > MOST_ROWS)
    return {
      rows: order.slice(0, MOST_ROWS),
      selection: `${MOST_ROWS} of the ${formatCount(open)} that may be the best`,
    };
  const count = Math.max(ROWS_OF_MANY, open);
  return {
    rows: [...new Set([0, ...order.slice(0, count)])],
    selection: `the baseline and the ${count} ${which}`,
  };
}

function judgedRanking({ best, frontier, choice }: Result, wanted: readonly number[], all: boolean): Ranking {
  const marks = new Map(best ? [[best.index, 'best']] : []);
  if (all || wanted.length <= MOST_ROWS) return { rows: [...wanted.keys()], marks };
  const open = frontier
    ? frontier.policies.length + frontier.possible.length
    : (choice?.contenders.length ?? 0);
  return { ...withContenders(wanted, open, 'nearest to the answer'), marks };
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
  if (best) {
    const { contenders = [] } = comparison ?? {};
    const which = contenders.length > 1 ? 'that may be the best, or come nearest' : `best by ${name}`;
    return {
      ...withContenders([...new Set([best.index, ...contenders, ...order])], contenders.length, which),
      marks,
    };
  }
  const half = ROWS_OF_MANY / 2;
  return {
    rows: [...new Set([0, ...order.slice(0, half), ...order.slice(-half)])],
    marks,
    selection: `the baseline and the ${half} highest and ${half} lowest by ${name}`,
  };
}
