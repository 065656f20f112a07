import { stat } from 'node:fs/promises';
import { InputError } from '@samedice/base';
import { writeAtomically } from '@samedice/io/files';
import { checkReplaceable, readStored } from '@samedice/io/results';
import { renderPage } from '@samedice/report/render';
import { inWords } from '@samedice/sim/options';
import type { Flags } from '../flags/read-flags.ts';

/** The flags that give the params and the listed policies. */
const INPUTS = [
  'params',
  'data',
  'param',
  'policy',
  'policies',
  'decimal',
  'encoding',
  'timeUnit',
  'dateOrder',
  'clock',
  'skipMissing',
];

export interface ReportFlags {
  readonly out?: string;
  readonly beside?: readonly string[];
}

async function checkDestination(path: string, inputs: readonly string[]): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  for (const input of inputs) {
    const { dev, ino } = await stat(input);
    if (existing?.dev !== dev || existing.ino !== ino) continue;
    throw new InputError(
      `The report would replace "${input}". Give --out another name, such as report.html.`,
    );
  }
}

async function write(path: string, page: string): Promise<void> {
  await writeAtomically(path, page);
  process.stderr.write(`Wrote the report to ${path}\n`);
}

export function reportFit(path: string, found: object, subject: string): Promise<void> {
  return write(path, renderPage(found, { subject }));
}

export async function reportJob(path: string, flags: Flags, result: object): Promise<void> {
  const typed = INPUTS.flatMap((name) => {
    const flag = `--${inWords(name).replaceAll(' ', '-')}`;
    return [flags[name] ?? []].flat().flatMap((text) => (text === true ? [flag] : [flag, String(text)]));
  });
  await write(path, renderPage(result, { typed }));
}

export async function reportStored(path: string, { out, beside = [] }: ReportFlags): Promise<void> {
  const paths = [path, ...beside];
  const destination = out ?? `${path.replace(/\.json$/i, '')}.html`;
  const [result, ...others] = await Promise.all(paths.map(readStored));
  await checkDestination(destination, paths);
  await checkReplaceable('--out', destination);
  await write(destination, renderPage(result, { beside: others }));
}
