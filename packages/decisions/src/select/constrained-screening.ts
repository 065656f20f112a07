// Selection of the best feasible policy, after C. Healey, S. Andradóttir and S.-H. Kim, "Selection procedures for
// simulations with multiple constraints under independent and correlated sampling", ACM TOMACS 24(3), 2014.
//
// Each constraint of each policy, and each pair of policies, is a sum that runs until it first leaves KN's triangle. A
// policy is dropped once it breaks a constraint, or has lost to one that meets them all. The choice is right unless the
// best policy fails one of its s constraints, or one of the k − 1 others wrongly beats it or passes. So each test gets
// α / (k − 1 + s). Frozen.

import { type Feasibility, holds, type PlannedConstraint, violationOf } from '@samedice/sim';
import { Moments } from '@samedice/stats';
import { reachOfUnseen } from '@samedice/stats/doubts';
import type { Quantity } from './quantity.ts';
import {
  type Drop,
  nextLookAfter,
  type Screener,
  type ScreeningOptions,
  type Standing,
  squaredConstant,
} from './screening.ts';
import { addColumnToDigest, addToTally, emptyTally, extremesOf, type Tally } from './tallies.ts';
import { usualTolerance } from './tolerances.ts';

export interface ConstrainedOptions extends ScreeningOptions {
  readonly objective: Quantity;
  readonly sign: number;
  readonly constraints: readonly (PlannedConstraint & {
    readonly quantity: Quantity;
    readonly tolerance?: number;
  })[];
  /** Throws for a ratio whose denominator has no positive mean. */
  refuseRatio(policy: number, quantity: Quantity): never;
}

export interface Check {
  feasibility: Feasibility;
  /** The least variance that it assumes. */
  floor: number;
  /** The size of one value that it may not have seen yet. */
  reach: number;
  /** It is of a probability, whose variance at the bound is known. */
  isYesOrNo?: boolean;
  /** By the time that it was decided, and the standard errors by which it then cleared the far end of the tolerance. */
  observations: number;
  clearance: number;
}

interface Entry {
  /** Of the objective, and then of each constraint. */
  readonly tallies: Tally[];
  readonly checks: Check[];
  /** The first stage's ratio and its denominator, at which the objective is made linear; and its sum so by the last look. */
  pivot: { readonly ratio: number; readonly bottom: number };
  scored: number;
  /** Once it is dropped. */
  standing?: Standing;
}

export interface ConstrainedState {
  alive: readonly number[];
  leader: number;
  replications: number;
  lookedAt: number;
  nextLook: number;
  tolerances: number[];
  readonly entries: Entry[];
  /** Indexed [loser][winner]: the look at which that pair was decided, counted from 1. */
  readonly losses: Uint32Array;
  /** The observations by each look. */
  readonly looks: number[];
  readonly drops: Drop[];
  readonly stretches: { readonly count: number; readonly sums: Float64Array }[];
  readonly digest: Uint32Array;
}

export class ConstrainedScreening implements Screener {
  readonly #options: ConstrainedOptions;
  readonly #state: ConstrainedState;
  readonly #quantities: readonly Quantity[];
  readonly #squaredConstant: number;
  /** h²S² / 2δ of each pair, found when it is first needed. */
  readonly #intercepts: Float64Array;
  #firstStage?: readonly Float64Array[];

