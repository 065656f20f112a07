// Only type-checked, against the built declarations. Each marked line must be an error.

import {
  defineModel,
  family,
  fit as fitData,
  influence,
  median,
  mount,
  optimize,
  renderReport,
  type Streams,
  select,
  simulate,
  simulate$,
  withUses,
  z,
} from 'samedice';
import { loadModel, loadResult, readData, readParams, readPolicies, saveResult, verify } from 'samedice/node';

const depotStreams = ['demand', family('truck', 2)] as const;
const ship = withUses(
  (streams: Streams<typeof depotStreams>) => streams.demand.uniform() + streams.truck[1].uniform(),
  () => ({}),
);

const model = defineModel({
  name: 'typed',
  params: z.object({ servers: z.int().default(2) }),
  policy: z.object({ s: z.int(), rule: z.enum(['fifo', 'lifo']).default('fifo') }),
  streams: (params) => [
    'arrival',
    'shop.till',
    'shop.door',
    family('service', params.servers),
    mount('depot', depotStreams),
  ],
  maximize: 'profit',
  run({ params, policy, streams }) {
    // @ts-expect-error
    params.server;
    // @ts-expect-error
    policy.S;
    // @ts-expect-error
    policy.s = 1;
    // @ts-expect-error
    streams.arival;
    // @ts-expect-error
    streams.shop.til;
    // @ts-expect-error
    streams.depot.demnd;
    // @ts-expect-error
    streams.service.uniform();
    // @ts-expect-error
    streams.arrival.uniforn();
    // @ts-expect-error
    ship(streams.shop);
    const waits = [
      streams.service[0].exponential(1),
      streams.shop.till.uniform(),
      streams.shop.door.uniform(),
    ];
    return { profit: ship(streams.depot) * policy.s, waits, late: policy.rule === 'lifo' };
  },
});

const result = await simulate(model, {
  policies: [{ s: 1 }],
  grid: { s: '1:3' },
  minimize: 'waits[0]',
  samples: true,
});
result.policies[0].outputs.profit.mean satisfies number;
result.policies[0].outputs.late.max satisfies number;
result.policies[0].policy.rule satisfies 'fifo' | 'lifo';
result.differences[0].outputs.waits[1].varianceRatio satisfies number | null;
if (result.samples) median(result.samples[0].outputs.waits[0]);
await simulate(model, { ...result.experiment, backend: 'gpu' });
simulate$(model, { grid: 's=1:3' }).subscribe(({ policies }) => policies[0].outputs.profit);

// @ts-expect-error
result.policies[0].outputs.proft;
// @ts-expect-error
simulate(model, { policies: [{ s: 1, t: 2 }] });
// @ts-expect-error
simulate(model, { policies: [{}] });
// @ts-expect-error
simulate(model, { params: { server: 1 } });
// @ts-expect-error
simulate(model, { grid: { t: '1:2' } });
// @ts-expect-error
simulate(model, { replication: 1 });
// @ts-expect-error
simulate(model, { maximize: 'proft' });

const bare = defineModel({
  name: 'bare',
  streams: ['coin'],
  run({ params, streams }) {
    // @ts-expect-error
    params.days;
    // @ts-expect-error
    streams.die;
    return { heads: streams.coin.bernoulli(0.5) };
  },
});
(await simulate(bare)).policies[0].outputs.heads.mean satisfies number;
// @ts-expect-error
simulate(bare, { policies: [{ s: 1 }] });
// @ts-expect-error
defineModel({ name: 'nothing', run: () => ({ word: null }) });
const nested = defineModel({
  name: 'nested',
  minimize: 'cost.wages',
  run: () => ({ cost: { wages: 1, weekly: [1] } }),
});
(await simulate(nested)).policies[0].outputs['cost.weekly'][0].mean satisfies number;
// @ts-expect-error
defineModel({ name: 'nested', minimize: 'cost.wage', run: () => ({ cost: { wages: 1 } }) });
// @ts-expect-error
defineModel({ name: 'aim', maximize: 'proft', run: () => ({ profit: 1 }) });

const policies = await readPolicies('policies.csv', model);
const listed = await simulate(model, {
  policies,
  policyNames: policies.names,
  params: await readParams('params.json', model),
  backend: 'cluster',
  redis: 'redis://host:6379',
  below: 0,
  onPartial: (partial) => partial.policies[0].policy.s satisfies number,
});
listed.policies[0].outputs.profit.shortfall?.[0].probability satisfies number | undefined;
await saveResult('result.json', listed);
(await verify(await loadResult('result.json'), model)).verified satisfies boolean;
(await renderReport(listed)) satisfies string;
const { fits } = fitData(await readData('sales.csv:sold'));
fits[0].draw satisfies string;
// A model from a file has no types, so any fields will do.
const loaded = await loadModel('model.ts');
const selection = await select(loaded, {
  params: { mean: 6 },
  grid: { stock: [1, 2] },
  delta: 1,
  checkpoint: 'run.checkpoint',
  onPartial: (partial) => partial.decided satisfies boolean,
});
selection.best.policy.stock;
selection.digest satisfies string;
await optimize(loaded, { bounds: { stock: [0, 9] }, controls: true, quantiles: 0.5 });
// @ts-expect-error
await select(model, { delta: 1, controls: true });

const ward = defineModel({
  name: 'ward',
  params: z.object({ rate: z.number().default(1) }),
  policy: z.object({ doctors: z.array(z.int()).default([1, 1]) }),
  ratio: 'lateShare=late/patients',
  minimize: 'lateShare',
  run: ({ policy }) => ({ cost: policy.doctors[0], late: 1, patients: 2 }),
});
const swept = await simulate(ward, {
  grid: { 'doctors[0]': '1:3' },
  sweep: { rate: [1, 2] },
  ratio: ['each=cost/patients'],
  minimize: ['each', 'cvar(late,0.9)'],
});
swept.scenarios?.[0].policies[0].outputs.lateShare.mean satisfies number | undefined;
swept.policies[0].outputs.each.min satisfies null;
swept.policies[0].outputs.cost.min satisfies number;
// @ts-expect-error
await simulate(ward, { minimize: 'lateshare' });
(await select(ward, { delta: 1 })).best.index satisfies number;
// @ts-expect-error
(await select(ward, { delta: 1, subjectTo: 'lateShare<=0.1' })).best.index;
const bounded = defineModel({ name: 'bounded', subjectTo: ['x<=1'], run: () => ({ x: 1 }) });
// @ts-expect-error
(await optimize(bounded, { bounds: 'x=0:1' })).best.policy;
(await influence(ward, { uncertain: { rate: 'uniform(1,2)' } })).indices[0].outputs.late.total
  .mean satisfies number;
