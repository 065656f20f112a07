import { defaultOf, type OptionTable, type Reading, type Topic } from '@samedice/sim/options';
import { type Command, Option as CommandOption, InvalidArgumentError } from 'commander';

const HEADINGS: Readonly<Record<Topic, string>> = {
  own: 'This method:',
  model: 'Experiment:',
  policies: 'Experiment:',
  length: 'Experiment:',
  start: 'Experiment:',
  sampling: 'Random numbers:',
  points: 'Random numbers:',
  streams: 'Random numbers:',
  precision: 'Estimates:',
  controls: 'Estimates:',
  comparison: 'Estimates:',
  risk: 'Estimates:',
  confidence: 'Results:',
  objective: 'The question:',
  ratios: 'The question:',
  constraints: 'The question:',
  scenarios: 'Experiment:',
  design: '',
  samples: 'Results:',
  checkpoint: 'Results:',
  hardware: 'Hardware, which changes no result:',
  remote: 'With --backend cluster:',
  listeners: '',
};

const SINGLE: readonly Reading[] = ['switch', 'number', 'text', 'file'];

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function fileName(value: string): string {
  if (value.startsWith('-')) throw new InvalidArgumentError('Give the name of a file, such as out.csv.');
  return value;
}

/** Adds the flags of some options. Hidden ones are there to be refused with a reason. */
export function addOptionFlags(command: Command, table: OptionTable, hidden: boolean = false): Command {
  for (const option of Object.values(table)) {
    const usual = defaultOf(option);
    for (const { usage, reading, help } of option.flags ?? []) {
      const added = new CommandOption(usage, usual === undefined ? help : `${help} (default: ${usual})`);
      if (reading === 'file') added.argParser(fileName);
      if (!SINGLE.includes(reading)) added.argParser<string[]>(collect);
      command.addOption(added.helpGroup(HEADINGS[option.topic]).hideHelp(hidden));
    }
  }
  return command;
}
