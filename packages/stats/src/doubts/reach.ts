/**
 * How far an event that has hardly been seen is taken to move a value: as far as any policy's values have spread. An output
 * that has only ever been 0 or 1 may be a count or a flag. Any other constant is set by the policy.
 */
export function reachOfUnseen(extremes: readonly { readonly min: number; readonly max: number }[]): number {
  const widest = extremes.reduce((most, { min, max }) => Math.max(most, max - min || 0), 0);
  return widest || Number(extremes.every(({ max }) => max === 0 || max === 1));
}
