import { defineModel } from '@samedice/sim';
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { reportPage } from './page.ts';
import { pageOf, resultOf } from './testing/page-of.ts';

/** Its true mean is −(x − 3)² − y², and all policies share its noise but for a part `own` wide. */
const hill = defineModel({
  name: 'hill',
  params: z.object({ own: z.number().default(0.01) }),
  policy: z.object({ x: z.number().default(0), y: z.number().default(0), rule: z.string().default('a') }),
  streams: ['shared', 'own'],
  run({ params, policy: { x, y }, streams }) {
    const own = params.own * Math.sin(1000 * (x + 7 * y + 1) * streams.own.uniform());
    return { height: streams.shared.uniform(-1, 1) + own - (x - 3) * (x - 3) - y * y };
  },
});

const hillPage = async (options) => pageOf(await resultOf(hill, options));

describe('the conclusion', () => {
  it.each([
    [{ grid: 'x=0:5', maximize: 'height' }, /^At 95% confidence, x=3 is the best of 6 policies: .* highest/],
    [
      { grid: 'x=1|2', minimize: 'height', confidence: 0.9 },
      /^At 90% confidence, x=1 is the better .* lowest/,
    ],
    [{ grid: 'x=2|4|9', maximize: 'height' }, /^x=[24] has the highest .* cannot be told from x=[24]\.$/],
    [{ grid: 'rule=a|b|c|d', maximize: 'height' }, /cannot be told from any of the 3 other policies\.$/],
    [
      { grid: 'x=0:5', maximize: 'height', replications: 1 },
      /no interval, so nothing shows it to be the best/,
    ],
    [{ grid: 'x=0:5', maximize: 'height', halfWidth: 0.5 }, /does not say whether it can be told from/],
    [{ grid: 'x=0:5' }, /runs from -\d.* \(x=0\) to .* \(x=3\); with no objective, none is called best/],
    [
      { grid: 'x=3|1', params: { own: 0 } },
      /^The estimated mean height of x=1, minus that of x=3, is -4 ± \?, but a warning/,
    ],
    [{ grid: 'x=2|4' }, /^At 95% confidence, x=4 cannot be told from x=2/],
    [{ grid: 'x=1|2', policyNames: ['old'], policies: [{ x: 1 }] }, /higher with x=2 than with old/],
    [{}, /^The mean of height is -[89]\.\d\d ± 0\.1\d, at 95% confidence\.$/],
    [{ replications: 1 }, /from 1 replication, with no interval/],
  ])('of %j', async (options, sentence) => {
    expect((await hillPage(options)).conclusion).toMatch(sentence);
  });

  it('is followed by every warning, and claims nothing that they put in doubt', async () => {
    const result = await resultOf(hill, { grid: 'x=3|1', maximize: 'height', params: { own: 0 } });
    const { conclusion, texts, document } = pageOf(result);
    expect(conclusion).toMatch(/^x=3 has the highest .* no sound interval with which to rule out x=1\.$/);
    expect(texts('.doubt')).toEqual([`Warning: ${result.warnings[0].message}`]);
    expect(document.querySelector('.conclusion').nextElementSibling.className).toBe('doubt');
    expect(texts('td')).toContain('-4 ± ?');
  });

  it('of a result from before there were warnings is withheld if an interval has no width', async () => {
    const { warnings: _, ...result } = await resultOf(hill, {
      grid: 'x=3|1',
      maximize: 'height',
      params: { own: 0 },
    });
    const comparison = { method: 'bounds', contenders: [0], intervals: result.comparison.intervals };
    const { conclusion, texts } = pageOf({ ...result, comparison });
    expect(conclusion).not.toContain('confidence');
    expect(texts('.doubt')).toEqual([expect.stringContaining('run samedice verify')]);
  });

  it('is followed by a precision that was missed', async () => {
    const result = await resultOf(hill, { halfWidth: 1e-6, replications: 256 });
    expect(result.precision.reached).toBe(false);
    expect(pageOf(result).texts('.conclusion + p')).toEqual([result.precision.statement]);
  });
});

