import { execFileSync } from 'node:child_process';
import { inventory } from '@samedice/examples';
import { probeGpu } from '@samedice/gpu';
import type { Contender, Contest, Lap } from '../contest.ts';
import { gpuF32Inventory } from '../gpu-f32-inventory.ts';
import { BIN } from '../in-process.ts';
import { GRID, ONE_POLICY, samediceLap } from './samedice.ts';

export function threadContests(scale: number): Contest[] {
  const replications = Math.ceil(131_072 * scale);
  const on = (threads: number): Contender => ({
    name: threads === 1 ? 'one thread' : 'two threads',
    units: replications * 144 * 100,
    target: threads === 1 ? undefined : 1.7,
    lap: () => samediceLap(inventory, { ...GRID, replications, threads }),
  });
  return [{ title: 'Threads, on the inventory grid', unit: 'day', contenders: [on(1), on(2)] }];
}

export function startUpContests(): Contest[] {
  const lapOf = (args: string[]) => (): Lap => {
    const start = performance.now();
    execFileSync(process.execPath, args);
    return { seconds: (performance.now() - start) / 1000 };
  };
  const contenders = [
    { name: 'node -e 0', units: 1, lap: lapOf(['-e', '0']) },
    {
      name: 'samedice run inventory -n 1000',
      units: 1,
      target: 1 / 8,
      lap: lapOf([BIN, 'run', 'inventory', '-n', '1000']),
    },
  ];
  return [{ title: 'Start-up, whole process', unit: 'run', contenders }];
}

export async function gpuContests(scale: number): Promise<Contest[]> {
  const { adapter, problem } = await probeGpu();
  if (!adapter) {
    console.log(`\nSkipping the GPU. ${problem}`);
    return [];
  }
  const replications = Math.ceil((adapter.software ? 2 ** 18 : 2 ** 24) * scale);
  const exact = (count: number): Promise<Lap> =>
    samediceLap(inventory, { ...ONE_POLICY, backend: 'gpu', replications: count });
  const grid = (count: number): Promise<Lap> =>
    samediceLap(inventory, { ...GRID, backend: 'gpu', replications: count, onNotice(): void {} });
  const inexact = async (count: number): Promise<Lap> => {
    const { mean, seconds } = await gpuF32Inventory(count, { s: 50, S: 156, days: 100 });
    return { seconds, answer: mean };
  };
  // All keep their compiled shaders from here on.
  await exact(64);
  await grid(64);
  await inexact(64);
  const fewer = Math.ceil(replications / 64);
  const units = replications * 100;
  const contenders = [
    { name: 'hand-written WGSL, inexact f32', units, lap: () => inexact(replications) },
    { name: 'Samedice, one policy', units, target: 1 / 2.5, lap: () => exact(replications) },
    {
      name: 'Samedice, each policy of the grid',
      units: 144 * fewer * 100,
      target: 1 / 1.5,
      lap: () => grid(fewer),
    },
  ];
  const kind = adapter.software ? 'a software adapter, which runs on the CPU' : 'hardware';
  return [{ title: `The inventory on ${adapter.name} (${kind})`, unit: 'day', contenders }];
}
