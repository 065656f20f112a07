import { type PlotOptions, plot, type ScaleOptions } from '@observablehq/plot';
import { wrapped } from '../breaks.ts';
import { elementsOf } from '../elements.ts';
import { CHARACTER, type ChartAxis, fitted, LINE, widthOf } from './axes.ts';

/** Narrow enough that a phone need not shrink the text much. Wider screens put charts side by side. */
export const WIDTH = 400;

// Blue and vermilion of Okabe and Ito's palette, which colour-blind readers tell apart. Shapes and dashes
// repeat whatever they say, for print in grey.
export const BLUE = '#0072b2';
export const VERMILION = '#d55e00';

/** How policies are told apart, in order. */
export const STROKES: readonly { stroke: string; strokeDasharray?: string }[] = [
  { stroke: BLUE },
  { stroke: VERMILION, strokeDasharray: '5 3' },
  { stroke: '#009e73', strokeDasharray: '1.5 2.5' },
  { stroke: '#cc79a7', strokeDasharray: '8 2 2 2' },
  { stroke: '#555555', strokeDasharray: '10 4' },
  { stroke: '#e69f00' },
];

export const STAR = { symbol: 'star', fill: VERMILION, r: 5 } as const;
export const RING = { fill: 'white', stroke: 'black', strokeWidth: 0.8, r: 3 } as const;
export const CROSS = { symbol: 'times', stroke: 'grey', r: 3 } as const;

export interface Interval {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

/** Only a point where there is no half-width, and nothing where there is no finite mean. */
export function intervalOf(estimate: { mean: number; halfWidth: number | null } | undefined): Interval[] {
  if (!estimate || !Number.isFinite(estimate.mean)) return [];
  const { mean, halfWidth } = estimate;
  return [{ mean, low: mean - (halfWidth ?? 0), high: mean + (halfWidth ?? 0) }];
}

export interface ChartOptions extends PlotOptions {
  readonly x?: ChartAxis;
  readonly y?: ChartAxis;
}

/** The margins grow to hold the ticks, and the titles, which are wrapped. `height` is with titles of one line. */
export function draw(document: Document, { x = {}, y = {}, ...options }: ChartOptions): Element {
  const { width = WIDTH, height = 240 } = options;
  const [across, up] = [x, y].map(({ label }) =>
    label ? wrapped(label, Math.floor((width - 30) / CHARACTER)) : [],
  );
  const [below, above] = [across, up].map(({ length }) => LINE * Math.max(0, length - 1));
  // Only a drawing tells how far its marks reach.
  const needsSketch = [x, y].some(({ write, domain }) => write && !domain);
  const sketch = needsSketch
    ? plot({
        document,
        ...options,
        x: { ...x, axis: null, grid: false },
        y: { ...y, axis: null, grid: false },
      })
    : undefined;
  const domainOf = (name: 'x' | 'y', { domain }: ChartAxis): number[] => [
    ...(domain ?? sketch?.scale(name)?.domain ?? []),
  ];
  const upright = y.write ? fitted(y, domainOf('y', y), height - 66, true) : { scale: y, labels: undefined };
  const {
    marginLeft = upright.labels ? 14 + widthOf(upright.labels) : 24,
    marginTop = 26,
    marginBottom = 40,
  } = options;
  const level = x.write
    ? fitted(x, domainOf('x', x), width - marginLeft - 40, false)
    : { scale: x, labels: [] };
  const overhang = widthOf(level.labels) / 2;
  const title = (lines: readonly string[]): ScaleOptions => ({
    label: lines.join('\n') || null,
    labelArrow: false,
  });
  return plot({
    document,
    marginRight: Math.max(16, overhang),
    ...options,
    width,
    height: height + below + above,
    marginLeft: Math.max(marginLeft, overhang),
    marginTop: marginTop + above,
    marginBottom: marginBottom + below,
    x: { ...level.scale, ...title(across), labelAnchor: 'right' },
    y: { ...upright.scale, ...title(up), labelAnchor: 'top' },
  });
}

export function figure(document: Document, charts: readonly Element[], caption: string): Element {
  const { element } = elementsOf(document);
  for (const chart of charts.slice(0, 1)) {
    chart.setAttribute('role', 'img');
    chart.setAttribute('aria-label', caption);
  }
  return element('figure', [...charts, element('figcaption', caption)]);
}

/** One of several charts of a kind, under the name of its policy. What they show is said once, before them. */
export function namedPanel(document: Document, name: string, chart: Element, what: string): Element {
  const { element } = elementsOf(document);
  chart.setAttribute('role', 'img');
  chart.setAttribute('aria-label', `${what}: ${name}`);
  return element('figure', [element('h3', name), chart]);
}
