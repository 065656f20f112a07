import { capitalised, describeValue, formatCount, formatSignificant, Notation } from '@samedice/base';
import type { Result, Wording } from '@samedice/sim';
import type { Warning } from '@samedice/stats/doubts';

export const PLAIN: Notation = /* @__PURE__ */ new Notation();
export const SHARES: Notation = /* @__PURE__ */ new Notation({ format: 'percent' });

/** Keeps both ends, since names that begin alike tend to end differently. */
function shortened(text: string, most: number): string {
  const characters = [...text];
  if (characters.length <= most) return text;
  const tail = Math.floor(most / 2);
  return `${characters.slice(0, most - tail - 1).join('')}…${characters.slice(-tail).join('')}`;
}

/** A name or a value on one line, without characters that would reorder the text around it. */
export function shown(value: unknown, most: number = 300): string {
  const text = typeof value === 'string' ? value : describeValue(value);
  return shortened(text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '�'), most);
}

export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function percent(share: number): string {
  return `${formatSignificant(100 * share, 12)}%`;
}

/** `mean ± half-width`, or an exact value alone. A stored result holds null for a mean that was not finite. */
export function estimateText(
  estimate: { mean: number | null; halfWidth: number | null },
  warning?: Warning,
  notation: Notation = PLAIN,
): string {
  if (!Number.isFinite(estimate.mean)) return 'not finite';
  const [mean, reach] = notation.parts(estimate, warning);
  return reach && reach !== '0' ? `${mean}\u00a0±\u00a0${reach}` : mean;
}

/** The parts that are there, as one text. */
export function sentences(...parts: readonly (string | false | undefined | 0)[]): string {
  return parts.filter(Boolean).join(' ');
}

export function leftOut(most: number, total: number, what: string): string | false {
  return (
    total > most &&
    `The first ${most} of ${formatCount(total)} ${what} are shown; the result's JSON has them all.`
  );
}

/** For an axis: "Mean wait (minutes)". A name from the code keeps its case. */
export function meanTitle(words: Wording, column: string): string {
  const { label, kind } = words.about(column);
  if (label === undefined) return shown(words.title(column, words.meanOf(column)));
  return shown(words.title(column, kind === 'share' ? undefined : capitalised(words.meanOf(column))));
}

export function meanHeading(words: Wording, column: string): string {
  return capitalised(meanTitle(words, column));
}

const SAMPLING_NAMES: Readonly<Record<Result['experiment']['sampling'], string>> = {
  crn: 'Common random numbers',
  independent: 'Independent streams',
  antithetic: 'Common random numbers, in antithetic pairs',
  sobol: 'Common random numbers, from scrambled Sobol points',
};

export function samplingName({ experiment }: Result): string {
  return SAMPLING_NAMES[experiment.sampling] ?? shown(experiment.sampling);
}
