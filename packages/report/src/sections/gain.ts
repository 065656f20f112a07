import { formatRatio } from '@samedice/base';
import { median } from '@samedice/stats';
import { ratioChart } from '../charts/intervals.ts';
import { elementsOf } from '../elements.ts';
import type { Study } from '../study.ts';
import { counted, estimateText, shown } from '../words.ts';
import { judgedColumns } from './comparison.ts';
import { columns, section } from './section.ts';

/** Ratios within this factor of 1 are too near it to be called a gain or a loss. */
const NOTICEABLE = 1.1;

function commonNumbers({ result, policies, lead, words }: Study): string[] {
  if (policies.length === 1) return [];
  if (result.experiment.sampling === 'independent') {
    return [
      'Each policy had its own streams, so nothing was gained. With common random numbers they would share them.',
    ];
  }
  const ratios = policies.flatMap((_, policy) => lead.difference(policy)?.varianceRatio ?? []);
  if (ratios.length === 0)
    return [
      `No difference in ${shown(words.inSentence(lead.name))} has a variance above zero, so the gain cannot be measured.`,
    ];
  const middle = median(ratios);
  const sorted = Float64Array.from(ratios).sort();
  const spread = ` That is the median over ${counted(ratios.length, 'difference')}, which run from ${formatRatio(sorted[0])} to ${formatRatio(sorted[sorted.length - 1])}.`;
  const worse = ratios.filter((ratio) => ratio < 1 / NOTICEABLE).length;
  const advice = 'samedice diagnose shows where the policies fall out of step.';
  return [
    `For equally narrow intervals on differences in ${shown(words.inSentence(lead.name))}, independent streams would need ` +
      `${formatRatio(middle)} times the replications.${ratios.length > 1 ? spread : ''}`,
    worse > 0 ? `Common random numbers widened ${counted(worse, 'interval')}; ${advice}` : '',
    worse === 0 && middle < NOTICEABLE ? `Common random numbers gained next to nothing; ${advice}` : '',
  ];
}

function otherMethods({ result, lead, featured, label, policies, words }: Study): string {
  const { gain, uncontrolled } = lead.cell(featured[0]);
  if (!gain) return '';
  const names: Record<string, string> = { antithetic: 'antithetic pairs', sobol: 'scrambled Sobol points' };
  const methods = [names[result.experiment.sampling], uncontrolled && 'control variates'].filter(Boolean);
  const whose = policies.length > 1 ? ` of ${label(featured[0])}` : '';
  const plain = uncontrolled
    ? ` Without the controls, the estimate is ${estimateText(uncontrolled, undefined, words.notation(lead.name))}.`
    : '';
  return `With ${methods.join(' and ')}, the variance of ${shown(words.meanOf(lead.name))}${whose} is that of plain replications divided by ${formatRatio(gain)}.${plain}`;
}

/** Where the policy alone fixes the objective, as with wages, the gain is in what is bounded. */
export function gaining(study: Study): Study {
  const lead = judgedColumns(study).find((column) =>
    study.rows.some((policy) => column.difference(policy)?.varianceRatio),
  );
  return { ...study, lead: lead ?? study.lead };
}

/** What common random numbers did for the differences. */
export function gainSentences(study: Study): string[] {
  return commonNumbers(study).filter(Boolean);
}

export function gainSection(document: Document, whole: Study): Element | undefined {
  const study = gaining(whole);
  const { element } = elementsOf(document);
  const others = otherMethods(study);
  const paragraphs = [...gainSentences(study), others].filter(Boolean).map((text) => element('p', text));
  if (paragraphs.length === 0) return undefined;
  const chart = study.result.experiment.sampling === 'independent' ? undefined : ratioChart(document, study);
  const title = others ? 'The gain from variance reduction' : 'The gain from common random numbers';
  return section(
    document,
    title,
    chart ? [columns(document, [element('div', paragraphs), chart])] : paragraphs,
  );
}
