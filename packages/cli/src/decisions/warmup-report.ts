import { describeFields, formatCount, formatSignificant } from '@samedice/base';
import { ABOUT_WARMUP, positionOf, type Warmup, warmupVerdict } from '@samedice/decisions';
import { Wording } from '@samedice/sim';
import { label } from '../report/series.ts';
import { paragraphs } from '../terminal/paragraphs.ts';
import { tableLines } from '../terminal/table.ts';
import { footer, heading, type Page, sentences } from './layout.ts';

const MOST_ROWS = 25;
const BAR = 36;

export function warmupLines(warmup: Warmup, page: Page): string[] {
  const { series, output, clock, elements, policy, replications, warnings } = warmup;
  const every = Math.ceil(series.length / MOST_ROWS);
  const rows = series.flatMap((estimate, at) => (at % every === 0 ? [{ ...estimate, at }] : []));
  const low = Math.min(0, ...rows.map(({ mean }) => mean));
  const span = Math.max(0, ...rows.map(({ mean }) => mean)) - low || 1;
  const bars = rows.map(({ mean, at }) =>
    (at < (elements ?? 0) ? '░' : '█').repeat(Math.round((BAR * (mean - low)) / span)),
  );
  const words = new Wording(warmup.descriptions);
  const columns = [
    {
      title: clock ? 'time' : 'element',
      cells: rows.map(({ at }) => formatSignificant(positionOf(warmup, at), 6)),
    },
    {
      title: label(words.title(output, words.meanOf(output))),
      cells: rows.map((row) => words.notation(output).parts(row).join(' ± ')),
    },
    { title: '', cells: bars, left: true },
  ];
  const fields = describeFields(policy);
  const remarks = [
    ...(elements ? ['Pale bars are in the warm-up.'] : []),
    ...(every > 1 ? [`One element in ${every} is shown; --report draws them all.`] : []),
    ABOUT_WARMUP,
  ];
  return paragraphs(
    heading(warmup, `${formatCount(replications)} replications${fields && ` of policy ${fields}`}`, page),
    tableLines(columns, page.terminal.colours),
    sentences(warmupVerdict(warmup), page),
    warnings.flatMap(({ message }) => sentences(`Warning: ${message}`, page)),
    footer(warmup, remarks, page),
  );
}
