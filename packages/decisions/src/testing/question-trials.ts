// How often the answers about ratios, constraints, tails and indices are right, over many seeds.

import { simulate } from '@samedice/engine';
import type { OutputStatistics } from '@samedice/sim';
import type { ExperimentOptions } from '@samedice/sim/options';
import { influence, select } from '../methods.ts';
import { erlangLate, hedged, hedgedTail, helpDesk, ISHIGAMI, ishigami } from './known-answers.ts';

type Shares = Record<string, number>;

const quiet = { backend: 'wasm', threads: 1, onNotice(): void {} } as const;

/** The share of seeds in which each claim holds. */
async function sharesOver(
  seeds: number,
  trial: (seed: number) => Promise<Record<string, boolean>>,
): Promise<Shares> {
  const counts: Shares = {};
  for (let seed = 1; seed <= seeds; seed++) {
    for (const [claim, holds] of Object.entries(await trial(seed)))
      counts[claim] = (counts[claim] ?? 0) + Number(holds);
  }
  return Object.fromEntries(Object.entries(counts).map(([claim, count]) => [claim, count / seeds]));
}

function covers({ mean, halfWidth }: { mean: number; halfWidth: number | null }, truth: number): boolean {
  return halfWidth !== null && Math.abs(mean - truth) <= halfWidth;
}

export function ratioCoverage(
  seeds: number,
  options: Pick<ExperimentOptions, 'replications' | 'sampling'>,
): Promise<Shares> {
  return sharesOver(seeds, async (seed) => {
    const { policies, differences } = await simulate(helpDesk, {
      ...quiet,
      ...options,
      grid: 'agents=7:8',
      seed,
    });
    return {
      ratio: covers(policies[1].outputs.lateShare, erlangLate(8)),
      difference: covers(differences[0].outputs.lateShare, erlangLate(8) - erlangLate(7)),
    };
  });
}

export function tailCoverage(
  seeds: number,
  kind: 'quantile' | 'cvar',
  replications: number,
): Promise<Shares> {
  const name = `${kind}(loss,0.9)` as const;
  return sharesOver(seeds, async (seed) => {
    const { policies, differences } = await simulate(hedged, {
      ...quiet,
      replications,
      grid: 'hedge=0.5|0.6',
      minimize: name,
      seed,
    });
    const [own, difference] = [policies[1], differences[0]].map(
      ({ outputs }) => Reflect.get(outputs, name) as OutputStatistics,
    );
    const [before, after] = [0.5, 0.6].map((hedge) => hedgedTail(hedge, 0.9)[kind]);
    return { value: covers(own, after), difference: covers(difference, after - before) };
  });
}

/** The bound lies just under the true share of 9 agents, which is the hardest case. */
export function verdictTrials(seeds: number, replications: number): Promise<Shares> {
  const subjectTo = `lateShare<=${erlangLate(9) - 1e-9}`;
  return sharesOver(seeds, async (seed) => {
    const { policies, choice } = await simulate(helpDesk, {
      ...quiet,
      replications,
      grid: 'agents=7:12',
      subjectTo,
      seed,
    });
    const isWrong = policies.some(
      ({ policy, feasibility }) => feasibility === (policy.agents > 9 ? 'infeasible' : 'feasible'),
    );
    return { right: !isWrong && choice?.contenders.includes(3) === true };
  });
}

/** With a `side` of 1, 9 agents meet the bound by just the tolerance. With −1 they miss it by as much, and 10 are needed. */
export function selectionTrials(seeds: number, side: number, tolerance: number): Promise<Shares> {
  const subjectTo = `lateShare<=${erlangLate(9) + side * tolerance}`;
  return sharesOver(seeds, async (seed) => {
    const { best, warnings } = await select(helpDesk, {
      ...quiet,
      grid: 'agents=7:12',
      subjectTo,
      tolerance,
      delta: 10,
      seed,
    });
    return { right: best?.policy.agents === (side > 0 ? 9 : 10), warned: warnings.length > 0 };
  });
}

export function indexCoverage(seeds: number, replications: number): Promise<Shares> {
  return sharesOver(seeds, async (seed) => {
    const { indices, warnings } = await influence(ishigami, {
      ...quiet,
      replications,
      uncertain: ISHIGAMI.uncertain,
      seed,
    });
    const all = (['first', 'total'] as const).flatMap((kind) =>
      indices.map(({ field, outputs: { y } }, at) => ({
        name: `${kind} ${field}`,
        found: y[kind],
        truth: ISHIGAMI[kind][at],
      })),
    );
    return {
      ...Object.fromEntries(all.map(({ name, found, truth }) => [name, covers(found, truth)])),
      'all within 0.01': all.every(({ found, truth }) => Math.abs(found.mean - truth) < 0.01),
      warned: warnings.length > 0,
    };
  });
}
