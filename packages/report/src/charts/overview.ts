import { capitalised } from '@samedice/base';
import { type Landscape, landscapeOf } from '../landscape.ts';
import type { Study } from '../study.ts';
import { percent, sentences, shown } from '../words.ts';
import { type Range, responseChart } from './curves.ts';
import { figure, intervalOf } from './figure.ts';
import { intervalChart } from './intervals.ts';
import { surfaceCharts } from './surface.ts';

function caption(
  { lead, leader, rivals, result, words }: Study,
  { axes, members, held, thinned }: Landscape,
): string {
  const fields = axes.map(({ field }) => shown(field)).join(' and ');
  const band = axes.length === 1 ? `, with ${percent(result.experiment.confidence)} intervals as a band` : '';
  return sentences(
    `${capitalised(shown(words.meanOf(lead.name)))} by ${fields}${held && ` at ${shown(held)}`}${band}.`,
    thinned && 'Evenly spaced values are drawn, not all.',
    members.some((policy) => policy === leader) && '★\u00a0best estimate.',
    members.some((policy) => rivals?.has(policy)) && '○\u00a0may be the best.',
    members.some((policy) => result.policies[policy].feasibility === 'infeasible') && '×\u00a0infeasible.',
  );
}

/** One scale for the overviews of several studies. Undefined unless they are of one output of one model. */
export function sharedRange(studies: readonly Study[]): Range | undefined {
  const [first] = studies;
  if (
    studies.length < 2 ||
    studies.some(({ lead, result }) => lead.name !== first.lead.name || result.model !== first.result.model)
  )
    return undefined;
  const values = studies.flatMap((study) => {
    const landscape = landscapeOf(study);
    return (landscape?.members ?? study.rows)
      .flatMap((policy) => intervalOf(study.lead.cell(policy)))
      .flatMap(({ mean, low, high }) => (landscape?.axes.length === 2 ? mean : [low, high]));
  });
  const range = [Math.min(...values), Math.max(...values)] as const;
  return range[0] < range[1] ? range : undefined;
}

/** The lead output across the policies: as a heat map, as a response curve, or else as a list of means. */
export function overview(document: Document, study: Study, range?: Range): Element | undefined {
  const landscape = landscapeOf(study);
  if (!landscape?.members.some((policy) => Number.isFinite(study.lead.cell(policy).mean)))
    return intervalChart(document, study, study.lead, 'cell', range);
  if (landscape.axes.length === 1)
    return figure(document, [responseChart(document, study, landscape, range)], caption(study, landscape));
  const { charts, key } = surfaceCharts(document, study, landscape, range);
  return figure(document, charts, sentences(caption(study, landscape), key));
}
