import type { TracedEvent } from '@samedice/events';

/** A stretch of time on one row of a timeline. */
export interface Span {
  /** A process, or a resource that is broken down. */
  readonly row: string;
  readonly kind: 'waits' | 'queues' | 'holds' | 'is down';
  readonly at?: string;
  readonly from: number;
  readonly to: number;
}

type Kind = Span['kind'];

function opened({ event, at }: TracedEvent): Kind | undefined {
  if (event === 'waits') return at === undefined ? 'waits' : 'queues';
  return ({ 'asks for': 'queues', gets: 'holds', 'breaks down': 'is down' } as Record<string, Kind>)[event];
}

function closed({ event, at }: TracedEvent): Kind | undefined {
  if (event === 'releases' || event === 'is preempted') return 'holds';
  if (event === 'is repaired') return 'is down';
  if (event === 'goes on' && at === undefined) return 'waits';
  return ['goes on', 'gets', 'gives up', 'is turned away', 'puts', 'takes'].includes(event)
    ? 'queues'
    : undefined;
}

/** What was under way at the first event begins there, and what still is at the last ends there. */
export function spansOf(events: readonly TracedEvent[]): Span[] {
  const end = events.at(-1)?.time ?? 0;
  const spans: Span[] = [];
  const begun = new Set<string>();
  const open = new Map<string, { -readonly [Key in keyof Span]: Span[Key] }[]>();
  for (const event of events) {
    const { time, at, process: row = at ?? '' } = event;
    const under = open.get(row) ?? [];
    const ending =
      event.event === 'is interrupted' || event.event === 'ends'
        ? under.filter(({ kind }) => kind !== 'holds')
        : under.filter((span) => span.kind === closed(event) && span.at === at).slice(0, 1);
    for (const span of ending) span.to = time;
    if (event.event === 'starts') begun.add(row);
    // Putting and taking need not follow a wait.
    const earlier = /puts|takes/.test(event.event) ? undefined : closed(event);
    if (earlier && ending.length === 0 && !begun.has(row))
      spans.push({ row, kind: earlier, at, from: events[0].time, to: time });
    const kind = opened(event);
    const started = kind ? [{ row, kind, at, from: time, to: end }] : [];
    spans.push(...started);
    open.set(row, [...under.filter((span) => !ending.includes(span)), ...started]);
  }
  return spans;
}

/** Such as `asks for 2` or `waits 4.5`. */
export function describeEvent({ event, amount }: TracedEvent): string {
  const isPlain = amount === undefined || (amount === 1 && !['waits', 'changes capacity'].includes(event));
  return isPlain
    ? event
    : `${event}${event === 'changes capacity' ? ' to' : ''} ${Number(amount.toPrecision(6))}`;
}
