import { defineModel, environment, z } from '@samedice/library';

const roster = z.array(z.int().min(1).max(12)).length(3);

/** Patients see a triage nurse and then, the most urgent first, a doctor. Times are in minutes, and shifts last six hours. */
export const emergency = defineModel({
  name: 'emergency',
  description: 'Waits and costs of an emergency department with rosters, priorities and patients who leave.',
  params: z.object({
    hourly: z
      .array(z.number().nonnegative())
      .min(1)
      .default([2, 3, 9, 10, 15, 26, 18, 14, 15, 14, 12, 12, 11, 10, 8, 6, 4, 3]),
    nurseWage: z.number().nonnegative().default(45),
    doctorWage: z.number().nonnegative().default(130),
    waitingCost: z.number().nonnegative().default(1),
    leavingCost: z.number().nonnegative().default(300),
  }),
  policy: z.object({ nurses: roster.default([2, 2, 1]), doctors: roster.default([4, 4, 3]) }),
  streams: ['arrival', 'acuity', 'triage', 'patience', 'visit'],
  minimize: 'cost',
  outputs: {
    cost: { label: 'Daily cost', unit: '$' },
    wait: { label: 'Wait for a doctor', unit: 'minutes' },
    left: { label: 'Patients who leave' },
    busy: { label: 'Doctors busy', format: 'percent' },
    queue: {
      label: 'Queue for a doctor',
      axis: { categories: ['First shift', 'Second shift', 'Third shift'] },
    },
  },
  run({ params, policy, streams }) {
    const env = environment({ periods: { length: 360, count: 3 } });
    const nurses = env.resource({ name: 'nurses', capacity: policy.nurses, shift: 360 });
    const doctors = env.resource({ name: 'doctors', capacity: policy.doctors, shift: 360 });

    // Each patient draws by their own number, and so is the same person under every roster.
    function* patient(id: number) {
      yield* nurses.use(streams.triage.at(id).triangular(2, 3, 7));
      const priority = streams.acuity.at(id).choice([0.12, 0.38, 0.5]);
      const patience = priority === 0 ? Infinity : streams.patience.at(id).uniform(30, 180);
      yield* doctors.use(streams.visit.at(id).triangular(5, 10, 35), { priority, patience });
    }

    env.arrivals({ stream: streams.arrival, rate: params.hourly, period: 60, per: 60 }, patient);
    env.run();

    const hours = (shifts: number[]): number => 6 * (shifts[0] + shifts[1] + shifts[2]);
    const wages = params.nurseWage * hours(policy.nurses) + params.doctorWage * hours(policy.doctors);
    const waiting = nurses.queueLength.integral() + doctors.queueLength.integral();
    return {
      cost: wages + params.waitingCost * waiting + params.leavingCost * doctors.lost(),
      wait: doctors.waits.mean(),
      left: doctors.lost(),
      busy: doctors.utilization(),
      queue: doctors.queueLength.byPeriod(),
    };
  },
});
