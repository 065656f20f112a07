import { simulate } from '@samedice/engine';
import { defineModel } from '@samedice/sim';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { optimize, select } from './methods.ts';
import { optimumVerdict } from './optimize/verdict.ts';
import { selectionVerdict } from './select/verdict.ts';
import { erlangLate, hedged, helpDesk } from './testing/known-answers.ts';
import { portablePart, quiet } from './testing/models.ts';
import { selectionTrials, verdictTrials } from './testing/question-trials.ts';

const staffing = { ...quiet, grid: 'agents=7:12' };

/** Of 10 orders, one is missed with the probability `risk`, so a tenth of that is the share missed. */
const orders = defineModel({
  name: 'orders',
  policy: z.object({ risk: z.number().default(0.01) }),
  streams: ['orders', 'slip'],
  minimize: 'cost',
  run({ policy: { risk }, streams }) {
    const [all, slipped] = [streams.orders.integer(5, 15), streams.slip.uniform() < risk];
    return { cost: 1 / risk, all, slipped, missed: Number(slipped), filled: all - Number(slipped) };
  },
});

it.each([
  [{ subjectTo: 'slipped<=5' }, 'Write 5% or 0.05'],
  [{ subjectTo: 'missed/all<=0.01', halfWidth: 0.1 }, "--target 'missed/all'"],
])('refuses %j, which can be read but is hardly meant', (options, message) =>
  expect(simulate(orders, { ...quiet, ...options })).rejects.toThrow(message),
);

it('notes an objective that seeks risk', async () => {
  const onNotice = vi.fn();
  await simulate(orders, { maximize: 'cvar(filled,0.05)', onNotice });
  expect(String(onNotice.mock.calls)).not.toContain('seeks risk');
  await simulate(orders, { maximize: 'cvar(filled,0.95)', onNotice });
  expect(String(onNotice.mock.calls)).toContain('maximize cvar(filled,0.05)');
});

describe('a run with constraints', () => {
  it('allows for an unseen event in a tail, and says what a verdict on a flat one assumes', async () => {
    const judged = (bound) =>
      simulate(orders, { ...quiet, policies: [{ risk: 1e-9 }], subjectTo: `cvar(missed,0.98)<=${bound}` });
    // An event that 1,000 replications missed may have a chance of 0.3%, which is 15% of this tail.
    expect((await judged(0.1)).policies[0].feasibility).toBe('undecided');
    expect((await judged(0.2)).choice.statement).toMatch(
      /is feasible.* But cvar\(missed,0.98\) hardly varied/,
    );
  });

  it('picks the cheapest roster that meets the service level, with no warning about its wages', async () => {
    const { policies, best, choice, warnings } = await simulate(helpDesk, {
      ...staffing,
      subjectTo: 'lateShare <= 15%',
    });
    const truths = policies.map(({ policy }) =>
      erlangLate(policy.agents) <= 0.15 ? 'feasible' : 'infeasible',
    );
    expect(policies.map(({ feasibility }) => feasibility)).toEqual(truths);
    expect([best.policy, choice.contenders]).toEqual([{ agents: 9 }, [2]]);
    expect(JSON.stringify(warnings)).not.toContain('wages');
  });

  it('is seldom wrong about a policy on the bound', async () =>
    expect((await verdictTrials(100, 300)).right).toBeGreaterThanOrEqual(0.95));

  it('names the nearest, and no best, if nothing is feasible', async () => {
    const { best, choice } = await simulate(helpDesk, {
      ...quiet,
      grid: 'agents=7:9',
      subjectTo: 'lateShare<=0.01',
    });
    expect([best, choice.nearest, choice.contenders]).toEqual([undefined, 2, []]);
    expect(choice.statement).toMatch(
      /no policy is feasible.*The nearest is agents=9, with lateShare 0.0[89]/,
    );
  });

  it('does not call a rare event impossible because it was not seen', async () => {
    const verdict = async (subjectTo) =>
      (await simulate(hedged, { ...quiet, policies: [{ hedge: 1 }], subjectTo })).policies[0].constraints[0];
    // With none in 1,000, the exact upper bound is 1 − 0.05^(1/1000).
    expect(await verdict('P(loss>6)<=0.001')).toEqual({
      mean: 0,
      low: 0,
      high: expect.closeTo(0.00299125, 8),
      feasibility: 'undecided',
    });
    expect(await verdict('quantile(loss,0.99)<=6')).toMatchObject({ feasibility: 'feasible' });
  });

  it("keeps the model's own constraints, but for one that it replaces", async () => {
    const model = { ...helpDesk, subjectTo: ['lateShare<=0.01', 'wages<=200'] };
    const { constraints, best } = await simulate(model, { ...staffing, subjectTo: '0.06>=lateShare' });
    expect([constraints.map(({ text }) => text), best.policy]).toEqual([
      ['wages<=200', 'lateShare<=0.06'],
      { agents: 10 },
    ]);
  });

  it.each([
    [['lateShare<=0.1', 'lateShare>=0.2'], 'contradict each other'],
    ['0.3<=lateShare<=0.2', 'contradicts itself'],
    ['lateshare<=0.1', 'Did you mean "lateShare"?'],
    ['late/calers<=0.1', 'Did you mean "callers"?'],
    ['lateShare=0.1', 'can show that a mean equals'],
    ['lateShare=<0.1', 'Write an output, <= or >='],
    ['lateShare', 'In a shell, keep the quotes'],
    ['lateShare<=0,1', 'must be a plain number'],
    ['late<=callers', 'must be a plain number'],
    ['late+callers<=3', 'Return it from the model'],
    ['late<=1,callers<=2', 'Give each constraint apart'],
    ['P(late>3)<=5', 'rules nothing out'],
    ['agents<=9', 'It is a policy field'],
    ['P(lateShare>0.1)<=0.5', 'no value in one replication'],
    ['cvar(late,95)<=3', 'a level between 0 and 1'],
    [7, 'Give a constraint as text'],
  ])('refuses %j before it runs anything', async (subjectTo, message) => {
    const onProgress = vi.fn();
    await expect(simulate(helpDesk, { ...staffing, subjectTo, onProgress })).rejects.toThrow(message);
    await expect(select(helpDesk, { ...staffing, delta: 1, subjectTo, onProgress })).rejects.toThrow(message);
    await expect(optimize(helpDesk, { bounds: 'agents=7:12', subjectTo, onProgress })).rejects.toThrow(
      message,
    );
    expect(onProgress).not.toHaveBeenCalled();
  });
});

