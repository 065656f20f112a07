/** A reason not to trust the interval of one estimate. */
export type Doubt =
  | {
      /** `apart`: it varied, but only as its controls did. */
      readonly kind: 'never-varied';
      readonly apart?: true;
    }
  | { readonly kind: 'rarely-varied'; readonly times: number }
  | { readonly kind: 'variance-grew' }
  | { readonly kind: 'unsure-ratio' }
  | {
      /** Replications differ, but their groups do not, or hardly. */
      readonly kind: 'groups-agree';
      readonly wholly: boolean;
    }
  | {
      readonly kind: 'heavy-tail';
      /** Where the extreme values lie: 1 above the mean, −1 below it, 0 on both sides. */
      readonly side: number;
      /** Of the variance, held by the most extreme values. */
      readonly share: number;
      readonly extremes: number;
      /** The share is of the variance that pairs or scrambles leave. */
      readonly ofGroups?: true;
      /** The values lie from 0 to 1, as those of a yes or no do. */
      readonly isBounded?: true;
    }
  | {
      readonly kind: 'rounding';
      /** Too small to square; within the last few bits; or within the last few digits. */
      readonly why: 'underflow' | 'bits' | 'digits';
    };

/** An extreme value against a lead is taken to be outweighed once the lead is this many times its margin of error. */
const OVERWHELMING = 10;

/**
 * By how much to multiply a margin of error on one side of an estimate (1 above, −1 below) to allow for a doubt.
 * A skewed mean errs towards its short tail, so the margin on that side stands as it is.
 */
export function allowance(doubt: Doubt | undefined, side: number): number {
  if (!doubt || (doubt.kind === 'rounding' && doubt.why === 'digits')) return 1;
  if (doubt.kind !== 'heavy-tail') return Number.POSITIVE_INFINITY;
  return doubt.side === -side ? 1 : OVERWHELMING;
}

/** Whether the interval has collapsed although the replications differ, so that there is none to report. */
export function voidsInterval(doubt: Doubt | undefined): boolean {
  return doubt?.kind === 'groups-agree'
    ? doubt.wholly
    : doubt?.kind === 'rounding' && doubt.why === 'underflow';
}
