import { formatCount, formatDoubted, type Notation } from '@samedice/base';
import { columnsOf, Wording } from '@samedice/sim';
import { warningFinder } from '@samedice/stats/doubts';
import type { DataError, Influence, Interval, SobolIndices, Swing } from './influences.ts';

/** A study's findings about one output. Each list has the greatest influence first. */
export interface OutputInfluence {
  readonly name: string;
  readonly words: Wording;
  readonly overall: Interval & { readonly variance: number };
  readonly indices: readonly (SobolIndices & {
    readonly field: string;
    readonly texts: readonly [string, string][];
  })[];
  readonly centre?: Interval;
  readonly bars: readonly (Swing & {
    readonly field: string;
    readonly from: number;
    readonly to: number;
    readonly text: [string, string];
  })[];
  readonly data: readonly (DataError & { readonly field: string; readonly observations: number })[];
  readonly isDoubted: boolean;
}

export const ABOUT_INDICES =
  "Alone: the share of the output's variance that a source causes by itself (its first-order Sobol index). " +
  'In all: with its interactions (the total index).';
export const ABOUT_TORNADO =
  'A bar moves one param from its 10% to its 90% quantile, with the others at their medians, so it misses interactions and peaks in between.';

/** An index is never shown to more than four decimals. */
function shareText({ mean, halfWidth }: Interval, warning: { kind: string } | undefined): [string, string] {
  if (!Number.isFinite(mean) || halfWidth === null) return ['–', ''];
  if (halfWidth >= 0.001) return formatDoubted({ mean, halfWidth }, warning);
  return [
    Math.abs(mean) < 5e-5 ? '0.0000' : mean.toFixed(4),
    `${(Math.ceil(halfWidth * 1e4 - 1e-6) / 1e4 + 0).toFixed(4)}${warning ? '?' : ''}`,
  ];
}

function swingText(
  { mean, halfWidth }: Interval,
  warning: { kind: string } | undefined,
  notation: Notation,
): [string, string] {
  const isExact = halfWidth !== null && halfWidth <= 1e-9 * Math.abs(mean);
  return isExact ? [notation.value(mean, 5), ''] : notation.parts({ mean, halfWidth }, warning);
}

/** The lead output first. */
export function influenceByOutput({
  outputs,
  indices,
  tornado,
  data,
  lead,
  warnings,
  descriptions,
}: Influence): OutputInfluence[] {
  const find = warningFinder(warnings);
  const words = new Wording(descriptions);
  const cellsOf = <Cell>(
    parts: readonly { outputs: Readonly<Record<string, Cell | Cell[]>> }[] = [],
  ): Cell[][] => parts.map((part) => columnsOf(part.outputs).map(([, cell]) => cell));
  const [shares, swings, errors] = [
    cellsOf<SobolIndices>(indices),
    cellsOf<Swing>(tornado?.bars),
    cellsOf<DataError>(data),
  ];
  const centres = columnsOf(tornado?.centre ?? {});
  const all = columnsOf(outputs).map(([name, overall], at): OutputInfluence => {
    const warning = find(name, 'means', 0);
    return {
      name,
      words,
      overall,
      indices: indices
        .map(({ field }, source) => {
          const { first, total } = shares[source][at];
          return { field, first, total, texts: [shareText(first, warning), shareText(total, warning)] };
        })
        .sort((a, b) => b.total.mean - a.total.mean || 0),
      centre: centres[at]?.[1],
      bars: (tornado?.bars ?? [])
        .map(({ field, low, high }, bar) => {
          const own = swings[bar][at];
          return {
            ...own,
            field,
            from: low,
            to: high,
            text: swingText(own.swing, find(name, 'differences', bar), words.notation(name).ofDifferences),
          };
        })
        .sort((a, b) => Math.abs(b.swing.mean) - Math.abs(a.swing.mean) || 0),
      data: data.map(({ field, observations }, position) => ({
        ...errors[position][at],
        field,
        observations,
      })),
      isDoubted: warning !== undefined,
    };
  });
  return all.sort((a, b) => Number(b.name === lead) - Number(a.name === lead));
}

function aboutData(
  { name, words }: OutputInfluence,
  count: number,
  error: OutputInfluence['data'][number],
): string {
  const { field, observations, fromData, fromReplications, enough } = error;
  const sample = `the ${formatCount(observations)} observations of ${field}`;
  const ofRuns = `${words.gap(name, fromReplications, 2)} from ${formatCount(count)} replications`;
  if (enough === null)
    return `The ${words.meanOf(name)} has a standard error of ${ofRuns}, and of at most ${words.gap(name, fromData.high, 2)} from ${sample}, which this study cannot tell from none.`;
  const advice =
    fromData.low > fromReplications
      ? 'More data would help more than more replications'
      : fromData.high < fromReplications
        ? 'More replications would help more than more data'
        : 'The two are alike';
  return (
    `The ${words.meanOf(name)} has a standard error of ${words.gap(name, fromData.mean, 2)} from ${sample}, and of ${ofRuns}. ` +
    `${advice}: past about ${formatCount(enough)} replications, the data is what limits it.`
  );
}

/** About one output: what matters most, and whether more data would help. */
export function influenceVerdict(output: OutputInfluence, replications: number): string[] {
  const { indices, data, isDoubted } = output;
  const name = output.words.inSentence(output.name);
  const [top, next] = indices;
  if (!Number.isFinite(top.total.mean)) return [`${name} has no variance to share out.`];
  const percent = ({ mean }: Interval): string => `${Math.min(100, Math.max(0, Math.round(100 * mean)))}%`;
  const called = ({ field }: typeof top): string =>
    /^\(?randomness\)?$/.test(field) ? "the model's own randomness" : field;
  const isClose =
    next && top.total.mean - next.total.mean <= (top.total.halfWidth ?? 1) + (next.total.halfWidth ?? 1);
  const param = called(top) === top.field ? undefined : next;
  const sentences = [
    `The ${isDoubted || isClose ? 'largest estimated' : 'greatest'} influence on ${name} is ${called(top)}: ` +
      `it causes ${percent(top.first)} of the variance by itself, and has a part in ${percent(top.total)}.`,
    isClose && `It cannot be told from ${called(next)}, with a part in ${percent(next.total)}.`,
    !isClose &&
      param &&
      `Of the params, ${param.field} has the largest estimate, with a part in ${percent(param.total)}.`,
  ];
  return [
    sentences.filter(Boolean).join(' '),
    ...data.map((error) => aboutData(output, replications, error)),
  ];
}
