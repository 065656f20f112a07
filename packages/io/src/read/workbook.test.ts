import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineModel } from '@samedice/sim';
import { fileWith, reading } from '@samedice/testkit/files';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { readColumn } from './read-column.ts';
import { readPolicies } from './read-policies.ts';

const pathOf = (name) => fileURLToPath(new URL(`testing/workbooks/${name}`, import.meta.url));
const valuesOf = async (source, options?) => (await readColumn(pathOf(source), reading(options))).values;
const model = defineModel({
  name: 'shop',
  policy: z.object({ stock: z.int(), margin: z.number() }),
  run: () => ({ x: 1 }),
});

const COLUMNS = {
  arrived: [33_007, 86_399, 950_400],
  talk: [192, 61, 93_601],
  cost: [1200.5, -35, 4.99],
  share: [0.07, 0.125, 1],
  wait: [1.234, 0.3, 17],
  urgent: [1, 0, 0],
};

describe.each(['xlsxwriter', 'xlsxwriter-1904', 'openpyxl', 'libreoffice'])(
  'a workbook saved by %s',
  (name) => {
    it.each(Object.entries(COLUMNS))('has the %s of its CSV', async (column, values) => {
      for (const source of [`${name}.xlsx`, 'calls.csv'])
        expect(await valuesOf(`${source}:${column}`, { timeUnit: 'seconds' }), source).toEqual(values);
    });

    it('has the policies of its CSV', async () => {
      const expected = {
        policies: [
          { stock: 16, margin: 0.05 },
          { stock: 24, margin: 0.29 },
        ],
        names: ['lean', 'ample'],
      };
      for (const source of [`${name}.xlsx`, `${name}.xlsx:plans`, 'plans.csv'])
        expect(await readPolicies(pathOf(source), model, reading())).toEqual(expected);
    });
  },
);

it('a sheet and a column can be named in several ways', async () => {
  for (const where of ['March calls!wait', "'March calls'!E", 'march calls:5'])
    expect(await valuesOf(`xlsxwriter.xlsx:${where}`)).toEqual(COLUMNS.wait);
  expect(await valuesOf('xlsxwriter.xlsx:Old')).toEqual([99]);
});

it.each([
  ['xlsxwriter.xlsx', /has the sheets "March calls", "Plans"\. Choose one/],
  ['xlsxwriter.xlsx:Plan!stock', /no sheet "Plan". Did you mean "Plans"/],
  ['faults.xlsx:error', /row 3, column 1.*#DIV\/0!/],
  ['faults.xlsx:formula', /row 3, column 2.*never calculated/],
  ['faults.xlsx:4', /the workbook holds hours and minutes/],
  ['faults.xlsx:text', /row 3, column 3.*may be 1234 or 1.234/],
])('refuses %s', (source, message) => expect(valuesOf(source)).rejects.toThrow(message));

it('refuses a workbook that would fill the memory, and an archive that is none', async () => {
  const parts = unzipSync(readFileSync(pathOf('faults.xlsx')));
  const read = (bytes) => readColumn(fileWith(Buffer.from(bytes), 'book.xlsx'), reading());
  const sheet = 'xl/worksheets/sheet1.xml';
  const sparse = strFromU8(parts[sheet]).replace(
    '</sheetData>',
    '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>$&',
  );
  await expect(read(zipSync({ ...parts, [sheet]: strToU8(sparse) }))).rejects.toThrow(
    '1,048,576 rows and 16,384 columns',
  );
  const noise = createHash('shake128', { outputLength: 2 ** 19 }).digest();
  const large = Buffer.from(zipSync({ ...parts, [sheet]: noise }));
  // A directory's entry has the unpacked size at 24, and the name at 46.
  large.writeUInt32LE(2 ** 28 + 1, large.lastIndexOf(sheet) - 46 + 24);
  await expect(read(large)).rejects.toThrow('unpacks to more than 256 MiB');
  await expect(read(zipSync({ 'content.xml': strToU8('<a/>') }))).rejects.toThrow('no .xlsx workbook');
});

it('minutes and seconds that a spreadsheet took for hours and minutes can be read as they were meant', async () => {
  expect(await valuesOf('faults.xlsx:4', { clock: 'm:ss' })).toEqual([3.2, 0.75]);
});
