import { describeFields, formatCount } from '@samedice/base';
import { type Draw, describeCall, describeEvent, type Replay } from '@samedice/decisions';
import { columnsOf } from '@samedice/sim';
import { label } from '../report/series.ts';
import { paragraphs } from '../terminal/paragraphs.ts';
import { type Column, tableLines } from '../terminal/table.ts';
import { footer, heading, type Page, sentences } from './layout.ts';

const MOST_STREAMS = 20;
const MOST_OUTPUTS = 50;

function drawColumns(draws: readonly Draw[]): Column[] {
  return [
    { title: 'draw', cells: draws.map(({ position }) => String(position)) },
    { title: 'order', cells: draws.map(({ order }) => String(order)) },
    { title: 'call', cells: draws.map((draw) => label(describeCall(draw))), left: true },
    { title: 'uniform', cells: draws.map(({ uniform }) => uniform.toFixed(10)) },
    { title: 'value', cells: draws.map(({ value }) => String(value ?? 'failed')), left: true },
  ];
}

function eventLines({ count, list }: NonNullable<Replay['events']>, { terminal }: Page): string[] {
  const listed = list.length < count ? `, ${formatCount(list.length)} listed` : '';
  const columns = [
    { title: 'time', cells: list.map(({ time }) => time.toFixed(3)) },
    { title: 'process', cells: list.map(({ process = '' }) => label(process)), left: true },
    { title: 'event', cells: list.map(describeEvent), left: true },
    { title: 'resource', cells: list.map(({ at = '' }) => label(at)), left: true },
  ];
  return [
    `Events: ${formatCount(count)}${listed}`,
    ...(list.length > 0 ? tableLines(columns, terminal.colours) : []),
  ];
}

export function replayLines(replay: Replay, page: Page): string[] {
  const { replication, policy, streams, outputs, failure, events, warnings = [] } = replay;
  const { colours } = page.terminal;
  const shown = streams.slice(0, MOST_STREAMS);
  const lists = shown.map(({ stream, count, draws }) => {
    const listed = draws.length < count ? `, ${formatCount(draws.length)} listed` : '';
    const title = `Stream ${label(stream)}: ${formatCount(count)} ${count === 1 ? 'draw' : 'draws'}${listed}`;
    return [title, ...(draws.length > 0 ? tableLines(drawColumns(draws), colours) : [])];
  });
  const values = columnsOf(outputs ?? {});
  const last = failure?.lastDraws ?? [];
  const streamColumn = { title: 'stream', cells: last.map(({ stream }) => label(stream)), left: true };
  const remarks = [
    'Order counts the draws of all streams together.',
    ...(shown.some(({ count, draws }) => draws.length < count)
      ? ['--skip and --limit list other draws.']
      : []),
    ...(events && events.list.length < events.count ? ['--from and --events list other events.'] : []),
    ...(shown.length < streams.length
      ? [`Showing ${shown.length} of ${formatCount(streams.length)} streams; choose others with --stream.`]
      : []),
    ...(values.length > MOST_OUTPUTS ? [`Showing ${MOST_OUTPUTS} outputs; --json has them all.`] : []),
  ];
  const fields = describeFields(policy);
  return paragraphs(
    heading(replay, `replication ${replication}${fields && ` of policy ${fields}`}`, page),
    ...lists,
    events ? eventLines(events, page) : [],
    last.length > 0
      ? ['The last draws before it failed', ...tableLines([streamColumn, ...drawColumns(last)], colours)]
      : [],
    values.slice(0, MOST_OUTPUTS).map(([name, value]) => `${name} = ${value}`),
    warnings.flatMap(({ message }) => sentences(`Warning: ${message}`, page)),
    footer(replay, remarks, page),
  );
}
