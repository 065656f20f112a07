import { truncateSync } from 'node:fs';
import { fileWith, reading, TABLE_SAVED_AS } from '@samedice/testkit/files';
import { describe, expect, it } from 'vitest';
import { readColumn } from './read-column.ts';

async function read(content, column = '', options = {}) {
  const given = reading(options);
  const { values } = await readColumn(fileWith(content) + (column && `:${column}`), given);
  return { values, notes: given.notes.join('\n') };
}

describe.each(Object.entries(TABLE_SAVED_AS))('saved with %s', (_, save) => {
  it('a column is found by its heading, in any case', async () => {
    const table = save('day,Coût €,orders\n1,12.5,3\n2,-0.25,4\n3,1200,5\n');
    expect((await read(table, 'COÛT €')).values).toEqual([12.5, -0.25, 1200]);
  });

  it('the only column of numbers needs no name', async () => {
    const table = save('date,wait\n2024-01-30,1.5\n2024-01-31,2\n2024-02-01,3.25\n');
    expect((await read(table)).values).toEqual([1.5, 2, 3.25]);
  });
});

it.each([
  ['no header', '3\n1.5\n2e3\n', '', [3, 1.5, 2000]],
  ['a position', '1,7\n2,8\n', '2', [7, 8]],
  ['decimal commas in one column', 'wait\n1,5\n2\n3,25\n', '', [1.5, 2, 3.25]],
  ['thousands', 'a,b\n1,"1,234.5"\n2,"2,000"\n', 'b', [1234.5, 2000]],
  ['European thousands', 'a;b\n1;1.234,5\n2;2.000\n3;1 000\n', 'b', [1234.5, 2000, 1000]],
  ['three decimals between commas', 'a,b\n1,1.234\n', 'b', [1.234]],
  ['three decimals that another row explains', 'a\n1.234\n0.500\n', '', [1.234, 0.5]],
  ['a typographic minus', 'a\n−2\n-0\n', '', [-2, 0]],
  ['a title that repeats the heading', 'Demand\nday,demand\n1,5\n2,6\n', 'demand', [5, 6]],
  ['years for headings', 'day,2023,2024\n1,5,7\n2,6,8\n', '2024', [7, 8]],
  ['years for headings, by position', 'day,2023,2024\n1,5,7\n2,6,8\n', '2', [5, 6]],
  ['decimal commas before an empty column', 'sold;note\n12,5;\n9,75;\n', 'sold', [12.5, 9.75]],
  ['decimal commas before stray semicolons', 'sold;;\n12,5;;\n9,75;;\n', '', [12.5, 9.75]],
  ['a year as the only heading', '2024\n18\n25\n', '2024', [18, 25]],
  ['names that start like a summary', 'shop,b,why\nMean Bean,1,\nMax,2,average\nC,3,\n', 'b', [1, 2, 3]],
  ['nothing but totals', 'week,b\n1 Total,5\n2 Total,6\n', 'b', [5, 6]],
  ['percentages', 'a\n7%\n0\n-12.5 %\n', '', [0.07, 0, -0.125]],
  ['dollars', 'item,cost\na,"$1,200"\nb,($35)\nc,-$4\nd,7\ne, $-   \n', '', [1200, -35, -4, 7, 0]],
  ['euros', 'a;b\nx;1.234,50 €\ny;2.000 €\n', 'b', [1234.5, 2000]],
  ['durations', '0:03:12\n26:00:30\n1 days 00:00:00\n0:00:01.5\n', '', [3.2, 1560.5, 1440, 0.025]],
  ['durations that a heading explains', 'talk (mm:ss)\n03:12\n75:00\n', '', [3.2, 75]],
  ['times of day', 'at\n12:15 AM\n1:30 pm\n', '', [15, 810]],
  ['dates that one of them explains', 'at\n01/02/2026 00:30\n31/01/2026 23:00\n', '', [1470, 1380]],
  [
    'dates with names',
    'a;b\nx;31-Dec-25\ny;Jan 2, 2026 1:00 AM\nz;2026-01-01T00:00:30Z\n',
    'b',
    [0, 2940, 1440.5],
  ],
  ['yes and no', 'ok\nYes\nno\nTRUE\n', '', [1, 0, 1]],
  ['one row', 'waits;4,5;3;6,25\n', '', [4.5, 3, 6.25]],
  ['values between spaces', '4.5 3.2  6.1\n2.7 5.5 1\n9\n', '', [4.5, 3.2, 6.1, 2.7, 5.5, 1, 9]],
  ['columns between spaces', 'day wait\n1  4.5\n2  3.25\n', 'wait', [4.5, 3.25]],
  ['spaces in thousands between commas', 'day,b\n1,1 000\n2,2 500\n', 'b', [1000, 2500]],
  ['a heading with a colon', 'a,at 9:00\n1,5\n', 'at 9:00', [5]],
])('reads %s', async (_, text, column, values) => {
  expect((await read(text, column)).values).toEqual(values);
});

