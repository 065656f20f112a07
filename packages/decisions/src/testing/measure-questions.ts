// Prints the figures of docs/constraints.md and docs/scenarios.md. An argument keeps the rows whose names hold it.

import {
  indexCoverage,
  ratioCoverage,
  selectionTrials,
  tailCoverage,
  verdictTrials,
} from './question-trials.ts';

const TRIALS: Readonly<Record<string, () => Promise<object>>> = {
  'ratio, 200': () => ratioCoverage(2000, { replications: 200 }),
  'ratio, 1,000': () => ratioCoverage(2000, { replications: 1000 }),
  'ratio, 1,000 in antithetic pairs': () =>
    ratioCoverage(1000, { replications: 1000, sampling: 'antithetic' }),
  'ratio, 10,000': () => ratioCoverage(1000, { replications: 10_000 }),
  'tail: quantile, 1,000': () => tailCoverage(2000, 'quantile', 1000),
  'tail: quantile, 20,000': () => tailCoverage(500, 'quantile', 20_000),
  'tail: cvar, 1,000': () => tailCoverage(2000, 'cvar', 1000),
  'tail: cvar, 20,000': () => tailCoverage(500, 'cvar', 20_000),
  'verdicts, 200': () => verdictTrials(1000, 200),
  'verdicts, 1,000': () => verdictTrials(1000, 1000),
  'select, just feasible': () => selectionTrials(200, 1, 0.002),
  'select, just infeasible': () => selectionTrials(200, -1, 0.002),
  'indices, 1,024': () => indexCoverage(1000, 1024),
  'indices, 65,536': () => indexCoverage(200, 65_536),
};

for (const [name, trial] of Object.entries(TRIALS))
  if (name.includes(process.argv[2] ?? '')) console.log(name, JSON.stringify(await trial()));
