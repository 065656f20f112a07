import { ruleY } from '@observablehq/plot';
import { capitalised, formatCount, Notation } from '@samedice/base';
import type { Convergence } from '@samedice/sim';
import type { Study } from '../study.ts';
import { meanTitle, percent, shown } from '../words.ts';
import { numberAxis } from './axes.ts';
import { band } from './curves.ts';
import { draw, figure, intervalOf } from './figure.ts';

type Traced = Convergence['series'][number];

const COUNTS = new Notation({ format: 'compact' });
const MOST_OUTPUTS = 3;

/** How the first featured policy's means, and the lead output's difference from the baseline, settled. */
export function convergenceCharts(document: Document, study: Study): Element[] {
  const { result, words, lead, featured, label } = study;
  const { replications = [], series = [], judged = [] } = result.convergence ?? {};
  const every = Math.ceil(replications.length / 5);
  const ticks = replications.filter((count, at) => at % every === 0 && Number.isInteger(Math.log2(count)));

  function chart(
    trace: Pick<Traced, 'mean' | 'halfWidth'>,
    output: string,
    what: string,
    isDifference: boolean,
  ): Element[] {
    const points = replications.flatMap((x, at) =>
      intervalOf({ mean: trace.mean[at], halfWidth: trace.halfWidth[at] }).map((interval) => ({
        ...interval,
        x,
      })),
    );
    if (points.length < 2 || points.every(({ low, high }) => low === high)) return [];
    const notation = isDifference ? words.notation(output).ofDifferences : words.notation(output);
    const title = isDifference
      ? `difference in ${shown(words.inSentence(output))}${notation.unit ? ` (${notation.unit})` : ''}`
      : meanTitle(words, output);
    const drawn = draw(document, {
      x: {
        type: 'log',
        base: 2,
        ticks,
        tickFormat: (count) => (count < 1e6 ? formatCount(count) : COUNTS.value(count, 2)),
        label: 'replications',
      },
      y: numberAxis(title, notation),
      marks: [isDifference ? ruleY([0]) : null, ...band(points)],
    });
    const level = percent(result.experiment.confidence);
    return [
      figure(document, [drawn], `${what} as replications were added, with ${level} intervals as a band.`),
    ];
  }

  const all = [...series, ...judged];
  const outputs = [...new Set([lead.name, ...[...judged, ...series].map(({ output }) => output)])]
    .filter((output) => all.some((traced) => traced.output === output))
    .slice(0, judged.length > 0 || result.constraints ? MOST_OUTPUTS : 1);
  return outputs.flatMap((output, at) => {
    const own = all.filter((traced) => traced.output === output);
    const traced = own.find(({ index }) => index === featured[0]) ?? own[0];
    const compared =
      at > 0 ? undefined : traced.difference ? traced : own.find(({ difference }) => difference);
    const whose = study.policies.length > 1 ? ` with ${label(traced.index)},` : '';
    return [
      ...chart(traced, output, capitalised(shown(words.meanOf(output))) + whose, false),
      ...(compared?.difference
        ? chart(compared.difference, output, `${label(compared.index)} minus the baseline,`, true)
        : []),
    ];
  });
}
