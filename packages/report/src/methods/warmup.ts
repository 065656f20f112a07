import { ruleX, ruleY } from '@observablehq/plot';
import { ABOUT_WARMUP, positionOf, type Warmup, warmupVerdict } from '@samedice/decisions';
import { band, valueScale } from '../charts/curves.ts';
import { draw, figure, intervalOf, STROKES, TICKS } from '../charts/figure.ts';
import { counted, percent, shown } from '../words.ts';
import { type MethodView, policyName } from './view.ts';

const MOST_POINTS = 1000;

function seriesChart(document: Document, warmup: Warmup): Element {
  const { series, output, clock, warmUp, level, replications, experiment } = warmup;
  const every = Math.ceil(series.length / MOST_POINTS);
  const points = series.flatMap((estimate, at) =>
    at % every ? [] : intervalOf(estimate).map((interval) => ({ ...interval, x: positionOf(warmup, at) })),
  );
  const chart = draw(document, {
    width: 720,
    height: 300,
    x: { ...TICKS, ticks: 8, label: clock ? 'time' : 'element' },
    y: valueScale(`mean ${shown(output, 30)}`),
    marks: [
      ...band(points),
      ...(warmUp === null ? [] : [ruleY([level.mean], { strokeOpacity: 0.5 }), ruleX([warmUp], STROKES[1])]),
    ],
  });
  const key =
    warmUp === null
      ? ''
      : ' The dashed line ends the warm-up, and the level one is the mean of the second half.';
  const about = `${shown(output)}, averaged over ${counted(replications, 'replication')}, with ${percent(experiment.confidence ?? 0.95)} intervals as a band.`;
  return figure(document, [chart], about + key);
}

export function warmupView(warmup: Warmup): MethodView {
  return {
    question: `${warmup.output} under ${policyName(warmup.policy)}`,
    conclusions: [warmupVerdict(warmup), ABOUT_WARMUP],
    warnings: warmup.warnings,
    chart: (document) => seriesChart(document, warmup),
    tables: [],
  };
}
