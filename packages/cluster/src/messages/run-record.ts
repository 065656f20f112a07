import { InputError, isPlainObject, messageOf } from '@samedice/base';
import { createPlan, type ExperimentPlan, type Model, planAsWritten } from '@samedice/sim';
import type { Plan } from '@samedice/sim/backend';
import { linkedIdentity, type Probe, passesProbes, planIdentity, takeProbes } from '@samedice/sim/identity';
import { parse, stringify } from 'devalue';
import * as z from 'zod';

const recordSchema = z.strictObject({
  experiment: z.record(z.string(), z.unknown()),
  plan: z.string(),
  /** Absent if the model is not compiled. */
  code: z.string().optional(),
  probes: z.array(z.custom<Probe>((probe) => isPlainObject(probe))),
});

/** The experiment as text that keeps NaN, infinities, −0 and typed arrays, which JSON would not. It holds no code. */
export function writeRunRecord(plan: Plan): string {
  const record = {
    experiment: plan.experiment,
    plan: planIdentity(plan),
    code: linkedIdentity(plan),
    probes: plan.compiled ? [] : takeProbes(plan).probes,
  };
  try {
    return stringify(record);
  } catch (error) {
    throw new InputError(
      `The experiment cannot be sent to workers, since it holds more than data (${messageOf(error)}). ` +
        'Use numbers, booleans, text, arrays and plain objects; an enum can choose among functions.',
    );
  }
}

function parseRecord(text: string): z.output<typeof recordSchema> {
  try {
    return recordSchema.parse(parse(text));
  } catch {
    throw new InputError('The experiment that Redis holds is damaged. Run the command again.');
  }
}

/** Checks the experiment as any user's is checked, and that it means here what it meant to the coordinator. */
export function planFromRecord(model: Model, text: string): ExperimentPlan {
  const record = parseRecord(text);
  const plan = (record.code ? createPlan : planAsWritten)(model, record.experiment);
  if (linkedIdentity(plan) !== record.code) {
    throw new InputError(
      `Its model "${model.name}" refers to other helpers or constants. Restart it with the same files, and make a param of any value that is set after loading.`,
    );
  }
  if (planIdentity(plan) !== record.plan) {
    throw new InputError(
      `Its model "${model.name}" makes other params, policies or streams of the same experiment, ` +
        'so its schemas differ. Restart it with the same file.',
    );
  }
  if (passesProbes(plan, record.probes)) return plan;
  throw new InputError(
    `Its model "${model.name}" has the same code but gives other outputs. Make a param of any value that is set ` +
      'after loading or read from a file, and use one version of Node everywhere.',
  );
}
