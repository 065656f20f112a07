// Installs the packages as users do, with plain npm in empty projects outside the checkout, and uses them.
import { checkStudy } from './install-check/study-check.ts';
import './build.ts';
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { THOROUGH } from '@samedice/testkit';
import manifest from '../package.json' with { type: 'json' };
import { lint, Project, root, run } from './install-check/project.ts';
import { checkRng, checkTreeShaking } from './install-check/rng-checks.ts';
import {
  checkGpuIsExplained,
  checkInBundler,
  checkOnCpu,
  checkOnGpu,
  commitCheckout,
} from './install-check/samedice-checks.ts';

const scratch = mkdtempSync(join(tmpdir(), 'samedice-install-'));

/** A check that gives false was skipped. */
async function step<Value>(title: string, work: Promise<Value>): Promise<Value> {
  const value = await work;
  console.log(
    `${value === false ? 'skipped' : 'ok'}  ${title} (at ${Math.round(performance.now() / 1000)} s)`,
  );
  return value;
}

async function fromTarball(): Promise<string> {
  // Its scripts would build again, while other tests may be using the build.
  await run(root, ['npm', 'pack', '--ignore-scripts', '--pack-destination', scratch]);
  const tarball = join(scratch, `samedice-${manifest.version}.tgz`);
  await step('tarball: publint', lint(tarball));
  const project = new Project(join(scratch, 'from tarball'));
  await step('tarball: npm install --omit=optional', project.install('--omit=optional', tarball));
  const digest = await step('tarball: command, library, wasm threads, types, notices', checkOnCpu(project));
  await step('tarball: bundled for a browser', checkInBundler(project, digest));
  await step('tarball: says that the GPU needs webgpu', checkGpuIsExplained(project));
  await step('tarball: npm install', project.install());
  await step('tarball: gpu', checkOnGpu(project));
  await step('tarball: a study from code, on a cluster', checkStudy(project));
  return digest;
}

async function fromGit(): Promise<string> {
  const repository = join(scratch, 'repository');
  await commitCheckout(repository);
  const project = new Project(join(scratch, 'from git'));
  await step('git: npm install', project.install(`git+${pathToFileURL(repository)}`));
  const digest = await step('git: command, library, wasm threads, types, notices', checkOnCpu(project));
  await step('git: gpu', checkOnGpu(project));
  return digest;
}

async function rngAlone(): Promise<void> {
  const tarball = join(scratch, 'rng.tgz');
  const pnpm = ['npx', '--yes', '--prefer-offline', manifest.packageManager];
  await run(root, [...pnpm, '--filter', '@samedice/rng', 'pack', '--out', tarball]);
  await step('@samedice/rng: publint', lint(tarball));
  const project = new Project(join(scratch, 'rng alone'));
  await project.install(tarball);
  await step('@samedice/rng: draws and types, with no other package', checkRng(project));
  await step('@samedice/rng: tree shaking', checkTreeShaking(project));
}

const ways = { tarball: fromTarball, git: fromGit, rng: rngAlone };
const named = process.argv.slice(2);
assert(
  named.every((name) => name in ways),
  `Name any of ${Object.keys(ways).join(', ')}, or none for the usual ones.`,
);
const chosen = Object.entries(ways).filter(([name]) =>
  named.length > 0 ? named.includes(name) : THOROUGH || name !== 'git',
);
const outcomes = await Promise.allSettled(chosen.map(([, check]) => check()));
const failures = outcomes.filter((outcome) => outcome.status === 'rejected');
for (const { reason } of failures) console.error(reason);
if (failures.length > 0) {
  console.error(`The install check failed. Its projects are in ${scratch}.`);
  process.exit(1);
}
rmSync(scratch, { recursive: true });
const digests = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' && outcome.value) || []);
assert(new Set(digests).size <= 1, `The two installations disagree: ${digests.join(', ')}`);
