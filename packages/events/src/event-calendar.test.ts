import fc from 'fast-check';
import { expect, it } from 'vitest';
import { eventCalendar } from './event-calendar.ts';

const action = fc.oneof(
  { weight: 4, arbitrary: fc.record({ delay: fc.nat(4) }) },
  fc.record({ cancel: fc.nat() }),
  { weight: 2, arbitrary: fc.record({ wait: fc.nat(2) }) },
);

it('behaves as a list kept in order by a stable sort', () => {
  const actions = fc.array(action, { maxLength: 300, size: 'max' });
  const property = fc.property(fc.integer({ min: 1, max: 40 }), actions, (capacity, steps) => {
    const calendar = eventCalendar(capacity);
    const tickets = [];
    let pending = [];
    let now = 0;
    for (const { delay, cancel, wait } of steps) {
      if (delay !== undefined && pending.length < capacity) {
        const event = { now: now + delay, kind: delay, payload: tickets.length };
        tickets.push(calendar.scheduleIn(delay, event.kind, event.payload));
        pending = [...pending, event].sort((a, b) => a.now - b.now);
      } else if (cancel !== undefined && tickets.length > 0) {
        const chosen = cancel % tickets.length;
        expect(calendar.cancel(tickets[chosen])).toBe(pending.some(({ payload }) => payload === chosen));
        pending = pending.filter(({ payload }) => payload !== chosen);
      } else if (wait !== undefined) {
        const due = pending[0]?.now <= now + wait ? pending.shift() : undefined;
        expect(calendar.next(now + wait)).toBe(due !== undefined);
        now = due?.now ?? now + wait;
        if (due) expect([calendar.kind, calendar.payload]).toEqual([due.kind, due.payload]);
      }
      const state = [calendar.now, calendar.length, calendar.nextTime()];
      expect(state).toEqual([now, pending.length, pending[0]?.now ?? Infinity]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

it('leaves the clock at the last event when it runs out, and never reaches Infinity', () => {
  const calendar = eventCalendar(2);
  const never = calendar.scheduleAt(Infinity, 1);
  calendar.scheduleAt(2.5, 7);
  expect([calendar.next(), calendar.next()]).toEqual([true, false]);
  expect(calendar).toMatchObject({ now: 2.5, kind: 7, payload: 0, length: 1 });
  expect(calendar.cancel(never)).toBe(true);
});

it.each([0, -1, 1, 2.5, Number.NaN, Infinity, undefined])('takes %s for no ticket', (ticket) => {
  const calendar = eventCalendar(2);
  calendar.scheduleAt(1, 0);
  expect([calendar.cancel(ticket), calendar.length]).toEqual([false, 1]);
});

it.each([
  [(calendar) => calendar.scheduleAt(4, 0), 'a time ≥ now (5), but got 4. For a delay, use scheduleIn.'],
  [(calendar) => calendar.scheduleAt(Number.NaN, 0), 'but got NaN'],
  [(calendar) => calendar.scheduleAt('9', 0), 'but got "9"'],
  [(calendar) => calendar.scheduleIn(-1e-30, 0), 'a delay ≥ 0, but got -1e-30'],
  [(calendar) => calendar.scheduleIn(1, 'arrival'), 'but got "arrival". Number the kinds'],
  [(calendar) => calendar.scheduleIn(1, 0, { id: 3 }), 'but got {"id":3}'],
  [(calendar) => calendar.scheduleIn(1, 0), 'eventCalendar(1) is full at time 5. Raise its capacity'],
  [(calendar) => calendar.next(4), 'next(until) needs a time ≥ now (5), but got 4.'],
  [() => eventCalendar(0), 'a whole capacity ≥ 1, but got 0.'],
  [() => eventCalendar(), 'a whole capacity ≥ 1, but got undefined.'],
])('refuses misuse %#, and loses nothing', (misuse, message) => {
  const calendar = eventCalendar(1);
  calendar.scheduleAt(8, 3);
  calendar.next(5);
  expect(() => misuse(calendar)).toThrow(message);
  expect([calendar.next(), calendar.now, calendar.kind]).toEqual([true, 8, 3]);
});

it('takes events of one time by priority, so that D/D/1/1 need lose nobody', () => {
  const served = (departurePriority) => {
    const calendar = eventCalendar(3);
    let [isBusy, count] = [false, 0];
    calendar.scheduleIn(0, 0);
    while (calendar.next(9.5)) {
      if (calendar.kind === 0) calendar.scheduleIn(1, 0);
      if (calendar.kind === 0 && !isBusy) calendar.scheduleIn(1, 1, count++, departurePriority);
      isBusy = calendar.kind === 0;
    }
    return count;
  };
  expect([served(0), served(-1)]).toEqual([5, 10]);
});
