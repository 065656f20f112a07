// From the end of a descent to one policy. Under constraints it must keep enough in hand to pass its confirmation.

import type { Reached } from './descent.ts';
import { ascending, breachOf, combine, distinct, type Figure, type Searching, type Track } from './heat.ts';
import { bestStep, type LocalModel, predict } from './local-model.ts';
import type { Axis, Candidate, SearchSpace } from './search-space.ts';

/** An axis of fewer steps is coarse: a model's best value for it is only a hint of the best allowed one. */
const COARSE = 200;
const MOST_FINALISTS = 24;
/** Standard errors by which a finalist must beat the one that the model prefers, on fine axes and on coarse ones. */
const UPSET = { fine: 3, coarse: 0.5 };
/** Standard errors kept in hand beyond those that the confirmation needs: enough to pass it about nine times in ten. */
const SAFETY = 1.4;
/** The shares of a race's heats, and of a calibration's. */
const RACE = [0.3, 0.3, 0.4];
const CALIBRATION = [0.15, 0.3, 0.55];
/** The error of a change that a model predicts, as a share of it. */
const MODEL_ERROR = 0.25;

export interface Finishing {
  readonly space: SearchSpace;
  readonly track: Track;
  /** Of the constraints. */
  readonly scales: readonly number[];
  /** The confirmation's groups, and the standard errors by which it must clear each bound. */
  readonly confirming: number;
  readonly clearance: number;
}

export const isCoarse = ({ low, high, step }: Axis): boolean => high - low < COARSE * step;

/** What a constraint must have to spare, if one group spreads so widely and it was measured on `groups`. */
function marginOf({ confirming, clearance }: Finishing, spread: number, groups: number): number {
  return spread * (clearance / Math.sqrt(confirming) + SAFETY * Math.sqrt(1 / confirming + 1 / groups));
}

function endsWithin(
  { axes }: SearchSpace,
  anchor: readonly number[],
  trust: readonly number[],
): (readonly [number, number])[] {
  return axes.map(({ low, high }, at) => [
    Math.max(low, anchor[at] - trust[at]),
    Math.min(high, anchor[at] + trust[at]),
  ]);
}

/** The policies that the model likes best, found by moving one coarse field a step, or two. The best first. */
function likeliest(
  { space, scales }: Finishing,
  model: LocalModel,
  from: Candidate,
  margins: readonly number[],
): Candidate[] {
  const coarse = [...space.axes.keys()].filter((axis) => isCoarse(space.axes[axis]));
  const single = coarse.flatMap((axis) =>
    [-1, 1].map((side) => [axis, side * space.axes[axis].step] as const),
  );
  const moves = [
    ...single.map((move) => [move]),
    ...single.flatMap((move) => single.filter(([axis]) => axis > move[0]).map((other) => [move, other])),
  ];
  const rated = (values: readonly number[]): { values: readonly number[]; breach: number; cost: number } => {
    const [cost, ...excesses] = model.surfaces.map((surface) => predict(surface, model.anchor, values));
    return {
      values,
      cost,
      breach: breachOf(
        excesses.map((excess, at) => excess + margins[at]),
        scales,
      ),
    };
  };
  const isPossible = (values: readonly number[]): boolean =>
    values.every(
      (value, at) =>
        value > space.axes[at].low - space.axes[at].step / 2 &&
        value < space.axes[at].high + space.axes[at].step / 2,
    ) &&
    space.totals.every(
      ({ members, sum }) =>
        Math.abs(members.reduce((left, at) => left - values[at], sum)) < space.axes[members[0]].step / 2,
    );
  let best: Candidate[] = [from];
  for (let turn = 0, last: string | undefined; turn <= coarse.length && best[0].key !== last; turn++) {
    const [{ key, values }] = best;
    last = key;
    const near = moves.map((move) =>
      move.reduce((moved, [axis, by]) => moved.with(axis, moved[axis] + by), values),
    );
    const ranked = [values, ...near.filter(isPossible)]
      .map(rated)
      .sort((a, b) => ascending(a.breach, b.breach) || ascending(a.cost, b.cost));
    best = distinct([
      ...ranked.slice(0, 2 * MOST_FINALISTS).map((each) => space.nearest(each.values)),
      best[0],
    ]);
  }
  return best;
}

/** The first of each list, then the second of each, and so on. */
function interleaved<Item>(lists: readonly (readonly Item[])[]): Item[] {
  return Array.from({ length: Math.max(...lists.map(({ length }) => length)) }, (_, at) =>
    lists.flatMap((list) => list.slice(at, at + 1)),
  ).flat();
}

export function finalistsOf(
  finishing: Finishing,
  { model, trust, centres, spreads }: Reached,
  groups: number,
): Candidate[] {
  const { space } = finishing;
  if (!model) return distinct(centres);
  const margins = spreads.map((spread) => marginOf(finishing, spread, groups));
  const best =
    space.nearest(bestStep(space, model, endsWithin(space, model.anchor, trust), margins).values) ??
    centres[0];
  // The model's levels are rough, so some finalists are bolder than it advises, and some more careful.
  const hedges = margins.length > 0 ? [1, -1, 3, 6] : [1];
  const lists = hedges.map((hedge) =>
    likeliest(
      finishing,
      model,
      best,
      margins.map((margin) => hedge * margin),
    ),
  );
  return distinct(interleaved([...lists, distinct(centres).slice(0, space.axes.some(isCoarse) ? 4 : 1)]));
}

interface Runner {
  readonly candidate: Candidate;
  /** Over all its heats. */
  readonly figures: readonly Figure[];
}

