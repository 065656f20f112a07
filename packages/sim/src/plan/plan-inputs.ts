import { InputError } from '@samedice/base';
import type { StreamPlan } from '../backend/backend.ts';
import { checkPolicyCount } from '../experiment/grid.ts';
import { type Policies, resolvePolicies } from '../experiment/policies.ts';
import type { Model } from '../model/define-model.ts';
import { type StreamTree, streamTreeOf } from '../model/stream-tree.ts';
import type { CheckedOptions } from '../options/check-options.ts';
import { mixedStreams } from './mixed-streams.ts';
import { type PlannedParams, planParams } from './plan-params.ts';
import { planStreams, repeatedStreams } from './plan-streams.ts';
import { type DrawnParams, drawnParams } from './prologue.ts';

/** The scenarios of a sweep have other streams or outputs, so each needs a plan of its own. */
export class SizesDiffer extends InputError {}

/** What the replications of a plan are given. */
export interface Inputs extends PlannedParams {
  readonly listed: Policies;
  /** The listed policies, once for each scenario. */
  readonly policies: readonly object[];
  /** In a sweep, the params of each of those. */
  readonly paramsByPolicy?: readonly object[];
  readonly tree: StreamTree;
  readonly drawn?: DrawnParams;
  /** The model's, and then those of the uncertain params. */
  readonly streamNames: readonly string[];
  readonly streams: StreamPlan;
  /** The parts of a replication's context that hold streams, with `leaf(index)` for each. */
  streamsFor(leaf: (index: number) => unknown): { readonly streams: object; readonly drawn?: object };
}

export function planInputs(model: Model, options: CheckedOptions): Inputs {
  const planned = planParams(model, options);
  const { params, scenarios, uncertain } = planned;
  const listed = resolvePolicies(model, options.policies, options.grid);
  if (listed.notices.length > 0 && (options.policyNames?.length ?? 0) > listed.recorded.length) {
    throw new InputError(
      `${listed.notices[0]} So the policy names would shift. List the policies in place of the grid.`,
    );
  }
  const times = scenarios?.length ?? 1;
  checkPolicyCount(times * listed.all.length, 'The sweep', 'policies over all its scenarios');
  const tree = streamTreeOf(model, params);
  const sizesOf = (own: object): string =>
    String([streamTreeOf(model, own).names, uncertain.length > 0 && drawnParams(uncertain, own).prepare]);
  const sizes = scenarios?.map((scenario) => sizesOf(scenario.params));
  if (sizes?.some((own) => own !== sizes[0]))
    throw new SizesDiffer(
      'The scenarios have different streams, so they cannot run as one plan. Run each by itself.',
    );
  const drawn = uncertain.length > 0 ? drawnParams(uncertain, params) : undefined;
  const streamNames = [...tree.names, ...(drawn?.streamNames ?? [])];
  return {
    ...planned,
    notices: [...listed.notices, ...planned.notices],
    listed,
    policies: scenarios?.flatMap(() => listed.all) ?? listed.all,
    paramsByPolicy: scenarios?.flatMap((scenario) => listed.all.map(() => scenario.params)),
    tree,
    drawn,
    streamNames,
    streams: options.mixed
      ? mixedStreams(streamNames, tree.names.length, listed.all.length, options)
      : repeatedStreams(planStreams(streamNames, listed.all, options), times),
    streamsFor: (leaf) => ({
      streams: tree.build(leaf),
      ...(drawn && { drawn: drawn.build((position) => leaf(tree.names.length + position)) }),
    }),
  };
}
