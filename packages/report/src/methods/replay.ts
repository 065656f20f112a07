import { type Draw, describeCall, describeEvent, type Replay, spansOf } from '@samedice/decisions';
import { columnsOf, Wording } from '@samedice/sim';
import { timelineChart } from '../charts/timeline.ts';
import { counted } from '../words.ts';
import { type MethodView, policyName, type ViewTable } from './view.ts';

function drawTable(title: string, draws: readonly Draw[]): ViewTable {
  return {
    title,
    header: ['Order', 'Stream', 'Draw', 'Call', 'Uniform', 'Value'],
    rows: draws.map((draw) => [
      String(draw.order),
      draw.stream,
      String(draw.position),
      describeCall(draw),
      draw.uniform.toFixed(10),
      String(draw.value ?? 'failed'),
    ]),
  };
}

export function replayView({
  replication,
  policy,
  streams,
  outputs = {},
  failure,
  events,
  warnings = [],
  descriptions,
}: Replay): MethodView {
  const words = new Wording(descriptions);
  const listed = events?.list ?? [];
  const draws = streams.reduce((sum, { count }) => sum + count, 0);
  return {
    question: `replication ${replication} of ${policyName(policy)}`,
    conclusions: [
      failure?.message ?? `The replication finished, with ${counted(draws, 'draw')} from the streams shown.`,
    ],
    warnings,
    premises: { held: policy },
    chart: (document) => timelineChart(document, spansOf(listed)),
    tables: [
      {
        title: 'Outputs',
        header: ['Output', 'Value'],
        rows: columnsOf(outputs).map(([name, value]) => [words.title(name), String(value ?? 'not finite')]),
      },
      {
        title: `Events: ${listed.length} of ${events?.count}`,
        header: ['Time', 'Process', 'Event', 'Resource'],
        rows: listed.map((event) => [
          event.time.toFixed(3),
          event.process ?? '',
          describeEvent(event),
          event.at ?? '',
        ]),
      },
      drawTable('The last draws before it failed', failure?.lastDraws ?? []),
      ...streams.map((list) =>
        drawTable(`Stream ${list.stream}: ${counted(list.count, 'draw')}`, list.draws),
      ),
    ],
  };
}
