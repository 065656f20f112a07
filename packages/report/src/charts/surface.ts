import { cell, dot, type Markish, rectX, type ScaleOptions } from '@observablehq/plot';
import { wrapped } from '../breaks.ts';
import type { Landscape } from '../landscape.ts';
import type { Axis } from '../plane.ts';
import type { Study } from '../study.ts';
import { FONT_SIZE } from '../style.ts';
import { meanTitle, PLAIN, shown } from '../words.ts';
import { CHARACTER, type ChartAxis, LINE, numberAxis, widthOf } from './axes.ts';
import type { Range } from './curves.ts';
import { CROSS, draw, RING, WIDTH } from './figure.ts';

const LONGEST_LINE = 18;
const MOST_LINES = 3;
const LEGEND_STEPS = 40;
/** Past this many cells, their tooltips would be most of the page. */
const MOST_TOOLTIPS = 400;

/** Viridis gets lighter all the way, so it reads the same in grey and to colour-blind readers. */
function colours([low, high]: Range): ScaleOptions {
  return { type: 'linear', scheme: 'viridis', domain: [low, high] };
}

function rangeOf(values: readonly number[]): Range {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = low < high ? 0 : Math.abs(low) / 10 || 1;
  return [low - margin, high + margin];
}

function isNumeric({ levels }: Axis): boolean {
  return levels.every((level) => typeof level === 'number');
}

function labelsOf(axis: Axis): string[] {
  return axis.levels.map((level) =>
    isNumeric(axis) ? PLAIN.value(level as number, 12) : shown(level ?? '–'),
  );
}

/** Every `step`th level is labelled. */
function scaleOf({ field }: Axis, labels: readonly (readonly string[])[], step: number): ChartAxis {
  const domain = [...labels.keys()];
  return {
    type: 'band',
    domain,
    padding: 0,
    round: false,
    ticks: domain.filter((position) => position % step === 0),
    tickFormat: (position: number) => labels[position].join('\n'),
    label: shown(field),
  };
}

/** Numbers are thinned to fit. Names are wrapped or, if the cells are too narrow for that, numbered, with a key. */
function columnLabels(axis: Axis, width: number): { lines: string[][]; step: number; key?: string } {
  const labels = labelsOf(axis);
  const stepFor = (texts: readonly string[]): number =>
    Math.ceil((texts.length * (widthOf(texts) + 8)) / width);
  if (isNumeric(axis)) return { lines: labels.map((label) => [label]), step: stepFor(labels) };
  const room = Math.floor((width / labels.length - 6) / CHARACTER);
  const isWhole = labels.every((label) =>
    label.split(/(?<=[- _])/).every((word) => word.trimEnd().length <= room),
  );
  const lines = labels.map((label) => (isWhole ? wrapped(label, room) : []));
  if (isWhole && lines.every(({ length }) => length <= MOST_LINES)) return { lines, step: 1 };
  const numbers = labels.map((_, at) => `#${at + 1}`);
  const key = `Columns: ${labels.map((label, at) => `${numbers[at]}\u00a0${label}`).join('; ')}.`;
  return { lines: numbers.map((number) => [number]), step: stepFor(numbers), key };
}

function legend(document: Document, { words, lead }: Study, range: Range, marginLeft: number): Element {
  const [low, high] = range;
  const at = (step: number): number => low + ((high - low) * step) / LEGEND_STEPS;
  const steps = [...Array(LEGEND_STEPS).keys()];
  return draw(document, {
    height: 52,
    marginTop: 2,
    marginLeft,
    color: colours(range),
    x: numberAxis(meanTitle(words, lead.name), words.notation(lead.name), {
      domain: range,
      grid: false,
      inset: 0,
    }),
    marks: [
      rectX(steps, {
        x1: at,
        x2: (step: number) => at(step + 1),
        fill: (step: number) => at(step + 0.5),
        shapeRendering: 'crispEdges',
      }),
    ],
  });
}

/** A heat map of the lead output, and its legend. The first field is down the side, unless only the second has names. */
export function surfaceCharts(
  document: Document,
  study: Study,
  { axes, members }: Landscape,
  shared?: Range,
): { charts: Element[]; key?: string } {
  const { lead, leader, rivals, label, result } = study;
  const [rows, columns] = isNumeric(axes[0]) && !isNumeric(axes[1]) ? axes.toReversed() : axes;
  const place = {
    y: (policy: number) => rows.positionOf(policy),
    x: (policy: number) => columns.positionOf(policy),
  };
  const beside = labelsOf(rows).map((text) => wrapped(text, LONGEST_LINE));
  const marginLeft = 14 + widthOf(beside.flat());
  const width = WIDTH - marginLeft - 16;
  const rowHeight = LINE * Math.max(...beside.map(({ length }) => length)) + 3;
  const count = rows.levels.length;
  const height = Math.max(Math.min(240, 40 * count), isNumeric(rows) ? 0 : rowHeight * count);
  const below = columnLabels(columns, width);
  const extra = FONT_SIZE * (Math.max(...below.lines.map(({ length }) => length)) - 1);
  const r = Math.min(2.5, width / columns.levels.length / 5, height / count / 5);
  const finite = members.filter((policy) => Number.isFinite(lead.cell(policy).mean));
  const range = shared ?? rangeOf(finite.map((policy) => lead.cell(policy).mean));
  const title = (policy: number): string => `${label(policy)}: ${study.estimate(lead, policy)}`;
  const marked = (test: (policy: number) => boolean | undefined, style: object): Markish =>
    dot(members.filter(test), { ...place, pointerEvents: 'none', ...style });
  const isInfeasible = (policy: number): boolean => result.policies[policy].feasibility === 'infeasible';
  const map = draw(document, {
    height: height + 60 + extra,
    marginTop: 20,
    marginBottom: 40 + extra,
    marginLeft,
    color: colours(range),
    y: scaleOf(rows, beside, Math.ceil((count * rowHeight) / height - 1e-9)),
    x: scaleOf(columns, below.lines, below.step),
    marks: [
      cell(finite, {
        ...place,
        fill: (policy: number) => lead.cell(policy).mean,
        shapeRendering: 'crispEdges',
        title: finite.length <= MOST_TOOLTIPS ? title : undefined,
      }),
      marked((policy) => rivals?.has(policy), { ...RING, r }),
      marked(isInfeasible, { ...CROSS, r: 1.6 * r, stroke: 'white', strokeWidth: 2.5 }),
      marked(isInfeasible, { ...CROSS, r: 1.6 * r, stroke: 'black', strokeWidth: 1 }),
      marked((policy) => policy === leader, { ...RING, symbol: 'star', r: 6 }),
    ],
  });
  return { charts: [map, legend(document, study, range, marginLeft)], key: below.key };
}
