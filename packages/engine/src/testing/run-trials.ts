// The work of scripts/fuzz.ts.
import { trial } from './random-trial.ts';

const [target, range, option] = process.argv.slice(2);
const [first, end] = range.split(':').map(Number);
const counts = {};
for (let seed = first; seed < end; seed++) {
  const startedAt = performance.now();
  const { kind, verdict, source } = await trial(seed, target, { shrinks: () => option === '--shrink' });
  const gist = verdict.split(':')[0];
  counts[kind] ??= { seconds: 0 };
  counts[kind][gist] = (counts[kind][gist] ?? 0) + 1;
  counts[kind].seconds += (performance.now() - startedAt) / 1000;
  if (gist === 'fault') process.exitCode = 1;
  if (!['agrees', 'stops alike'].includes(gist)) console.log(`${seed} (${kind}) ${verdict}`);
  if (option === '--shrink') console.log(source);
}
for (const count of Object.values(counts)) count.seconds = Math.round(count.seconds);
console.log(JSON.stringify(counts));
