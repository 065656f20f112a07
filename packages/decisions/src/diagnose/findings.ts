import { describeFields } from '@samedice/base';
import type { Use } from './alignment.ts';
import type { Finding, Mismatch, PairDiagnosis } from './diagnosis.ts';

/** Below this ratio, uneven counts are the likely reason that common random numbers do so little. */
const POOR_RATIO = 2;

/** What was shown beyond doubt, of all the streams together and of each. */
export interface Evidence {
  readonly harmful: boolean;
  readonly hasProcesses: boolean;
  readonly streams: readonly Readonly<Record<'harmful' | 'serious' | 'splitHelps', boolean>>[];
}

type Text = Pick<Finding, 'message' | 'fix'>;

const rough = (ratio: number): number => Number(ratio.toPrecision(2));
const percent = (share: number): string => `${Math.max(1, Math.round(100 * share))}%`;
const describeUse = (use: Use | null): string => `${use?.call}${use?.at ? ` at ${use.at}` : ''}`;

function keyed(stream: string, key: string = 'key'): string {
  return `streams.${stream.replace('*', 'i')}.at(${key})`;
}

function ownDraws(stream: string): string {
  return (
    'If processes draw from it in an order that the policy can change, let each keep its own draws: env.arrivals gives ' +
    `each its number, as in function* customer(id), which then draws from ${keyed(stream, 'id')}.`
  );
}

function crossing(stream: string, mismatch: Mismatch, pair: PairDiagnosis, splitHelps: boolean): Text {
  const { baseline, policy, varianceRatio } = pair;
  const split = mismatch.varianceRatioIfSplit;
  const trial = splitHelps
    ? `took the variance ratio from ${rough(varianceRatio ?? 1)} to ${split ? `about ${rough(split)}` : 'infinity'}`
    : 'made no clear difference for these two policies';
  return {
    message:
      `Stream "${stream}" is misaligned: it falls out of step in ${percent(mismatch.share)} of the replications. ` +
      `In replication ${mismatch.replication}, draw ${mismatch.position} is ${describeUse(mismatch.baseline)} ` +
      `under ${describeFields(baseline)} but ${describeUse(mismatch.policy)} under ${describeFields(policy)}.`,
    fix: `Give each purpose a stream of its own; in a trial, that ${trial}. Or tie draws to their day or customer with ${keyed(stream)}.`,
  };
}

function overrun(stream: string, mismatch: Mismatch, { baseline, policy }: PairDiagnosis): Text {
  const [longer, shorter] = (mismatch.baseline ? [baseline, policy] : [policy, baseline]).map(describeFields);
  return {
    message:
      `The policies take different numbers of draws from stream "${stream}" in ${percent(mismatch.share)} of the ` +
      `replications. In replication ${mismatch.replication}, ${shorter} stops after ${mismatch.position} ` +
      `and ${longer} goes on.`,
    fix:
      'That is harmless if the k-th draw means the same under both, such as the k-th order. If a draw belongs to a ' +
      `day or a customer, and one policy skips some, take it from ${keyed(stream)}.`,
  };
}

/** Puts a comparison into words. */
export function findingsOf(
  comparison: PairDiagnosis,
  evidence: Evidence,
): Record<'warnings' | 'notes', Finding[]> {
  const { policy, baseline, varianceRatio, streams } = comparison;
  const warnings: Finding[] = [];
  const notes: Finding[] = [];
  const pair = `${describeFields(policy)} against ${describeFields(baseline)}`;
  const times = (ratio: number | null): string => `${rough(1 / (ratio ?? 1))} times the variance`;
  if (evidence.harmful) {
    warnings.push({
      kind: 'harmful',
      policy,
      message: `Common random numbers make things worse for ${pair}: the difference has ${times(varianceRatio)} that independent streams give.`,
      fix:
        'A draw that helps one policy hurts the other. Write the model so that a larger uniform pushes both the ' +
        'same way, or use --sampling independent.',
    });
  }
  streams.forEach(({ stream, mismatch, varianceRatio: own }, at) => {
    const { harmful, serious, splitHelps } = evidence.streams[at];
    if (harmful && streams.length > 1) {
      warnings.push({
        kind: 'harmful',
        policy,
        stream,
        message: `Sharing stream "${stream}" makes things worse for ${pair}: the difference has ${times(own)} that it has without.`,
        fix: 'Make its draws push both policies the same way, or give each policy a stream of its own for them.',
      });
    }
    if (!mismatch) return;
    const { kind } = mismatch;
    const text = (kind === 'purpose' ? crossing : overrun)(stream, mismatch, comparison, splitHelps);
    const suspect = kind === 'count' && streams.length === 1 && (varianceRatio ?? Infinity) < POOR_RATIO;
    const fix = evidence.hasProcesses ? ownDraws(stream) : text.fix;
    (serious || suspect ? warnings : notes).push({ kind, policy, stream, ...text, fix });
  });
  return { warnings, notes };
}
