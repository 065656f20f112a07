import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const bin = join(root, 'dist/bin.js');

/** Starts a program with pipes. `finished` gives its status and all it printed. */
export function startProgram(program, args, { env = {}, cwd = root, timeout = 100_000 } = {}) {
  const child = spawn(program, args, {
    cwd,
    env: {
      ...process.env,
      NO_COLOR: undefined,
      FORCE_COLOR: undefined,
      COLUMNS: undefined,
      NODE_EXTRA_CA_CERTS: undefined,
      ...env,
    },
    timeout,
    killSignal: 'SIGKILL',
  });
  const printed = { stdout: '', stderr: '' };
  for (const name of Object.keys(printed)) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text;
    });
  }
  return {
    child,
    finished: new Promise((resolve) => child.on('close', (status) => resolve({ status, ...printed }))),
  };
}

export function startNode(args, options?) {
  return startProgram(process.execPath, args, options);
}

export function samedice(command, options?) {
  return startNode([bin, ...command.split(' ').filter(Boolean)], options).finished;
}

/**
 * The status and output of each of several commands, given as lists of arguments. They share one process, which saves most of
 * their time, so no model's file may change between them.
 */
export async function inOneProcess(commands, options?) {
  const file = join(folderWith({}), 'outcomes.json');
  const args = [join(root, 'test/testing/run-commands.mjs'), bin, JSON.stringify(commands), file];
  const { status, stderr } = await startNode(args, { timeout: 170_000, ...options }).finished;
  expect(status, stderr).toBe(0);
  const outcomes = JSON.parse(readFileSync(file, 'utf8'));
  expect(outcomes).toHaveLength(commands.length);
  return outcomes;
}

/** The JSON of a command that must succeed. */
export async function json(command, options?) {
  const { status, stdout, stderr } = await samedice(`${command} --json`, options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** A folder with these files, removed after the test. */
export function folderWith(files, parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'samedice test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
