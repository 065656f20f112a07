// Exact values of queues and networks: by Cobham's formula (1954) and its preemptive forms, by Jackson's theorem (1957),
// and by the forward equations of the Markov chain.
import { expect, it } from 'vitest';
import { defineModel, environment, family, simulate } from './index.ts';

/** Each exact value must lie in its interval, which must be within 4% of it. Together the intervals have 95% or more. */
async function expectExact(run, replications, exact) {
  const model = defineModel({ name: 'queue', streams: [family('arrival', 3), 'service', 'other'], run });
  const result = await simulate(model, { backend: 'wasm', replications, confidence: 0.9975, onNotice() {} });
  expect(result.finishedOnJs).toBe(0);
  const estimates = result.policies[0].outputs.values;
  expect(estimates).toHaveLength(exact.length);
  for (const [at, { mean, halfWidth }] of estimates.entries()) {
    expect(Math.abs(mean - exact[at]), `${mean} for ${exact[at]}`).toBeLessThan(halfWidth);
    expect(halfWidth / exact[at]).toBeLessThan(0.04);
  }
}

/** The mean time in the queue of each class, or with preemption that in the system. */
const classes =
  (capacity, rates, preempt, serviceOf) =>
  ({ streams }) => {
    const env = environment({ warmUp: 1000 });
    const servers = env.resource({ capacity, preempt });
    const times = rates.map((rate, priority) => {
      const tally = env.tally();
      env.arrivals({ stream: streams.arrival[priority], rate }, function* () {
        const [arrived, service] = [env.now, serviceOf(streams.service, priority)];
        yield* servers.use(service, { priority });
        tally.add(env.now - arrived - (preempt ? 0 : service));
      });
      return tally;
    });
    env.run(50_000);
    return { values: times.map((tally) => tally.mean()) };
  };
const exponential = (stream) => stream.exponential(1);

it('M/M/3 with three classes', () =>
  expectExact(classes(3, [0.6, 0.9, 0.9], undefined, exponential), 35, [0.26966292, 0.53932584, 2.15730337]));

it('M/M/3 with preemption', () =>
  expectExact(classes(3, [0.6, 0.9, 0.9], 'resume', exponential), 20, [1.01027397, 1.25630858, 3.6132466]));

it('constant services that are preempted and resume', () =>
  expectExact(
    classes(1, [0.3, 0.25], 'resume', (_, priority) => 1 + priority),
    40,
    [17 / 14, 7.5],
  ));

it('an open network', () => {
  const routes = [
    [0, 0.6, 0.3, 0.1],
    [0.1, 0, 0.7, 0.2],
    [0.2, 0.1, 0, 0.7],
  ];
  const run = ({ streams }) => {
    const env = environment({ warmUp: 1000 });
    const stations = [1, 2, 1].map((capacity) => env.resource({ capacity }));
    const times = env.tally();
    function* visit(entry) {
      const arrived = env.now;
      for (let at = entry; at < 3; at = streams.other.choice(routes[at]))
        yield* stations[at].use(streams.service.exponential([2, 1, 2][at]));
      times.add(env.now - arrived);
    }
    for (const entry of [0, 1])
      env.arrivals({ stream: streams.arrival[entry], rate: [1, 0.5][entry] }, () => visit(entry));
    env.run(50_000);
    return { values: [times.mean()] };
  };
  return expectExact(run, 20, [6.17886423]);
});

it('a rate that changes, shifts that preempt, and patience', () => {
  const run = ({ streams }) => {
    const env = environment();
    const servers = env.resource({ capacity: [13, 15, 9, 7], shift: 6, whenReduced: 'resume' });
    const rate = (time) => 10 + 5 * Math.sin((2 * Math.PI * time) / 24);
    env.arrivals({ stream: streams.arrival[0], rate, period: 0.25 }, () =>
      servers.use(streams.service.exponential(1), { patience: streams.other.exponential(0.5) }),
    );
    const present = [];
    for (let time = 6; time <= 24; time += 6) {
      env.run(time);
      present.push(servers.inUse + servers.queued);
    }
    return { values: [...present, servers.gaveUp(), servers.queueLength.integral()] };
  };
  return expectExact(run, 7000, [16.1772857, 11.6781421, 5.48761493, 9.85490004, 16.9285365, 33.857073]);
});

it.each([
  [1000, 0, 3500, 8.11059983],
  [500_000, 10_000, 20, 9],
])('M/M/1 at load 0.9, for %i customers', (count, warmUp, replications, exact) => {
  const run = ({ streams }) => {
    const env = environment({ warmUp });
    const server = env.resource();
    env.arrivals({ stream: streams.arrival[0], rate: 0.9, count }, () =>
      server.use(streams.service.exponential(1)),
    );
    env.run();
    return { values: [server.waits.mean()] };
  };
  return expectExact(run, replications, [exact]);
});

it('100,000 processes wait at once in compiled code, and their waits are thinned as on js', async () => {
  const run = ({ streams }) => {
    const env = environment();
    const desk = env.resource();
    for (let id = 0; id < 100_000; id++) env.start(desk.use(1, { priority: streams.urgency.uniform() }));
    env.run();
    return { values: [desk.queueLength.max(), desk.waits.quantile(0.3), desk.waits.shareAbove(90_000)] };
  };
  const model = defineModel({ name: 'crowd', streams: ['urgency'], run });
  const on = (backend) => simulate(model, { backend, replications: 2, threads: 1, onNotice() {} });
  const { digest, policies } = await on('js');
  expect(policies[0].outputs.values.map(({ mean }) => mean)).toEqual([
    99_999,
    expect.closeTo(30_000, -1),
    expect.closeTo(0.1, 3),
  ]);
  expect(await on('wasm')).toMatchObject({ digest, finishedOnJs: 0 });
});
