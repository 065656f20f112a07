// Random scenarios with fixed times. Each process follows a script, here and in scenarios.py.
import { environment, Interrupt } from '../index.ts';

/**
 * What SimPy has too. Its order within one time follows from its inner events, so only these kinds are tried with ties.
 * Even they differ in about one scenario of 10,000, where several units are released at once.
 */
export const TIED = ['wait', 'use', 'rank', 'join'];
export const SHARED = [
  ...TIED,
  'patient',
  'seize',
  'put',
  'get',
  'pick',
  'fill',
  'draw',
  'interrupt',
  'first',
  'all',
];
export const EVERY = [...SHARED, 'resume', 'bounded', 'resize', 'signal', 'fire', 'until'];

/** `random` is a stream. With `ties`, times are small whole numbers. Without, a pause parts processes that wake together. */
export function writeScenario(random, kinds, ties) {
  const time = () => (ties ? random.integer(1, 4) : random.uniform(0.1, 4));
  const count = random.integer(3, 9);
  const step = () => ({
    kind: kinds[random.integer(0, kinds.length - 1)],
    time: time(),
    other: time(),
    number: random.integer(0, 2),
    who: random.integer(0, count - 1),
  });
  return Array.from({ length: count }, () => ({
    start: time(),
    steps: Array.from({ length: random.integer(1, 6) }, step).flatMap((one) =>
      ties ? [one] : [one, { ...one, kind: 'wait', time: time() / 100 }],
    ),
  }));
}

/** For each process and step that ended: the time, and a number for how it ended, which is −1 for an interrupt. */
export function playScenario(scripts, hasExtras) {
  const env = environment({ periods: hasExtras ? { length: 5, count: 3 } : undefined });
  const plain = env.resource({ capacity: 2 });
  const ranked = env.resource();
  const seized = env.resource({ capacity: 2, preempt: 'resume' });
  const breakdowns = { uptime: () => 7, repair: () => 1, units: 1 };
  const shaky = env.resource({
    capacity: [3, 2],
    shift: 5,
    repeat: true,
    whenReduced: 'restart',
    preempt: 'resume',
    queueLimit: 1,
    breakdowns,
  });
  const store = env.store({ capacity: 2 });
  const level = env.level({ capacity: 5, initial: 2 });
  const bell = env.signal();
  const handles = [];
  const logs = scripts.map(() => []);

  function* take(id, { kind, time, other, number, who }) {
    if (kind === 'wait') yield* env.wait(time);
    else if (kind === 'join' && who < id) yield* handles[who].join();
    else if (kind === 'interrupt' && who !== id) {
      yield* env.wait(time);
      handles[who].interrupt();
      yield* env.wait(other);
    } else if (kind === 'all') yield* env.all(env.wait(time), env.wait(other));
    else if (kind === 'first') return (yield* env.first(env.wait(time), env.wait(other)))[0] ? 1 : 0;
    else if (kind === 'put') yield* store.put(10 * id + number);
    else if (kind === 'get' || kind === 'pick')
      return (
        (yield* store.get({
          filter: (item) => kind === 'get' || item % 10 === number,
          patience: 3 * time,
        })) ?? -2
      );
    else if (kind === 'fill') yield* level.put(number + 1);
    else if (kind === 'draw') yield* level.get(number + 1);
    else if (kind === 'seize') {
      const claim = yield* seized.acquire({ priority: number });
      try {
        yield* env.wait(time);
      } finally {
        claim.release();
      }
    } else if (kind === 'resize') seized.setCapacity(number + 1);
    else if (kind === 'fire') return bell.fire();
    else if (kind === 'signal') return Number(yield* bell.wait({ patience: time }));
    else if (kind === 'until')
      return Number(yield* env.until(() => plain.inUse === number, { patience: time }));
    else if (kind !== 'join' && kind !== 'interrupt') {
      const resource = kind === 'use' ? plain : kind === 'rank' || kind === 'patient' ? ranked : shaky;
      const request = {
        priority: kind === 'use' ? 0 : number,
        patience: kind === 'patient' || kind === 'bounded' ? other : Infinity,
        units: kind === 'resume' ? 2 : 1,
      };
      return Number(yield* resource.use(time, request));
    }
    return 1;
  }

  function* follow(id, { start, steps }) {
    for (const step of [{ kind: 'wait', time: start, other: 0, number: 0, who: 0 }, ...steps]) {
      let outcome = -1;
      try {
        outcome = yield* take(id, step);
      } catch (error) {
        if (!(error instanceof Interrupt)) throw error;
      }
      logs[id].push(env.now, outcome);
    }
  }

  for (const [id, script] of scripts.entries())
    handles.push(env.start(follow(id, script), { mayBlock: true }));
  env.run(200);
  return { logs, resources: [plain, ranked, seized, shaky] };
}
