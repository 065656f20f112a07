import { describeValue, formatCount, InputError } from '@samedice/base';
import { type FileFitOptions, fitSource, splitSource } from '@samedice/io/data';
import { writeAtomically } from '@samedice/io/files';
import { jsonLines, ratesCsv } from '@samedice/io/results';
import {
  describeArrivals,
  describeSample,
  fitColumns,
  fitRemarks,
  groupColumns,
  rateColumns,
  skippedRemarks,
} from '@samedice/report/fit';
import { readValue } from '@samedice/sim';
import type { ArrivalRates, Fits } from '@samedice/stats/fit';
import { type ReadingFlags, readingOptions } from '../files/input-files.ts';
import { checkOutputs } from '../files/output-files.ts';
import { tableLines } from '../terminal/table.ts';
import { type Colours, printLines, terminalOf } from '../terminal/terminal.ts';

interface FitFlags extends ReadingFlags, Omit<FileFitOptions, 'censoredAt'> {
  readonly censoredAt?: string;
  readonly json?: boolean;
  readonly all?: boolean;
  readonly report?: string;
  readonly csv?: string;
}

const MOST_SHOWN = 8;

function warningLines({ warnings }: Fits | ArrivalRates, { yellow }: Colours, about: string = ''): string[] {
  return warnings.map(({ message }) => `${yellow(`Warning${about}:`)} ${message}`);
}

function fitLines(description: string, found: Fits, all: boolean, colours: Colours): string[] {
  const { count, fits, groups } = found;
  const shown = all ? fits : fits.slice(0, MOST_SHOWN);
  const [{ text, distribution, draw }] = fits;
  const unshown = fits.length - shown.length + found.skipped.length;
  return [
    `${formatCount(count)} values in ${description}: ${describeSample(found)}`,
    '',
    ...tableLines(fitColumns(shown), colours),
    '',
    ...(all
      ? skippedRemarks(found)
      : unshown > 0
        ? [colours.dim(`${unshown} more families fit worse or not at all; --all lists them.`)]
        : []),
    ...fitRemarks(found),
    ...warningLines(found, colours),
    `Advised${groups ? ' for all the values together' : ''}: ${colours.bold(text)}`,
    `Give that to a param that is a distribution(), or in a model with a stream named "input", write streams.input.${draw}`,
    ...(distribution === 'bernoulli'
      ? ["That method gives true or false, and the distribution's draws are 1 or 0."]
      : []),
    ...(groups?.length
      ? [
          '',
          ...tableLines(groupColumns(groups), colours),
          ...groups.flatMap((each) => warningLines(each, colours, ` for ${describeValue(each.group)}`)),
        ]
      : []),
  ];
}

function rateLines(
  description: string,
  found: ArrivalRates,
  csv: string | undefined,
  colours: Colours,
): string[] {
  const minutes = found.per === 'weekday' ? 1440 : 60;
  return [
    `${describeArrivals(found)}, in ${description}`,
    '',
    ...tableLines(rateColumns(found), colours),
    '',
    ...warningLines(found, colours),
    `${csv ? 'Give them' : 'Save them with --csv rates.csv, and give them'} to a model with --data rates=${csv ?? 'rates.csv'}:rate`,
    `On a clock of minutes, write env.arrivals({ stream, rate: params.rates, period: ${minutes}, per: ${minutes} }, customer)`,
  ];
}

export async function printFits(source: string, flags: FitFlags): Promise<void> {
  const { report, csv } = flags;
  await checkOutputs({ report, csv }, { 'the data': [splitSource(source)[0]] });
  const censoredAt =
    flags.censoredAt === undefined ? undefined : (readValue(flags.censoredAt, undefined) as number);
  const { description, found } = await fitSource(source, { ...flags, censoredAt }, readingOptions(flags));
  if (csv && !('rates' in found))
    throw new InputError(
      `--csv writes arrival rates, and ${description} has no dates. Use --json or --report.`,
    );
  const { colours } = terminalOf(process.stdout);
  if (flags.json) await printLines(jsonLines(found));
  else if ('rates' in found) await printLines(rateLines(description, found, csv, colours));
  else await printLines(fitLines(description, found, flags.all === true, colours));
  if (csv && 'rates' in found) await writeAtomically(csv, ratesCsv(found));
  if (report) await (await import('./write-report.ts')).reportFit(report, found, description);
}
