import { defineModel, z } from '@samedice/library';

/** Each runs from one milestone to another, and is listed after all those that it waits for. */
export const ACTIVITIES = [
  { name: 'permits', from: 0, to: 1, meanDays: 10 },
  { name: 'timber', from: 0, to: 2, meanDays: 15 },
  { name: 'foundation', from: 1, to: 2, meanDays: 8 },
  { name: 'drains', from: 1, to: 4, meanDays: 14 },
  { name: 'frame', from: 2, to: 3, meanDays: 12 },
  { name: 'roof', from: 3, to: 4, meanDays: 6 },
  { name: 'wiring', from: 3, to: 5, meanDays: 9 },
  { name: 'plumbing', from: 4, to: 5, meanDays: 7 },
  { name: 'garden', from: 4, to: 6, meanDays: 11 },
  { name: 'interior', from: 5, to: 6, meanDays: 13 },
] as const;
const HANDOVER = 6;

/** A house is built when its longest chain of activities is done. Which one is worth a second crew? */
export const activityNetwork = defineModel({
  name: 'activity-network',
  description: 'Duration of a building project, and which activity to speed up.',
  params: z.object({ deadline: z.number().nonnegative().default(90) }),
  policy: z.object({ secondCrew: z.enum(['none', ...ACTIVITIES.map(({ name }) => name)]).default('none') }),
  streams: ['work'],
  minimize: 'days',
  run({ params, policy, streams }) {
    const reached = new Float64Array(HANDOVER + 1);
    // Draws follow the list, not the clock, so each activity has the same luck under every policy.
    for (const { name, from, to, meanDays } of ACTIVITIES) {
      const crews = name === policy.secondCrew ? 2 : 1;
      const days = streams.work.exponential(crews / meanDays);
      reached[to] = Math.max(reached[to], reached[from] + days);
    }
    return { days: reached[HANDOVER], late: reached[HANDOVER] > params.deadline };
  },
});
