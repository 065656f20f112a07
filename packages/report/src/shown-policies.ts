import type { Result } from '@samedice/sim';
import type { Study } from './study.ts';

const MOST_LISTED = 200;
const MOST_ROWS = 20;
const ROWS_OF_MANY = 12;
const MOST_PICTURED = 12;
const PICTURED_OF_FEW = 6;
const PICTURED_OF_MANY = 3;

/** The policies that may be the answer. */
export function openPolicies({ best, comparison, choice, frontier }: Result): number[] {
  if (frontier) return [...frontier.policies, ...frontier.possible];
  return [...new Set([...(best ? [best.index] : []), ...((choice ?? comparison)?.contenders ?? [])])];
}

/** `wanted` is the order under constraints or two objectives, and `ranked` the order by the lead output. */
export function shownPolicies(
  result: Result,
  wanted: readonly number[] | undefined,
  ranked: readonly number[],
): Pick<Study, 'listed' | 'rows' | 'pictured'> {
  const { policies, experiment, best } = result;
  const all = [...policies.keys()];
  const open = openPolicies(result);
  const ends = [0, ...ranked.slice(0, ROWS_OF_MANY / 2), ...ranked.slice(-ROWS_OF_MANY / 2)];
  const isOrdered = best !== undefined || wanted !== undefined;
  const order = isOrdered ? [...new Set([...open, ...(wanted ?? ranked), ...all])] : all;
  const named = all.filter((policy) => policies[policy].name || policy < experiment.policies.length);
  function first(most: number): number[] {
    if (all.length <= MOST_ROWS) return order;
    const leading = isOrdered ? order.slice(0, Math.max(ROWS_OF_MANY, open.length)) : ends;
    return [...new Set([...leading, 0, ...(named.length <= MOST_PICTURED ? named : [])])].slice(0, most);
  }
  const rows = first(MOST_ROWS);
  const few = all.length <= PICTURED_OF_FEW ? order : rows.slice(0, PICTURED_OF_MANY);
  const chosen = new Set([...few, ...named]);
  return {
    listed: first(MOST_LISTED),
    rows,
    pictured: [...new Set([...few, ...order.filter((policy) => chosen.has(policy))])].slice(0, MOST_PICTURED),
  };
}
