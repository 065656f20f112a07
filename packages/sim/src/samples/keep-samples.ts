import { formatCount, InputError } from '@samedice/base';
import type { Batch } from '../backend/backend.ts';
import { mapOutputs } from '../model/outputs.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';
import type { SampleSink } from './sample-sink.ts';

/** 2 GiB of doubles. */
const MAX_KEPT = 2 ** 28;

export function keepSamples(plan: ExperimentPlan): SampleSink {
  const { policyCount, columnCount, replications } = plan;
  const cellCount = policyCount * columnCount;
  if (cellCount * replications > MAX_KEPT) {
    throw new InputError(
      `Cannot keep ${formatCount(BigInt(cellCount) * BigInt(replications))} samples in memory; the limit is ` +
        `${formatCount(MAX_KEPT)}. Write them to a file with samples: 'out.csv', or run fewer replications.`,
    );
  }
  const cells = Array.from({ length: cellCount }, () => new Float64Array(replications));
  let filled = 0;
  /** A run to a precision may stop short of its cap. */
  const kept = (cell: number): Float64Array =>
    filled < replications ? cells[cell].slice(0, filled) : cells[cell];
  return {
    add({ count }: Batch, outputs: Float64Array): void {
      cells.forEach((values, cell) => {
        values.set(outputs.subarray(cell * count, (cell + 1) * count), filled);
      });
      filled += count;
    },
    finish: async () => ({
      samples: plan.policies.map((policy, index) => ({
        policy,
        ...(plan.scenarios && {
          params: plan.scenarios[Math.floor(index / (plan.scenarioSize as number))].changes,
        }),
        outputs: mapOutputs(plan.outputs, (column) => kept(index * columnCount + column)),
      })),
    }),
    discard: async () => {},
  };
}