function joined(earlier: Figure | undefined, later: Figure, share: number): Figure {
  if (!earlier) return later;
  const [before, now] = [earlier.error * (1 - share), later.error * share];
  return {
    value: earlier.value * (1 - share) + later.value * share,
    error: Math.sqrt(before * before + now * now),
    folds: [...earlier.folds.map((fold) => fold * (1 - share)), ...later.folds.map((fold) => fold * share)],
  };
}

/** Runs the finalists in heats, each with half of those before. The first is preferred unless another clearly beats it. */
export function* race(
  finishing: Finishing,
  finalists: readonly Candidate[],
  allowance: number,
  least: number,
): Searching<Candidate> {
  const { space, track, scales } = finishing;
  const room = Math.max(2, Math.min(MOST_FINALISTS, Math.floor((RACE[0] * allowance) / (4 * least))));
  let runners = finalists.slice(0, room).map((candidate): Runner => ({ candidate, figures: [] }));
  let done = 0;
  /** With each constraint taken to be worse than it seems by `margin(its spread)`. */
  const rankedBy = (margin: (spread: number) => number): (Runner & { breach: number })[] =>
    runners
      .map((runner) => ({
        ...runner,
        breach: breachOf(
          runner.figures.slice(1).map(({ value, error }) => value + margin(error * Math.sqrt(done))),
          scales,
        ),
      }))
      .sort((a, b) => ascending(a.breach, b.breach) || ascending(a.figures[0].value, b.figures[0].value));
  const needed = (spread: number): number => marginOf(finishing, spread, done);
  for (const [heat, share] of RACE.entries()) {
    const groups = Math.floor((share * allowance) / runners.length);
    if (groups === 0 || runners.length === 1) continue;
    const findings = yield* track.run(
      runners.map(({ candidate }) => candidate),
      groups,
    );
    done += groups;
    runners = runners.map(({ candidate, figures }, at) => ({
      candidate,
      figures: findings[at].map((figure, quantity) => joined(figures[quantity], figure, groups / done)),
    }));
    if (heat === RACE.length - 1) break;
    const hopeful = (spread: number): number =>
      marginOf(finishing, spread, Infinity) - spread / Math.sqrt(done);
    const order = interleaved([rankedBy(needed), rankedBy(hopeful)]).map(({ candidate }) => candidate);
    const kept = distinct([...(scales.length > 0 ? [] : finalists.slice(0, 1)), ...order]).slice(
      0,
      Math.max(3, Math.ceil(runners.length / 2.5)),
    );
    runners = runners.filter(({ candidate }) => kept.includes(candidate));
  }
  if (done === 0) return finalists[0];
  const ranked = rankedBy(needed);
  const [leader, favourite] = [ranked[0], ranked.find(({ candidate }) => candidate === finalists[0])];
  if (!favourite || favourite.breach > 0) return leader.candidate;
  const lead = combine([
    [1, favourite.figures[0]],
    [-1, leader.figures[0]],
  ]);
  return lead.value <= UPSET[space.axes.some(isCoarse) ? 'coarse' : 'fine'] * lead.error
    ? favourite.candidate
    : leader.candidate;
}

/** Measures the constraints at one policy after another, and moves its fine fields until each has just its margin to spare. */
export function* calibrate(
  finishing: Finishing,
  reached: Reached & { model: LocalModel },
  start: Candidate,
  allowance: number,
): Searching<Candidate> {
  const { space, track } = finishing;
  const { model, trust } = reached;
  const endsAround = ({ values }: Candidate): (readonly [number, number])[] =>
    endsWithin(
      space,
      values,
      trust.map((length, axis) => (isCoarse(space.axes[axis]) ? 0 : 2 * length)),
    );
  const trials: { values: readonly number[]; figures: readonly Figure[]; groups: number }[] = [];
  let candidate = start;
  for (const groups of CALIBRATION.map((share) => Math.floor(share * allowance)).filter(Boolean)) {
    const [figures] = yield* track.run([candidate], groups);
    if (!figures.every(({ value }) => Number.isFinite(value))) return reached.centres[1] ?? start;
    trials.push({ values: candidate.values, figures, groups });
    const done = trials.reduce((sum, trial) => sum + trial.groups, 0);
    const corrected = model.surfaces.slice(1).map((surface, at) => {
      const predicted = trials.map(({ values }) => predict(surface, model.anchor, values));
      const own = trials.map((trial) => trial.figures[at + 1]);
      const spread = Math.sqrt(
        trials.reduce(
          (sum, trial, position) =>
            sum + own[position].error * trial.groups * (own[position].error * trial.groups),
          0,
        ) / done,
      );
      // An earlier trial counts for less, the further the model has to carry it.
      const weights = trials.map((trial, position) => {
        const doubt = MODEL_ERROR * (predicted[position] - (predicted.at(-1) as number));
        return spread > 0
          ? 1 / ((spread * spread) / trial.groups + doubt * doubt)
          : Number(position === trials.length - 1);
      });
      const offset =
        weights.reduce(
          (sum, weight, position) => sum + weight * (own[position].value - predicted[position]),
          0,
        ) / weights.reduce((sum, weight) => sum + weight);
      const rounding = surface.slopes.reduce(
        (sum, slope, axis) =>
          sum + (isCoarse(space.axes[axis]) ? 0 : Math.abs(slope) * space.axes[axis].step),
        0,
      );
      return {
        surface: { ...surface, level: surface.level + offset },
        margin: Math.max(rounding, marginOf(finishing, spread, allowance * (CALIBRATION.at(-1) as number))),
      };
    });
    const surfaces = [model.surfaces[0], ...corrected.map(({ surface }) => surface)];
    candidate =
      space.nearest(
        bestStep(
          space,
          { ...model, surfaces },
          endsAround(candidate),
          corrected.map(({ margin }) => margin),
        ).values,
      ) ?? candidate;
  }
  return candidate;
}
