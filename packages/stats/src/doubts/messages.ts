import { formatCount, formatPercent } from '@samedice/base';
import { math } from '@samedice/rng';
import type { Sampling } from '../sampling.ts';
import type { Doubt } from './doubt.ts';
import type { EstimateKind, Warning } from './warning.ts';

/** With fewer independent values, or Sobol scrambles, nothing can show whether they are near enough to normal. */
const FEWEST_VALUES = 30;
const FEWEST_SCRAMBLES = 8;
const MOST_NAMED = 4;

/** The run that a message is about. */
export interface Setting {
  readonly count: number;
  readonly groupSize: number;
  readonly sampling: Sampling;
  readonly confidence: number;
  /** What gives more replications, as the start of a sentence. Default "Run more replications". */
  readonly more?: string;
}

/** The doubt about one estimate. */
export interface Doubted {
  readonly doubt: Doubt;
  readonly output: string;
  /** What a message calls the output, if not its name. */
  readonly label?: string;
  readonly kind: EstimateKind;
  readonly position: number;
}

function unitsOf({ groupSize, sampling }: Setting): string {
  if (groupSize === 1) return 'replications';
  return sampling === 'sobol' ? 'Sobol scrambles' : 'antithetic pairs';
}

/** An event of a larger chance would have been seen, at the run's confidence. */
function unseen(setting: Setting, event: string = 'An event'): string {
  const chance = -math.expm1(math.log1p(-setting.confidence) / Math.floor(setting.count / setting.groupSize));
  return `${event} that comes in up to ${formatPercent(chance, 2)} of ${unitsOf(setting)} could still be unseen`;
}

/** What was seen, as the rest of a sentence that starts with the estimate; and the advice. */
export function explain(doubt: Doubt, setting: Setting): [seen: string, advice: string] {
  const { count, groupSize, more = 'Run more replications' } = setting;
  const replications = `${formatCount(count)} replications`;
  const groups = `${formatCount(Math.floor(count / groupSize))} ${unitsOf(setting)}`;
  const regroup = `Use ${setting.sampling === 'sobol' ? 'more scrambles of fewer points' : 'more pairs'}, or plain sampling.`;
  switch (doubt.kind) {
    case 'never-varied':
      return [
        `never varied${doubt.apart ? ', apart from its controls,' : ''} in ${replications}, so it is exact only if it cannot vary.`,
        `If it can, ${unseen(setting, 'an event')}. ${more} if one could matter.`,
      ];
    case 'rarely-varied':
      return [
        `varied in only ${doubt.times} of ${replications}, too few for a reliable interval.`,
        `${unseen(setting, 'Another kind of event')}. ${more}, enough to see it vary 30 times or more.`,
      ];
    case 'groups-agree':
      return [
        doubt.wholly
          ? `had the same mean in all ${groups}, so nothing shows how far off it is.`
          : `had nearly the same mean in all ${groups}, so its interval may be far too narrow.`,
        `They may all have erred alike. ${unseen(setting)}. ${regroup}`,
      ];
    case 'heavy-tail':
      if (doubt.ofGroups) {
        return [
          `has a long tail, whose ${doubt.extremes} most extreme values hold ${formatPercent(doubt.share, 2)} of the variance that its ${groups} leave, so its interval may be too narrow.`,
          regroup,
        ];
      }
      if (doubt.isBounded)
        return [`rests on few of the ${replications}, so its interval may be too narrow.`, `${more}.`];
      return [
        `has a heavy tail: ${
          doubt.extremes === 1
            ? 'its most extreme value holds'
            : `its ${doubt.extremes} most extreme values hold`
        } ${formatPercent(doubt.share, 2)} of its variance, so a few replications decide the result and its interval may be too narrow.`,
        `${more}. If the warning stays, the variance may be infinite: cap the output, or use its quantiles.`,
      ];
    case 'variance-grew':
      return [
        `varied much more after the first ${replications} than in them, so it was judged too soon.`,
        `${more}.`,
      ];
    case 'unsure-ratio':
      return [
        `divides by a mean that ${replications} leave unsure by over a tenth of itself, so its interval may be too narrow.`,
        `${more}. If that mean may be 0, there is no ratio.`,
      ];
    case 'rounding':
      return doubt.why === 'underflow'
        ? [
            'is too small to square, so it has no interval.',
            'Return it in larger units, or return its logarithm.',
          ]
        : [
            'varies only in the last digits that a number holds, so its interval may show rounding and not chance.',
            'If it is a large constant plus noise, leave the constant out of the output.',
          ];
  }
}

function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** The warning about one thing, such as "the difference in cost between a and b". */
export function warningOf(doubt: Doubt, subject: string, setting: Setting, aside: string = ''): Warning {
  const [seen, advice] = explain(doubt, setting);
  return { kind: doubt.kind, message: [capitalised(subject), seen, aside, advice].filter(Boolean).join(' ') };
}

function aboutOthers(others: readonly Doubted[]): string {
  if (others.length === 0) return '';
  const names = [...new Set(others.map(({ output, label = output }) => label))];
  const listed = names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ', …' : '');
  const counted = others.length === 1 ? '1 other estimate' : `${formatCount(others.length)} other estimates`;
  return `The same is true of ${counted} (${listed}).`;
}

/** One warning for each kind of doubt, which describes the first estimate with it and lists them all. */
export function warningsOf(
  all: readonly Doubted[],
  subjectOf: (doubted: Doubted) => string,
  setting: Setting,
): Warning[] {
  return [...new Set(all.map(({ doubt }) => doubt.kind))].map((kind) => {
    const [first, ...others] = all.filter(({ doubt }) => doubt.kind === kind);
    const about = new Map<string, { output: string; means: number[]; differences: number[] }>();
    for (const { output, kind: estimate, position } of [first, ...others]) {
      if (!about.has(output)) about.set(output, { output, means: [], differences: [] });
      about.get(output)?.[estimate].push(position);
    }
    return {
      ...warningOf(first.doubt, subjectOf(first), setting, aboutOthers(others)),
      about: [...about.values()].map(({ output, means, differences }) => ({
        output,
        means: means.sort((a, b) => a - b),
        differences: differences.sort((a, b) => a - b),
      })),
    };
  });
}

/** For a run that is too short to give an interval, or to check one. */
export function aboutLength(setting: Setting): Warning[] {
  const { count, groupSize, sampling, more = 'Run more replications' } = setting;
  const groups = Math.floor(count / groupSize);
  const fewest = sampling === 'sobol' ? FEWEST_SCRAMBLES : FEWEST_VALUES;
  if (groups >= fewest) return [];
  if (groups < 2) {
    const one = sampling === 'sobol' ? 'scramble' : groupSize > 1 ? 'pair' : 'replication';
    const needed = formatCount((sampling === 'sobol' ? 16 : fewest) * groupSize);
    const message = `One ${one} gives no interval. For that, run ${needed} replications or more.`;
    return [{ kind: sampling === 'sobol' ? 'no-interval' : 'few-replications', message }];
  }
  const message =
    `With only ${groups} ${unitsOf(setting)}, the intervals hold only if the outputs are close to normal, ` +
    `which so few cannot show. ${more}: at least ${formatCount(fewest * groupSize)}.`;
  return [{ kind: 'few-replications', message }];
}
