import { stripVTControlCharacters } from 'node:util';
import { jsonLines } from '@samedice/io/results';
import { createPlan, defineModel, runPlan } from '@samedice/sim';
import { jsBackend } from '@samedice/sim/backend';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { fakeTerminal } from '../testing/terminal.ts';
import { reportLines } from './report.ts';

/** Highest at x = 3, y = 2, lift = 1. */
const hill = defineModel({
  name: 'hill',
  policy: z
    .object({
      x: z.int().default(0),
      y: z.int().default(0),
      lift: z.int().default(0),
      tag: z.string().default('a'),
    })
    .refine(({ x, y }) => x !== 1 || y !== 3),
  streams: ['noise'],
  run: ({ policy, streams }) => ({
    height:
      100 +
      policy.lift -
      Math.abs(policy.x - 3) -
      2 * Math.abs(policy.y - 2) +
      streams.noise.uniform() * (1 + policy.x / 10),
    pair: [policy.x, policy.y],
  }),
});

async function report(options, { all = false, ...settings } = {}) {
  const plan = createPlan(hill, { replications: 20, ...options });
  return reportLines(plan, await runPlan(plan, jsBackend), 1234, { terminal: fakeTerminal(settings), all });
}

const paragraphs = (lines) =>
  lines
    .join('\n')
    .split('\n\n')
    .map((text) => text.split('\n'));

it('gives one policy a row for each output', async () => {
  expect(paragraphs(await report({}))[1]).toEqual([
    expect.stringMatching(/output +mean +std dev +min +max/),
    expect.stringMatching(/height +93\.\d\d ± 0\.1\d +0\.\d+ +93\.\d+ +93\.\d+/),
    expect.stringMatching(/pair\[0\] +0 ± \? +0 +0 +0/),
    expect.stringMatching(/pair\[1\]/),
  ]);
});

describe('a comparison', () => {
  const marked = (lines) => paragraphs(lines)[1].filter((line) => line.includes('*'));

  it('marks the best policy in the direction asked for', async () => {
    expect(marked(await report({ grid: 'x=1:4', maximize: 'height' }))).toEqual([
      expect.stringMatching(/^ +3 .*\* best$/),
    ]);
    expect(marked(await report({ grid: 'x=1:4', minimize: 'height' }))).toEqual([
      expect.stringMatching(/^ +1 .*baseline +\* best$/),
    ]);
  });

  it('says in the tables of other outputs what the best policy is best at', async () => {
    const [, , other] = paragraphs(await report({ grid: 'x=1:4', maximize: 'height' }));
    expect(other.filter((line) => line.includes('*'))).toEqual([
      expect.stringMatching(/^ +3 .*\* best height$/),
    ]);
  });

  it('calls nothing best without a direction', async () => {
    expect(marked(await report({ grid: 'x=1:4' }))).toEqual([
      expect.stringMatching(/^ +1 .*\* lowest$/),
      expect.stringMatching(/^ +3 .*\* highest$/),
    ]);
  });

  it('shortens a long table unless asked for all', async () => {
    const options = { grid: 'x=-50:49', maximize: 'height' };
    const firstCells = async (all) =>
      paragraphs(await report(options, { all }))[1]
        .slice(1)
        .map((row) => Number.parseInt(row, 10));
    expect((await firstCells(false)).slice(0, 2)).toEqual([-50, 3]);
    expect([(await firstCells(false)).length, (await firstCells(true)).length]).toEqual([11, 100]);
  });

  it("keeps users' text from controlling the terminal", async () => {
    expect((await report({ policies: [{ tag: '\x1b[2J' }, {}] })).join('')).not.toContain('\x1b');
  });
});

describe('a heat map', () => {
  const heatMap = async (grid, settings) =>
    paragraphs(await report({ grid, maximize: 'height', replications: 2 }, settings))[1];

  it('shows the plane through the best policy, with gaps for skipped points', async () => {
    const lines = await heatMap('x=1:3,y=1:3,lift=0:1');
    expect(lines.map((line) => line.replace(/\.\d+/g, '').trim().split(/ +/).join(' '))).toEqual([
      'Mean height at lift=1',
      'x \\ y 1 2 3',
      '1 97 99',
      '2 98 100 98',
      expect.stringMatching(/^3 99 101\* ?99$/),
    ]);
  });

  it.each([true, false])(
    'fits the terminal and keeps its mark, however large (colour: %s)',
    async (coloured) => {
      const lines = await heatMap('x=-20:40,y=-30:30', { width: 60, coloured });
      const plain = lines.map((line) => stripVTControlCharacters(line));
      expect(Math.max(...plain.map((line) => line.length))).toBeLessThanOrEqual(60);
      expect(plain.filter((line) => line.includes('*'))).toEqual([expect.stringMatching(/^ +3 /)]);
      expect(lines.join('').includes('\x1b[48;5;')).toBe(coloured);
    },
  );
});

it('JSON reads back as the result', async () => {
  for (const grid of ['x=1', 'x=1:3']) {
    const result = await runPlan(createPlan(hill, { grid, replications: 5 }), jsBackend);
    expect(JSON.parse(jsonLines(result).join('\n'))).toEqual(result);
  }
});

it("uses a model's labels, units and axes, and shows a series as a few rows", async () => {
  const described = defineModel({
    name: 'described',
    streams: ['luck'],
    outputs: {
      cost: { unit: '£', wages: { label: 'Wages' } },
      stock: { label: 'Stock', unit: 'tonnes', axis: { label: 'Year', start: 2030 } },
    },
    run({ streams }) {
      const luck = streams.luck.uniform();
      return {
        cost: { wages: 1_250_000 + 4000 * luck },
        late: luck < 0.29,
        stock: Array.from({ length: 50 }, (_, year) => year + luck),
      };
    },
  });
  const plan = createPlan(described, { replications: 200, histogram: true });
  const view = { terminal: fakeTerminal({}), all: false, hidesHistograms: true };
  const lines = reportLines(plan, await runPlan(plan, jsBackend), 1, view);
  expect(lines).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/cost: Wages +£1,25[12],\d\d0 ± £1\d0/),
      expect.stringMatching(/late +\d\d\.\d% ± \d\.\d%/),
      'Stock (tonnes)',
      expect.stringMatching(/^ +2079 +49\.\d+ ± /),
    ]),
  );
  expect(lines.length).toBeLessThan(30);
});
