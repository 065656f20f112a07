import { expect, it } from 'vitest';
import { spansOf } from './spans.ts';

it('spans reach to the ends of the listed events', () => {
  const events = [
    [10, 'ann', 'gets', 'desk'],
    [11, 'bob', 'starts'],
    [11, 'bob', 'asks for', 'desk'],
    [12, undefined, 'is repaired', 'lift'],
    [13, 'ann', 'releases', 'desk'],
    [13, 'ann', 'puts', 'shelf'],
    [13, 'bob', 'gets', 'desk'],
    [15, 'cat', 'goes on'],
  ].map(([time, process, event, at]) => ({ time, process, event, at }));
  const lasting = spansOf(events).filter(({ from, to }) => to > from);
  expect(lasting.map(({ row, kind, from, to }) => `${row} ${kind} ${from}-${to}`)).toEqual([
    'ann holds 10-13',
    'bob queues 11-13',
    'lift is down 10-12',
    'bob holds 13-15',
    'cat waits 10-15',
  ]);
});
