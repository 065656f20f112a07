import { defineModel } from '@samedice/sim';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { pageOf, resultOf } from './testing/page-of.ts';

/** At age 65 + k, savings are 1M × k × stake × U³, so their p quantile is that at U = p, and their mean at U³ = 1/4. */
const saver = defineModel({
  name: 'saver',
  params: z.object({
    start: z.number().default(1e6).describe('Savings at the start'),
    past: z.array(z.number()).default([...Array(101).keys()]),
  }),
  policy: z.object({ stake: z.number() }),
  streams: ['luck'],
  outputs: {
    fee: { label: 'Fee', unit: '£' },
    ruined: { label: 'Chance of ruin' },
    wealth: { label: 'Savings', unit: '£', format: 'compact', axis: { label: 'Age', start: 65 } },
    end: { label: 'Ending', categories: ['poor', 'rich'] },
  },
  run({ params, policy, streams }) {
    const luck = streams.luck.uniform();
    const wealth = [0, 1, 2, 3, 4].map((year) => params.start * year * policy.stake * luck * luck * luck);
    return {
      fee: 1000 * policy.stake * luck,
      ruined: luck * policy.stake < 0.29,
      wealth,
      end: luck < 0.8 ? 'poor' : 'rich',
    };
  },
});

const PLANS = {
  policies: [1, 2, 3, 4].map((stake) => ({ stake })),
  policyNames: ['Low', 'Fair', 'High', 'All in'],
  replications: 2 ** 13,
  sampling: 'sobol',
  points: 256,
};
const CHOICE = { ...PLANS, minimize: 'fee', subjectTo: 'ruined<=0.2' };

it('draws a series over its axis as a fan for each named policy, with the true quantiles', async () => {
  const { document, texts, rowsUnder } = pageOf(await resultOf(saver, PLANS));
  const fans = [...document.querySelectorAll('svg[aria-label^="The spread of savings"]')];
  expect(fans.map((fan) => fan.previousElementSibling.textContent)).toEqual(PLANS.policyNames);
  const highest = fans[3];
  const ticks = (axis) => [...highest.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`)];
  expect(ticks('x').map(({ textContent }) => textContent)).toEqual(['65', '66', '67', '68', '69']);
  expect(texts('svg text')).toContain('Age');

  const heights = new Map(
    ticks('y').map((tick) => [tick.textContent, Number(/,([\d.]+)/.exec(tick.getAttribute('transform'))[1])]),
  );
  const millions = (y) => (10 * (heights.get('£0') - y)) / (heights.get('£0') - heights.get('£10M'));
  const atEnd = [...highest.querySelectorAll('[aria-label=area] path, [aria-label=line] path')].flatMap(
    (path) => {
      const points = path
        .getAttribute('d')
        .match(/[\d.]+,[\d.]+/g)
        .map((point) => point.split(',').map(Number));
      return points.filter(([x]) => x === points[4][0]).map(([, y]) => millions(y));
    },
  );
  const expected = [...[0.95, 0.05, 0.75, 0.25, 0.5].map((share) => 16 * share ** 3), 4];
  expect(atEnd.map((value, at) => Math.abs(value - expected[at]) < 0.15)).toEqual(expected.map(() => true));
  expect(rowsUnder('Savings')[3].at(-1)).toMatch(/^£2M; £0 to £13\.\dM; mean £4(\.0\d*)?M ± £[\d.]+k?\??$/);
});

it('never shades the error of a mean as if it were a spread, for a result that holds none', async () => {
  const { document, captions } = pageOf(
    await resultOf(saver, { ...PLANS, spread: 'none', replications: 256, points: 16 }),
  );
  const series = [...document.querySelectorAll('section')].find(
    (part) => part.firstChild.textContent === 'Savings',
  );
  expect(series.querySelectorAll('[aria-label=area]')).toHaveLength(0);
  expect(captions.join()).toContain('the error of the estimate, not the spread of outcomes');
});

it('opens with the decision and its picture, then the assumptions, and leaves the statistics for last', async () => {
  const { conclusion, texts, captions, rowsUnder } = pageOf(
    await resultOf(saver, {
      ...CHOICE,
      sampling: 'crn',
      points: undefined,
      quantiles: [0.5],
      target: ['wealth[4]'],
    }),
  );
  expect(conclusion).toMatch(
    /Fair is the best feasible policy: .* mean fee of those that meet chance of ruin ≤ 20%/,
  );
  expect(texts('.tiles li').slice(0, 2)).toEqual([
    expect.stringMatching(/^Mean fee£(99\d|1,0\d\d)± £\d+$/),
    expect.stringMatching(/^Chance of ruin1[45]\.\d+%± /),
  ]);
  expect(captions[0]).toMatch(/^Fee against chance of ruin\. Dashed: chance of ruin ≤ 20%/);
  expect(texts('h2')).toEqual([
    'Assumptions',
    'The policies compared',
    'Savings',
    'Ending',
    'Spread and risk',
    'Differences from the baseline',
    'Warnings about other figures',
    'Convergence',
    'The gain from common random numbers',
    'To reproduce',
  ]);
  expect(rowsUnder('Assumptions').slice(0, 2)).toEqual([
    ['start', '1,000,000', 'Savings at the start'],
    ['past', '101 values from 0 to 100, with a mean of 50', ''],
  ]);
  expect(
    rowsUnder('Ending').map(([name, share]) => [name, Math.round(Number.parseFloat(share) / 5) * 5]),
  ).toEqual([
    ['poor', 80],
    ['rich', 20],
  ]);
  expect(rowsUnder('Spread and risk')).toHaveLength(4);
  expect(captions.find((caption) => caption.includes('replications were added'))).toMatch(
    /^Mean fee with Fair/,
  );
});

it('keeps a warning about the objective at the top', async () => {
  const { texts } = pageOf(
    await resultOf(saver, { ...PLANS, replications: 512, points: 16, maximize: 'wealth[0]' }),
  );
  expect(texts('.conclusion + .doubt')[0]).toContain('“Savings at age 65”');
});
