import { buildCBaseline } from '../c-baseline.ts';
import type { Contender, Contest } from '../contest.ts';
import { lapInProcess } from '../in-process.ts';
import { inPython } from '../python.ts';

/** As in baseline.c. */
const CUSTOMERS_IN_C = 1000;

/** M/M/1 with a process for each customer. The model is compiled before the clock starts. */
function queue(name: string, customers: number, replications: number, rate: number = 0.9): Contender {
  const setUp = `
    import { environment } from 'samedice';
    const model = defineModel({
      name: 'queue',
      policy: z.object({ customers: z.int() }),
      streams: ['arrival', 'service'],
      run({ policy, streams }) {
        const env = environment();
        const server = env.resource();
        function* customer(work) {
          yield* server.use(work);
        }
        function* door() {
          for (let left = policy.customers; left > 0; left--) {
            yield* env.wait(streams.arrival.exponential(${rate}));
            env.start(customer(streams.service.exponential(1)));
          }
        }
        env.start(door());
        env.run();
        return { wait: server.waits.mean() };
      },
    });
    const run = () => simulate(model, {
      policies: [{ customers: ${customers} }], replications: ${replications}, backend: 'wasm', threads: 1, stepLimit: 1e9, onNotice() {},
    });
    await run();`;
  const work = `
    const { policies, finishedOnJs } = await run();
    if (finishedOnJs > 0) throw new Error('Some replications ran on js.');
    answer = policies[0].outputs.wait.mean;`;
  return { name, units: customers * replications, lap: () => lapInProcess(setUp, work) };
}

export function processContests(scale: number): Contest[] {
  const scaled = (count: number): number => Math.ceil(count * scale);
  const inC = buildCBaseline();
  const runsInC = scaled(40_000);
  const baseline: Contender[] = inC
    ? [
        {
          name: 'C, by Lindley’s recurrence',
          units: runsInC * CUSTOMERS_IN_C,
          lap: () => inC('queue', 1, runsInC),
        },
      ]
    : [];
  const label = (customers: number): string => `${customers.toLocaleString('en')} customers`;
  return [
    {
      title: 'M/M/1 with a process for each customer, at a load of 0.9 (C’s is 0.5)',
      unit: 'customer',
      contenders: [
        ...baseline,
        { ...queue('Samedice', 100_000, scaled(100)), target: inC && 1 / 4 },
        ...inPython('SimPy', 'from simpy import Environment', scaled(100_000), 'queue_in_simpy.py'),
      ],
    },
    {
      title: 'Growth with the customers in one replication',
      unit: 'customer',
      contenders: [1e5, 1e6, 1e7].map((count) => queue(label(scaled(count)), scaled(count), 2e7 / count)),
    },
    {
      title: 'Growth with the processes that wait at once',
      unit: 'customer',
      contenders: [1e3, 1e5].map((count) => queue(label(count), count, scaled(4e6 / count), 1e9)),
    },
  ];
}
