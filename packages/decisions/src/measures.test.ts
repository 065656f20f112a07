import { simulate } from '@samedice/engine';
import { describe, expect, it } from 'vitest';
import { optimize } from './methods.ts';
import { erlangLate, hedged, hedgedTail, helpDesk } from './testing/known-answers.ts';
import { quiet } from './testing/models.ts';
import { ratioCoverage, tailCoverage } from './testing/question-trials.ts';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const between = (low, high) =>
  expect.toSatisfy((share) => share >= low && share <= high, `${low} to ${high}`);

describe('a ratio of means', () => {
  it("has the delta method's interval, and so has its paired difference", async () => {
    const { policies, differences, samples } = await simulate(helpDesk, {
      ...quiet,
      grid: 'agents=7:8',
      samples: true,
    });
    const [before, after] = samples.map(({ outputs: { late, callers } }) => {
      const [ratio, size] = [mean(late) / mean(callers), mean(callers)];
      return late.map((count, at) => ratio + (count - ratio * callers[at]) / size);
    });
    // Student's 97.5% point for 999 degrees of freedom.
    const intervalOf = (values, centre = mean(values)) => ({
      mean: expect.closeTo(centre, 12),
      halfWidth: expect.closeTo(
        1.962341461 * Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / 999),
        9,
      ),
    });
    expect(policies[1].outputs.lateShare).toMatchObject({ ...intervalOf(after), min: null });
    expect(differences[0].outputs.lateShare).toMatchObject(
      intervalOf(after.map((value, at) => value - before[at])),
    );
  });

  it("covers Erlang's share about 95% of the time", async () =>
    expect(await ratioCoverage(200, { replications: 300 })).toEqual({
      ratio: between(0.91, 0.98),
      difference: between(0.91, 0.98),
    }));

  it('is the target of a precision', async () => {
    const { precision, policies } = await simulate(helpDesk, {
      ...quiet,
      grid: 'agents=8',
      target: 'lateShare',
      halfWidth: 0.005,
    });
    expect(precision.reached).toBe(true);
    expect(policies[0].outputs.lateShare).toMatchObject({
      mean: expect.closeTo(erlangLate(8), 1.7),
      halfWidth: between(0.004, 0.005),
    });
  });

  it('is doubted, and decides nothing, while its denominator may be near 0', async () => {
    const options = { ...quiet, policies: [{ agents: 15 }], replications: 200, subjectTo: 'callers/late>=1' };
    const { warnings, policies } = await simulate(helpDesk, options);
    expect(warnings.map(({ kind }) => kind)).toContain('unsure-ratio');
    expect(policies[0].feasibility).toBe('undecided');
  });
});

describe.each(['quantile', 'cvar'])('a %s', (kind) => {
  const name = `${kind}(loss,0.9)`;

  it('has intervals that cover, differences included', async () =>
    expect(await tailCoverage(150, kind, 1000)).toEqual({
      value: between(0.9, 1),
      difference: between(0.9, 1),
    }));

  it('picks another policy than the mean does, in a run and in a search', async () => {
    const hedges = [0, 0.4, 0.75, 1];
    const truths = hedges.map((hedge) => hedgedTail(hedge, 0.9)[kind]);
    const { best, comparison } = await simulate(hedged, {
      ...quiet,
      grid: { hedge: hedges },
      minimize: name,
      replications: 20_000,
    });
    expect([best.index, comparison.contenders]).toEqual([truths.indexOf(Math.min(...truths)), [2]]);
    const found = await optimize(hedged, { ...quiet, bounds: 'hedge=0:1', minimize: name, budget: 30_000 });
    expect(hedgedTail(found.best.policy.hedge, 0.9)[kind]).toBeLessThan(1.01 * truths[2]);
  });

  it('has no interval, and a warning, with too few values in its tail', async () => {
    const { comparison, warnings } = await simulate(hedged, {
      ...quiet,
      grid: 'hedge=0|1',
      minimize: name,
      replications: 60,
    });
    expect([comparison, warnings[0].kind]).toEqual([undefined, 'no-interval']);
  });
});