  constructor(options: ConstrainedOptions, saved?: ConstrainedState) {
    const { policyCount, firstStage, groupSize, confidence, constraints } = options;
    const observations = firstStage / groupSize;
    this.#options = options;
    this.#quantities = [options.objective, ...constraints.map(({ quantity }) => quantity)];
    this.#squaredConstant = squaredConstant(policyCount + constraints.length, observations, confidence);
    this.#intercepts = new Float64Array(policyCount * policyCount).fill(Number.NaN);
    const alive = [...Array(policyCount).keys()];
    this.#state = saved ?? {
      ...{ alive, leader: 0, replications: 0, lookedAt: 0, nextLook: firstStage, tolerances: [] },
      entries: alive.map(() => ({
        tallies: this.#quantities.map((quantity) => emptyTally(quantity, observations)),
        pivot: { ratio: 0, bottom: 1 },
        scored: 0,
        checks: constraints.map(() => ({
          feasibility: 'undecided',
          floor: 0,
          reach: 0,
          observations: 0,
          clearance: 0,
        })),
      })),
      ...{ losses: new Uint32Array(policyCount * policyCount), looks: [], drops: [], stretches: [] },
      digest: new Uint32Array(4),
    };
  }

  state(): ConstrainedState {
    return this.#state;
  }

  get alive(): readonly number[] {
    return this.#state.alive;
  }

  get leader(): number {
    return this.#state.leader;
  }

  get replications(): number {
    return this.#state.replications;
  }

  get cap(): number {
    return this.#options.cap;
  }

  get isDecided(): boolean {
    return (
      this.alive.length === 1 && this.feasibility(this.alive[0]) === 'feasible' && this.#state.lookedAt > 0
    );
  }

  get finished(): boolean {
    return this.isDecided || this.alive.length === 0 || this.#state.lookedAt === this.cap;
  }

  get total(): number {
    return this.#state.entries.reduce(
      (sum, { standing }) => sum + (standing?.replications ?? this.replications),
      0,
    );
  }

  /** Each policy's scores in the first stage. A ratio's are in its linear form. */
  get firstStage(): readonly Float64Array[] {
    this.#firstStage ??= this.#state.entries.map(({ tallies: [tally] }, policy) =>
      tally.firstX.map((x, at) => this.#linearScore(policy, x, tally.firstY[at] ?? 1, 1)),
    );
    return this.#firstStage;
  }

  feasibility(policy: number): Feasibility {
    const verdicts = this.#state.entries[policy].checks.map(({ feasibility }) => feasibility);
    return verdicts.includes('infeasible')
      ? 'infeasible'
      : verdicts.includes('undecided')
        ? 'undecided'
        : 'feasible';
  }

  /** Of each constraint, over the replications that the policy has had. */
  estimates(policy: number): number[] {
    return this.#state.entries[policy].tallies.slice(1).map(({ x, y }) => x / y);
  }

  standing(policy: number): Standing {
    const { entries, leader, replications } = this.#state;
    const score = this.#score(policy);
    const left = entries[policy].standing;
    if (!left) return { replications, score, behind: this.#score(leader) - score };
    // Whoever led then may have been far from the best, as the first to be found feasible often is.
    return entries[leader].standing ? left : { ...left, behind: this.#leadOver(policy, left.replications) };
  }

  add(count: number, outputsOf: (policy: number, column: number) => Float64Array): number | undefined {
    const state = this.#state;
    const { groupSize, constraints } = this.#options;
    const columns = new Set(
      this.#quantities.flatMap(({ column, denominator = column }) => [column, denominator]),
    );
    for (let start = 0; start < count && !this.finished; ) {
      const end = Math.min(count, start + state.nextLook - state.replications);
      for (const policy of state.alive) {
        const valuesOf = (column: number): Float64Array => outputsOf(policy, column).subarray(start, end);
        const stretch = { done: state.replications, groupSize, valuesOf };
        for (const [at, tally] of state.entries[policy].tallies.entries())
          addToTally(tally, this.#quantities[at], constraints[at - 1]?.bound ?? 0, stretch);
        for (const column of columns) addColumnToDigest(state.digest, policy, column, stretch);
      }
      state.replications += end - start;
      start = end;
      if (state.replications < state.nextLook) break;
      const infinite = state.alive.find(
        (policy) =>
          !state.entries[policy].tallies.every(({ x, y, squares }) => Number.isFinite(x + y + squares)),
      );
      if (infinite !== undefined) return infinite;
      this.#look();
    }
    return undefined;
  }

  forecast(): number[] {
    const { delta, groupSize, cap } = this.#options;
    const { alive, leader, entries, nextLook } = this.#state;
    return alive.map((policy) => {
      const ofChecks = entries[policy].checks.map(({ feasibility }, at) => {
        const { excess, intercept, tolerance } = this.#course(policy, at);
        return feasibility === 'undecided' ? intercept / (Math.abs(excess) + tolerance / 2) : 0;
      });
      const ofPair = this.#intercept(policy, leader) / (Math.abs(this.standing(policy).behind) + delta / 2);
      return Math.min(cap, Math.max(nextLook, Math.ceil(Math.max(ofPair, ...ofChecks)) * groupSize));
    });
  }

  /** The present leader's, over the first replications. */
  #leadOver(policy: number, replications: number): number {
    const { leader, looks, stretches } = this.#state;
    const count = replications / this.#options.groupSize;
    const total = (one: number): number =>
      stretches.slice(0, looks.indexOf(count)).reduce(
        (sum, { sums }) => sum + sums[one],
        this.firstStage[one].reduce((sum, score) => sum + score, 0),
      );
    return (total(leader) - total(policy)) / count;
  }

  #score(policy: number): number {
    const [{ x, y }] = this.#state.entries[policy].tallies;
    return (this.#options.sign * x) / y;
  }

  /** The sum of `count` scores whose x and y add up to these, with a ratio made linear at the first stage's. */
  #linearScore(policy: number, x: number, y: number, count: number): number {
    const { ratio, bottom } = this.#state.entries[policy].pivot;
    return this.#options.sign * (count * ratio + (x - ratio * y) / bottom);
  }

  #intercept(one: number, other: number): number {
    const at = Math.min(one, other) * this.#options.policyCount + Math.max(one, other);
    if (Number.isNaN(this.#intercepts[at])) {
      const [ours, theirs] = [one, other].toSorted((a, b) => a - b).map((policy) => this.firstStage[policy]);
      const { variance } = Moments.of(ours.map((score, observation) => score - theirs[observation]));
      this.#intercepts[at] = (this.#squaredConstant * variance) / (2 * this.#options.delta);
    }
    return this.#intercepts[at];
  }

  /** One constraint of one policy, in terms of x − bound × y, whose mean is at most 0 just when an upper bound holds. */
  #course(
    policy: number,
    at: number,
  ): { excess: number; tolerance: number; variance: number; intercept: number } {
    const { entries, tolerances, replications } = this.#state;
    const count = replications / this.#options.groupSize;
    const { mean, squares, y } = entries[policy].tallies[at + 1];
    const tolerance = (tolerances[at] * y) / count;
    // A first stage that missed the large values has both too low a mean and too low a variance, so later ones may widen it.
    const { floor, reach } = entries[policy].checks[at];
    const variance = Math.max(floor, squares / (count - 1));
    // Nor may a verdict rest on a lead that a few such values would undo. If they alone could bring the policy to its
    // bound, some h² of them are due before the sum gets this far, and they raise the variance.
    const intercept = this.#squaredConstant * Math.max(variance / (2 * tolerance), reach);
    return { excess: this.#options.constraints[at].sign * mean, tolerance, variance, intercept };
  }

  #endFirstStage(count: number): void {
    const { entries } = this.#state;
    for (const entry of this.#options.objective.denominator === undefined ? [] : entries) {
      const [{ x, y }] = entry.tallies;
      entry.pivot = { ratio: x / y, bottom: y / count };
    }
    this.#state.tolerances = this.#options.constraints.map((constraint, at) => {
      const tallies = entries.map((entry) => entry.tallies[at + 1]);
      const { bound, quantity } = constraint;
      const isYesOrNo =
        quantity.denominator === undefined &&
        tallies.every(({ firstX }) =>
          firstX.every((x) => x >= 0 && x <= 1 && Number.isInteger(x * this.#options.groupSize)),
        );
      // A probability that is at its bound varies this much, however few events the first stage saw.
      const least = isYesOrNo ? (bound * (1 - bound)) / this.#options.groupSize : 0;
      const reach = reachOfUnseen(tallies.map(extremesOf));
      for (const [policy, { checks }] of entries.entries())
        Object.assign(checks[at], {
          reach,
          floor: Math.max(least, tallies[policy].squares / (count - 1)),
          isYesOrNo: least > 0,
        });
      const spread = tallies.reduce(
        (most, { squares, y }) => Math.max(most, (Math.sqrt(squares / (count - 1)) * count) / y),
        0,
      );
      return constraint.tolerance ?? usualTolerance(constraint, spread);
    });
  }

  #check(policy: number, count: number): void {
    for (const [at, check] of this.#state.entries[policy].checks.entries()) {
      if (check.feasibility !== 'undecided') continue;
      const { excess, tolerance, variance, intercept } = this.#course(policy, at);
      if (Math.abs(excess) * count < intercept - (tolerance * count) / 2) continue;
      const { comparator, sign } = this.#options.constraints[at];
      check.feasibility = holds(sign * excess, comparator, 0) ? 'feasible' : 'infeasible';
      check.observations = count;
      check.clearance = (Math.abs(excess) + tolerance) / Math.sqrt(variance / count);
    }
  }

  /** An exact tie goes to the earlier policy. */
  #compare(count: number): void {
    const { alive, losses, looks } = this.#state;
    const { policyCount, delta } = this.#options;
    const scores = alive.map((policy) => count * this.#score(policy));
    for (let first = 0; first < alive.length; first++) {
      for (let second = first + 1; second < alive.length; second++) {
        const [one, other] = [alive[first], alive[second]];
        if (losses[one * policyCount + other] + losses[other * policyCount + one] > 0) continue;
        const allowed = Math.max(0, this.#intercept(one, other) - (delta * count) / 2);
        const lead = scores[first] - scores[second];
        if (-lead > allowed) losses[one * policyCount + other] = looks.length;
        else if (lead > allowed || allowed === 0) losses[other * policyCount + one] = looks.length;
      }
    }
  }

  /** What the warnings need of the scores since the last look. */
  #noteStretch(count: number): void {
    const { alive, entries, stretches, looks } = this.#state;
    const sums = new Float64Array(entries.length);
    for (const policy of alive) {
      const [{ x, y }] = entries[policy].tallies;
      const scored = this.#linearScore(policy, x, y, count);
      sums[policy] = scored - entries[policy].scored;
      entries[policy].scored = scored;
    }
    if (looks.length > 0) stretches.push({ count: count - (looks.at(-1) as number), sums });
  }

  #look(): void {
    const state = this.#state;
    const { groupSize, policyCount, constraints, refuseRatio } = this.#options;
    const count = state.replications / groupSize;
    for (const policy of state.alive) {
      const at = state.entries[policy].tallies.findIndex(({ y }) => !(y > 0));
      if (at >= 0) refuseRatio(policy, this.#quantities[at]);
    }
    if (state.lookedAt === 0) this.#endFirstStage(count);
    this.#noteStretch(count);
    state.looks.push(count);
    state.lookedAt = state.replications;
    state.nextLook = nextLookAfter(count, this.#options);

    const before = state.alive;
    for (const policy of before) this.#check(policy, count);
    state.alive = before.filter((policy) => this.feasibility(policy) !== 'infeasible');
    this.#compare(count);
    const ranked = state.alive.toSorted((a, b) => this.#score(b) - this.#score(a) || a - b);
    const feasible = new Set(ranked.filter((policy) => this.feasibility(policy) === 'feasible'));
    const left = new Set(ranked);
    for (const policy of ranked.toReversed()) {
      const rival = [...feasible].find((other) => state.losses[policy * policyCount + other] > 0);
      if (rival === undefined) continue;
      const look = state.losses[policy * policyCount + rival];
      state.drops.push({ policy, rival, observations: state.looks[look - 1], stretches: look - 1 });
      feasible.delete(policy);
      left.delete(policy);
    }
    state.alive = state.alive.filter((policy) => left.has(policy));
    const violation = (policy: number): number => violationOf(constraints, this.estimates(policy));
    const hopefuls = left.size > 0 ? [...left] : [...state.entries.keys()];
    state.leader =
      [...feasible].at(0) ??
      hopefuls.reduce((nearest, policy) => (violation(policy) < violation(nearest) ? policy : nearest));
    for (const policy of before)
      if (!left.has(policy)) state.entries[policy].standing = this.standing(policy);
  }
}
