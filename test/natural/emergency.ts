import { defineModel, quantiles, z } from 'samedice';
import { Env, Resource, type Process } from './lib/des.ts';

export const params = z.object({
  rate: z.array(z.number()).length(18).default([2, 3, 9, 10, 15, 26, 18, 14, 15, 14, 12, 12, 11, 10, 8, 6, 4, 3]),
  load: z.number().default(1),
  target: z.number().default(30),
});
const shifts = z.array(z.int().min(1).max(12)).length(3); // 06-12, 12-18, 18-close
export const policy = z.object({ triage: shifts.default([2, 2, 2]), doctors: shifts.default([6, 7, 6]), nurses: shifts.default([4, 5, 4]) });

class Patient {
  doorToDoctor = NaN;
  constructor(readonly arrived: number, readonly acuity: number, readonly patience: number,
    readonly triage: number, readonly consult: number, readonly treat: number, readonly review: number) {}
}

export default defineModel({
  name: 'ed',
  params, policy,
  streams: ['arrival', 'acuity', 'patience', 'triage', 'consult', 'route', 'treat', 'review'],
  minimize: 'cost',
  run({ params, policy, streams: s }) {
    const env = new Env();
    const names = ['triage', 'doctors', 'nurses'] as const;
    const staff = new Map(names.map((name) => [name, new Resource(env, policy[name][0])]));
    const work = { triage: 0, doctors: 0, nurses: 0 };
    const patients: Patient[] = [];
    const queue: number[] = [];
    let left = 0;

    function* use(name: (typeof names)[number], minutes: number): Process {
      work[name] += minutes;
      yield env.timeout(minutes);
      staff.get(name)!.release();
    }
    function* pathway(p: Patient): Process {
      yield staff.get('triage')!.request();
      yield* use('triage', p.triage);
      const seen = yield staff.get('doctors')!.request(p.acuity, p.patience);
      p.doorToDoctor = env.now - p.arrived;
      if (!seen) { left++; return; }
      yield* use('doctors', p.consult);
      if (p.treat === 0) return;
      yield staff.get('nurses')!.request(p.acuity);
      yield* use('nurses', p.treat);
      if (p.review === 0) return;
      yield staff.get('doctors')!.request(p.acuity);
      yield* use('doctors', p.review);
    }
    function* arrivals(): Process {
      const peak = (params.load * Math.max(...params.rate)) / 60;
      for (;;) {
        yield env.timeout(s.arrival.exponential(peak));
        if (env.now >= 18 * 60) return;
        if (s.arrival.uniform() * peak > (params.load * params.rate[Math.floor(env.now / 60)]) / 60) continue;
        const acuity = s.acuity.choice([0.12, 0.38, 0.5]);
        const patience = s.patience.weibull(2, 120), treat = s.treat.lognormal(2.84, 0.55), review = s.review.lognormal(1.5, 0.4);
        const treated = s.route.bernoulli([0.95, 0.7, 0.4][acuity]), reviewed = s.route.bernoulli(0.3);
        const p = new Patient(env.now, acuity, acuity === 0 ? Infinity : patience, s.triage.lognormal(1.268, 0.4721),
          s.consult.lognormal(2.605, 0.5254), treated ? treat : 0, reviewed ? review : 0);
        patients.push(p);
        env.process(pathway(p));
      }
    }
    function* roster(): Process {
      for (const shift of [1, 2]) {
        yield env.timeout(360);
        for (const [name, resource] of staff) resource.setCapacity(policy[name][shift]);
      }
    }
    function* monitor(): Process {
      for (let i = 0; i < 36; i++) { yield env.timeout(30); queue.push(staff.get('doctors')!.queue.length); }
    }
    [roster(), monitor(), arrivals()].forEach((process) => env.process(process));
    env.run();

    const waits = patients.map((p) => p.doorToDoctor);
    const hours = (name: (typeof names)[number]) => 6 * policy[name].reduce((a, b) => a + b);
    const [p90] = quantiles(waits, [0.9]);
    return {
      cost: 45 * hours('triage') + 130 * hours('doctors') + 45 * hours('nurses'),
      p90, late: waits.filter((w) => w > params.target).length, patients: patients.length, left,
      utilisation: names.map((name) => work[name] / 60 / hours(name)), queue,
    };
  },
});
