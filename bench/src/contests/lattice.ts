import { ising, isingLarge } from '@samedice/examples';
import type { Contender, Contest } from '../contest.ts';
import { copyOfExample, lapInProcess } from '../in-process.ts';
import { samediceLap } from './samedice.ts';

const SPINS = 2 ** 28;

export function latticeContests(scale: number): Contest[] {
  const sweepsAt = (side: number): number => Math.max(2, Math.round((SPINS * scale) / side ** 2));
  const large = (name: string, side: number, threads: number): Contender => ({
    name,
    units: sweepsAt(side) * side ** 2,
    lap: () =>
      samediceLap(isingLarge, {
        params: { side, warmUp: 0, sweeps: sweepsAt(side) },
        replications: 1,
        threads,
        onNotice() {},
      }),
  });
  const replications = Math.ceil((SPINS * scale) / (256 * 1200));
  const small = {
    name: 'ising, many of 16 × 16',
    units: replications * 256 * 1200,
    lap: () => samediceLap(ising, { replications }),
  };
  const copy = copyOfExample('ising-large');
  const sized = (side: number): Contender => ({
    name: `${side} × ${side}`,
    units: sweepsAt(side) * side ** 2,
    lap: () =>
      lapInProcess(
        `import { loadModel } from 'samedice/node'; const model = await loadModel(${JSON.stringify(copy)});`,
        `answer = (await simulate(model, { params: { side: ${side}, warmUp: 0, sweeps: ${sweepsAt(side)} }, replications: 1, backend: 'wasm', threads: 1, onNotice() {} })).policies[0].outputs.energy.mean;`,
      ),
  });
  return [
    {
      title: 'One large lattice',
      unit: 'spin',
      contenders: [small, { ...large('ising-large, 1024 × 1024', 1024, 1), target: 1 }],
    },
    {
      title: 'Threads, in one lattice',
      unit: 'spin',
      contenders: [large('one thread', 1024, 1), { ...large('two threads', 1024, 2), target: 1.6 }],
    },
    { title: 'Growth with the lattice', unit: 'spin', contenders: [512, 1024, 2048].map(sized) },
  ];
}
