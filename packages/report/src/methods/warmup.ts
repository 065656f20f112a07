import { ruleX, ruleY } from '@observablehq/plot';
import { ABOUT_WARMUP, positionOf, type Warmup, warmupVerdict } from '@samedice/decisions';
import { Wording } from '@samedice/sim';
import { numberAxis } from '../charts/axes.ts';
import { band } from '../charts/curves.ts';
import { draw, figure, intervalOf, STROKES } from '../charts/figure.ts';
import { counted, meanTitle, PLAIN, percent, shown } from '../words.ts';
import { type MethodView, policyName } from './view.ts';

const MOST_POINTS = 1000;

function seriesChart(document: Document, warmup: Warmup): Element {
  const { series, output, clock, warmUp, level, replications, experiment } = warmup;
  const words = new Wording(warmup.descriptions);
  const every = Math.ceil(series.length / MOST_POINTS);
  const points = series.flatMap((estimate, at) =>
    at % every ? [] : intervalOf(estimate).map((interval) => ({ ...interval, x: positionOf(warmup, at) })),
  );
  const chart = draw(document, {
    height: 300,
    x: numberAxis(clock ? 'time' : 'element', PLAIN, { grid: false }),
    y: numberAxis(meanTitle(words, output), words.notation(output)),
    marks: [
      ...band(points),
      ...(warmUp === null ? [] : [ruleY([level.mean], { strokeOpacity: 0.5 }), ruleX([warmUp], STROKES[1])]),
    ],
  });
  const key =
    warmUp === null
      ? ''
      : ' The dashed line ends the warm-up, and the level one is the mean of the second half.';
  const about = `${shown(words.label(output))}, averaged over ${counted(replications, 'replication')}, with ${percent(experiment.confidence ?? 0.95)} intervals as a band.`;
  return figure(document, [chart], about + key);
}

export function warmupView(warmup: Warmup): MethodView {
  return {
    question: `${warmup.output} under ${policyName(warmup.policy)}`,
    conclusions: [warmupVerdict(warmup), ABOUT_WARMUP],
    warnings: warmup.warnings,
    premises: { held: warmup.policy },
    chart: (document) => seriesChart(document, warmup),
    tables: [],
  };
}
