import { InputError } from '@samedice/base';
import type { Replay } from '@samedice/decisions';
import {
  execute,
  type Method,
  refusedOptions,
  runMethod,
  takenOptions,
  takenSamplings,
} from '@samedice/engine';
import { jsonLines } from '@samedice/io/results';
import type { ExperimentPlan } from '@samedice/sim';
import type { OptionTable } from '@samedice/sim/options';
import type { Command } from 'commander';
import { addInputFlags, addOutputFlags } from '../flags/file-flags.ts';
import { addOptionFlags } from '../flags/option-flags.ts';
import { announcedFor } from '../report/warnings.ts';
import { printLines, terminalOf } from '../terminal/terminal.ts';
import { type Job, prepareJob } from './job.ts';
import { isCancellable, longTask } from './long-task.ts';
import { methodLines } from './method-lines.ts';

const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  run: [
    'inventory --policy s=80,S=198 --policy s=80,S=200 -n 100000',
    'inventory --grid s=50:61,S=156:167 -n 65536',
    'inventory --policy s=80,S=198 --policy s=80,S=200 --half-width 0.01 --differences',
    "call-centre --grid agents=10:16 --subject-to 'lost<=5%'",
    'queue --grid serviceRate=1.2:2:0.2 --sweep arrivalRate=0.6:1:0.2',
    'inventory -n 1e9 --checkpoint run.checkpoint',
    './model.ts --param days=30 --samples out.csv --json',
  ],
  select: ['inventory --grid s=50:61,S=156:167 --maximize profit --delta 0.005'],
  optimize: ['inventory --bounds s=0:200,S=1:400 --budget 2000000'],
  sensitivity: ['queue --policy serviceRate=1.5 --vary serviceRate,arrivalRate=0.05 -n 10000'],
  influence: ["queue --uncertain 'arrivalRate=triangular(0.8,1,1.4)' -n 10000"],
  diagnose: ['inventory --policy s=80,S=198 --policy s=80,S=200'],
  replay: [
    'inventory --policy s=80,S=200 --replication 417 --stream order',
    'emergency --from 300 --report day.html',
  ],
  warmup: ['./desk.ts --output queue --report warmup.html'],
};

/** Its options, with help that names only the samplings that it takes. */
function optionsFor(method: Method): OptionTable {
  const table = takenOptions(method);
  const help = takenSamplings(method).join(', ');
  return {
    ...table,
    sampling: { ...table.sampling, flags: table.sampling.flags?.map((one) => ({ ...one, help })) },
  };
}

/** The job, once its files are known to be writable, with what its report needs. */
async function readiedJob(method: Method, source: string, flags: Job['flags']): Promise<Job> {
  const job = await prepareJob(source, flags, { ...refusedOptions(method), ...takenOptions(method) });
  const { out, csv, samples, report, checkpoint } = flags;
  if ((out ?? csv ?? samples ?? report) !== undefined)
    await (await import('../files/output-files.ts')).checkOutputFiles(job);
  const mayWant = method === runMethod && (report ?? checkpoint) !== undefined;
  const histogram = mayWant && (await (await import('./histograms.ts')).wantsHistograms(job));
  return histogram ? { ...job, options: { ...job.options, histogram } } : job;
}

async function runCommand(method: Method, source: string, flags: Job['flags']): Promise<void> {
  const job = await readiedJob(method, source, flags);
  const startedAt = performance.now();
  const seen: { plan?: ExperimentPlan; partial?: object; unsaved?: Error } = {};
  const result = await longTask({ cancellable: isCancellable(method) }, ({ listeners, surroundings }) =>
    execute(
      method,
      job.model,
      { ...job.options, ...listeners, onPartial: (partial: object) => Object.assign(seen, { partial }) },
      {
        ...surroundings,
        announced: announcedFor(flags),
        showsPrecision: !flags.json,
        onRun: ({ plan }) => Object.assign(seen, { plan }),
        onUnsaved(error) {
          seen.unsaved = error;
          listeners.onNotice(error.message);
        },
      },
    ),
  );
  const page = {
    terminal: terminalOf(process.stdout),
    all: flags.all ?? false,
    hidesHistograms: !(flags.histogram ?? flags.bins),
    milliseconds: performance.now() - startedAt,
  };
  const print = async (shown: object): Promise<void> =>
    printLines(flags.json ? jsonLines(shown) : await methodLines(method, shown, page, seen.plan));
  // A partial result is only printed, so that it never replaces a whole one in a file.
  if (!result) return seen.partial && print(seen.partial);
  // Files come first, since a reader that closes the pipe ends the process.
  try {
    if ((flags.out ?? flags.csv ?? flags.report) !== undefined)
      await (await import('../files/output-files.ts')).writeOutputFiles(job, result);
  } finally {
    await print(result);
  }
  const { failure } = result as Partial<Replay>;
  if (failure) throw new Error(failure.message);
  if (seen.unsaved)
    throw new InputError(`The result is whole, but "${flags.checkpoint}" does not hold it.`, {
      cause: seen.unsaved,
    });
}

export function addMethodCommand(program: Command, method: Method): void {
  const { name, description, takes } = method;
  const examples = (EXAMPLES[name] ?? []).map((line) => `\n  samedice ${name} ${line}`);
  const command = addOptionFlags(program.command(name).description(description), optionsFor(method));
  addOptionFlags(command, refusedOptions(method), true);
  addOutputFlags(addInputFlags(command, takes.includes('policies')), method === runMethod)
    .addHelpText(
      'after',
      examples.length > 0 ? `\nExample${examples.length > 1 ? 's' : ''}:${examples.join('')}` : '',
    )
    .action((source, flags) => runCommand(method, source, flags));
}
