// The files in testing/fit are awkward in the ways that people's data are. The log-likelihoods are SciPy's.
import { fileURLToPath } from 'node:url';
import { fileWith } from '@samedice/testkit/files';
import { expect, it } from 'vitest';
import { fit, renderReport } from './index.ts';
import { fitFile, readData } from './node.ts';

const quietly = { onNotice() {} };
const pathOf = (name) => fileURLToPath(new URL(`testing/fit/${name}`, import.meta.url));
const near = (value, digits) => expect.closeTo(value, digits);
const advised = (fields) => ({ advised: fields });

it.each([
  [
    'half-minutes.csv',
    { step: 0.5, ...advised({ distribution: 'lognormal', chiSquare: { pValue: near(1, 2) } }) },
  ],
  [
    'one-zero.csv',
    advised({
      distribution: 'gamma',
      parameters: { shape: near(3, 1), scale: near(2, 1), zeros: near(1 / 201, 4) },
    }),
  ],
  ['fifteen-normal.csv', advised({ distribution: 'normal' })],
  ['yes-no.csv', advised({ draw: 'bernoulli(0.3)' })],
  ['nanoseconds.csv', advised({ distribution: 'gamma', chiSquare: { pValue: near(1, 2) } })],
  ['offset.csv', { mean: near(10000000.2, 7) }],
  [
    'heavy-claims.csv',
    {
      ...advised({ distribution: 'pareto' }),
      warnings: [{ message: expect.stringContaining('infinite mean') }],
    },
  ],
  ['shifted.csv', advised({ distribution: 'shiftedWeibull', logLikelihood: near(-1235.2, 1) })],
  ['fat-returns.csv', advised({ distribution: 'studentT', logLikelihood: near(2832.6, 1) })],
  ['frequency.csv', { count: 100, mean: 1.05, ...advised({ draw: 'poisson(1.05)' }) }],
  ['hms.csv', { count: 5, kind: 'continuous', min: 65 / 60 }],
  ['first-blank.csv', { count: 5, min: -0.01 }],
  ['one-row.csv', { count: 6, max: 6.1 }],
  ['three-decimals.txt', { count: 5, max: 13.945 }],
])('%s', async (name, expected) => {
  const found = await fitFile(pathOf(name), quietly);
  expect({ ...found, advised: found.fits[0] }).toMatchObject(expected);
  expect(await renderReport(found)).not.toMatch(/NaN|undefined/);
});

it('a series that is numbered is no table of counts', async () => {
  const path = fileWith('day,sold\n1,18\n2,25\n3,14\n4,21\n5,30\n');
  await expect(fitFile(path, quietly)).rejects.toThrow('Choose one column');
  expect(await fitFile(`${path}:sold`, quietly)).toEqual(fit(await readData(`${path}:sold`)));
});

it('nor is a list of patients with their days, but days of no-shows are one', async () => {
  const rows = [3, 9, 14, 6, 2, 1];
  const table = (heading, first) =>
    fileWith([`${heading},days`, ...rows.map((days, at) => [first + at, days])].join('\n'));
  await expect(fitFile(table('patient', 1), quietly)).rejects.toThrow(/Choose one column.*--counts/);
  expect((await fitFile(table('no-shows', 0), quietly)).count).toBe(35);
});

it('joins a column of dates with one of times, and groups that differ in case', async () => {
  const rows = ['9:10,Sales', '9:50,sales', '10:00,help', '9:59,SALES', '2:00 PM,help'].map(
    (row) => `2026-03-13,${row}`,
  );
  const { groups } = await fitFile(`${fileWith(['date,time,queue', ...rows].join('\n'))}:date`, {
    time: 'time',
    by: 'queue',
    ...quietly,
  });
  expect(groups.map(({ group, rates }) => [group, rates[9].rate, rates[14].rate])).toEqual([
    ['Sales', 3, 0],
    ['help', 0, 1],
  ]);
});

it('keeps each value with its group and its mark when others are missing, and keeps names as text on the page', async () => {
  const rows = Array.from({ length: 24 }, (_, at) => [
    at % 2 ? '<b>' : 'green',
    at === 3 ? 'NA' : 1.5 + at * at,
    at % 5 ? 'no' : 'Yes',
  ]);
  const path = fileWith(['triage,wait,left', ...rows].join('\n'));
  const kept = rows.filter(([, wait]) => wait !== 'NA');
  const found = await fitFile(`${path}:wait`, { by: 'Triage', censored: 'left', ...quietly });
  expect(found).toEqual(
    fit(
      kept.map((row) => row[1]),
      { by: kept.map((row) => row[0]), censored: kept.map((row) => row[2] === 'Yes') },
    ),
  );
  expect(await renderReport(found)).toContain('<h2>&lt;b&gt;</h2>');
  await expect(fitFile(`${path}:wait`, { censored: 'triage', ...quietly })).rejects.toThrow(
    /row 2, column 1.*whether the value was cut short/,
  );
});

it('gives arrival rates for timestamps', async () => {
  const times = [
    '13/03/2026 09:10',
    '13/03/2026 09:50',
    '13/03/2026 10:00',
    '14/03/2026 09:59',
    '14/03/2026 14:00',
  ];
  const found = await fitFile(fileWith(['arrived', ...times].join('\n')), quietly);
  expect(found.rates.flatMap(({ period, rate }) => (rate ? [period, rate] : []))).toEqual([
    '09:00',
    1.5,
    '10:00',
    0.5,
    '14:00',
    0.5,
  ]);
  expect(await renderReport(found)).toContain('5 arrivals from 2026-03-13 to 2026-03-14');
});
