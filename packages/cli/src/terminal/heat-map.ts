import { pad, widest } from './table.ts';
import type { Colours, Terminal } from './terminal.ts';

export interface Surface {
  readonly rowName: string;
  readonly columnName: string;
  readonly rowLabels: readonly string[];
  readonly columnLabels: readonly string[];
  /** Undefined where the grid has no policy. */
  valueAt(row: number, column: number): number | undefined;
  readonly marked?: { readonly row: number; readonly column: number };
  /** To the digits that the estimates support or, with a coarseness of 10, to one fewer. */
  write(value: number, coarseness: 1 | 10): string;
}

/** Terminal colours that run like viridis, from dark purple to yellow, so that lightness alone gives the order. */
const PALETTE = [53, 54, 60, 61, 25, 31, 30, 36, 35, 71, 77, 113, 149, 185, 226];
const FIRST_LIGHT = 7;
const SHADES = ['·', '░', '▒', '▓', '█'];
const MOST_ROWS = 40;

function pick<Item>(items: readonly Item[], level: number): Item {
  return items[Math.min(items.length - 1, Math.floor(level * items.length))];
}

/** `level` runs from 0 to 1. */
function paint(text: string, level: number, colours: Colours): string {
  if (!colours.isColorSupported) return text;
  const colour = pick(PALETTE, level);
  return `\x1b[48;5;${colour}m\x1b[38;5;${PALETTE.indexOf(colour) < FIRST_LIGHT ? 231 : 16}m${text}\x1b[0m`;
}

function swatch(level: number, colours: Colours): string {
  return colours.isColorSupported ? ' ' : pick(SHADES, level);
}

/** At most `most` evenly spaced positions out of `count`, chosen so as to include `keep`. */
function thinned(count: number, most: number, keep: number = 0): number[] {
  const step = Math.ceil(count / Math.max(1, most));
  const first = keep % step;
  return Array.from({ length: Math.ceil((count - first) / step) }, (_, index) => first + index * step);
}

function sortedValues({ rowLabels, columnLabels, valueAt }: Surface): Float64Array {
  const values = rowLabels.flatMap((_, row) =>
    columnLabels.map((_, column) => valueAt(row, column) ?? Number.NaN),
  );
  return Float64Array.from(values.filter(Number.isFinite)).sort();
}

/** Levels go by rank, so that a few very poor policies do not wash out the differences among the good ones. */
function levelsOf(sorted: Float64Array): Map<number, number> {
  const distinct = [...new Set(sorted)];
  const levels = new Map(distinct.map((value, rank) => [value, (rank + 0.5) / distinct.length]));
  return levels.set(Number.POSITIVE_INFINITY, 1);
}

/** Cells with figures if they fit, at worst one digit short; otherwise small blocks, thinned out if need be. */
export function heatMapLines(surface: Surface, { colours, width }: Terminal): string[] {
  const { rowLabels, columnLabels, marked } = surface;
  const sorted = sortedValues(surface);
  if (sorted.length === 0) return [];
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const levels = levelsOf(sorted);
  const corner = `${surface.rowName} \\ ${surface.columnName}`;
  const margin = widest([corner, ...rowLabels]) + 1;
  const room = width - margin - 1;
  const widthWith = (coarseness: 1 | 10): number =>
    widest([surface.write(low, coarseness), surface.write(high, coarseness), ...columnLabels]) + 1;
  const coarseness = ([1, 10] as const).find((factor) => widthWith(factor) * columnLabels.length <= room);
  const cellWidth = coarseness === undefined ? 2 : widthWith(coarseness);
  const rows = thinned(rowLabels.length, MOST_ROWS, marked?.row);
  const columns = thinned(columnLabels.length, Math.floor(room / cellWidth), marked?.column);

  function cell(row: number, column: number): string {
    const value = surface.valueAt(row, column);
    if (value === undefined) return ' '.repeat(cellWidth);
    const level = levels.get(value) ?? 0;
    const mark = marked?.row === row && marked.column === column ? '*' : undefined;
    const block = swatch(level, colours);
    const text =
      coarseness === undefined
        ? block + (mark ?? block)
        : pad(surface.write(value, coarseness), cellWidth - 1) + (mark ?? ' ');
    return paint(text, level, colours);
  }

  // Blocks are narrower than their labels, so only some are labelled.
  const span = Math.ceil((widest(columnLabels) + 1) / cellWidth);
  const titles = columns
    .filter((_, index) => index % span === 0 && (index + span) * cellWidth <= room)
    .map((column) => `${pad(columnLabels[column], span * cellWidth - 1, coarseness === undefined)} `);
  const scale = PALETTE.map((_, index) => (index + 0.5) / PALETTE.length)
    .map((level) => paint(swatch(level, colours), level, colours))
    .join('');
  const legend = [surface.write(low, 1), scale, surface.write(high, 1)].join(' ');
  const partial = rows.length < rowLabels.length || columns.length < columnLabels.length;
  const shown = `${rows.length} × ${columns.length} of ${rowLabels.length} × ${columnLabels.length} cells shown`;
  return [
    colours.dim(`${pad(corner, margin)} ${titles.join('')}`.trimEnd()),
    ...rows.map((row) =>
      `${colours.dim(pad(rowLabels[row], margin))} ${columns.map((column) => cell(row, column)).join('')}`.trimEnd(),
    ),
    ...(colours.isColorSupported || coarseness === undefined ? [`${' '.repeat(margin)} ${legend}`] : []),
    ...(partial ? [`${' '.repeat(margin)} ${colours.dim(shown)}`] : []),
  ];
}
