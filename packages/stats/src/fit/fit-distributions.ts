import { CONTINUOUS } from './continuous.ts';
import { DISCRETE } from './discrete.ts';
import type { Family } from './family.ts';
import type { Fit, Fits } from './fits.ts';
import { type Judged, judge } from './judge.ts';
import { estimateFor, type Observed } from './likelihood.ts';
import { pictureOf } from './picture.ts';
import { isCoarse, roundingStep } from './rounding.ts';
import { type Sample, sampleOf } from './sample.ts';
import { isRejected, warningsAbout } from './warnings.ts';

/** Observations that have been checked. */
export interface Observations {
  readonly values: readonly number[];
  readonly counts?: readonly number[];
  readonly isCut?: readonly boolean[];
  readonly continuous?: boolean;
}

/** The family's fits that are worth listing, or what it needs. */
function fitsOf(observed: Observed, family: Family): Judged[] | string {
  const { seen, isDiscrete } = observed;
  const attempt = (hasZeros: boolean): Judged | string => {
    const estimate = estimateFor(observed, family, hasZeros);
    if (typeof estimate === 'string') return estimate;
    if (hasZeros && estimate.zeros === 0) return 'an excess of zeros';
    return judge(observed, estimate) ?? 'less extreme values';
  };
  // Among values that are not rounded, a zero is no chance event, and a density cannot be compared with its probability.
  const isMixed = seen.min === 0 && seen.values.length > 2;
  const attempts = (!isMixed ? [false] : isDiscrete || observed.isCoarse ? [false, true] : [true]).map(
    attempt,
  );
  const found = attempts.filter((each) => typeof each !== 'string');
  if (found.length === 0) return attempts[0] as string;
  if (found.length === 1 || found[0].fit.aic <= found[1].fit.aic) return [found[0]];
  return isDiscrete ? found : [found[1]];
}

function rank(observed: Observed): Pick<Fits, 'fits' | 'skipped'> {
  const judged: Judged[] = [];
  const skipped: Fits['skipped'][number][] = [];
  for (const family of observed.isDiscrete ? DISCRETE : CONTINUOUS) {
    const found = fitsOf(observed, family);
    if (typeof found === 'string') skipped.push({ distribution: family.name, needs: found });
    else judged.push(...found);
  }
  judged.sort((a, b) => a.fit.aic - b.fit.aic);
  const advised = judged.reduce((best, each) => (each.score < best.score ? each : best), judged[0]);
  return {
    fits: [advised ?? [], judged.filter((each) => each !== advised)].flat().map(({ fit }) => fit),
    skipped,
  };
}

export function observedAs(isDiscrete: boolean, seen: Sample, cut: Sample | undefined): Observed {
  const step = isDiscrete ? 0 : roundingStep(seen);
  return { seen, cut, isDiscrete, step, isCoarse: isCoarse(seen, step) };
}

/** The best continuous fit to whole numbers, if it is far better than the best of counts. */
function asMeasurements({ seen, cut }: Observed, ofCounts: Fit): Fit | undefined {
  if (!isRejected(ofCounts) || seen.values.length < 20) return undefined;
  const [best] = rank(observedAs(false, seen, cut)).fits;
  return best && !isRejected(best) && best.aic < ofCounts.aic - 10 ? best : undefined;
}

function lagCorrelationOf(values: readonly number[], { mean, variance, size }: Sample): number {
  return (
    values.reduce((sum, x, at) => (at ? sum + (x - mean) * (values[at - 1] - mean) : 0), 0) /
    (size * variance)
  );
}

/**
 * Fits every family of one kind to at least two distinct values that were not cut short. A mass and a density cannot be
 * compared, so counts get the discrete families alone, unless `continuous` is set. Undefined if no family fits.
 */
export function fitDistributions({ values, counts, isCut, continuous }: Observations): Fits | undefined {
  const all = sampleOf(values, counts);
  const part = (wanted: boolean): Sample =>
    sampleOf(
      values,
      values.map((_, at) => (isCut?.[at] === wanted ? (counts?.[at] ?? 1) : 0)),
    );
  const cut = isCut?.some((flag, at) => flag && counts?.[at] !== 0) ? part(true) : undefined;
  const { size, mean, variance, min, max } = all;
  const isDiscrete = !continuous && min >= 0 && all.values.every(Number.isSafeInteger);
  const observed = observedAs(isDiscrete, cut ? part(false) : all, cut);
  const { fits, skipped } = rank(observed);
  if (fits.length === 0) return undefined;
  const lagCorrelation = counts ? 0 : lagCorrelationOf(values, all);
  return {
    format: 1,
    count: size,
    mean,
    standardDeviation: Math.sqrt((variance * size) / (size - 1)),
    min,
    max,
    lagCorrelation,
    kind: isDiscrete ? 'discrete' : 'continuous',
    ...(observed.isCoarse && { step: observed.step }),
    ...(cut && { censored: cut.size }),
    fits,
    skipped,
    warnings: warningsAbout(
      observed,
      fits[0],
      lagCorrelation,
      isDiscrete ? asMeasurements(observed, fits[0]) : undefined,
    ),
    picture: pictureOf(observed),
  };
}
