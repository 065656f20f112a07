import { installation } from '@samedice/base';
import { METHODS } from '@samedice/decisions';
import { optionsOfTopics, RUN_OPTIONS } from '@samedice/engine';
import { Command, InvalidArgumentError, Option } from 'commander';
import { hideCredentials } from './cluster/credentials.ts';
import { doctor } from './commands/doctor.ts';
import { list } from './commands/list.ts';
import { addMethodCommand } from './commands/method-command.ts';
import { addInputFlags, addReadingFlags } from './flags/file-flags.ts';
import { addOptionFlags, collect, fileName } from './flags/option-flags.ts';
import { addLabCommands } from './lab/commands.ts';

const REPORT_EXAMPLES = `
Examples:
  samedice report result.json
  samedice report common.json --beside independent.json --out both.html`;

const WORKER_EXAMPLES = `
Examples:
  samedice worker inventory ./shop.ts --redis redis://127.0.0.1:6379
  samedice run inventory -n 1e9 --backend cluster --redis redis://127.0.0.1:6379`;

function addWorkerFlags(command: Command): Command {
  return command
    .argument('<models...>', 'names of examples, or .ts or .js files that export a model')
    .addOption(
      new Option('--backend <name>', 'what to compute on')
        .choices(['auto', 'js', 'wasm', 'gpu'])
        .default('auto'),
    )
    .option('--threads <count>', 'default: every core');
}

function seconds(text: string): number {
  if (!(Number(text) > 0 && Number(text) <= 3600))
    throw new InvalidArgumentError('Give seconds, up to 3600.');
  return Number(text);
}

function addFileCommands(program: Command): void {
  program
    .command('init')
    .description('write a commented starter model')
    .argument('[file]', 'which must not exist yet', 'model.ts')
    .action(async (file) => (await import('./commands/init.ts')).init(file));

  const fit = program
    .command('fit')
    .description('fit distributions to observations, or arrival rates to timestamps')
    .argument(
      '<file[:column]>',
      'a CSV file or a workbook, with the heading or number of a column if it has several',
    )
    .option('--continuous', 'treat whole numbers as measurements, not as counts')
    .option('--by <column>', 'fit each group of rows too')
    .option('--counts <column>', 'how often each value occurred')
    .option('--censored <column>', 'yes or 1 where a value was cut short')
    .option('--censored-at <value>', 'values of at least this were cut short there')
    .option('--time <column>', 'the time of day, for a column of dates that has none')
    .option('--per <period>', 'for timestamps: hour (the default), weekday or weekday-hour');
  addReadingFlags(fit)
    .option('--json', 'print JSON')
    .option('--all', 'show every family, and why any was not fitted')
    .option('--report <file>', 'write a page with the histogram and a Q-Q plot', fileName)
    .option('--csv <file>', 'write the arrival rates, for --data', fileName)
    .action(async (source, flags) => (await import('./commands/fit.ts')).printFits(source, flags));

  const verify = program
    .command('verify')
    .description('run a stored result again, and compare its digest and statistics')
    .argument('<result>', 'a file written by --out')
    .option('--model <model>', 'an example or a model file, in place of the one that the result names')
    .option('--json', 'print JSON');
  addOptionFlags(verify, optionsOfTopics(['hardware', 'remote'])).action(async (path, flags) =>
    (await import('./commands/verify.ts')).verifyFile(path, flags),
  );

  program
    .command('report')
    .description('write a stored result as a page of HTML')
    .argument('<result>', 'a file from --out or --json')
    .option('--out <file>', "default: the result's name, ending in .html", fileName)
    .option('--beside <result>', "draw another result's overview next to this one's; repeatable", collect)
    .addHelpText('after', REPORT_EXAMPLES)
    .action(async (path, flags) => (await import('./commands/write-report.ts')).reportStored(path, flags));
}

function addWorkerCommands(program: Command): void {
  addOptionFlags(addWorkerFlags(program.command('worker')), { redis: RUN_OPTIONS.redis })
    .description('compute batches of these models for runs with --backend cluster')
    .addHelpText('after', WORKER_EXAMPLES)
    .action(async (sources, flags) => (await import('./cluster/worker.ts')).worker(sources, flags));
  addWorkerFlags(program.command('worker-process', { hidden: true })).action(async (sources, flags) =>
    (await import('./cluster/worker-process.ts')).workerProcess(sources, flags),
  );
}

function addMachineCommands(program: Command): void {
  const timed = optionsOfTopics(['model', 'policies', 'sampling', 'points', 'streams']);
  addInputFlags(addOptionFlags(program.command('bench'), timed), true)
    .description('compare the back ends on a model, on this machine')
    .optionsGroup('Timing:')
    .option('--seconds <seconds>', 'how long to time each back end', seconds, 2)
    .option('--json', 'print the result alone, as JSON')
    .action(async (source, flags) => (await import('./bench/bench.ts')).bench(source, flags, timed));
  program.command('list').description('list the example models').option('--json', 'print JSON').action(list);
  program
    .command('doctor')
    .description('check the back ends and the GPU adapter')
    .option('--examples [names...]', 'also check and time every example on the GPU, or those named')
    .option('--json', 'print JSON')
    .action(doctor);
}

export function createProgram(): Command {
  const program = new Command('samedice')
    .description('Compare policies by Monte Carlo simulation with common random numbers.')
    .version(installation().version)
    .showHelpAfterError('(add --help to see what is accepted)')
    // A mistyped flag is repeated in the error, with its value.
    .configureOutput({ outputError: (text, write) => write(hideCredentials(text)) });
  for (const method of METHODS) addMethodCommand(program, method);
  addFileCommands(program);
  addWorkerCommands(program);
  addLabCommands(program);
  addMachineCommands(program);
  return program;
}
