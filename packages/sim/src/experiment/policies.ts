import { describeValue, formatCount, InputError, policyText } from '@samedice/base';
import type { Model } from '../model/define-model.ts';
import {
  BrokenRule,
  defaultFields,
  describeRefusal,
  parseFields,
  recordedFields,
  tryFields,
} from './fields.ts';
import { checkPolicyCount, type Grid, gridAxes, gridPoints } from './grid.ts';

export interface GridPolicies {
  /** Outermost first. */
  readonly fields: readonly string[];
  /** The positions of the grid's points among all the policies. */
  readonly members: readonly number[];
}

export interface Policies {
  /** The listed policies, then the grid's. The first is the baseline. */
  readonly all: readonly object[];
  /** The listed policies, as the experiment records them. */
  readonly recorded: readonly object[];
  readonly grid?: GridPolicies;
  readonly notices: readonly string[];
}

function gridPolicies(model: Model, points: readonly object[]): { policies: object[]; notices: string[] } {
  const policies: object[] = [];
  let firstRefusal: BrokenRule | undefined;
  for (const point of points) {
    const policy = tryFields(model, 'policy', point);
    if (policy instanceof BrokenRule) firstRefusal ??= policy;
    else policies.push(policy);
  }
  if (!firstRefusal) return { policies, notices: [] };
  const example = describeRefusal(firstRefusal);
  if (policies.length === 0) {
    throw new InputError(`The grid is empty: the model allows none of its points. ${example}`);
  }
  const skipped = `${formatCount(points.length - policies.length)} of the grid's ${formatCount(points.length)}`;
  return { policies, notices: [`Skipped ${skipped} points, which the model does not allow. ${example}`] };
}

export function resolvePolicies(model: Model, given: unknown, grid: Grid | undefined): Policies {
  const inputs = given ?? (grid === undefined ? [defaultFields(model, 'policy')] : []);
  if (!Array.isArray(inputs)) {
    throw new InputError(`The policies must be a list, such as [{ s: 80 }], not ${describeValue(given)}.`);
  }
  checkPolicyCount(inputs.length, 'The list');
  const listed = Array.from(inputs, (input) => parseFields(model, 'policy', input));
  const recorded = listed.map((policy, index) => recordedFields(model, 'policy', inputs[index], policy));
  if (grid === undefined) {
    if (listed.length === 0) throw new InputError('The list of policies is empty. Give at least one.');
    return { all: listed, recorded, notices: [] };
  }
  const axes = gridAxes(grid, model.policy);
  const { policies, notices } = gridPolicies(model, gridPoints(axes, model.policy, recorded[0]));
  const all = [...listed];
  const listedAt = new Map(listed.map((policy, index) => [policyText(policy), index]));
  const members = policies.map(
    (point) => (listedAt.size > 0 ? listedAt.get(policyText(point)) : undefined) ?? all.push(point) - 1,
  );
  checkPolicyCount(all.length, 'The experiment');
  return { all, recorded, grid: { fields: axes.map(({ field }) => field), members }, notices };
}

/** Every field that some policy has, in order of first appearance. */
export function fieldNames(policies: readonly object[]): string[] {
  return [...new Set(policies.flatMap((policy) => Object.keys(policy)))];
}
