// Follows slopes, measured on common random numbers. Each field has a limit on its next move, which grows while the field
// keeps its direction and shrinks when it turns back, and a span over which it is probed, which is the shortest at which
// the probes still show more than noise. So neither depends on the field's units.

import { combine, type Figure, type Findings, type Searching, type Track } from './heat.ts';
import { bestStep, type LocalModel, pool, predict } from './local-model.ts';
import type { Candidate, SearchSpace } from './search-space.ts';
import { Stencil } from './stencil.ts';

// The figures were set by trials on the problems in testing/search-problems.ts.

/** What a field's limit is multiplied by if the field goes on, if it turns back, and after a setback. */
const LIMIT = { grow: 1.2, shrink: 0.75, setback: 0.6 };
/** The same for its span, which is narrowed no further than `floor` times the limit. */
const SPAN = { widen: 1.3, narrow: 0.7, floor: 0.35 };
/** The most for both, as a share of the range. */
const WIDEST = 0.15;
/** Standard errors at which the probes' signal is faint or clear, and by which a step is a setback. */
const ERRORS = { faint: 1.5, clear: 4, setback: 4 };
/** What a constraint's slope is worth as a signal, beside a curvature. */
const SLOPE_WORTH = 0.8;
/** Replications are smooth in a field if its second difference has at most this share of the noise of its first. */
const SMOOTH = 0.4;
/** A step goes at most this share of the way to a bound, where a model may be singular. */
const TO_BOUND = 0.7;
/** The weight of earlier rounds in a curvature or a noise, and how many times longer the last round is than the first. */
const MEMORY = 0.6;
const RAMP = 4;

/** A move is `gain` times the model's step, and `momentum` times the last move. The last `pooled` of the effort gives the final model. */
const MANNERS = {
  free: { rounds: 20, gain: 0.75, momentum: 0.5, pooled: 0.7 },
  constrained: { rounds: 16, gain: 0.6, momentum: 0.3, pooled: 0.55 },
};

export interface Reached {
  /** Of the later rounds together. Absent if no round gave one. */
  readonly model?: LocalModel;
  /** How far from its anchor that model may be used, along each axis. */
  readonly trust: readonly number[];
  /** The latest first. */
  readonly centres: readonly Candidate[];
  /** The standard deviation of one group of replications, in each constraint. */
  readonly spreads: readonly number[];
}

interface Lap {
  readonly model: LocalModel;
  readonly groups: number;
  readonly errors: readonly number[];
}

export class Descent {
  readonly #space: SearchSpace;
  readonly #track: Track;
  readonly #manner: typeof MANNERS.free;
  readonly #limits: number[];
  readonly #spans: number[];
  /** By axis: the recent errors of its first and second differences, and of each constraint's first. */
  readonly #noise: number[][] = [];
  readonly #laps: Lap[] = [];
  readonly #centres: Candidate[];
  #moves: readonly number[];
  #velocity: readonly number[];
  #prices: readonly number[] = [1];
  #curved?: LocalModel;
  /** The model of the last step, and the variance of each of its constraints' levels. */
  #latest?: LocalModel;
  readonly #doubts: number[] = [];
  #previous?: Candidate;

