import activityNetwork from '@samedice/examples/sources/activity-network?raw';
import asianOption from '@samedice/examples/sources/asian-option?raw';
import blackjack from '@samedice/examples/sources/blackjack?raw';
import callCentre from '@samedice/examples/sources/call-centre?raw';
import emergency from '@samedice/examples/sources/emergency?raw';
import epidemic from '@samedice/examples/sources/epidemic?raw';
import inventory from '@samedice/examples/sources/inventory?raw';
import inventoryPoisson from '@samedice/examples/sources/inventory-poisson?raw';
import ising from '@samedice/examples/sources/ising?raw';
import isingLarge from '@samedice/examples/sources/ising-large?raw';
import productionLine from '@samedice/examples/sources/production-line?raw';
import queue from '@samedice/examples/sources/queue?raw';
import supplyChain from '@samedice/examples/sources/supply-chain?raw';
import { LIBRARY } from './read-source.ts';
import { type Settings, type Work, workOf } from './work.ts';

function preset(source: string, grid: string, replications: number, more: Partial<Settings> = {}): Work {
  const settings = { grid, replications: String(replications), ...more };
  return workOf(source.replace("'@samedice/library'", `'${LIBRARY}'`), settings);
}

/** Each example, with an experiment that takes a CPU a few seconds at most. */
export const presets: Readonly<Record<string, Work>> = {
  inventory: preset(inventory, 's=50:61,S=156:167', 65_536),
  'inventory-poisson': preset(inventoryPoisson, 's=60:100:5,S=190:210:2', 2000),
  queue: preset(queue, 'serviceRate=1.2:2.4:0.1', 20_000),
  'call-centre': preset(callCentre, 'agents=11:18', 500, { constraints: 'lost<=0.05' }),
  'asian-option': preset(asianOption, 'strike=80:120:5', 500_000),
  'activity-network': preset(
    activityNetwork,
    'secondCrew=none|permits|timber|frame|garden|interior',
    500_000,
  ),
  ising: preset(ising, 'beta=0.36:0.5:0.02', 32),
  blackjack: preset(blackjack, 'strategy=basic|mimic-dealer|never-bust', 50_000),
  emergency: preset(emergency, 'doctors=[3,4,3]|[4,5,3]|[5,5,3]|[5,5,4]', 2000),
  'production-line': preset(productionLine, 'buffers=[2,2]|[5,5]|[10,10]|[15,15]', 1000),
  'supply-chain': preset(supplyChain, 'reorderPoint=8:16:2,depotBatches=2:5', 1000),
  'ising-large': preset(isingLarge, 'beta=0.36:0.44:0.04', 4, { params: 'side=256,warmUp=100,sweeps=200' }),
  epidemic: preset(epidemic, 'vaccinated=0:0.4:0.2', 8, { params: 'people=20000' }),
};

/** Where a model of the user's own starts. */
export const NEW_MODEL: Work = workOf(
  `import { defineModel, z } from '${LIBRARY}';

export default defineModel({
  name: 'my-model',
  params: z.object({ price: z.number().default(5) }),
  policy: z.object({ stock: z.int() }), // the decision
  streams: ['demand'], // one for each source of randomness
  maximize: 'profit',
  run({ params, policy, streams }) {
    const sold = Math.min(policy.stock, streams.demand.poisson(20));
    return { profit: params.price * sold - 2 * policy.stock };
  },
});
`,
  { grid: 'stock=18:24' },
);