it('takes the decimal mark and the code page from options', async () => {
  expect((await read('1.234\n5.678\n', '', { decimal: 'comma' })).values).toEqual([1234, 5678]);
  expect((await read('1,234\n5,678\n', '', { decimal: 'comma' })).values).toEqual([1.234, 5.678]);
  expect((await read('1,234\n5,678\n', '', { decimal: 'point' })).values).toEqual([1234, 5678]);
  const polish = Buffer.from('dzie\xf1;ilo\x9c\xe6\n1;4\n', 'latin1');
  expect(await read(polish, 'ilość', { encoding: 'windows-1250' })).toEqual({ values: [4], notes: '' });
});

it.each([
  ['a;b\n1;1.234\n2;987\n', 'b', /row 2, column 2 \("b"\): "1.234" may be 1.234 or 1234.*--decimal/],
  ['a,b\n1,"1,234"\n', 'b', /row 2, column 2 .*"1,234" may be 1234 or 1.234/],
  ['a;b\n1;1,5\n\n2;2.5\n', 'b', /row 4, column 2 .*"2.5".*"1,5" in row 2/],
  ['1,5\n2,5\n', '', /Choose one column.*--decimal comma/],
  ['a,b\n1,2\n3,4,5\n', 'b', /row 3, column 3: "5" lies past the last column/],
  ['a,b\n1,\n2,3\n', 'b', /row 2, column 2 .*empty/],
  ['a\n1\n#N/A\n2\n', '', /row 3, column 1 .*missing value/],
  ['a\nNA\n1\n2\n', '', /row 2, column 1.*missing value/],
  ['inf\n1\n2\n', '', /row 1, column 1.*not a number/],
  ['１．５\n1\n2\n', '', /row 1, column 1.*not a number/],
  ['a,b\n"2,5",1.250\n', 'b', /may be 1.25 or 1250/],
  [Buffer.from([0xc3, 0xa9, 0xe9, 0x0a, 0x31]), '', /not valid UTF-8.*--encoding/],
  ['12 kg\n5\n6\n', '', /row 1, column 1.*not a number/],
  ['a,b\nx,5%\ny,5\n', 'b', /row 3.*not in the unit of "5%"/],
  ['a\n$5\n€5\n', '', /row 3.*not in the unit of "\$5"/],
  ['a\n€1.200\n€3.500\n', '', /may be 1.2 or 1200/],
  ['a\n1.200\n987\n', '', /may be 1.2 or 1200/],
  ['a,b\nx,01/02/2024\n', 'b', /row 2.*the day or with the month.*--date-order/],
  ['a\n13/01/2026\n01/13/2026\n', '', /row 3.*no date and time with the day first/],
  ['a\n2026-02-30\n', '', /row 2.*no date/],
  ['a\n3:12\n', '', /row 2.*--clock h:mm or --clock m:ss/],
  ['a\n0:03:12\n4.5\n', '', /row 3.*not in the unit/],
  ['id,talk\n1,0:01:00\n2,0:02:00\n3,0:03:00\n4,0:04:00\n5,0:05:00\n', '', /Choose one column/],
  ['1.5 2.5\n3.5 4.5\n', '', /Choose one column/],
  ['a\n0x10\n', 'a', /row 2.*not a number/],
  ['a\n1e999\n', 'a', /row 2.*too large/],
  ['100 200\n101 300\n', '', /row 1.*one number or several/],
  ['day,b\n1,5\n2,6\nTotal,11\n', 'b', /row 4, column 2 .*"Total"/],
  ['day,b\nTotal,11\nMon,5\nTue,6\n', 'b', /row 2, column 2 .*"Total"/],
  ['week,b\n1,5\n1 Total,5\n2,6\n', 'b', /row 3, column 2 .*"1 Total"/],
  ['Tag;b\nMo;5\nGesamtergebnis;5\n', 'b', /"Gesamtergebnis"/],
  ['shop,b\nMean Bean,4\nB,6\nAverage,5\n', 'b', /row 4, column 2 .*"Average"/],
  ['day,b\n1,5\n2,6\nMax,6\n', 'b', /row 4, column 2 .*"Max"/],
  ['month,2024\nJan,10\nFeb,12\n', '', /row 1, column 2: 2024 may be a heading.*:2024/],
  ['day,b;\n1,18;\n2,25;\n', '2', /row 2, column 2 .*not a number/],
  ['a,b\n1,2\n', '', /column 1 \("a"\), column 2 \("b"\). Choose one/],
  ['a,b\n1,2 kg\n', '', /Choose one/],
  ['demand,b\n1,2\n', 'demnd', /no column "demnd". Did you mean "demand"/],
  ['ab,AB\n1,2\n', 'Ab', /row 1, column 2 .*same heading/],
  ['a,b\n1,"2\n3,4\n', 'b', /row 2: a quotation mark is not closed/],
  ['a,b\n', 'b', /no values/],
  [' \n', '', /is empty/],
  ['PK\x03\x04…', '', /Cannot read the workbook.*CSV/],
])('refuses %j', async (text, column, message) => {
  await expect(read(text, column)).rejects.toThrow(message);
});