describe('the overview of a grid', () => {
  it('is a heat map with the star on the lightest cell', async () => {
    const { document } = await hillPage({ policies: [{ x: 50 }], grid: 'x=1:4,y=-1:1', maximize: 'height' });
    const cells = [...document.querySelectorAll('[aria-label=cell] rect')];
    expect(cells).toHaveLength(12);
    // The top of viridis.
    const top = cells.find(
      (cell) => cell.getAttribute('fill') === 'rgb(253, 231, 37)' || cell.getAttribute('fill') === '#fde725',
    );
    expect(top.textContent).toMatch(/^x=3,y=0:/);
    const star = top.closest('svg').querySelector('[aria-label=dot] path').getAttribute('transform');
    const [x, y] = star.match(/[\d.]+/g).map(Number);
    const group = top.closest('svg').querySelector('[aria-label=dot] path').parentElement;
    const [dx, dy] = group
      .getAttribute('transform')
      .match(/[\d.]+/g)
      .map(Number);
    const middle = (start, size) => Number(top.getAttribute(start)) + top.getAttribute(size) / 2;
    expect(Math.hypot(x + dx - middle('x', 'width'), y + dy - middle('y', 'height'))).toBeLessThan(1);
  });

  it.each([
    ['x=0:5', /^Mean height by x, with 95% intervals as a band\. ★/],
    ['rule=a|b,x=2:4', /^Mean height by rule and x\. ★ best estimate\. ○ may be/],
    ['x=2:4,rule=a|b,y=-1:1', /^Mean height by x and rule at y=0\./],
    ['rule=a|b|c', /^Mean height, with 95% intervals\./],
  ])('suits %s', async (grid, caption) => {
    expect((await hillPage({ grid, maximize: 'height' })).captions[0]).toMatch(caption);
  });
});

it('draws a bar for each value of a count, as high as its share', async () => {
  const coin = defineModel({
    name: 'coin',
    streams: ['toss'],
    run: ({ streams }) => ({ paid: streams.toss.bernoulli(0.25) ? 3 : 2 }),
  });
  const result = await resultOf(coin, { histogram: true, replications: 400 });
  const bars = [...pageOf(result).document.querySelectorAll('[aria-label=rect] rect')];
  const [low, high] = bars.map((bar) => Number(bar.getAttribute('height')));
  expect(2 + high / (low + high)).toBeCloseTo(result.policies[0].outputs.paid.mean, 4);
});

it('tells of convergence, risk and each gain', async () => {
  const options = { grid: 'x=2:4', maximize: 'height', replications: 256, sampling: 'antithetic' };
  const result = await resultOf(hill, { ...options, quantiles: [0.5], cvar: [0.05], exceed: [0] });
  const { texts, captions } = pageOf(result);
  expect(captions.filter((caption) => caption.includes('as replications were added'))).toHaveLength(2);
  expect(texts('thead th')).toEqual(
    expect.arrayContaining(['50% quantile', 'CVaR, mean of the lowest 5%', 'P(above 0)']),
  );
  expect(texts('p').join('\n')).toMatch(
    /independent streams would need [\d,.]+ times.*With antithetic pairs/s,
  );
});

it('says when common random numbers did harm', async () => {
  const seesaw = defineModel({
    name: 'seesaw',
    policy: z.object({ side: z.number() }),
    streams: ['tilt'],
    run: ({ policy, streams }) => ({ lift: policy.side * streams.tilt.uniform() }),
  });
  const { html } = pageOf(await resultOf(seesaw, { grid: 'side=1|-1' }));
  expect(html).toContain('would need 0.50 times');
  expect(html).toContain('widened 1 interval;');
});

