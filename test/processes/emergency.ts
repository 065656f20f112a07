// The department of test/natural/emergency.ts, with the library's queues, rosters, arrivals and statistics in place of its own.
import { defineModel, environment, z } from 'samedice';

const shifts = z.array(z.int().min(1).max(12)).length(3);
const names = ['triage', 'doctors', 'nurses'] as const;

export default defineModel({
  name: 'ed',
  params: z.object({
    rate: z.array(z.number()).default([2, 3, 9, 10, 15, 26, 18, 14, 15, 14, 12, 12, 11, 10, 8, 6, 4, 3]),
    load: z.number().default(1),
    target: z.number().default(30),
  }),
  policy: z.object({
    triage: shifts.default([2, 2, 2]),
    doctors: shifts.default([6, 7, 6]),
    nurses: shifts.default([4, 5, 4]),
  }),
  streams: ['arrival', 'acuity', 'patience', 'triage', 'consult', 'route', 'treat', 'review'],
  minimize: 'cost',
  run({ params, policy, streams: s }) {
    const env = environment({ periods: { length: 30, count: 36 } });
    const staff = names.map((name) => env.resource({ name, capacity: policy[name], shift: 360 }));
    const [triage, doctors, nurses] = staff;
    const doorToDoctor = env.tally();

    function* patient(id: number) {
      const arrived = env.now;
      const priority = s.acuity.at(id).choice([0.12, 0.38, 0.5]);
      const patience = priority === 0 ? Infinity : s.patience.at(id).weibull(2, 120);
      yield* triage.use(s.triage.at(id).lognormal(1.268, 0.4721));
      const doctor = yield* doctors.acquire({ priority, patience });
      doorToDoctor.add(env.now - arrived);
      if (!doctor) return;
      yield* env.wait(s.consult.at(id).lognormal(2.605, 0.5254));
      doctor.release();
      if (!s.route.at(id, 0).bernoulli([0.95, 0.7, 0.4][priority])) return;
      yield* nurses.use(s.treat.at(id).lognormal(2.84, 0.55), { priority });
      if (s.route.at(id, 1).bernoulli(0.3))
        yield* doctors.use(s.review.at(id).lognormal(1.5, 0.4), { priority });
    }

    env.arrivals({ stream: s.arrival, rate: params.rate, period: 60, per: 60 / params.load }, patient);
    env.run();

    const hours = names.map((name) => 6 * policy[name].reduce((sum, count) => sum + count));
    return {
      cost: 45 * hours[0] + 130 * hours[1] + 45 * hours[2],
      p90: doorToDoctor.quantile(0.9),
      late: doorToDoctor.shareAbove(params.target) * doorToDoctor.count(),
      patients: doorToDoctor.count(),
      left: doctors.lost(),
      utilisation: staff.map(({ busy }, at) => busy.integral() / 60 / hours[at]),
      queue: doctors.queueLength.byPeriod(),
    };
  },
});