it('two objectives give the policies that no other beats on both', async () => {
  const points = [
    [1, 9],
    [2, 5],
    [3, 6],
    [4, 2],
    [4, 3],
    [5, 2.001],
  ];
  const model = defineModel({
    name: 'points',
    policy: z.object({ at: z.int() }),
    streams: ['noise'],
    run: ({ policy: { at }, streams }) => ({
      cost: points[at][0],
      quality: -streams.noise.at(at).normal(points[at][1], 1),
    }),
  });
  const options = { ...quiet, grid: 'at=0:5', minimize: 'cost', maximize: 'quality', seed: 2 };
  const { frontier, best } = await simulate(model, options);
  expect([best, [...frontier.policies, ...frontier.possible].sort()]).toEqual([undefined, [0, 1, 3, 5]]);
  expect((await simulate(model, { ...options, subjectTo: 'cost<=3' })).frontier.policies).toEqual([0, 1]);
  await expect(select(model, { ...options, delta: 1 })).rejects.toThrow('Only run takes two objectives');
});

describe('selection with constraints', () => {
  it('says how far each policy is behind the winner, and not behind whichever was first found feasible', async () => {
    const model = defineModel({
      name: 'fees',
      policy: z.object({ fee: z.int() }),
      streams: ['luck', 'late'],
      run: ({ policy: { fee }, streams }) => ({
        cost: 100 * fee + fee * streams.luck.uniform(),
        late: streams.late.bernoulli(fee === 1 ? 0.09 : 0.001),
      }),
    });
    const asked = { ...quiet, grid: 'fee=1:4', minimize: 'cost', subjectTo: 'late<=0.1', delta: 1 };
    const { best, policies } = await select(model, asked);
    expect(best.index).toBe(0);
    expect(policies[3].replications).toBeLessThan(policies[0].replications);
    expect(policies.map(({ behind }) => behind)).toEqual(
      [0, 1, 2, 3].map((gap) => expect.closeTo(100.5 * gap, 0)),
    );
  });

  it('warns of a misspelt field, as a run does', async () => {
    const model = defineModel({
      name: 'shop',
      policy: z.object({ order: z.int() }),
      streams: ['demand'],
      minimize: 'short',
      run: ({ policy, streams }) => ({ short: streams.demand.poisson(20) > policy.ordr }),
    });
    for (const result of [
      await simulate(model, { ...quiet, grid: 'order=1:2' }),
      await select(model, { ...quiet, grid: 'order=1:2', delta: 1 }),
    ])
      expect(result.warnings[0]).toEqual({
        kind: 'undeclared',
        message: expect.stringContaining('policy.ordr'),
      });
  });

  it.each([1, -1])('is right when a roster is just the tolerance from its bound (%d)', async (side) =>
    expect((await selectionTrials(30, side, 0.015)).right).toBeGreaterThanOrEqual(0.93),
  );

  it.each(['filled/all>=0.9995', 'missed/all<=0.0005', 'missed<=0.005'])(
    'is not misled about %s by a first stage that saw no miss',
    async (subjectTo) => {
      const options = {
        ...quiet,
        grid: 'risk=0.01|0.002',
        subjectTo,
        delta: 1,
        tolerance: subjectTo.includes('/') ? 0.0001 : 0.001,
      };
      const winners = [];
      for (let seed = 1; seed <= 12; seed++)
        winners.push((await select(orders, { ...options, seed })).best?.policy.risk);
      expect(winners).toEqual(Array(12).fill(0.002));
    },
  );

  it('has one answer whatever the back end, and states its tolerance', async () => {
    const options = {
      ...staffing,
      subjectTo: ['lateShare<=0.15', 'P(late>20)<=0.3'],
      delta: 10,
      sampling: 'antithetic',
    };
    const selection = await select(helpDesk, { ...options, backend: 'js' });
    expect(
      portablePart(await select(helpDesk, { ...selection.experiment, ...quiet, backend: 'wasm' })),
    ).toEqual(portablePart(selection));
    expect(selection).toMatchObject({ decided: true, best: { policy: { agents: 9 } }, warnings: [] });
    expect(selectionVerdict(selection)).toContain('within 0.003 and 0.6 points of those bounds');
  });

  it('takes a ratio as its objective', async () => {
    const { best } = await select(helpDesk, {
      ...staffing,
      minimize: 'lateShare',
      subjectTo: 'wages<=205',
      delta: 0.01,
    });
    expect(best).toMatchObject({ policy: { agents: 10 }, output: 'lateShare' });
  });

  it('says so if nothing is feasible', async () => {
    const selection = await select(helpDesk, {
      ...quiet,
      grid: 'agents=7:8',
      subjectTo: 'lateShare<=0.1',
      delta: 10,
    });
    expect([selection.best, selection.decided, selection.nearest.policy]).toEqual([
      undefined,
      false,
      { agents: 8 },
    ]);
    expect(selectionVerdict(selection)).toMatch(/^No policy is feasible.*The nearest is agents=8/);
  });

  it('refuses a CVaR, with the reason', () =>
    expect(select(hedged, { grid: 'hedge=0|1', minimize: 'cvar(loss,0.9)', delta: 1 })).rejects.toThrow(
      'sums of observations',
    ));
});

describe('a search with constraints', () => {
  const options = { ...quiet, bounds: 'agents=7:30', budget: 10_000 };

  it('confirms its winner on replications of its own', async () => {
    const { best } = await optimize(helpDesk, { ...options, subjectTo: 'lateShare<=0.15' });
    const plain = await simulate(helpDesk, {
      ...quiet,
      policies: [best.policy],
      replications: best.replications,
      subjectTo: 'lateShare<=0.15',
    });
    expect(best).toMatchObject({ ...plain.policies[0], policy: { agents: 9 }, feasibility: 'feasible' });
  });

  it('gives the nearest, and no best, if nothing is feasible', async () => {
    const optimum = await optimize(helpDesk, {
      ...options,
      bounds: 'agents=7:9',
      subjectTo: 'lateShare<=0.01',
    });
    expect([optimum.best, optimum.nearest.policy]).toEqual([undefined, { agents: 9 }]);
    expect(optimumVerdict(optimum)).toMatch(/^No feasible policy was found/);
  });
});
