import { expect, it } from 'vitest';
import { json, samedice } from './testing/command.ts';

const PAIR = 'run inventory --param days=10 --policy s=80,S=198 --policy s=55,S=160';

it('the flags of estimates become the options that a result records', async () => {
  const { experiment, precision, policies } = await json(
    `${PAIR} --relative 0.7% --half-width 0.5 --differences --target profit --sampling antithetic ` +
      '--quantiles 0.1,0.5 --quantiles 0.9 --cvar 0.05 --exceed -2.5 --bins 5',
  );
  expect(experiment).toMatchObject({
    relative: 0.007,
    halfWidth: 0.5,
    differences: true,
    target: ['profit'],
    quantiles: [0.1, 0.5, 0.9],
    cvar: [0.05],
    exceed: [-2.5],
    bins: 5,
  });
  expect(precision.reached).toBe(true);
  expect(policies[1].outputs.profit.quantiles).toHaveLength(3);
});

it('the report shows gains, risks, a histogram and the comparison with the best', async () => {
  const { stdout, stderr } = await samedice(
    `${PAIR} -n 4096 --sampling sobol --compare pairs --cvar 0.95 --exceed 40 --histogram`,
  );
  expect(stderr).toBe('');
  for (const part of [
    /16 Sobol scrambles of 256 points/,
    /profit +gain +difference +variance ratio +gain/,
    /CVaR, mean of the highest 5% +80 +198 +[\d.]+ +–/,
    /P\(above 40\) +80 +198 +[\d.]+% +[\d.]+% to [\d.]+%/,
    /Histogram of profit for s=/,
    /behind the leader/,
    /With 95% confidence, s=\d+,S=\d+ is the best policy\./,
  ]) {
    expect(stdout).toMatch(part);
  }
});

it('a control with a wrong mean earns a note', async () => {
  const { status, stderr } = await samedice('run inventory --param days=10 --control profit=0');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^note: The control "profit" averages/)]);
});

it.each(['', '--json'])('a precision that was missed is said once in words %s', async (flag) => {
  const { stdout, stderr } = await samedice(`run inventory --half-width 1e-9 -n 200 ${flag}`);
  expect((flag ? stderr : stdout + stderr).match(/Did not reach/g)).toHaveLength(1);
});
