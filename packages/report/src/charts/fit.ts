import { dot, line, rectY, ruleX, ruleY } from '@observablehq/plot';
import { formatPercent } from '@samedice/base';
import { dist } from '@samedice/rng';
import type { ArrivalRates, Fits } from '@samedice/stats/fit';
import { PLAIN } from '../words.ts';
import { type ChartAxis, numberAxis } from './axes.ts';
import { BLUE, draw, figure, STROKES } from './figure.ts';

const CURVES = [...STROKES.slice(0, 2), { stroke: 'currentColor', strokeDasharray: '1.5 3' }];
const CURVE_NAMES = ['Solid', 'Dashed', 'Dotted'];
const POINTS = 160;

/** The histogram, and the share of the values that each of the best fits gives a bin. */
export function densityChart(document: Document, { picture: { edges, shares }, fits, kind }: Fits): Element {
  const [low, high, width] = [edges[0], edges[edges.length - 1], edges[1] - edges[0]];
  const bars = shares.map((share, at) => ({ x1: edges[at], x2: edges[at + 1], y: 100 * share }));
  const best = [fits[0], ...fits.slice(1).filter(({ caveat }) => !caveat)].slice(0, CURVES.length);
  const curves = best.map(({ text }) => {
    const law = dist.parse(text);
    if (kind === 'discrete')
      return bars.map(({ x1, x2 }) => ({ x: (x1 + x2) / 2, y: 100 * (law.cdf(x2) - law.cdf(x1)) }));
    const places = Array.from({ length: POINTS }, (_, at) => low + ((at + 0.5) / POINTS) * (high - low));
    return places.map((x) => ({ x, y: 100 * width * law.density(x) }));
  });
  const top = 1.25 * Math.max(...bars.map(({ y }) => y));
  const chart = draw(document, {
    x: numberAxis('value', PLAIN, { grid: false }),
    y: numberAxis('% of values', PLAIN, { domain: [0, top], inset: 0 }),
    marks: [
      rectY(bars, { x1: 'x1', x2: 'x2', y: 'y', fillOpacity: 0.2, insetLeft: 0.5, insetRight: 0.5 }),
      ...curves
        .map((points, at) =>
          line(
            points.filter(({ y }) => y <= top),
            { x: 'x', y: 'y', ...CURVES[at] },
          ),
        )
        .reverse(),
      ruleY([0]),
    ],
  });
  const outside = 1 - shares.reduce((sum, share) => sum + share, 0);
  const key = best.map(({ distribution }, at) => `${CURVE_NAMES[at]}: ${distribution}.`).join(' ');
  const zeros =
    kind === 'continuous' && fits[0].parameters.zeros > 0
      ? ' The first bar has the zeros, and the curves do not.'
      : '';
  const beyond = outside > 1e-9 ? ` ${formatPercent(outside, 2)} of the values lie outside the picture.` : '';
  return figure(
    document,
    [chart],
    `The values, in bins ${PLAIN.value(width, 4)} wide, with the best fits. ${key}${zeros}${beyond}`,
  );
}

export function quantileChart(document: Document, { picture, fits }: Fits): Element {
  const law = dist.parse(fits[0].text);
  const points = picture.quantiles.map(([share, y]) => ({ x: law.quantile(share), y }));
  const all = points.flatMap(({ x, y }) => [x, y]);
  const ends = [Math.min(...all), Math.max(...all)];
  const isWide = ends[0] > 0 && ends[1] > 300 * ends[0] && ends[1] > 20 * law.quantile(0.5);
  const scale = (label: string): ChartAxis =>
    isWide
      ? { label, domain: ends, grid: true, type: 'log', ticks: 4, tickFormat: '~s' }
      : numberAxis(label, PLAIN, { domain: ends });
  const chart = draw(document, {
    marginLeft: isWide ? 48 : undefined,
    x: scale(`quantile of ${fits[0].distribution}`),
    y: scale('observed'),
    marks: [
      line(
        ends.map((end) => [end, end]),
        { strokeOpacity: 0.4 },
      ),
      dot(points, { x: 'x', y: 'y', r: 2, fill: BLUE }),
    ],
  });
  return figure(
    document,
    [chart],
    `A Q-Q plot${isWide ? ', on logarithmic scales' : ''}. Where the dots follow the line, the advised distribution matches the values.`,
  );
}

export function rateChart(document: Document, { rates, per }: ArrivalRates): Element {
  const bars = rates.map((rate, at) => ({ ...rate, x1: at, x2: at + 1, middle: at + 0.5 }));
  const every = { hour: 4, weekday: 1, 'weekday-hour': 24 }[per];
  const ticks = bars
    .filter((_, at) => at % every === 0)
    .map(({ x1, middle }) => (per === 'weekday' ? middle : x1));
  const chart = draw(document, {
    x: {
      ticks,
      tickFormat: (at: number) => rates[Math.floor(at)].period.slice(0, per === 'hour' ? 5 : 3),
      label: null,
    },
    y: numberAxis(`arrivals per ${per === 'weekday' ? 'day' : 'hour'}`, PLAIN, { inset: 0 }),
    marks: [
      rectY(bars, { x1: 'x1', x2: 'x2', y: 'rate', fill: BLUE, fillOpacity: 0.35, insetLeft: 0.5 }),
      ruleX(bars, { x: 'middle', y1: 'low', y2: 'high' }),
      ruleY([0]),
    ],
  });
  return figure(document, [chart], 'The rate in each period, with its 95% interval as a line.');
}