it('keeps long labels whole, and breaks no number', async () => {
  const rules = ['left', 'right'].map((side) => `reorder-from-the-${side}-northern-freight-depot`);
  const { document, texts } = await hillPage({
    grid: `x=120000|120001|120002,rule=${rules.join('|')}`,
    maximize: 'height',
  });
  expect(texts('main')[0]).not.toContain('…');
  expect(texts('svg text')).toEqual(expect.arrayContaining([...rules, `x=120000,rule=${rules[1]}`]));
  const pieces = [...document.querySelectorAll('tbody th, tspan')].flatMap(({ childNodes }) => [
    ...childNodes,
  ]);
  expect(
    new Set(pieces.flatMap(({ textContent }) => textContent.match(/(?<=x=)\d+|^\d{3,}$/g) ?? [])),
  ).toEqual(new Set(['120000', '120001', '120002']));
});

it('lists all that may be the best before any that is ruled out, and says how far behind each is', async () => {
  const rules = Array.from({ length: 30 }, (_, at) => `r${at}`).join('|');
  const { rowsUnder } = await hillPage({
    policies: [{ x: 10 }],
    grid: `x=5|3,rule=${rules}`,
    maximize: 'height',
  });
  const rows = rowsUnder('The policies compared');
  expect(rows.map((row) => row.at(-1))).toEqual([
    '★ best estimate',
    ...Array(29).fill('may be the best'),
    'ruled out',
  ]);
  const [name, , behind, most] = rows.at(-1);
  expect([name, Math.round(behind), Math.round(most)]).toEqual(['x=10,rule=a', 49, 49]);
});

it('puts results side by side', async () => {
  const results = ['crn', 'independent'].map((sampling) => resultOf(hill, { grid: 'x=2:4,y=0:1', sampling }));
  const { texts } = pageOf(...(await Promise.all(results)));
  expect(texts('h3')).toEqual(['Common random numbers', 'Independent streams']);
  expect(texts('[aria-label=cell] rect')).toHaveLength(12);
});

describe.each([undefined, 'x=1:3', 'x=1:2,y=1:2'])('with the grid %s', (grid) => {
  const odd = defineModel({
    name: 'odd',
    policy: hill.policy,
    streams: ['luck'],
    run: ({ streams }) => ({
      endless: streams.luck.bernoulli(0.5) ? 1 / 0 : 1,
      constant: 7,
      huge: 1e300 * streams.luck.uniform(),
      tiny: 1e-300 * streams.luck.uniform(),
      series: Array.from({ length: 500 }, (_, day) => day),
    }),
  });

  it.each(['endless', 'huge', 'series[3]'])('draws awkward outputs, led by %s', async (minimize) => {
    const result = await resultOf(odd, { grid, minimize, replications: 40, histogram: true });
    const { html, captions } = pageOf(result);
    expect(captions.join()).toMatch(/spread of single outcomes|median outcome/);
    expect(html.length).toBeLessThan(200_000);
  });
});

it.each([
  ['a surface', (at) => ({ x: Math.floor(at / 400), y: at % 400 })],
  ['a curve', (at) => ({ x: at })],
  ['a list', (at) => ({ rule: `rule ${at}` })],
])('stays small, and keeps the best in sight, for 100,000 policies on %s', async (_, policyAt) => {
  const small = await resultOf(hill, { grid: 'x=1:2', maximize: 'height' });
  const [count, index] = [100_000, 54_321];
  const policies = Array.from({ length: count }, (_, at) => ({
    policy: policyAt(at),
    outputs: { height: { ...small.policies[0].outputs.height, mean: -Math.abs(at - index) } },
  }));
  const result = {
    ...small,
    experiment: { ...small.experiment, grid: undefined },
    policies,
    differences: Array(count - 1).fill(small.differences[0]),
    best: { ...small.best, index },
    comparison: {
      contenders: [...policies.keys()].slice(1),
      intervals: Array(count).fill({ low: -1, high: 1 }),
    },
  };
  const html = reportPage(parseHTML('<html></html>').document, [{ result }]);
  expect(html.length).toBeLessThan(350_000);
  expect(html).toContain('cannot be told from 99,998 of the 99,999 other policies');
  expect(html.match(/<figcaption>.*?<\/figcaption>/)[0]).toContain('★');
});
