import { CLOCKS, DATE_ORDERS, TIME_UNITS } from '@samedice/io/times';
import { type Command, Option } from 'commander';
import { collect, fileName } from './option-flags.ts';

export function addReadingFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark, where a file leaves it open').choices([
        'point',
        'comma',
      ]),
    )
    .option('--encoding <name>', 'of a file that is not Unicode (default: windows-1252)')
    .addOption(
      new Option('--time-unit <unit>', 'in which durations and times are taken (default: minutes)').choices(
        Object.keys(TIME_UNITS),
      ),
    )
    .addOption(
      new Option('--date-order <order>', 'whether 01/02/2026 starts with the day or the month').choices(
        DATE_ORDERS,
      ),
    )
    .addOption(new Option('--clock <form>', 'what a time such as 3:12 means').choices(CLOCKS));
}

/** The model, and the files from which its params and policies may come. */
export function addInputFlags(command: Command, takesPolicies: boolean): Command {
  command
    .argument('<model>', 'the name of an example, or a .ts or .js file that exports a model')
    .optionsGroup('Files to read:');
  if (takesPolicies)
    command.option(
      '--policies <file>',
      'add a policy for each row of a CSV file or a workbook; repeatable',
      collect,
    );
  command
    .option('--params <file>', 'set parameters from a JSON file; repeatable', collect)
    .option(
      '--data <name=file[:column]>',
      'fill an array parameter from a CSV file or a workbook; repeatable',
      collect,
    )
    .option('--skip-missing', 'leave out the empty and NA cells of --data');
  return addReadingFlags(command);
}

export function addOutputFlags(command: Command, hasSummary: boolean): Command {
  command
    .optionsGroup('Results:')
    .option('--json', 'print the result alone, as JSON')
    .option('--all', 'show every policy and output, however many')
    .option('--out <file>', 'store the result as JSON, which verify can check', fileName)
    .option('--report <file>', 'write a page of HTML about the result', fileName);
  return hasSummary ? command.option('--csv <file>', 'write the summary as CSV', fileName) : command;
}
