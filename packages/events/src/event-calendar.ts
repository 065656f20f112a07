import { portable } from '@samedice/rng/portable';
import { checkCapacity, invalid, isFrom } from './checks.ts';
import { release, rise } from './event-heap.ts';

/** A clock and the events to come. Events at one time happen by priority, lowest first, and then as they were scheduled. */
export interface EventCalendar {
  /** The clock, which starts at 0. */
  readonly now: number;
  /** The kind of the event that `next` last took; NaN before the first. */
  readonly kind: number;
  /** The payload of that event. */
  readonly payload: number;
  /** How many events are pending. */
  readonly length: number;
  readonly capacity: number;
  /** Returns a ticket for `cancel`, which is never 0. An event at Infinity never happens. */
  scheduleAt(time: number, kind: number, payload?: number, priority?: number): number;
  /** Schedules at `now + delay`. */
  scheduleIn(delay: number, kind: number, payload?: number, priority?: number): number;
  /** Returns false, and does nothing, unless the ticket's event is pending. */
  cancel(ticket: number): boolean;
  /**
   * Takes the first event, and sets `now`, `kind` and `payload`. If none is due at or before `until`, returns
   * false, and moves the clock to `until` if that is finite.
   */
  next(until?: number): boolean;
  /** The time of the first pending event, or Infinity. */
  nextTime(): number;
}

/** A calendar with room for `capacity` pending events. */
export const eventCalendar = /* @__PURE__ */ portable(
  (capacity: number): EventCalendar => {
    checkCapacity('eventCalendar(capacity)', capacity);
    const calendar = {
      now: 0,
      kind: Number.NaN,
      payload: Number.NaN,
      length: 0,
      capacity,
      // A ticket is its slot plus a rising multiple of the capacity, so it both orders ties and finds its event.
      ticketBase: 0,
      slots: new Int32Array(capacity),
      places: new Int32Array(capacity),
      times: new Float64Array(capacity),
      priorities: new Float64Array(capacity),
      tickets: new Float64Array(capacity),
      kinds: new Float64Array(capacity),
      payloads: new Float64Array(capacity),

      scheduleAt(time: number, kind: number, payload: number = 0, priority: number = 0): number {
        if (!isFrom(time, this.now)) {
          throw invalid(
            'scheduleAt(time)',
            `a time ≥ now (${this.now})`,
            time,
            'For a delay, use scheduleIn.',
          );
        }
        if (typeof kind !== 'number' || typeof payload !== 'number') {
          throw invalid(
            'An event',
            'a number as its kind and as its payload',
            typeof kind === 'number' ? payload : kind,
            'Number the kinds, and keep other data in an array that the payload indexes.',
          );
        }
        if (!isFrom(priority, -Infinity)) throw invalid('An event', 'a number as its priority', priority);
        if (this.length === this.capacity) {
          throw new RangeError(
            `eventCalendar(${this.capacity}) is full at time ${this.now}. Raise its capacity, or cancel events that no longer matter.`,
          );
        }
        const slot = this.slots[this.length];
        this.ticketBase += this.capacity;
        const ticket = this.ticketBase + slot;
        this.times[slot] = time;
        this.priorities[slot] = priority;
        this.tickets[slot] = ticket;
        this.kinds[slot] = kind;
        this.payloads[slot] = payload;
        rise(this, slot, this.length++);
        return ticket;
      },

      scheduleIn(delay: number, kind: number, payload: number = 0, priority: number = 0): number {
        if (!isFrom(delay, 0)) {
          throw invalid(
            'scheduleIn(delay)',
            'a delay ≥ 0',
            delay,
            'Draw it from a distribution that is never negative.',
          );
        }
        return this.scheduleAt(this.now + delay, kind, payload, priority);
      },

      cancel(ticket: number): boolean {
        if (!(Number.isInteger(ticket) && ticket > 0)) return false;
        const slot = ticket % this.capacity;
        if (this.tickets[slot] !== ticket) return false;
        release(this, slot);
        return true;
      },

      next(until: number = Infinity): boolean {
        if (!isFrom(until, this.now)) throw invalid('next(until)', `a time ≥ now (${this.now})`, until);
        const time = this.nextTime();
        if (time > until || time === Infinity) {
          if (until < Infinity) this.now = until;
          return false;
        }
        const slot = this.slots[0];
        this.now = time;
        this.kind = this.kinds[slot];
        this.payload = this.payloads[slot];
        release(this, slot);
        return true;
      },

      nextTime(): number {
        return this.length > 0 ? this.times[this.slots[0]] : Infinity;
      },
    };
    for (let slot = 0; slot < capacity; slot++) calendar.slots[slot] = slot;
    return calendar;
  },
  () => ({ checkCapacity, isFrom, release, rise }),
);
