import {
  type CoMoments,
  FIELD,
  FIELD_COUNT,
  finiteOrNull,
  type Linearised,
  type Measured,
  type MomentShape,
  measuredOf,
  productOffsets,
  productsPerCell,
  type Regressor,
  regress,
  type Series,
  studentBound,
  totalSummary,
} from '@samedice/stats';
import { DUST } from '@samedice/stats/doubts';
import type { Measure } from '../goals/measure.ts';
import type { Estimation } from '../run/estimation.ts';
import type { RunState } from '../run/state.ts';
import { type BlockReader, blockReader } from './block-series.ts';
import { linearise } from './linearise.ts';
import type { DifferenceStatistics, Estimate, OutputStatistics } from './result.ts';

/** A policy's own values, or those minus the baseline's. */
export type Kind = 'value' | 'difference';

/** A control whose group means vary by less than the root of this, relative to its size, is constant. */
const ROUNDING = 2 ** -80;
/** A fit that leaves less than this share of the standard error has left only its own rounding. */
const UNRESOLVED = 2 ** -22;

/** Reads estimates from a run's state: of the outputs, and of the measures in the columns after them. These formulas are frozen. */
export class Estimates {
  readonly estimation: Estimation;
  readonly state: RunState;
  readonly #cells: Float64Array;
  readonly #bounds: Map<number, number> = new Map();
  readonly #linearised: Map<number, Linearised> = new Map();
  #readBlocks?: BlockReader;

  constructor(estimation: Estimation, state: RunState) {
    this.estimation = estimation;
    this.state = state;
    this.#cells = totalSummary(state.nodes).cells;
  }

  measureAt(column: number): Measure | undefined {
    const { goals, columnCount } = this.estimation.plan;
    return column < columnCount ? undefined : goals.measures[column - columnCount];
  }

  /** The blocks of an output, or the linear form of a measure. Undefined if the run has none. */
  series(policy: number, column: number): Series | undefined {
    if (this.measureAt(column)) return this.#linear(policy, column).series;
    this.#readBlocks ??= blockReader(this.state, this.estimation.blocks);
    return this.#readBlocks(policy, column);
  }

  /** A measure of one policy, less that of another if one is given. `groupSize` replications count as one. */
  ofMeasure(
    column: number,
    one: number,
    other?: number,
    groupSize: number = this.estimation.plan.options.groupSize,
  ): Measured {
    const measured = measuredOf(
      groupSize,
      this.#linear(one, column),
      other === undefined ? undefined : this.#linear(other, column),
    );
    return one === other ? { ...measured, error: 0 * measured.error } : measured;
  }

  /** Of one replication. For a measure, it is what would give a mean the same error. */
  variance(kind: Kind, policy: number, column: number): number {
    if (this.measureAt(column)) {
      const { error } = this.ofMeasure(column, policy, kind === 'value' ? undefined : 0, 1);
      return error * error * this.state.count;
    }
    const field = kind === 'value' ? FIELD.squares : FIELD.differenceSquares;
    return this.#field(policy, column, field) / (this.state.count - 1);
  }

  /** The sample mean, with the error that the sampling gives it. */
  uncontrolled(kind: Kind, policy: number, column: number): Measured {
    if (this.measureAt(column)) return this.ofMeasure(column, policy, kind === 'value' ? undefined : 0);
    const mean = this.#mean(kind, policy, column);
    const { count, moments } = this.state;
    if (!moments || this.estimation.plan.options.groupSize === 1) {
      return { mean, error: Math.sqrt(this.variance(kind, policy, column) / count), freedom: count - 1 };
    }
    const freedom = moments.groups - 1;
    const squares = this.#products(policy, column, kind)[0];
    return { mean, error: freedom > 0 ? Math.sqrt(squares / freedom / moments.groups) : Number.NaN, freedom };
  }

  /** The estimate that is reported. The controls themselves are left as they are. */
  measured(kind: Kind, policy: number, column: number): Measured {
    const plain = this.uncontrolled(kind, policy, column);
    if (!this.isControlled(column) || !Number.isFinite(plain.error)) return plain;
    const [squares] = this.#products(policy, column, kind);
    const regressors =
      kind === 'value' ? this.#ownControls(policy, column) : this.#pairedControls(policy, column);
    return regress({ mean: plain.mean, squares, count: plain.freedom + 1 }, regressors);
  }

  /**
   * Whether the estimate rests on more than rounding. One that does not is exact only if nothing has been missed:
   * a difference that has always been 0.3, or an output that has always equalled its control.
   */
  hasVaried(kind: Kind, policy: number, column: number): boolean {
    const plain = this.uncontrolled(kind, policy, column);
    const { error } = this.measured(kind, policy, column);
    return (
      error * Math.sqrt(plain.freedom + 1) > this.#dust(kind, policy, column) &&
      error > UNRESOLVED * plain.error
    );
  }

  /** Whether the controls account for all of an estimate's variation. */
  isExplained(kind: Kind, policy: number, column: number): boolean {
    if (!this.isControlled(column)) return false;
    const { error } = this.measured(kind, policy, column);
    return error < UNRESOLVED * this.uncontrolled(kind, policy, column).error;
  }

