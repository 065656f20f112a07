import { THOROUGH } from '@samedice/testkit';
import { examples } from '../index.ts';

/** For each example, a small experiment with several policies. */
const SMALL = {
  inventory: { grid: 's=50:51,S=160' },
  'inventory-poisson': { params: { days: 100 }, grid: 's=80,S=198:200:2' },
  queue: { params: { customers: 100 }, grid: 'serviceRate=2:3' },
  'call-centre': { params: { warmUp: 5, minutes: 20, lines: 15 }, grid: 'agents=11:12' },
  emergency: { params: { hourly: [9, 15] }, grid: 'doctors=[1,1,1]|[2,2,2]' },
  'production-line': { params: { warmUp: 5, minutes: 40, meanUptime: 10 }, grid: 'buffers=[1,1]|[3,2]' },
  'supply-chain': { params: { warmUp: 2, days: 15 }, grid: 'reorderPoint=4:8:4' },
  'asian-option': { grid: 'strike=90:100:10' },
  'activity-network': { policies: [{ secondCrew: 'none' }, { secondCrew: 'frame' }] },
  ising: { params: { side: 6, warmUp: 5, sweeps: 20 }, policies: [{ beta: 0.3 }, { beta: 0.5 }] },
  'ising-large': { params: { side: 10, warmUp: 1, sweeps: 4 }, grid: 'beta=0.3|0.5' },
  epidemic: { params: { people: 150, days: 5, seeded: 0.1 }, grid: 'vaccinated=0|0.3' },
  blackjack: {
    params: { decks: 2 },
    policies: [{}, { strategy: 'mimic-dealer' }, { strategy: 'never-bust' }],
  },
};

/** One replication of these takes seconds at their default params. */
export const HUGE = ['ising-large', 'epidemic'];

export const smallCases = examples.map((model) => {
  if (!SMALL[model.name]) throw new Error(`Add a small experiment for the example "${model.name}".`);
  return {
    name: model.name,
    model,
    options: { ...SMALL[model.name], replications: HUGE.includes(model.name) ? 3 : 37 },
  };
});

/** A software shader compiler takes long over these. */
const SLOW_ON_GPU = THOROUGH ? [] : ['emergency', 'production-line', 'call-centre', 'asian-option'];

export const gpuCases = smallCases.filter(({ name }) => !SLOW_ON_GPU.includes(name));

export const denoCases = gpuCases.filter(
  ({ name }) => THOROUGH || ['inventory', 'queue', 'blackjack', ...HUGE].includes(name),
);
