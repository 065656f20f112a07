import { inventoryPoisson, queue } from '@samedice/examples';
import type { Model } from '@samedice/sim';
import type { Contest } from '../contest.ts';
import { samediceLap } from './samedice.ts';

interface Case {
  readonly model: Model;
  readonly count: number;
  /** Some policies, ten times as many, and a param with ten values. */
  readonly few: string;
  readonly many: string;
  readonly sweep: string;
}

const CASES: readonly Case[] = [
  {
    model: inventoryPoisson,
    count: 2000,
    few: 's=80:89,S=200',
    many: 's=80:89,S=196:205',
    sweep: 'price=2:2.9:0.1',
  },
  {
    model: queue,
    count: 10_000,
    few: 'serviceRate=2',
    many: 'serviceRate=2:2.9:0.1',
    sweep: 'arrivalRate=0.5:1.4:0.1',
  },
];

/** What a sweep of ten values costs, against ten times the policies. */
export function sweepContests(scale: number): Contest[] {
  return CASES.map(({ model, count, few, many, sweep }) => {
    const replications = Math.max(2, Math.ceil(count * scale));
    return {
      title: `A sweep of ${sweep} in ${model.name}`,
      unit: 'replication',
      contenders: [
        {
          name: 'ten times the policies',
          units: replications,
          lap: () => samediceLap(model, { grid: many, replications }),
        },
        {
          name: 'ten scenarios',
          units: replications,
          target: 1 / 1.2,
          lap: () => samediceLap(model, { grid: few, sweep, replications }),
        },
      ],
    };
  });
}
