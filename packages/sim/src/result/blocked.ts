import { describeFields, formatCount, formatSignificant } from '@samedice/base';
import type { Warning } from '@samedice/stats/doubts';
import type { Blockage, Plan } from '../backend/backend.ts';

export function blockedWarnings(
  { policies }: Pick<Plan, 'policies'>,
  blockage: Blockage | undefined,
): Warning[] {
  if (!blockage) return [];
  const { policy, replication, processes, time } = blockage;
  const fields = describeFields(policies[policy % policies.length]);
  const message =
    `In replication ${replication}${fields && ` of policy ${fields}`}, ` +
    `${processes === 1 ? 'a process was' : `${formatCount(processes)} processes were`} still waiting at time ` +
    `${formatSignificant(time, 6)}, when nothing was left to happen. Other replications may end so too, and what such ` +
    'processes would have done is missing from the outputs. Replay it, and look for a claim that is never released, a ' +
    'capacity of 0 or a deadlock. Start a process that is meant to be left waiting with { mayBlock: true }.';
  return [{ kind: 'blocked', message }];
}
