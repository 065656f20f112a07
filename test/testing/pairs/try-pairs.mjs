// Runs every method with every feature and every pair of them, and prints what came of each.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  diagnose,
  influence,
  optimize,
  renderReport,
  replay,
  select,
  sensitivity,
  simulate,
  warmup,
} from 'samedice';
import { labGenerator } from 'samedice/lab';
import { loadModel, loadResult, saveResult, verify } from 'samedice/node';

const [folder, redis] = process.argv.slice(2);
const stall = await loadModel(join(import.meta.dirname, 'stall.mjs'));
const series = await loadModel(join(import.meta.dirname, 'series.mjs'));
const checkpoint = join(folder, 'saved.checkpoint');

const METHODS = {
  run: [simulate, { grid: 'stock=50:70:10', replications: 1024 }],
  select: [select, { grid: 'stock=40:90:25', delta: 10, maxReplications: 2048 }],
  optimize: [optimize, { bounds: 'stock=0:100', budget: 400 }],
  sensitivity: [sensitivity, { replications: 64 }],
  influence: [influence, { uncertain: 'top=uniform(90,110)', replications: 32 }],
  diagnose: [diagnose, { grid: 'stock=50:60:10', replications: 50 }],
  replay: [replay, {}],
  warmup: [warmup, { replications: 50 }],
};

const FEATURES = {
  independent: { sampling: 'independent' },
  antithetic: { sampling: 'antithetic' },
  sobol: { sampling: 'sobol', points: 4 },
  ordered: { layout: 'ordered' },
  lab: { generator: labGenerator('lcg(2^31-1,16807)') },
  controls: { controls: { demand: 50 } },
  precision: { halfWidth: 5 },
  pairs: { compare: 'pairs' },
  risk: { quantiles: 0.5, exceed: 60, histogram: true },
  constraint: { ratio: 'margin=profit/demand', subjectTo: 'margin>=0.2' },
  sweep: { sweep: 'price=3:4' },
  uncertain: { uncertain: 'top=uniform(80,120)' },
  samples: { samples: true },
  checkpoint: { checkpoint },
  threads: { backend: 'js', threads: 2 },
  wasm: { backend: 'wasm' },
  gpu: { backend: 'gpu' },
  cluster: { backend: 'cluster', redis },
};

/** These change no number, as the digests show. So a pair with one of them need not be stored, verified and reported. */
const PLACES = ['threads', 'wasm', 'gpu', 'cluster'];

async function attempt(method, options, isStored) {
  rmSync(checkpoint, { force: true });
  const model = method === warmup ? series : stall;
  let result;
  try {
    result = await method(model, { ...options, onNotice() {} });
  } catch (error) {
    return { refused: `${error.name}: ${error.message}` };
  }
  const { digest = 'none', backend } = result;
  if (!isStored) return { digest, backend, wasStored: false };
  await saveResult(join(folder, 'result.json'), result);
  const stored = await loadResult(join(folder, 'result.json'));
  const { verified, unchecked } = await verify(stored, model, { onNotice() {} });
  const isReported = (await renderReport(stored)).includes(result.digest ?? 'replay');
  return { digest, backend, sound: verified && unchecked.length === 0 && isReported };
}

const names = Object.keys(FEATURES);
const excludes = (one, other) => Object.keys(FEATURES[one]).some((key) => key in FEATURES[other]);
const choices = [
  [],
  ...names.flatMap((one, at) => [
    [one],
    ...names
      .slice(at + 1)
      .filter((other) => !excludes(one, other))
      .map((other) => [one, other]),
  ]),
];
/** With the other methods, only thorough tests pair what is slow: threads, a GPU, a cluster, and storing each result. */
const isWhole = (method) =>
  process.env.SAMEDICE_TESTS === 'all' || ['run', 'select', 'replay'].includes(method);
const isSpared = (method, feature) => !isWhole(method) && ['threads', 'gpu', 'cluster'].includes(feature);
const outcomes = [];
for (const [name, [method, least]] of Object.entries(METHODS)) {
  for (const features of choices) {
    if (features.length > 1 && features.some((feature) => isSpared(name, feature))) continue;
    const options = Object.assign({}, least, ...features.map((feature) => FEATURES[feature]));
    const isStored =
      features.length < 2 || (isWhole(name) && !features.some((feature) => PLACES.includes(feature)));
    outcomes.push({ method: name, features, ...(await attempt(method, options, isStored)) });
  }
}
console.log(JSON.stringify(outcomes));
