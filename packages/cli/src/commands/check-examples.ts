import {
  formatCount,
  formatDuration,
  formatRatio,
  formatSignificant,
  InputError,
  messageOf,
  suggest,
} from '@samedice/base';
import { type GpuTrial, trialOnGpu } from '@samedice/engine';
import { examples } from '@samedice/examples';
import type { Model } from '@samedice/sim';
import { printNote } from '../files/note.ts';
import { tableLines } from '../terminal/table.ts';
import { terminalOf } from '../terminal/terminal.ts';

const LEAST_SECONDS = 0.5;

/** In place of the defaults: a grid, whose policies share draws, and shorter runs of what takes seconds for each replication. */
const EXPERIMENTS: Readonly<Record<string, object>> = {
  inventory: { grid: 's=50:61,S=156:167' },
  'ising-large': { params: { warmUp: 0, sweeps: 4 }, replications: 1 },
  epidemic: { params: { days: 4 }, replications: 1 },
};

export type ExampleCheck = { readonly name: string } & (
  | ({ readonly status: 'ok' | 'failed'; readonly problem?: string } & GpuTrial)
  | { readonly status: 'failed'; readonly problem: string }
);

/** With no names, all of them. */
export function examplesNamed(names: readonly string[]): readonly Model[] {
  const known = examples.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`There is no example "${unknown}". ${suggest(unknown, known)}`);
  return examples.filter(({ name }) => names.length === 0 || names.includes(name));
}

async function checkExample(model: Model): Promise<ExampleCheck> {
  const { name } = model;
  try {
    const trial = await trialOnGpu(
      model,
      { replications: 16, onNotice(): void {}, ...EXPERIMENTS[name] },
      LEAST_SECONDS,
    );
    const { gpu, cpu } = trial;
    const problem =
      gpu.digest !== cpu.digest
        ? `the digest is ${gpu.digest}, where the CPU gives ${cpu.digest}`
        : gpu.recomputedOnCpu > 0 &&
          `the GPU left ${formatCount(gpu.recomputedOnCpu)} replications to the CPU`;
    return problem ? { name, status: 'failed', problem, ...trial } : { name, status: 'ok', ...trial };
  } catch (error) {
    return { name, status: 'failed', problem: messageOf(error) };
  }
}

export async function checkExamples(models: readonly Model[]): Promise<ExampleCheck[]> {
  const checks: ExampleCheck[] = [];
  for (const model of models) {
    printNote(`Checking ${model.name}, ${checks.length + 1} of ${models.length}.`);
    checks.push(await checkExample(model));
  }
  return checks;
}

export function exampleLines(checks: readonly ExampleCheck[]): string[] {
  const column = (title: string, cell: (trial: GpuTrial) => string) => ({
    title,
    cells: checks.map((check) => ('gpu' in check ? cell(check) : '')),
  });
  const failures = checks.flatMap(({ name, problem }) => (problem ? `${name}: ${problem}` : []));
  const table = tableLines(
    [
      { title: 'example', cells: checks.map(({ name }) => name), left: true },
      { title: '', cells: checks.map(({ status }) => status), left: true },
      column('digest', ({ gpu }) => gpu.digest.slice(0, 8)),
      column('of', ({ replications }) => formatCount(replications)),
      column('GPU start', ({ gpu }) => formatDuration(1000 * gpu.startSeconds)),
      column('GPU /s', ({ gpu }) => formatRatio(gpu.replicationsPerSecond)),
      column('CPU /s', ({ cpu }) => formatRatio(cpu.replicationsPerSecond)),
      column(
        'GPU over CPU',
        ({ gpu, cpu }) => `${formatSignificant(gpu.replicationsPerSecond / cpu.replicationsPerSecond, 2)}×`,
      ),
    ],
    terminalOf(process.stdout).colours,
  );
  return [
    '',
    ...table,
    '',
    ...failures,
    `${checks.length - failures.length} of ${checks.length} ran wholly on the GPU, with the CPU's digest.`,
    'Rates are in replications, of one policy each, and the CPU uses all its cores. Start includes compiling.',
  ];
}