  extremes(policy: number, column: number): { min: number; max: number } {
    if (this.measureAt(column)) {
      const { min, max } = this.#linear(policy, column);
      return { min, max };
    }
    return { min: this.#field(policy, column, FIELD.min), max: this.#field(policy, column, FIELD.max) };
  }

  /** The largest magnitude that an output has had. */
  size(policy: number, column: number): number {
    const { min, max } = this.extremes(policy, column);
    return Math.max(-min, max);
  }

  isControlled(column: number): boolean {
    const { columns } = this.estimation.controls;
    return columns.length > 0 && !columns.includes(column) && !this.measureAt(column);
  }

  halfWidth({ error, freedom }: Measured): number | null {
    const tail = (1 - this.estimation.plan.options.confidence) / 2;
    const bound = this.#bounds.get(freedom) ?? studentBound(tail, freedom);
    this.#bounds.set(freedom, bound);
    return finiteOrNull(bound * error);
  }

  output(policy: number, column: number): OutputStatistics {
    if (this.measureAt(column))
      return {
        ...this.#estimate('value', policy, column),
        min: null,
        max: null,
        minAt: null,
        maxAt: null,
      } as never;
    return Object.assign(this.#estimate('value', policy, column), {
      min: this.#field(policy, column, FIELD.min),
      max: this.#field(policy, column, FIELD.max),
      minAt: this.#field(policy, column, FIELD.minAt),
      maxAt: this.#field(policy, column, FIELD.maxAt),
    });
  }

  difference(policy: number, column: number): DifferenceStatistics {
    const independent = this.variance('value', policy, column) + this.variance('value', 0, column);
    const paired = this.variance('difference', policy, column);
    const isConstant = Math.sqrt(paired) <= this.#dust('difference', policy, column);
    return Object.assign(this.#estimate('difference', policy, column), {
      varianceRatio: isConstant ? null : finiteOrNull(independent / paired),
    });
  }

  #estimate(kind: Kind, policy: number, column: number): Estimate {
    const measured = this.measured(kind, policy, column);
    const variance = this.variance(kind, policy, column);
    const estimate = {
      mean: measured.mean,
      variance: finiteOrNull(variance),
      halfWidth: this.halfWidth(measured),
    };
    if (!this.isControlled(column) && this.estimation.plan.options.groupSize === 1) return estimate;
    const ratio = variance / this.state.count / (measured.error * measured.error);
    const gain = this.hasVaried(kind, policy, column) ? finiteOrNull(ratio) : null;
    if (!this.isControlled(column)) return { ...estimate, gain };
    const plain = this.uncontrolled(kind, policy, column);
    return { ...estimate, gain, uncontrolled: { mean: plain.mean, halfWidth: this.halfWidth(plain) } };
  }

  #linear(policy: number, column: number): Linearised {
    const { goals, columnCount } = this.estimation.plan;
    const key = policy * goals.names.length + column;
    if (!this.#linearised.has(key)) this.#linearised.set(key, linearise(this, policy, column - columnCount));
    return this.#linearised.get(key) as Linearised;
  }

  #dust(kind: Kind, policy: number, column: number): number {
    return DUST * (this.size(policy, column) + (kind === 'difference' ? this.size(0, column) : 0));
  }

  #field(policy: number, column: number, field: number): number {
    return this.#cells[(policy * this.estimation.plan.columnCount + column) * FIELD_COUNT + field];
  }

  /** With an infinite output, the merged mean depends on where it fell; the extremes say what it should be. */
  #mean(kind: Kind, policy: number, column: number): number {
    if (kind === 'difference') {
      const merged = finiteOrNull(this.#field(policy, column, FIELD.differenceMean));
      return merged ?? this.#mean('value', policy, column) - this.#mean('value', 0, column);
    }
    const min = this.#field(policy, column, FIELD.min);
    const max = this.#field(policy, column, FIELD.max);
    return Number.isFinite(min) && Number.isFinite(max) ? this.#field(policy, column, FIELD.mean) : min + max;
  }

  /** A cell's products, from the named one on. */
  #products(policy: number, column: number, from: keyof ReturnType<typeof productOffsets>): Float64Array {
    const shape = this.estimation.moments as MomentShape;
    const at = (policy * shape.columnCount + column) * productsPerCell(shape) + productOffsets(shape)[from];
    return (this.state.moments as CoMoments).products.subarray(at, at + Math.max(1, shape.controls.length));
  }

  #noise(policy: number, control: number): number {
    const size = this.size(policy, control);
    return ROUNDING * size * size * (this.state.moments as CoMoments).groups;
  }

  #ownControls(policy: number, column: number): Regressor[] {
    const { columns, means } = this.estimation.controls;
    const byResponse = this.#products(policy, column, 'valueByControl');
    return columns.map((control, at) => ({
      offset: this.#mean('value', policy, control) - means[policy][at],
      byResponse: byResponse[at],
      byRegressor: [...this.#products(policy, control, 'valueByControl')],
      noise: this.#noise(policy, control),
    }));
  }

  /** The baseline's controls, and then their differences, which vanish where policies share a control. */
  #pairedControls(policy: number, column: number): Regressor[] {
    const { columns, means } = this.estimation.controls;
    const productsOf = (of: number): number[] => [
      ...this.#products(policy, of, 'differenceByBaselineControl'),
      ...this.#products(policy, of, 'differenceByControlDifference'),
    ];
    const byResponse = productsOf(column);
    return [
      ...this.#ownControls(0, column).map((regressor, at) => ({ ...regressor, byResponse: byResponse[at] })),
      ...columns.map((control, at) => ({
        offset: this.#mean('difference', policy, control) - (means[policy][at] - means[0][at]),
        byResponse: byResponse[columns.length + at],
        byRegressor: productsOf(control),
        noise: this.#noise(policy, control) + this.#noise(0, control),
      })),
    ];
  }
}