  /** `scales` is the first limit of each field, as a share of its range. */
  constructor(
    space: SearchSpace,
    track: Track,
    start: Candidate,
    scales: readonly number[],
    isConstrained: boolean,
  ) {
    this.#manner = MANNERS[isConstrained ? 'constrained' : 'free'];
    this.#space = space;
    this.#track = track;
    this.#centres = [start];
    this.#limits = space.axes.map((_, axis) =>
      this.#within(axis, scales[axis] * (space.axes[axis].high - space.axes[axis].low)),
    );
    this.#spans = this.#limits.map((limit, axis) => this.#within(axis, limit / 2));
    this.#moves = space.axes.map(() => 0);
    this.#velocity = this.#moves;
  }

  /** A policy is run for `least` groups or more, as far as that leaves a few rounds. */
  *run(allowance: number, least: number): Searching<Reached> {
    const size = 2 * (this.#space.axes.length - this.#space.totals.length) + 2;
    const count = Math.min(
      this.#manner.rounds,
      Math.max(4, Math.floor(allowance / ((size * least * (1 + RAMP)) / 2))),
      Math.floor(allowance / size),
    );
    // Later rounds must tell closer policies apart, so they get more.
    const weights = Array.from(
      { length: count },
      (_, round) => 1 + ((RAMP - 1) * round) / Math.max(1, count - 1),
    );
    let left = allowance;
    for (let round = 0; round < count && left >= size; round++) {
      const share = (left * weights[round]) / weights.slice(round).reduce((sum, weight) => sum + weight);
      const stencil = new Stencil(this.#space, this.#centres[0], this.#spans, [this.#previous]);
      const groups = Math.max(1, Math.floor(share / stencil.candidates.length));
      left -= groups * stencil.candidates.length;
      this.#learn(stencil, yield* this.#track.run(stencil.candidates, groups), groups);
    }
    return this.#reached();
  }

  #within(axis: number, length: number): number {
    const { low, high, step } = this.#space.axes[axis];
    return Math.max(step, Math.min(WIDEST * (high - low), length));
  }

  /** Whether the centre is undefined or, with no constraints to trade against, clearly worse than the one before. */
  #isSetback(stencil: Stencil, findings: Findings): boolean {
    if (!this.#previous) return false;
    if (!stencil.isFinite(findings, stencil.centre)) return true;
    const [now, before] = [stencil.centre, this.#previous].map((candidate) =>
      stencil.figuresOf(findings, candidate),
    );
    const { value, error, folds } = combine([
      [1, now[0]],
      [-1, before[0]],
    ]);
    return now.length === 1 && folds.length > 2 && value > ERRORS.setback * error;
  }

  /** A constraint's level as measured, blended with what the last round's model makes of it, by their errors. */
  #blendedLevel(at: number, values: readonly number[], { value, error }: Figure): number {
    const last = this.#latest;
    const expected = last ? predict(last.surfaces[at], last.anchor, values) : value;
    const carried = last ? (expected - last.surfaces[at].level) / 2 : 0;
    const doubt = (this.#doubts[at] ?? Infinity) + carried * carried;
    const noise = Math.max(error, (this.#laps.at(-2)?.errors[at] ?? 0) / 2);
    const share = noise > 0 ? 1 / (1 + (noise * noise) / doubt) : 1;
    this.#doubts[at] = noise > 0 ? share * noise * noise : Infinity;
    return expected + share * (value - expected);
  }

  #learn(stencil: Stencil, findings: Findings, groups: number): void {
    const { axes } = this.#space;
    const { centre } = stencil;
    if (this.#isSetback(stencil, findings)) {
      const { values } = this.#previous as Candidate;
      this.#velocity = axes.map(() => 0);
      for (const axis of axes.keys())
        this.#limits[axis] = this.#within(axis, this.#limits[axis] * LIMIT.setback);
      const back = this.#towards(
        this.#previous as Candidate,
        values.map((value, axis) => value + (centre.values[axis] - value) / 3),
      );
      this.#centres[0] = back;
      // Retreating again would throw away another round, unless there is nothing to learn from it.
      if (stencil.isFinite(findings, centre)) this.#previous = undefined;
      return;
    }
    if (!stencil.isFinite(findings, centre)) return;
    const seen = stencil.model(findings);
    this.#laps.push({
      model: seen,
      groups,
      errors: stencil.figuresOf(findings, centre).map(({ error }) => error),
    });
    // A curvature is noisier than a slope, and changes less.
    this.#curved = this.#curved ? pool([this.#curved, seen], [MEMORY, 1 - MEMORY]) : seen;
    const { surfaces } = this.#curved;
    const figures = stencil.figuresOf(findings, centre);
    const model = {
      anchor: centre.values,
      surfaces: seen.surfaces.map(({ level, slopes }, at) => ({
        level: at === 0 ? level : this.#blendedLevel(at, centre.values, figures[at]),
        slopes,
        curvatures: surfaces[at].curvatures,
      })),
    };
    this.#latest = model;
    const ends = axes.map(({ low, high, step }, axis) => {
      const [down, up] = [centre.values[axis] - low, high - centre.values[axis]].map((room, side) =>
        stencil.isWalled(findings, axis, 2 * side - 1)
          ? 0
          : Math.min(this.#limits[axis], room, Math.max(step, TO_BOUND * room)),
      );
      return [centre.values[axis] - down, centre.values[axis] + up] as const;
    });
    const { values, prices } = bestStep(
      this.#space,
      model,
      ends,
      surfaces.slice(1).map(() => 0),
    );
    this.#prices = prices;
    const moves = values.map((value, axis) => value - centre.values[axis]);
    for (const axis of axes.keys()) {
      const agreement = moves[axis] * this.#moves[axis];
      const isHeldBack = Math.abs(moves[axis]) > this.#limits[axis] / 2;
      this.#limits[axis] = this.#within(
        axis,
        this.#limits[axis] * (agreement < 0 ? LIMIT.shrink : agreement > 0 && isHeldBack ? LIMIT.grow : 1),
      );
      this.#spans[axis] = this.#within(axis, this.#nextSpan(stencil, findings, axis));
    }
    const { gain, momentum } = this.#manner;
    const carried = moves.map((move, axis) => {
      const wanted = gain * move + momentum * this.#velocity[axis];
      return Math.min(
        ends[axis][1] - centre.values[axis],
        Math.max(ends[axis][0] - centre.values[axis], wanted),
      );
    });
    this.#moves = moves;
    this.#velocity = carried;
    this.#previous = centre;
    this.#centres.unshift(
      this.#towards(
        centre,
        carried.map((move, axis) => centre.values[axis] + move),
      ),
    );
  }

  #nextSpan(stencil: Stencil, findings: Findings, axis: number): number {
    const span = this.#spans[axis];
    const all = this.#prices.map((_, quantity) => stencil.derivatives(findings, axis, quantity));
    const [slope, curvature] = (['slope', 'curvature'] as const).map((key) =>
      combine(all.map((each, at) => [this.#prices[at], each[key]])),
    );
    // One round's errors are too rough to go by.
    const seen = [
      slope.error * span,
      (curvature.error * span * span) / 2,
      ...all.slice(1).map((each) => each.slope.error * span),
    ];
    const noise = seen.map((error, at) => MEMORY * (this.#noise[axis]?.[at] ?? error) + (1 - MEMORY) * error);
    this.#noise[axis] = noise;
    const { surfaces } = this.#curved as LocalModel;
    const bend = surfaces.reduce(
      (sum, { curvatures }, at) => sum + (this.#prices[at] * curvatures[axis] * span * span) / 2,
      0,
    );
    const rises = surfaces
      .slice(1)
      .map(({ slopes }, at) => (SLOPE_WORTH * Math.abs(slopes[axis]) * span) / noise[at + 2]);
    const signal = Math.max(Math.abs(bend) / noise[1] || 0, ...rises.filter(Number.isFinite));
    // Where every replication is smooth in the field, a shorter span adds no noise to the slope.
    const isSmooth = noise[1] <= SMOOTH * noise[0];
    const isFlat = all.some(
      (each, at) =>
        (at === 0 ? all.length === 1 : findings[0][at].value > 0) &&
        each.slope.value === 0 &&
        each.curvature.value === 0,
    );
    if (isFlat || (signal < ERRORS.faint && !isSmooth)) return span * SPAN.widen;
    return (signal > ERRORS.clear || isSmooth) && span > this.#limits[axis] * SPAN.floor
      ? span * SPAN.narrow
      : span;
  }

  /** The allowed policy at these values or, if the schema refuses that, as far towards them as it allows. */
  #towards(from: Candidate, values: readonly number[]): Candidate {
    let reached = this.#space.nearest(values);
    if (reached) return reached;
    reached = from;
    for (const share of [0.5, 0.25]) {
      for (const axis of values.keys()) {
        const next: number[] = reached.values.with(
          axis,
          reached.values[axis] + share * (values[axis] - from.values[axis]),
        );
        reached = this.#space.nearest(next) ?? reached;
      }
    }
    return reached;
  }

  #reached(): Reached {
    const centres = this.#centres;
    const total = this.#laps.reduce((sum, { groups }) => sum + groups, 0);
    let counted = 0;
    const laps = this.#laps.toReversed().filter(({ groups }) => {
      counted += groups;
      return counted - groups < this.#manner.pooled * total;
    });
    if (laps.length === 0) return { centres, trust: this.#limits, spreads: [] };
    const model = pool(
      laps.map((lap) => lap.model),
      laps.map(({ groups }) => groups),
    );
    return {
      model,
      centres,
      trust: model.anchor.map((middle, axis) =>
        Math.max(
          this.#limits[axis],
          model.surfaces.length > 1 ? this.#spans[axis] / 2 : 0,
          ...laps.map((lap) => Math.abs(lap.model.anchor[axis] - middle)),
        ),
      ),
      spreads: laps[0].errors
        .slice(1)
        .map((_, at) =>
          Math.sqrt(
            laps.reduce((sum, { errors, groups }) => sum + errors[at + 1] * errors[at + 1] * groups, 0) /
              laps.length,
          ),
        ),
    };
  }
}
