// Constrained multiple comparisons with the best (Hsu 1984). All the intervals hold if the truly best policy is
// not underrated against any of the k − 1 others. Bonferroni's inequality gives that its probability, with no
// assumption about how policies are correlated, and so under common random numbers too. Frozen, but for the
// widening of a margin that an examination finds unsound.

import { studentBound } from '@samedice/stats';
import { allowance, type Doubt } from '@samedice/stats/doubts';
import { stateComparison } from './comparison-statement.ts';
import type { Entrant } from './entrants.ts';
import type { Estimates } from './estimates.ts';
import type { Examination } from './examination.ts';
import { LEADERS, type PairErrors, pairErrors } from './pair-errors.ts';
import type { Best, Comparison } from './result.ts';

/** A doubt about the difference between two policies, for which a margin was widened. */
export interface PairDoubt {
  readonly doubt: Doubt;
  readonly pair: readonly [number, number];
  /** Default: the one objective. */
  readonly output?: string;
}

/** How far one score may truly lie from another. */
class Margins {
  readonly errors: PairErrors;
  /** The first of each kind, between policies of which neither is the baseline. */
  readonly doubts: Map<Doubt['kind'], PairDoubt> = new Map();
  readonly #estimates: Estimates;
  readonly #examination?: Examination;
  readonly #column: number;
  readonly #sign: number;
  readonly #bound: number;

  constructor(estimates: Estimates, best: Best, field: readonly Entrant[], examination?: Examination) {
    this.#estimates = estimates;
    this.#examination = examination;
    this.#column = estimates.estimation.columnNames.indexOf(best.output);
    this.#sign = best.direction === 'maximize' ? 1 : -1;
    this.errors = pairErrors(estimates, this.#column, examination);
    const freedom = field.reduce((least, one) => Math.min(least, one.freedom), this.errors.freedom);
    const tail = (1 - estimates.estimation.plan.options.confidence) / (field.length - 1);
    this.#bound = Math.max(0, studentBound(tail, freedom));
  }

  /** With two policies the formula is one-sided, and so could tell them apart while their own interval holds 0. */
  agreeing(one: Entrant, rival: Entrant): number {
    const margin = this.#bound * this.errors.between(one, rival);
    const gap = one.score - rival.score;
    const withBaseline = Math.min(one.index, rival.index) === 0;
    if (!this.#examination || !withBaseline || Math.abs(gap) <= margin) return margin;
    const difference = this.#estimates.measured('difference', one.index + rival.index, this.#column);
    const halfWidth = this.#estimates.halfWidth(difference) ?? 0;
    const lead = Math.sign(gap) * (one.index === 0 ? -1 : 1) * this.#sign * difference.mean;
    return lead > halfWidth ? margin : Math.max(halfWidth, Math.abs(gap));
  }

  /** On one side of one's lead over the rival, allowing for any doubt about their difference. */
  sound(one: Entrant, rival: Entrant, side: number): number {
    const margin = this.agreeing(one, rival);
    const doubt =
      rival.index < 0 ? undefined : this.#examination?.doubtBetween(one.index, rival.index, this.#column);
    const factor = allowance(doubt, side * this.#sign);
    if (doubt && factor > 1 && one.index > 0 && rival.index > 0 && !this.doubts.has(doubt.kind)) {
      this.doubts.set(doubt.kind, { doubt, pair: [one.index, rival.index] });
    }
    // Infinity times a margin of 0 is no number.
    return factor === Number.POSITIVE_INFINITY ? factor : factor * margin;
  }
}

/** The most by which a policy may lead the best of the others, and whether only a doubt keeps that from below 0. */
function highOf(
  one: Entrant,
  leaders: readonly Entrant[],
  margins: Margins,
): { high: number; unsettled: boolean } {
  const reaches: { rival: Entrant; reach: number }[] = [];
  let examined = 0;
  let nearest = Number.POSITIVE_INFINITY;
  for (const rival of leaders) {
    const gap = one.score - rival.score;
    if (gap >= Math.max(nearest, 0)) break;
    if (rival === one) continue;
    const reach = gap + margins.agreeing(one, rival);
    if (reach < 0 && examined++ < LEADERS && gap + margins.sound(one, rival, 1) < 0)
      return { high: reach, unsettled: false };
    reaches.push({ rival, reach });
    nearest = Math.min(nearest, reach);
  }
  // Examining a pair costs more than measuring it, so only those that might give the least are examined.
  let high = Number.POSITIVE_INFINITY;
  for (const { rival, reach } of reaches.sort((a, b) => a.reach - b.reach).slice(0, LEADERS)) {
    if (reach >= high) break;
    high = Math.min(high, one.score - rival.score + margins.sound(one, rival, 1));
  }
  return { high, unsettled: nearest < 0 && high >= 0 };
}

/** Stands in for entrants in descending order: none has a higher score or a larger error. */
function envelope(rest: readonly Entrant[]): Entrant[] {
  if (rest.length === 0) return [];
  const largest = (key: 'own' | 'fromBaseline'): number =>
    rest.reduce((most, one) => Math.max(most, one[key]), 0);
  return [{ ...rest[0], index: -1, own: largest('own'), fromBaseline: largest('fromBaseline') }];
}

/** Undefined if some policy has no interval. With no examination, every interval is taken at its word. */
export function compareWithBest(
  estimates: Estimates,
  best: Best,
  field: readonly Entrant[],
  examination?: Examination,
): { comparison: Comparison; doubts: PairDoubt[] } | undefined {
  if (!field.every(({ score, own, fromBaseline }) => [score, own, fromBaseline].every(Number.isFinite)))
    return;
  const margins = new Margins(estimates, best, field, examination);
  const { method, met } = margins.errors;
  const ranked = [...field].sort((a, b) => b.score - a.score || a.index - b.index);
  const leaders = ranked.slice(0, met);
  const highs = field.map((one) => highOf(one, leaders, margins));
  const contenders = ranked.filter(({ index }) => highs[index].high >= 0 || index === best.index);
  const rivals = [...contenders.slice(0, met), ...envelope(contenders.slice(met))];
  const lows = field.map((one) =>
    rivals.reduce((least, rival) => {
      if (rival === one) return least;
      const withLeader = one.index === best.index || rival.index === best.index;
      const margin = withLeader ? margins.sound(one, rival, -1) : margins.agreeing(one, rival);
      return Math.min(least, one.score - rival.score - margin);
    }, 0),
  );
  const leader = field[best.index];
  const isWidened =
    lows[best.index] < 0 &&
    rivals.every(
      (rival) =>
        rival === leader || lows[best.index] < leader.score - rival.score - margins.agreeing(leader, rival),
    );
  const indices = contenders.map(({ index }) => index);
  const unsettled = indices.filter((index) => highs[index].unsettled && index !== best.index);
  const standing = { contenders: indices, ...(unsettled.length > 0 && { unsettled }) };
  const { kind } =
    examination?.doubt('value', best.index, estimates.estimation.columnNames.indexOf(best.output)) ?? {};
  const comparison = {
    method,
    ...standing,
    statement: stateComparison(estimates.estimation.plan, best, standing, {
      shortfall: isWidened ? Number.POSITIVE_INFINITY : -lows[best.index],
      isUntried: kind === 'never-varied' || kind === 'rarely-varied',
    }),
    intervals: lows.map((low, index) => {
      const high = Math.max(0, highs[index].high);
      // Subtracting from 0 gives no −0, which JSON would lose.
      return best.direction === 'maximize' ? { low, high } : { low: 0 - high, high: 0 - low };
    }),
  };
  return { comparison, doubts: [...margins.doubts.values()] };
}
