import { defineModel, environment, family, z } from '@samedice/library';

const MACHINES = 3;

/** Three machines in a row, which break down. One whose buffer is full keeps its part, and waits. Times are in minutes. */
export const productionLine = defineModel({
  name: 'production-line',
  description: 'Output and profit of a production line with buffers and breakdowns.',
  params: z.object({
    meanCycle: z.number().positive().default(1),
    meanUptime: z.number().positive().default(60),
    meanRepair: z.number().positive().default(5),
    margin: z.number().default(2),
    hourlySlotCost: z.number().nonnegative().default(0.3),
    warmUp: z.number().nonnegative().default(60),
    minutes: z.number().positive().default(480),
  }),
  policy: z.object({
    buffers: z
      .array(z.int().positive())
      .length(MACHINES - 1)
      .default([5, 5]),
  }),
  streams: [family('work', MACHINES), family('wear', MACHINES)],
  maximize: 'profit',
  outputs: {
    profit: { label: 'Hourly profit', unit: '$' },
    perHour: { label: 'Parts made each hour' },
    waiting: { label: 'Parts waiting', axis: { categories: ['First buffer', 'Second buffer'] } },
  },
  run({ params, policy, streams }) {
    const { meanCycle, meanUptime, meanRepair, warmUp, minutes } = params;
    const env = environment({ warmUp });
    const buffers = policy.buffers.map((capacity) => env.store<number>({ name: 'buffer', capacity }));
    const finished = env.tally();

    function* station(at: number) {
      const uptime = (): number => streams.wear[at].exponential(1 / meanUptime);
      const repair = (): number => streams.wear[at].uniform(0, 2 * meanRepair);
      const machine = env.resource({ name: 'machine', breakdowns: { uptime, repair } });
      for (let next = 0; ; next++) {
        const part = at === 0 ? next : yield* buffers[at - 1].get();
        // Each part draws by its own number, and so takes as long whatever the buffers are.
        yield* machine.use(streams.work[at].at(part).uniform(0.5 * meanCycle, 1.5 * meanCycle));
        if (at < MACHINES - 1) yield* buffers[at].put(part);
        else finished.add(1);
      }
    }

    for (let at = 0; at < MACHINES; at++) env.start(station(at));
    env.run(warmUp + minutes);

    const perHour = (60 * finished.count()) / minutes;
    return {
      profit: params.margin * perHour - params.hourlySlotCost * (policy.buffers[0] + policy.buffers[1]),
      perHour,
      waiting: buffers.map((buffer) => buffer.contents.mean()),
    };
  },
});
