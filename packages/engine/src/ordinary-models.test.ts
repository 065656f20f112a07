// What the language promises beyond right numbers: memory, limits, refusals and short runs.
import { defineModel } from '@samedice/sim';
import { median, quantiles } from '@samedice/stats';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { simulate } from './simulate.ts';

const modelOf = (run) => defineModel({ name: 'm', streams: ['a'], run });
const ran = (run, options?) =>
  simulate(modelOf(run), { backend: 'wasm', replications: 4, threads: 1, onNotice: () => {}, ...options });
/** A bound function has no source to read, so it is called directly. */
const direct = (run, options?) => ran(run.bind(), { ...options, backend: 'js' });

async function expectCompiled(run, finishedOnJs = 0, replications = 2) {
  const { digest } = await direct(run, { replications });
  expect(await ran(run, { replications })).toMatchObject({
    backend: 'wasm',
    portable: true,
    digest,
    finishedOnJs,
  });
}

describe('memory', () => {
  // A kernel has room for 4,194,304 objects of a kind at most, so this passes only if the dropped ones are reused.
  it('is reused in a replication that keeps making and dropping objects', async () => {
    await expectCompiled(
      ({ streams }) => {
        const [line, open] = [[], new Map()];
        let total = 0;
        for (let id = 0; id < 4_500_000; id++) {
          const job = { id, parts: [streams.a.uniform()], twin: null };
          job.twin = { job };
          job.parts.push(id);
          line.push(job);
          open.set(id, job);
          if (line.length < 20) continue;
          const done = line.shift();
          total += open.get(done.id).twin.job.parts[0];
          open.delete(done.id);
        }
        return { total };
      },
      0,
      1,
    );
  }, 120_000);

  it('grows past the room that a kernel starts with', () =>
    expectCompiled(({ streams }) => {
      let head = null;
      for (let left = streams.a.integer(100_000, 200_000); left > 0; left--) head = { left, next: head };
      let sum = 0;
      for (; head; head = head.next) sum += head.left;
      return { sum };
    }));

  it('that grows without end gets an error that names the limit', async () => {
    const hoard = ({ streams }) => {
      const kept = [];
      while (streams.a.uniform() < 2) kept.push(new Array(1000).fill(0.5));
      return { count: kept.length };
    };
    await expect(ran(hoard, { replications: 1 })).rejects.toThrow(/grown past the limit of [\d,]+ MiB/);
  }, 120_000);
});

describe('recursion', () => {
  const down =
    (depth) =>
    ({ streams }) => {
      const sum = (left) => (left === 0 ? 0 : streams.a.uniform() + sum(left - 1));
      return { sum: sum(depth + streams.a.integer(0, 1)) };
    };

  it('is compiled to the stated depth', () => expectCompiled(down(4094)));
  it('is finished on js past it, and counted', () => expectCompiled(down(4200), 2));
});

describe('choice among many weights that the model has made', () => {
  const choosing =
    (weight) =>
    ({ streams }) => {
      const weights = Array.from({ length: 37 }, (_, at) => weight(at, streams.a.uniform()));
      let hash = 0;
      for (let turn = 0; turn < 2000; turn++) hash = (31 * hash + streams.a.choice(weights)) % 1000003;
      return { hash };
    };

  it.each([
    ['of all sizes', (at, u) => u / (at + 1)],
    ['with zeros at the ends and between', (at, u) => (at % 3 === 0 ? 0 : u)],
    ['too small to change the sum', (at) => (at === 20 ? 1 : 1e-20)],
  ])('%s', (_, weight) => expectCompiled(choosing(weight)));

  it.each([-0.001, Number.NaN, Infinity])('refuses %d', (bad) =>
    expect(ran(choosing((at, u) => (at === 30 ? bad : u)))).rejects.toThrow(/a finite weights\[30\] ≥ 0/),
  );
});

describe('a write outside its array', () => {
  const marking = ({ streams }) => {
    const [faces, seen] = [[], new Uint8Array(4)];
    while (faces.length < 5) faces.push(streams.a.integer(0, 5));
    for (const face of faces) seen[face] = 1;
    return { kinds: seen.reduce((sum, mark) => sum + mark, 0) };
  };

  it.each(['auto', 'js'])(
    'leaves a model that 0.1 ran unchecked running on %s, with a notice',
    async (backend) => {
      const notices = [];
      const result = await ran(marking, { backend, onNotice: (notice) => notices.push(notice) });
      expect(result).toMatchObject({ portable: false, digest: (await direct(marking)).digest });
      expect(notices.join()).toMatch(
        /index [45] is out of range in `seen\[face\]`.*may make the result wrong/s,
      );
    },
  );

  it('is an error on wasm, and in a model that 0.1 checked', async () => {
    await expect(ran(marking)).rejects.toThrow(/out of range in `seen\[face\]`/);
    const plain = ({ streams }) => {
      const seen = new Uint8Array(4);
      seen[streams.a.integer(3, 9)] = 1;
      return { last: seen[3] };
    };
    await expect(ran(plain, { backend: 'auto' })).rejects.toThrow(/out of range/);
  });
});

it("the library's quantiles and median work inside a model", () =>
  expectCompiled(({ streams }) => {
    const sample = Array.from({ length: streams.a.integer(1, 9) }, () => streams.a.uniform());
    return { middle: median(sample), tails: quantiles(sample, [0, 0.1, 0.95, 1]), first: sample[0] };
  }));

it('every place outside the language is named at once, and the model still runs on js', async () => {
  const run = ({ streams }) => {
    const face = streams.a.integer(1, 6);
    const big = Number(BigInt(face));
    const text = JSON.stringify(face).length;
    const any = new Proxy({}, { get: () => face }).field;
    return { x: big + text + any };
  };
  await expect(ran(run)).rejects.toThrow(/`BigInt` is for.*`JSON.stringify\(…\)` works on.*`Proxy` makes/s);
  expect(await ran(run, { backend: 'auto' })).toMatchObject({ backend: 'js', portable: false });
});

describe('a model of very many lines', () => {
  const line = (at) => `if (streams.a.uniform() < 0.5) x += ${at}; else y += x / ${at + 2};`;
  const lines = Array.from({ length: 3000 }, (_, at) => line(at));
  const long = () => new Function('{ streams }', `let x = 1, y = 0; ${lines.join('\n')} return { x, y };`);

  it('compiles', () => expectCompiled(long()), 120_000);

  it('does not wait for its kernel in a short run, and has the same bits', async () => {
    const { digest } = await direct(long());
    // On a clock that stands still the run is short, however slow the machine.
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    expect(await ran(long(), { backend: 'auto' })).toMatchObject({ backend: 'js', portable: true, digest });
  }, 120_000);
});
