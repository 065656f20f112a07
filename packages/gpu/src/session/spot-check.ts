import { messageOf } from '@samedice/base';
import type { Plan } from '@samedice/sim/backend';
import type { Gpu } from '../device/gpu.ts';
import type { Slice } from '../generators/seeder.ts';
import { showNumber } from '../self-test/operator-check.ts';

/** One replication of one policy. */
export interface Spot {
  readonly policy: number;
  readonly replication: number;
}

/** Spreads the checks over the policies. */
const GOLDEN_FRACTION = 0.6180339887498949;

/** With `parallel`, to check an earlier one would give the CPU most of the run. */
const FIRST_OF_PARALLEL = 16;

/** The spots in a slice: the 1st, 4th, 16th … replication from `origin`, however the run is cut up. */
export function spotsIn(
  { first, shift }: Slice,
  origin: number,
  { policyCount, compiled }: Pick<Plan, 'policyCount' | 'compiled'>,
): Spot[] {
  const spots: Spot[] = [];
  for (
    let turn = 1, ordinal = compiled?.isParallel ? FIRST_OF_PARALLEL : 1;
    origin + ordinal <= first + 2 ** shift;
    turn++, ordinal *= 4
  ) {
    const policy = Math.floor(((turn * GOLDEN_FRACTION) % 1) * policyCount);
    if (origin + ordinal > first) spots.push({ policy, replication: origin + ordinal - 1 });
  }
  return spots;
}

/** Throws unless the CPU gives exactly the columns that the device gave. */
export async function spotCheck(
  gpu: Gpu,
  spot: Spot,
  onCpu: () => Float64Array | Promise<Float64Array>,
  columnOnDevice: (column: number) => number,
): Promise<void> {
  const failed = `failed a spot check: in replication ${spot.replication} of policy ${spot.policy + 1}`;
  let expected: Float64Array;
  try {
    expected = await onCpu();
  } catch (error) {
    throw gpu.error(`${failed} it gave outputs where the CPU stops (${messageOf(error)})`, error);
  }
  expected.forEach((value, column) => {
    const actual = columnOnDevice(column);
    if (Object.is(actual, value)) return;
    throw gpu.error(`${failed} it gave ${showNumber(actual)} where the CPU gives ${showNumber(value)}`);
  });
}
