// Reads an .xlsx workbook's sheets as rows of text, which the readers of CSV files then take.
import { formatCount, InputError, messageOf } from '@samedice/base';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readSheets from 'read-excel-file/universal';

const UNPACKED_LIMIT_MIB = 256;
/** The library fills a sheet's whole rectangle, however few of its cells are used. */
const MOST_CELLS = 30_000_000;
const DAY = 86_400_000;

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly records: readonly (readonly string[])[];
}

type Parts = Record<string, string>;

/** Each part is cut off at the size that it declares, so the sum of those bounds the memory. */
function unpack(path: string, bytes: Uint8Array): Parts {
  let size = 0;
  const files = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (
        !/^xl\/(workbook\.xml|styles\.xml|sharedStrings\.xml|_rels\/.*|worksheets\/[^/]*\.xml)$/i.test(name)
      )
        return false;
      size += originalSize;
      if (size <= UNPACKED_LIMIT_MIB * 2 ** 20) return true;
      throw new InputError(
        `"${path}" unpacks to more than ${UNPACKED_LIMIT_MIB} MiB, which is the limit. Save the sheet that you need by itself, or as CSV.`,
      );
    },
  });
  if (!files['xl/workbook.xml'])
    throw new InputError(`"${path}" is a zip archive, but no .xlsx workbook. Save it as .xlsx or as CSV.`);
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [name, strFromU8(content)]));
}

function checkExtent(path: string, sheet: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, row, isEmpty] of sheet.matchAll(
    /<(?:\w+:)?(?:c|row) [^<>]*?\br="([A-Z]*)(\d+)"[^<>]*?(\/?)>/g,
  )) {
    if (isEmpty && Number(row) <= 2 ** 20) continue;
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      1,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  if (rows * columns > MOST_CELLS)
    throw new InputError(
      `"${path}" has a sheet of ${formatCount(rows)} rows and ${formatCount(columns)} columns, which is too large. Delete the cells that you do not need.`,
    );
}

/** The library would give an error, or a formula that was never calculated, as an empty cell, which may stand for a default. */
function withFaultsAsText(sheet: string): string {
  return sheet
    .replace(/(<(?:\w+:)?c [^<>]*?\bt=)"e"/g, '$1"str"')
    .replace(
      /<c (r="\w+")(?![^<>]*t="str")[^<>]*><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v\s*\/>|<v><\/v>)?<\/c>/g,
      '<c $1 t="str"><v>=(a formula that was never calculated)</v></c>',
    );
}

async function cellsOf(parts: Parts): Promise<{ sheet: string; data: unknown[][] }[]> {
  const files = Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)]));
  return readSheets(zipSync(files, { level: 0 }).buffer as ArrayBuffer);
}

/** A spreadsheet shows 0.1 + 0.2 as 0.3, and so does its CSV. */
function numberText(value: number): string {
  const shown = Number(value.toPrecision(15));
  return String(shown === Number(value.toPrecision(12)) ? shown : value);
}

/** A count of days. Within the calendar's first year it is a duration or a time of day. */
function timeText(days: number, epoch: number): string {
  const time = Math.round(days * DAY);
  if (days >= 366)
    return new Date(epoch + time)
      .toISOString()
      .replace('T', ' ')
      .replace(/( 00:00:00)?\.000Z$|Z$/, '');
  const clock = new Date(Math.abs(time)).toISOString().slice(13, -1).replace('.000', '');
  return `${time < 0 ? '-' : ''}${Math.floor(Math.abs(time) / 3_600_000)}${clock}`;
}

export async function readWorkbook(path: string, bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const parts = unpack(path, bytes);
    for (const name of Object.keys(parts).filter((part) => /worksheets\/[^/]*$/i.test(part))) {
      checkExtent(path, parts[name]);
      parts[name] = withFaultsAsText(parts[name]);
    }
    const book = parts['xl/workbook.xml'];
    const hidden = [...book.matchAll(/<(?:\w+:)?sheet [^<>]*>/g)].map(([tag]) =>
      /state="(very)?hidden"/i.test(tag),
    );
    const epoch = /date1904="(1|true)"/.test(book) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    const sheets = await cellsOf(parts);
    // The library's dates are cut to the millisecond below, so the counts of days behind them are read without the formats.
    const hasDates = sheets.some(({ data }) => data.some((row) => row.some((cell) => cell instanceof Date)));
    const styles = parts['xl/styles.xml']?.replace(/(<(?:\w+:)?xf [^<>]*?numFmtId=)"\d+"/g, '$1"0"');
    const plain = hasDates ? await cellsOf({ ...parts, 'xl/styles.xml': styles }) : sheets;
    return sheets.map(({ sheet, data }, at) => ({
      name: sheet,
      isHidden: hidden.length === sheets.length && hidden[at],
      records: data.map((cells, row) =>
        cells.map((cell, column) => {
          if (typeof cell === 'number') return numberText(cell);
          if (!(cell instanceof Date))
            return typeof cell === 'boolean' ? String(cell).toUpperCase() : String(cell ?? '');
          const days = plain[at].data[row][column];
          return timeText(typeof days === 'number' ? days : (cell.getTime() - epoch) / DAY, epoch);
        }),
      ),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `Cannot read the workbook "${path}" (${messageOf(error)}). Open it and save it again, or save it as CSV.`,
      { cause: error },
    );
  }
}
