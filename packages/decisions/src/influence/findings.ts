import { type ExperimentPlan, mapOutputs, provenanceOfWork, valueAt, Wording } from '@samedice/sim';
import { type Moments, studentBound } from '@samedice/stats';
import {
  aboutLength,
  type Doubted,
  examine,
  skewLimit,
  type Warning,
  warningsOf,
} from '@samedice/stats/doubts';
import { indicesOf, variancesOf } from './indices.ts';
import type { DataError, Influence, InfluenceOptions, Interval } from './influences.ts';
import type { Study, StudyPlans } from './study.ts';

export interface Design extends StudyPlans {
  /** The outputs that are studied, each whole. */
  readonly shapes: ExperimentPlan['outputs'];
  readonly sources: readonly string[];
  readonly bars: readonly { readonly field: string; readonly low: number; readonly high: number }[];
  readonly experiment: InfluenceOptions;
}

function dataError(sums: Float64Array, count: number, confidence: number): DataError {
  const { whole, given, error } = variancesOf(sums, count);
  const reach = studentBound((1 - confidence) / 2, count - 1) * error;
  const [mean, low, high] = [given, given - reach, given + reach].map((variance) =>
    Math.sqrt(Math.max(0, variance)),
  );
  const rest = Math.max(0, whole - Math.max(0, given));
  return {
    fromData: { mean, low, high },
    fromReplications: Math.sqrt(rest / count),
    enough: low > 0 ? Math.max(1, Math.ceil(Number((rest / given).toPrecision(2)))) : null,
  };
}

/** The indices rest on squares, so it is their tails that must be light. */
function warningsOn({ mixed, columns, bars }: Design, study: Study, count: number): Warning[] {
  const { sums } = study.liveState;
  const limit = skewLimit(mixed.options.confidence);
  const doubted = columns.flatMap((column, position): Doubted[] => {
    if (mixed.compiled?.fixedColumns().has(column)) return [];
    const output = mixed.goals.names[column];
    const doubt = examine(sums.spreads[position].sample(), limit);
    const ofBars = sums.bars.flatMap((pairs, bar): Doubted[] => {
      // With the other params at their medians, one may well have no effect, or a constant one.
      const found =
        pairs[position].change.count > 0 ? examine(pairs[position].log.sample(), limit) : undefined;
      return found?.kind === 'heavy-tail' || found?.kind === 'rarely-varied'
        ? [{ doubt: found, output, kind: 'differences', position: bar }]
        : [];
    });
    return [...(doubt ? [{ doubt, output, kind: 'means', position: 0 } as const] : []), ...ofBars];
  });
  const words = new Wording(mixed.descriptions);
  const subjectOf = ({ kind, output, position }: Doubted): string =>
    kind === 'means'
      ? `the spread of ${words.quoted(output)}, which its indices divide,`
      : `the swing that ${bars[position].field} gives ${words.quoted(output)}`;
  const setting = { ...mixed.options, count };
  const unbounded = columns.flatMap((column, position): Warning[] =>
    Number.isFinite(sums.outputs[position].variance)
      ? []
      : [
          {
            kind: 'no-interval',
            message: `The output "${mixed.goals.names[column]}" is infinite, or too large to square, so it has no indices.`,
          },
        ],
  );
  return [...unbounded, ...warningsOf(doubted, subjectOf, setting), ...aboutLength(setting)];
}

export function influenceOf(design: Design, study: Study): Influence {
  const { mixed, columns, shapes, sources, bars, experiment } = design;
  const { sums, runs } = study.liveState;
  const { confidence } = mixed.options;
  const [{ count }] = runs;
  const { work } = study;
  const names = columns.map((column) => mixed.goals.names[column]);
  const intervalOf = (moments: Moments): Interval => ({
    mean: moments.mean,
    halfWidth: moments.halfWidth(confidence),
  });
  return {
    format: 1,
    method: 'influence',
    model: mixed.modelName,
    replications: count,
    totalReplications: study.completed,
    ...provenanceOfWork(work),
    digest: study.digest,
    experiment,
    warnings: [...(work.faults ?? []), ...warningsOn(design, study, count)],
    policy: mixed.policies[0],
    lead: names.find((name) => name === mixed.objective?.output) ?? names[0],
    outputs: mapOutputs(shapes, (at) => ({
      ...intervalOf(sums.outputs[at]),
      variance: sums.outputs[at].variance,
    })),
    indices: sources.map((field, source) => ({
      field,
      outputs: mapOutputs(shapes, (at) => indicesOf(sums.indices[source][at], count, confidence)),
    })),
    ...(runs[1]?.count > 0 && {
      tornado: {
        centre: mapOutputs(shapes, (at) => intervalOf(sums.centre[at])),
        bars: bars.map((bar, position) => ({
          ...bar,
          outputs: mapOutputs(shapes, (at) => {
            const { low, high, change } = sums.bars[position][at];
            return { low: intervalOf(low), high: intervalOf(high), swing: intervalOf(change) };
          }),
        })),
      },
    }),
    data: mixed.uncertain.flatMap(({ field, path, law }, source) =>
      law
        ? []
        : {
            field,
            observations: (valueAt(mixed.params, path) as readonly number[]).length,
            outputs: mapOutputs(shapes, (at) => dataError(sums.indices[source][at], count, confidence)),
          },
    ),
  };
}
