import { formatDuration, formatSignificant } from '@samedice/base';
import type { Decision } from '@samedice/decisions';
import { describeParams, type Experiment } from '@samedice/sim';
import { headingLines, type StreamSettings } from '../report/heading.ts';
import type { View } from '../report/report.ts';
import { label } from '../report/series.ts';
import { wrap } from '../terminal/table.ts';

export interface Page extends View {
  readonly milliseconds: number;
}

type Settings = Partial<Pick<Experiment, 'params' | 'uncertain' | 'sampling'>> & StreamSettings;

const SAMPLINGS = {
  crn: undefined,
  independent: 'independent streams',
  antithetic: 'antithetic pairs',
  sobol: 'Sobol points',
};

export function percent(level: number | undefined): string {
  return `${formatSignificant(100 * (level ?? 0), 12)}%`;
}

export function heading(
  { model, experiment, partial }: { model: string; experiment: Settings; partial?: true },
  title: string,
  { terminal }: Page,
): string[] {
  const { sampling = 'crn' } = experiment;
  const settings = [...describeParams(experiment), SAMPLINGS[sampling]];
  return [
    ...(partial ? [terminal.colours.yellow('Partial result: cancelled before its end.'), ''] : []),
    ...headingLines({ model, title, settings, streams: experiment }, terminal),
  ];
}

export function sentences(text: string, { terminal }: Page): string[] {
  return wrap(label(text), terminal.width);
}

/** Dim remarks, then where the work ran. */
export function footer(ran: Partial<Decision>, remarks: readonly string[], page: Page): string[] {
  const where = `Ran on ${ran.backend}${ran.device ? ` (${ran.device})` : ''} in ${formatDuration(page.milliseconds)}`;
  const facts = [
    where,
    ran.backend === 'gpu' && `${ran.recomputedOnCpu} replications taken from the CPU`,
    ran.digest && `digest ${ran.digest}`,
    !ran.portable && 'not portable to the last bit',
  ];
  const dimmed = remarks.flatMap((remark) => sentences(remark, page)).map(page.terminal.colours.dim);
  return [...dimmed, facts.filter(Boolean).join(' · ')];
}
