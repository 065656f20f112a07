import { describeFields, formatCount, formatSignificant } from '@samedice/base';
import type { Warning } from '@samedice/stats/doubts';
import type { Blockage } from '../backend/backend.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';

function blockedWarning({ policies }: ExperimentPlan, blockage: Blockage): Warning {
  const { policy, replication, processes, time } = blockage;
  const fields = describeFields(policies[policy % policies.length]);
  const message =
    `In replication ${replication}${fields && ` of policy ${fields}`}, ` +
    `${processes === 1 ? 'a process was' : `${formatCount(processes)} processes were`} still waiting at time ` +
    `${formatSignificant(time, 6)}, when nothing was left to happen. Other replications may end so too, and what such ` +
    'processes would have done is missing from the outputs. Replay it, and look for a claim that is never released, a ' +
    'capacity of 0 or a deadlock. Start a process that is meant to be left waiting with { mayBlock: true }.';
  return { kind: 'blocked', message };
}

function undeclaredWarning({ undeclared }: ExperimentPlan): Warning {
  const message =
    `The model reads ${undeclared.join(' and ')} without declaring ${undeclared.length === 1 ? 'it' : 'them'}, and gets undefined. ` +
    'If that is a misspelling, every figure may be wrong. Correct it, or declare the field as optional.';
  return { kind: 'undeclared', message };
}

/** Signs that the model is not what its author meant, whatever its estimates are. */
export function modelFaults(plan: ExperimentPlan, blockage: Blockage | undefined): Warning[] {
  return [
    ...(plan.undeclared.length > 0 ? [undeclaredWarning(plan)] : []),
    ...(blockage ? [blockedWarning(plan, blockage)] : []),
  ];
}
