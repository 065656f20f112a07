// Runs the published inventory experiment with the built command: on the CPU, beside independent streams, and on a GPU.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { heatMapLines, pad, terminalOf } from '@samedice/cli/terminal';
import { probeGpu } from '@samedice/gpu';
import type { Result } from '@samedice/sim';
import { PUBLISHED_FLAGS, PUBLISHED_GRID, publishedCells } from '@samedice/testkit/inventory';
import { softwareAdapterEnv } from '@samedice/testkit/software-adapter';
import { bin } from './build.ts';

type InventoryResult = Result<{ s: number; S: number }, { profit: number }>;

const SIDE = 12;
const PANEL_WIDTH = 38;
const PUBLISHED_REPLICATIONS = 65_536;
/** A smaller number may be given as an argument, for a quick look. */
const REPLICATIONS = Number(process.argv[2] ?? PUBLISHED_REPLICATIONS);
const GRID = `run inventory --grid ${PUBLISHED_GRID} -n ${REPLICATIONS} ${PUBLISHED_FLAGS}`;
const SLICE = `run inventory --grid s=54:55,S=160:161 -n ${Math.min(4096, REPLICATIONS)} ${PUBLISHED_FLAGS}`;
const REPORT = new URL('../demo-report.html', import.meta.url);
const scratch = mkdtempSync(join(tmpdir(), 'samedice-demo-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const terminal = terminalOf(process.stdout);
const { bold, dim, green, red } = terminal.colours;

/** Shows the command and runs it. Only JSON is captured. */
function samedice(command: string, env?: Record<string, string>): string {
  console.log(dim(`$ samedice ${command}`));
  const { status, stdout } = spawnSync(process.execPath, [bin, ...command.split(' ')], {
    cwd: scratch,
    env: { ...process.env, ...env },
    stdio: ['ignore', command.endsWith('--json') ? 'pipe' : 'inherit', 'inherit'],
    encoding: 'utf8',
  });
  if (status !== 0) process.exit(status ?? 1);
  return stdout;
}

function resultOf(command: string, env?: Record<string, string>): InventoryResult {
  return JSON.parse(samedice(`${command} --json`, env));
}

function verdict(holds: boolean, claim: string): void {
  console.log(holds ? green(`✓ ${claim}`) : red(`✗ Not so: ${claim}`));
  if (!holds) process.exitCode = 1;
}

function panel(title: string, { policies, differences, best }: InventoryResult): string[] {
  const index = best?.index ?? 0;
  const halfWidths = differences.map(({ outputs }) => outputs.profit.halfWidth ?? 0);
  const typical = halfWidths.reduce((sum, halfWidth) => sum + halfWidth) / halfWidths.length;
  const surface = {
    rowName: 's',
    columnName: 'S',
    rowLabels: Array.from({ length: SIDE }, (_, row) => String(policies[SIDE * row].policy.s)),
    columnLabels: policies.slice(0, SIDE).map(({ policy }) => String(policy.S)),
    valueAt: (row: number, column: number): number => policies[SIDE * row + column].outputs.profit.mean,
    marked: { row: Math.floor(index / SIDE), column: index % SIDE },
    write: (value: number, coarseness: number): string => value.toFixed(coarseness === 1 ? 3 : 2),
  };
  return [
    bold(title),
    ...heatMapLines(surface, { ...terminal, width: PANEL_WIDTH }),
    `picks s=${best?.policy.s},S=${best?.policy.S}`,
    `differences are ± ${typical.toFixed(4)} on average`,
  ];
}

function showPublishedGrid(): void {
  console.log(
    bold(
      `1. L'Ecuyer's 144 inventory policies, ${REPLICATIONS.toLocaleString('en')} replications each, on the CPU\n`,
    ),
  );
  samedice(GRID);
}

function compareSampling(): void {
  console.log(bold('\n2. Common random numbers beside independent streams, with the same effort\n'));
  const common = resultOf(`${GRID} --histogram --out common.json`);
  const right = panel(
    'Independent streams',
    resultOf(`${GRID} --sampling independent --out independent.json`),
  );
  const left = panel('Common random numbers', common);
  console.log(`\n${left.map((line, row) => `${pad(line, PANEL_WIDTH, true)}  ${right[row]}`).join('\n')}\n`);
  const truth = publishedCells.reduce((best, cell) => (cell.exact > best.exact ? cell : best));
  console.log(`The true best policy, by dynamic programming, is s=${truth.s},S=${truth.S}.`);
  if (REPLICATIONS !== PUBLISHED_REPLICATIONS) return;
  const gaps = publishedCells.map((cell, index) =>
    Math.abs(common.policies[index].outputs.profit.mean - cell.common),
  );
  verdict(Math.max(...gaps) < 1e-5, 'All 144 means on the left are within 1e-5 of the published ones.');
}

async function compareBackends(): Promise<void> {
  console.log(bold('\n3. A slice of the grid as JavaScript, as WebAssembly and on WebGPU\n'));
  const { adapter, problem } = await probeGpu();
  const software = adapter ? undefined : softwareAdapterEnv();
  const backends = adapter || software ? ['js', 'wasm', 'gpu'] : ['js', 'wasm'];
  const results = backends.map((backend) => resultOf(`${SLICE} --backend ${backend}`, software));
  console.log();
  for (const { backend, digest, device = '' } of results)
    console.log(`${backend.padEnd(5)} ${digest}  ${device}`.trimEnd());
  if (!backends.includes('gpu')) console.log(`gpu   not run. ${problem}`);
  verdict(
    results.every(({ digest, recomputedOnCpu }) => digest === results[0].digest && recomputedOnCpu === 0),
    'The digests, which cover every bit of every replication, are equal.',
  );
}

function writeReport(): void {
  console.log(bold('\n4. Both surfaces of step 2 on one page\n'));
  samedice('report common.json --beside independent.json');
  copyFileSync(join(scratch, 'common.html'), REPORT);
  console.log(`Open its copy, ${fileURLToPath(REPORT)}, in a browser.`);
}

showPublishedGrid();
compareSampling();
await compareBackends();
writeReport();
