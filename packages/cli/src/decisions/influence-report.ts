import { capitalised, describeFields, formatCount, formatSignificant } from '@samedice/base';
import {
  ABOUT_INDICES,
  ABOUT_TORNADO,
  type Influence,
  influenceByOutput,
  influenceVerdict,
  type OutputInfluence,
} from '@samedice/decisions';
import { label } from '../report/series.ts';
import { estimateColumns } from '../report/tables.ts';
import { aboutMarks, warningLines } from '../report/warnings.ts';
import { paragraphs } from '../terminal/paragraphs.ts';
import { tableLines } from '../terminal/table.ts';
import type { Colours } from '../terminal/terminal.ts';
import { footer, heading, type Page, percent, sentences } from './layout.ts';

const MOST_OUTPUTS = 4;
const BAR_WIDTH = 24;

function indexTable({ indices }: OutputInfluence, colours: Colours): string[] {
  const bar = (share: number): string =>
    '█'.repeat(Math.round(BAR_WIDTH * Math.min(1, Math.max(0, share || 0))));
  return tableLines(
    [
      { title: 'source', cells: indices.map(({ field }) => label(field)), left: true },
      ...estimateColumns(
        'alone',
        indices.map(({ texts }) => texts[0]),
      ),
      ...estimateColumns(
        'in all',
        indices.map(({ texts }) => texts[1]),
      ),
      {
        title: '',
        cells: indices.map(({ total }) => bar(total.mean) && colours.cyan(bar(total.mean))),
        left: true,
      },
    ],
    colours,
  );
}

function tornadoTable({ name, words, bars, centre }: OutputInfluence, colours: Colours): string[] {
  const means = [centre?.mean ?? 0, ...bars.flatMap(({ low, high }) => [low.mean, high.mean])];
  const [least, most] = [Math.min(...means), Math.max(...means)];
  if (bars.length === 0 || !Number.isFinite(most - least)) return [];
  const cellOf = (mean: number): number =>
    Math.round(((BAR_WIDTH - 1) * (mean - least)) / (most - least || 1));
  function drawn({ low, high }: OutputInfluence['bars'][number]): string {
    const [from, to] = [low.mean, high.mean].map(cellOf).sort((a, b) => a - b);
    const cells = Array.from({ length: BAR_WIDTH }, (_, at) =>
      at === cellOf(means[0]) ? '│' : at >= from && at <= to && from < to ? '█' : ' ',
    );
    return colours.cyan(cells.join('').trimEnd());
  }
  const ends = (end: 'low' | 'high'): string[] =>
    bars.map((bar) => words.notation(name).rounded(bar[end].mean, bar[end].halfWidth));
  return tableLines(
    [
      { title: 'param', cells: bars.map(({ field }) => label(field)), left: true },
      { title: 'from', cells: bars.map(({ from }) => formatSignificant(from, 4)) },
      { title: 'to', cells: bars.map(({ to }) => formatSignificant(to, 4)) },
      { title: label(words.title(name)), cells: ends('low'), gap: '   ' },
      { title: '', cells: ends('high').map((high) => `to ${high}`), gap: ' ', left: true },
      ...estimateColumns(
        'swing',
        bars.map(({ text }) => text),
      ),
      { title: '', cells: bars.map(drawn), left: true },
    ],
    colours,
  );
}

export function influenceLines(influence: Influence, page: Page): string[] {
  const { policy, replications, totalReplications, experiment, warnings, tornado } = influence;
  const { colours } = page.terminal;
  const outputs = influenceByOutput(influence);
  const shown = page.all ? outputs : outputs.slice(0, MOST_OUTPUTS);
  const parts = shown.flatMap((output) => {
    const { name, words, overall } = output;
    const verdicts = influenceVerdict(output, replications).map((text) => sentences(text, page));
    if (!(overall.variance > 0)) return verdicts;
    const title = label(
      `${capitalised(words.meanOf(name))}: ${words.notation(name).phrase(overall)}, standard deviation ${words.gap(name, Math.sqrt(overall.variance), 3)}`,
    );
    return [
      [colours.bold(title), ...indexTable(output, colours)],
      tornadoTable(output, colours),
      ...verdicts,
    ];
  });
  const remarks = [
    ABOUT_INDICES,
    ...(tornado ? [ABOUT_TORNADO] : []),
    `± is half the width of a ${percent(experiment.confidence)} confidence interval. Used ${formatCount(totalReplications)} replications in all.`,
    ...aboutMarks(warnings),
    ...(shown.length < outputs.length
      ? [`Showing ${shown.length} outputs; --all shows the rest, and --output chooses.`]
      : []),
  ];
  const fields = describeFields(policy);
  return paragraphs(
    heading(
      influence,
      `influence${fields && ` at ${fields}`}, ${formatCount(replications)} replications`,
      page,
    ),
    ...parts,
    ...warningLines(warnings, page.terminal),
    footer(influence, remarks, page),
  );
}
