import { installation, messageOf } from '@samedice/base';
import { simulate } from '@samedice/engine';
import { inventory } from '@samedice/examples';
import { printLines, terminalOf } from '../terminal/terminal.ts';
import { checkExamples, exampleLines, examplesNamed } from './check-examples.ts';

interface Check {
  readonly name: string;
  /** `absent` is no failure: a machine need not have a GPU. */
  readonly status: 'ok' | 'absent' | 'failed';
  readonly detail: string;
}

type BackendName = 'js' | 'wasm' | 'gpu';

async function digestOn(backend: BackendName): Promise<string> {
  const result = await simulate(inventory, {
    grid: 's=50:51,S=160',
    replications: 100,
    backend,
    onNotice(): void {},
  });
  if (result.recomputedOnCpu > 0) throw new Error('the GPU left replications to the CPU');
  return result.digest;
}

async function checkBackend(name: BackendName, expected: string): Promise<Check> {
  try {
    const digest = await digestOn(name);
    if (digest !== expected) throw new Error(`the digest is ${digest}, where js gives ${expected}`);
    return {
      name,
      status: 'ok',
      detail: 'the same digest as js',
    };
  } catch (error) {
    return { name, status: 'failed', detail: messageOf(error) };
  }
}

async function checkGpu(expected: string): Promise<Check[]> {
  const { probeGpu } = await import('@samedice/gpu');
  const { adapter, problem = '', selfTest } = await probeGpu({ selfTest: true });
  if (!adapter) return [{ name: 'gpu', status: 'absent', detail: problem }];
  const kind = adapter.software ? 'software, so `auto` never picks it' : 'hardware';
  const found: Check = { name: 'adapter', status: 'ok', detail: `${adapter.name} (${kind})` };
  if (!selfTest?.passed)
    return [found, { name: 'self-test', status: 'failed', detail: selfTest?.failure ?? problem }];
  const passed: Check = { name: 'self-test', status: 'ok', detail: `${selfTest.checks} checks passed` };
  return [found, passed, await checkBackend('gpu', expected)];
}

export async function doctor({
  json,
  examples,
}: {
  json?: boolean;
  examples?: true | string[];
}): Promise<void> {
  const models = examples && examplesNamed(examples === true ? [] : examples);
  const os = process.getBuiltinModule('node:os');
  const machine = `${process.platform} ${os.release()} ${process.arch}, ${os.availableParallelism()} cores`;
  const expected = await digestOn('js');
  const checks: Check[] = [
    {
      name: 'node',
      status: 'ok',
      detail: `${process.version} on ${machine} (${os.cpus()[0]?.model.trim() ?? 'unknown'}), with Samedice ${installation().version}`,
    },
    { name: 'js', status: 'ok', detail: `a small inventory experiment gives the digest ${expected}` },
    await checkBackend('wasm', expected),
    ...(await checkGpu(expected)),
  ];
  const hasGpu = checks.every(({ status }) => status !== 'absent');
  const trials = models && hasGpu ? await checkExamples(models) : undefined;
  if ([...checks, ...(trials ?? [])].some(({ status }) => status === 'failed') || (models && !hasGpu))
    process.exitCode = 1;
  if (json) return printLines([JSON.stringify({ checks, examples: trials }, undefined, 2)]);
  const { green, yellow, red } = terminalOf(process.stdout).colours;
  const paint = { ok: green, absent: yellow, failed: red };
  return printLines([
    ...checks.map(
      ({ name, status, detail }) =>
        `${name.padEnd(10)}${paint[status](status.padEnd(8))}${detail.replaceAll('\n', `\n${' '.repeat(18)}`)}`,
    ),
    ...(trials ? exampleLines(trials) : models ? ['', 'With no GPU, the examples were not checked.'] : []),
  ]);
}
