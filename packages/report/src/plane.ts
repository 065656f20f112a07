// A slice through a grid of policies, along one or two of their fields.

import { canonicalText } from '@samedice/base';
import { pathOf, valueAt } from '@samedice/sim';

export type Fields = Readonly<Record<string, unknown>>;

export interface Axis {
  readonly field: string;
  /** In order of size if they are all numbers, and otherwise of first appearance. */
  readonly levels: readonly unknown[];
  /** The position of a policy's value among the levels. */
  positionOf(policy: number): number | undefined;
}

export function levelsOf(policies: readonly Fields[], field: string): unknown[] {
  const levels = [...new Map(policies.map(({ [field]: value }) => [canonicalText(value), value])).values()];
  return levels.every((level) => typeof level === 'number') ? levels.sort((a, b) => a - b) : levels;
}

export function axisOver(policies: readonly Fields[], field: string, levels: readonly unknown[]): Axis {
  const positions = new Map(levels.map((level, position) => [canonicalText(level), position]));
  return { field, levels, positionOf: (policy) => positions.get(canonicalText(policies[policy][field])) };
}

/** Those of the candidates that lie on the axes and have the `held` values, with the first alone at each place. */
export function membersOfPlane(
  policies: readonly Fields[],
  candidates: Iterable<number>,
  axes: readonly Axis[],
  held: Fields,
): number[] {
  const values = Object.entries(held).map(([field, value]) => [field, canonicalText(value)] as const);
  const places = new Map<string, number>();
  for (const policy of candidates) {
    const place = axes.map((axis) => axis.positionOf(policy));
    const inPlane =
      !place.includes(undefined) &&
      values.every(([field, text]) => canonicalText(policies[policy][field]) === text);
    if (inPlane && !places.has(place.join())) places.set(place.join(), policy);
  }
  return [...places.values()];
}

export function fieldsOf(policy: Fields, names: readonly string[]): Fields {
  return Object.fromEntries(names.map((name) => [name, policy[name]]));
}

/** A policy with some parts of its fields, such as `doctors[0]`, as fields of their own, in place of the wholes. */
export function withParts(policy: Fields, names: readonly string[]): Fields {
  const parts = names.filter((name) => !Object.hasOwn(policy, name) && pathOf(name).length > 1);
  if (parts.length === 0) return policy;
  const kept = Object.entries(policy).filter(([field]) => !parts.some((name) => pathOf(name)[0] === field));
  return Object.fromEntries([...kept, ...parts.map((name) => [name, valueAt(policy, pathOf(name))])]);
}
