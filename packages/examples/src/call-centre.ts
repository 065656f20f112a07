import { defineModel, eventCalendar, fifoQueue, tally, timeAverage, z } from '@samedice/library';

const ARRIVAL = 0;
const HANG_UP = 1;
const END_OF_CALL = 2;

/** Callers hold a line until an agent answers or their patience runs out (Erlang A). Times are in minutes. */
export const callCentre = defineModel({
  name: 'call-centre',
  description: 'Hourly cost, waits and lost calls of a call centre with impatient callers, by events.',
  params: z.object({
    callsPerMinute: z.number().positive().default(4),
    meanTalk: z.number().positive().default(3),
    meanPatience: z.number().positive().default(2),
    lines: z.int().positive().default(50),
    hourlyWage: z.number().nonnegative().default(30),
    lostCallCost: z.number().nonnegative().default(5),
    warmUp: z.number().nonnegative().default(60),
    minutes: z.number().positive().default(480),
  }),
  policy: z.object({ agents: z.int().nonnegative().default(13) }),
  streams: ['arrival', 'talk', 'patience'],
  minimize: 'cost',
  run({ params, policy, streams }) {
    const { lines, warmUp, minutes } = params;
    const calendar = eventCalendar(lines + 1);
    const calls = Array.from({ length: lines }, () => ({ since: 0, talk: 0, hangUp: 0 }));
    const freeLines = fifoQueue(lines);
    const onHold = fifoQueue(lines);
    const lost = tally({ warmUp });
    const waits = tally({ warmUp });
    const holding = timeAverage({ warmUp });
    let idleAgents = policy.agents;

    function arrive(now: number): void {
      calendar.scheduleIn(streams.arrival.exponential(params.callsPerMinute), ARRIVAL);
      // Drawn on arrival, needed or not, so that every staffing level meets the same callers.
      const talk = streams.talk.exponential(1 / params.meanTalk);
      const patience = streams.patience.exponential(1 / params.meanPatience);
      if (freeLines.length === 0) {
        lost.add(true, now);
        return;
      }
      const line = freeLines.shift();
      calls[line].since = now;
      calls[line].talk = talk;
      calls[line].hangUp = calendar.scheduleIn(patience, HANG_UP, line);
      onHold.push(line);
    }

    function hangUp(line: number, now: number): void {
      onHold.remove(line);
      freeLines.push(line);
      waits.add(now - calls[line].since, now);
      lost.add(true, now);
    }

    function answer(line: number, now: number): void {
      idleAgents--;
      calendar.cancel(calls[line].hangUp);
      calendar.scheduleIn(calls[line].talk, END_OF_CALL, line);
      waits.add(now - calls[line].since, now);
      lost.add(false, now);
    }

    function endCall(line: number): void {
      idleAgents++;
      freeLines.push(line);
    }

    for (let line = 0; line < lines; line++) freeLines.push(line);
    calendar.scheduleIn(streams.arrival.exponential(params.callsPerMinute), ARRIVAL);
    while (calendar.next(warmUp + minutes)) {
      const { now, kind, payload: line } = calendar;
      if (kind === ARRIVAL) arrive(now);
      else if (kind === HANG_UP) hangUp(line, now);
      else endCall(line);
      if (idleAgents > 0 && onHold.length > 0) answer(onHold.shift(), now);
      holding.update(onHold.length, now);
    }

    return {
      cost: params.hourlyWage * policy.agents + (params.lostCallCost * lost.sum() * 60) / minutes,
      lost: lost.count() > 0 ? lost.mean() : 0,
      wait: waits.count() > 0 ? waits.mean() : 0,
      holding: holding.mean(calendar.now),
    };
  },
});