it.each([
  [Buffer.from('caf\xe9\n1\n', 'latin1'), '', /Windows-1252, line 1 has "café".*--encoding/],
  ['demand\nclosed\n5\n', '', /"closed".*title in row 1/],
  ['a\n1\n\n2\n', '', /blank rows/],
  ['1.234\n5.678\n', '', /1.234 was taken as a fraction/],
  ['a,b\nx,6\ny,5\n\nTarget,120\n', 'b', /the rows after those were read/],
  ['a\n5%\n', '', /5% is 0.05/],
  ['a\n0:03:12\n', '', /in minutes, so 0:03:12 is 3.2/],
  ['a\n2026-01-05 10:00\n', '', /minutes from the start of 2026-01-05/],
  ['a,b\n1,2\n3,\n', 'b', /empty in row 3/],
  ['a\n1\n2\n3\n5\n11\n', '', /sum of the others/],
  ['0\n18\n25\n', '', /heading that pandas wrote/],
  ['day,b,why\n1,980,\n2,1,250\n', 'b', /row 3, column 2 .*read as 1. If 1,250 is one number/],
  ['day;b;price\n1;18;3\n25;3\n3;14;3\n', 'b', /row 3.*has 2 cells, not 3/],
  ['shop,b\nBern,18\n",25\n",14\n', 'b', /row 3, column 1 .*over several lines/],
  ['month,2023\nJan,5\n', '2', /Read \d values from column 2/],
])('says what it assumed about %j', async (text, column, note) => {
  expect((await read(text, column)).notes).toMatch(note);
});

it('takes what a file leaves open from options', async () => {
  expect((await read('a\n3:12\n', '', { clock: 'h:mm', timeUnit: 'hours' })).values).toEqual([3.2]);
  expect((await read('a\n3:12\n', '', { clock: 'm:ss', timeUnit: 'seconds' })).values).toEqual([192]);
  expect((await read('01/02/26\n01/03/26\n', '', { dateOrder: 'mdy', timeUnit: 'days' })).values).toEqual([
    0, 1,
  ]);
  expect((await read('01/02/26\n01/03/26\n', '', { dateOrder: 'dmy', timeUnit: 'days' })).values).toEqual([
    0, 28,
  ]);
  expect(await read('a,b\nx,NA\ny,2\nz,\nw,3\n', 'b', { skipMissing: true })).toEqual({
    values: [2, 3],
    notes: expect.stringContaining('2 empty or missing cells were left out, from row 2'),
  });
});

it('refuses a file past either limit', async () => {
  await expect(read('1\n'.repeat(1_000_200))).rejects.toThrow('more than 1,000,000 values');
  const path = fileWith('');
  truncateSync(path, 2 ** 25 + 1);
  await expect(readColumn(path, reading())).rejects.toThrow('larger than 32 MiB');
});

it('reads a long file whose quoted cells run over many lines, and counts its rows', async () => {
  const rows = Array.from(
    { length: 3000 },
    (_, at) => `${at % 7 ? 'plain' : `"${'a\n'.repeat(at % 900)}"`},${at}.5`,
  );
  const read = (lines) => readColumn(`${fileWith(['note,sold', '', ...lines].join('\n'))}:sold`, reading());
  expect((await read(rows)).values).toEqual(rows.map((_, at) => at + 0.5));
  await expect(read(rows.with(2500, 'plain,x'))).rejects.toThrow('row 2503, column 2');
  await expect(read([...rows, '"open,1', 'plain,2'])).rejects.toThrow(
    'row 3003: a quotation mark is not closed',
  );
});
