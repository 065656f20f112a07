import type { ArrivalRates, Fits } from '@samedice/stats/fit';
import { densityChart, quantileChart, rateChart } from './charts/fit.ts';
import { elementsOf } from './elements.ts';
import {
  describeArrivals,
  describeSample,
  fitColumns,
  fitRemarks,
  groupColumns,
  rateColumns,
  skippedRemarks,
  type TextColumn,
} from './fit-words.ts';
import { pageAround, warningNotes } from './frame.ts';
import { columns, note, section } from './sections/section.ts';
import { counted, shown } from './words.ts';

const ROWS_FOR_GROUP = 5;

function tableOf(document: Document, all: readonly TextColumn[]): Element {
  const rows = all[0].cells.map((_, row) => all.map(({ cells }) => shown(cells[row], 200)));
  return elementsOf(document).table(
    all.map(({ title }) => title),
    rows,
  );
}

function partsOf(document: Document, found: Fits, rows: number): (Element | undefined)[] {
  return [
    elementsOf(document).element('p', `Advised: ${shown(found.fits[0].text, 300)}`, { class: 'conclusion' }),
    ...warningNotes(document, found.warnings),
    note(
      document,
      [`${counted(found.count, 'value')}: ${describeSample(found)}.`, ...fitRemarks(found)].join(' '),
    ),
    columns(document, [densityChart(document, found), quantileChart(document, found)]),
    tableOf(document, fitColumns(found.fits.slice(0, rows))),
  ];
}

/** A whole page about fitted distributions or arrival rates. `subject` says which data they are of. */
export function fitPage(document: Document, found: Fits | ArrivalRates, subject?: string): string {
  const { element } = elementsOf(document);
  const title = `${'rates' in found ? 'Arrival rates' : 'Distributions'}${subject ? ` for ${subject}` : ''}`;
  const parts =
    'rates' in found
      ? [
          element('p', describeArrivals(found), { class: 'conclusion' }),
          ...warningNotes(document, found.warnings),
          rateChart(document, found),
          tableOf(document, rateColumns(found)),
        ]
      : [
          found.groups?.length ? tableOf(document, groupColumns(found.groups)) : undefined,
          ...(found.groups ?? []).map((each) =>
            section(document, shown(each.group), partsOf(document, each, ROWS_FOR_GROUP)),
          ),
          found.groups && element('h2', 'All the values together'),
          ...partsOf(document, found, Infinity),
          note(
            document,
            'ΔAIC is how much worse a distribution fits than the advised one, allowing for its number of arguments. Under 2, the data do not tell them apart. A small p-value speaks against a distribution.',
          ),
          note(document, skippedRemarks(found).join(' ')),
        ];
  return pageAround(document, title, element('main', [element('h1', shown(title)), ...parts]));
}
