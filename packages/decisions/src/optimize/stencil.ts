// The policies around one, two for each field, from which a local model is read. A field of a total is moved in exchange
// for that total's *pivot*, so its slope is relative to the pivot's.

import { combine, distinct, type Figure, type Findings } from './heat.ts';
import type { LocalModel } from './local-model.ts';
import type { Candidate, SearchSpace } from './search-space.ts';
import { onAxis } from './totals.ts';

interface Arm {
  readonly axis: number;
  /** None, one or two. */
  readonly probes: readonly Candidate[];
  /** The sides, −1 or 1, on which the schema refuses even a short move. */
  readonly walls: readonly number[];
}

/** A field's slope and curvature in one quantity. */
export interface Derivatives {
  readonly slope: Figure;
  readonly curvature: Figure;
}

/** A probe that the schema refuses is brought nearer so many times. */
const RETREATS = 3;
/** A probe that must be this much nearer than the other adds more noise than it is worth. */
const LOPSIDED = 6;

export class Stencil {
  readonly centre: Candidate;
  readonly candidates: readonly Candidate[];
  readonly #space: SearchSpace;
  readonly #arms: readonly Arm[];
  readonly #pivots: readonly number[];

  /** `spans` says how far to probe along each axis. `others` are run beside the probes. */
  constructor(
    space: SearchSpace,
    centre: Candidate,
    spans: readonly number[],
    others: readonly (Candidate | undefined)[],
  ) {
    this.#space = space;
    this.centre = centre;
    const leeway = (axis: number): number => Math.min(this.#room(axis, -1), this.#room(axis, 1));
    this.#pivots = space.totals.map(({ members }) =>
      members.reduce((best, axis) => (leeway(axis) > leeway(best) ? axis : best)),
    );
    this.#arms = space.axes.flatMap((_, axis) =>
      this.#pivots.includes(axis) ? [] : this.#arm(axis, spans[axis]),
    );
    this.candidates = distinct([centre, ...this.#arms.flatMap(({ probes }) => probes), ...others]);
  }

  /** Whether a rule of the schema, or an undefined output, bars the way on one side of an axis. */
  isWalled(findings: Findings, axis: number, side: number): boolean {
    const arm = this.#arms.find((each) => each.axis === axis);
    const isBroken = (probe: Candidate): boolean =>
      Math.sign(this.#offset(probe, axis)) === side && !this.isFinite(findings, probe);
    return arm !== undefined && (arm.walls.includes(side) || arm.probes.some(isBroken));
  }

  figuresOf(findings: Findings, { key }: Candidate): readonly Figure[] {
    return findings[this.candidates.findIndex((candidate) => candidate.key === key)];
  }

  isFinite(findings: Findings, candidate: Candidate): boolean {
    return this.figuresOf(findings, candidate).every(({ value }) => Number.isFinite(value));
  }

  /** Of the parabola through the centre and the axis's probes, or of the line if there is only one. */
  derivatives(findings: Findings, axis: number, quantity: number): Derivatives {
    const probes =
      this.#arms.find((arm) => arm.axis === axis)?.probes.filter((probe) => this.isFinite(findings, probe)) ??
      [];
    const [a, b] = probes.map((probe) => this.#offset(probe, axis));
    const [middle, ...ends] = [this.centre, ...probes].map(
      (candidate) => this.figuresOf(findings, candidate)[quantity],
    );
    const through = (...weights: number[]): Figure =>
      combine([
        ...ends.map((figure, at) => [weights[at], figure] as const),
        [-weights.reduce((sum, weight) => sum + weight, 0), middle],
      ]);
    if (probes.length < 2)
      return { slope: probes.length === 1 ? through(1 / a) : combine([]), curvature: combine([]) };
    return {
      slope: through(b / (a * (b - a)), a / (b * (a - b))),
      curvature: through(2 / (a * (a - b)), 2 / (b * (b - a))),
    };
  }

  model(findings: Findings): LocalModel {
    const { axes, totals } = this.#space;
    const surfaces = this.figuresOf(findings, this.centre).map(({ value: level }, quantity) => {
      const found = axes.map((_, axis) => this.derivatives(findings, axis, quantity));
      const [slopes, curvatures] = (['slope', 'curvature'] as const).map((key) =>
        found.map((each) => each[key].value),
      );
      for (const [at, { members }] of totals.entries()) {
        // An exchange meets the curvatures of both fields, and the pivot is taken to have half the least of them.
        const own =
          Math.max(
            0,
            Math.min(...members.flatMap((axis) => (axis === this.#pivots[at] ? [] : curvatures[axis]))),
          ) / 2;
        const centre = members.reduce((sum, axis) => sum + slopes[axis], 0) / members.length;
        for (const axis of members) {
          curvatures[axis] = axis === this.#pivots[at] ? own : curvatures[axis] - own;
          slopes[axis] -= centre;
        }
      }
      return { level, slopes, curvatures };
    });
    return { anchor: this.centre.values, surfaces };
  }

  #offset({ values }: Candidate, axis: number): number {
    return values[axis] - this.centre.values[axis];
  }

  #room(axis: number, side: number): number {
    const { low, high } = this.#space.axes[axis];
    return Math.abs((side > 0 ? high : low) - this.centre.values[axis]);
  }

  #arm(axis: number, span: number): Arm {
    const { axes, totals } = this.#space;
    const pivot = this.#pivots[totals.findIndex(({ members }) => members.includes(axis))] as
      | number
      | undefined;
    const step = Math.max(axes[axis].step, axes[pivot ?? axis].step);
    const walls: number[] = [];
    const probe = (side: number, wanted: number): Candidate | undefined => {
      const room = Math.min(
        this.#room(axis, side),
        pivot === undefined ? Infinity : this.#room(pivot, -side),
      );
      // A model may well be singular at a bound, so a probe goes only half the way there.
      for (
        let retreat = 0, length = Math.min(wanted, room / 2);
        retreat <= RETREATS && room > 0;
        retreat++, length /= 2
      ) {
        const values = this.centre.values.with(
          axis,
          onAxis(axes[axis], this.centre.values[axis] + side * Math.max(step, length)),
        );
        if (pivot !== undefined) values[pivot] -= values[axis] - this.centre.values[axis];
        const candidate = this.#space.nearest(values);
        if (candidate && this.#offset(candidate, axis) !== 0) return candidate;
      }
      if (room > 0) walls.push(side);
      return undefined;
    };
    const lengthOf = (candidate: Candidate | undefined): number =>
      candidate ? Math.abs(this.#offset(candidate, axis)) : 0;
    const [far, near] = distinct([probe(-1, span), probe(1, span)]).sort((a, b) => lengthOf(b) - lengthOf(a));
    if (!far) return { axis, probes: [], walls };
    if (near && LOPSIDED * lengthOf(near) > lengthOf(far)) return { axis, probes: [near, far], walls };
    const known = [...walls];
    const second = probe(
      Math.sign(this.#offset(far, axis)),
      lengthOf(far) > 1.5 * step ? lengthOf(far) / 2 : 2 * step,
    );
    return {
      axis,
      probes: second && lengthOf(second) !== lengthOf(far) ? [second, far] : [far],
      walls: known,
    };
  }
}
