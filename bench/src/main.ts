// pnpm bench [--rounds 5] [--scale 1] [--match text] [models] [limit] [sharing] [lattice] [language] [processes] [threads] [start-up] [scaling] [reuse] [comparison] [sweeps] [draws] [distributions] [gpu] [cluster]

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { type Contest, runContest } from './contest.ts';
import { clusterContests } from './contests/cluster.ts';
import { comparisonContests } from './contests/comparison.ts';
import { distributionContests } from './contests/distributions.ts';
import { drawContests } from './contests/draws.ts';
import { languageContests } from './contests/language.ts';
import { latticeContests } from './contests/lattice.ts';
import { limitContests, sharingContests } from './contests/limit.ts';
import { gpuContests, startUpContests, threadContests } from './contests/machine.ts';
import { modelContests } from './contests/models.ts';
import { processContests } from './contests/processes.ts';
import { reuseContests } from './contests/reuse.ts';
import { scalingContests } from './contests/scaling.ts';
import { sweepContests } from './contests/sweeps.ts';

const GROUPS: Record<string, (scale: number) => Contest[] | Promise<Contest[]>> = {
  models: modelContests,
  limit: limitContests,
  sharing: sharingContests,
  lattice: latticeContests,
  language: languageContests,
  processes: processContests,
  threads: threadContests,
  'start-up': startUpContests,
  scaling: scalingContests,
  reuse: reuseContests,
  comparison: comparisonContests,
  sweeps: sweepContests,
  draws: drawContests,
  distributions: distributionContests,
  gpu: gpuContests,
  cluster: clusterContests,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '5' },
    scale: { type: 'string', default: '1' },
    match: { type: 'string', default: '' },
  },
});
const [rounds, scale] = [Number(values.rounds), Number(values.scale)];
if (!(rounds >= 1 && scale > 0) || positionals.some((name) => !Object.hasOwn(GROUPS, name))) {
  console.error(
    `--rounds and --scale must be positive, and the groups are ${Object.keys(GROUPS).join(', ')}.`,
  );
  process.exit(2);
}

console.log(
  `Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}. Medians of ${rounds} interleaved rounds.`,
);
// The cluster's laps take a minute each, so it runs only when named.
const usual = Object.keys(GROUPS).filter((name) => name !== 'cluster');
for (const name of positionals.length > 0 ? positionals : usual) {
  for (const contest of await GROUPS[name](scale)) {
    if (contest.title.toLowerCase().includes(values.match.toLowerCase())) await runContest(contest, rounds);
  }
}
