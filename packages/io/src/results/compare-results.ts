import * as z from 'zod';

export interface Mismatch {
  /** Such as `policies[1].outputs.profit.mean`. */
  readonly at: string;
  readonly stored?: unknown;
  readonly rerun?: unknown;
}

export interface Agreement {
  readonly mismatchCount: number;
  /** The first few. */
  readonly mismatches: readonly Mismatch[];
  /** Fields that hold what the release which stored them gave, and that this release gives otherwise. */
  readonly corrections: readonly string[];
  /** Fields that this release does not produce. */
  readonly unchecked: readonly string[];
}

const MOST_LISTED = 10;

/** These tell how a result was obtained, how it is labelled, or how far a release trusts it, and not what it is. */
const CIRCUMSTANCES = [
  'backend',
  'device',
  'portable',
  'recomputedOnCpu',
  'finishedOnJs',
  'spotChecked',
  'computedReplications',
  'descriptions',
  'origin',
  'warnings',
];

/** Such as `policies[].outputs.profit.mean`. */
function fieldAt(path: readonly (string | number)[]): string {
  return z.core.toDotPath(path).replace(/\[\d+\]/g, '[]');
}

/** As JSON holds it. */
function asStored(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  return typeof value === 'number' && !Number.isFinite(value) ? null : value;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Compares every stored value with the rerun's, exactly. A field that only the rerun has was added by a later
 * release, unless it is an output. Sentences may be reworded between releases, or relabelled, so they count only if `sameWords`.
 * `uncorrected` is the rerun without this release's corrections, which a stored value may equal instead.
 */
export function compareResults(
  stored: object,
  rerun: object,
  sameWords: boolean,
  uncorrected?: object,
): Agreement {
  const corrections = new Set<string>();
  const mismatches: Mismatch[] = [];
  const unchecked = new Set<string>();
  let mismatchCount = 0;
  const path: (string | number)[] = [];

  function descend(key: string | number, was: unknown, is: unknown): void {
    path.push(key);
    compare(asStored(was), asStored(is));
    path.pop();
  }

  function compareRecords(was: Record<string, unknown>, is: Record<string, unknown>): void {
    const closed = ['outputs', 'policy', 'baseline'].includes(String(path.at(-1)));
    const outputs = path.at(-1) === 'outputs';
    for (const key of new Set([...Object.keys(was), ...(outputs ? Object.keys(is) : [])])) {
      if (was[key] === undefined && is[key] === undefined) continue;
      if (path.length === 0 && CIRCUMSTANCES.includes(key)) continue;
      const produced = Object.hasOwn(is, key) && (sameWords || closed || key !== 'statement');
      if (produced || closed) descend(key, was[key], is[key]);
      else unchecked.add(fieldAt([...path, key]));
    }
  }

  function isCorrected(was: unknown): boolean {
    if (!uncorrected) return false;
    const earlier = path.reduce((value: unknown, key) => Object(value)[key], uncorrected);
    if (JSON.stringify(was) !== JSON.stringify(earlier)) return false;
    corrections.add(fieldAt(path));
    return true;
  }

  function compare(was: unknown, is: unknown): void {
    if (isRecord(was) && isRecord(is)) compareRecords(was, is);
    else if (Array.isArray(was) && Array.isArray(is)) {
      if (was.length === is.length) for (const [at, item] of was.entries()) descend(at, item, is[at]);
      else if (!isCorrected(was)) note([...path, 'length'], was.length, is.length);
    } else if (was !== is && !isCorrected(was)) note(path, was, is);
  }

  function note(at: readonly (string | number)[], was: unknown, is: unknown): void {
    if (mismatchCount++ < MOST_LISTED) mismatches.push({ at: z.core.toDotPath(at), stored: was, rerun: is });
  }

  compare(stored, rerun);
  return { mismatchCount, mismatches, corrections: [...corrections], unchecked: [...unchecked] };
}
