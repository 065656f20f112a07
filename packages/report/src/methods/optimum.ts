import { dot, lineY, ruleX } from '@observablehq/plot';
import { formatCount } from '@samedice/base';
import {
  type ConstrainedOptimum,
  describeBounds,
  describeGoal,
  guaranteeAdvice,
  optimumVerdict,
  shownRounds,
  winnerOf,
} from '@samedice/decisions';
import { evenlyAmong, type Result, Wording } from '@samedice/sim';
import { numberAxis } from '../charts/axes.ts';
import { BLUE, draw, figure, intervalOf, STAR, VERMILION } from '../charts/figure.ts';
import { elementsOf } from '../elements.ts';
import { outcomeSections } from '../page.ts';
import { keyFigures } from '../sections/headline.ts';
import { note } from '../sections/section.ts';
import { type Study, studyOf } from '../study.ts';
import { meanHeading, meanTitle, PLAIN, sentences, shown } from '../words.ts';
import { aboutIntervals, type MethodView, policyName } from './view.ts';

const MOST_POINTS = 300;

/** The winner's fresh replications, as a run of that one policy. Undefined for a search that was cancelled. */
function winnerStudy(optimum: ConstrainedOptimum): Study | undefined {
  const winner = winnerOf(optimum);
  if (Object.keys(winner.outputs).length === 0) return undefined;
  const { confidence = 0.95 } = optimum.experiment;
  return studyOf({
    ...optimum,
    experiment: { confidence, policies: [winner.policy] },
    replications: winner.replications,
    best: { ...winner, index: 0 },
    policies: [winner],
    differences: [],
  } as unknown as Result);
}

function progressChart(
  document: Document,
  optimum: ConstrainedOptimum,
  study: Study | undefined,
): Element | undefined {
  const words = new Wording(optimum.descriptions);
  const { output } = winnerOf(optimum);
  let spent = 0;
  const all = optimum.rounds.map(({ policies, replications, mean }) => {
    spent += policies * replications;
    return { x: spent, mean };
  });
  const rounds = evenlyAmong(
    all.filter(({ mean }) => Number.isFinite(mean)),
    MOST_POINTS,
  );
  if (rounds.length === 0) return undefined;
  const last = intervalOf(study?.lead.cell(0)).map((interval) => ({
    ...interval,
    x: optimum.totalReplications,
  }));
  const chart = draw(document, {
    x: numberAxis('replications used', PLAIN, { grid: false, zero: true }),
    y: numberAxis(meanTitle(words, output), words.notation(output)),
    marks: [
      lineY(rounds, { x: 'x', y: 'mean', stroke: BLUE }),
      dot(rounds, { x: 'x', y: 'mean', fill: BLUE, r: 1.5 }),
      ruleX(last, { x: 'x', y1: 'low', y2: 'high', stroke: VERMILION, strokeWidth: 2 }),
      dot(last, { x: 'x', y: 'mean', ...STAR }),
    ],
  });
  const caption = sentences(
    "The search's progress: the estimate of each round's leader, which tends to flatter it.",
    last.length > 0 && '★\u00a0the final policy, on fresh replications, with its interval.',
  );
  return figure(document, [chart], caption);
}

export function optimumView(optimum: ConstrainedOptimum): MethodView {
  const best = winnerOf(optimum);
  const { experiment, totalReplications, warnings = [], descriptions } = optimum;
  const words = new Wording(descriptions);
  const study = winnerStudy(optimum);
  return {
    question: `${describeGoal(best, optimum.constraints)} within ${describeBounds(experiment.bounds)}`,
    conclusions: [optimumVerdict(optimum), guaranteeAdvice(optimum)],
    warnings,
    judged: [best, ...(optimum.constraints ?? [])].map(({ output }) => output),
    premises: { objectives: [best] },
    chart(document) {
      const { element } = elementsOf(document);
      const figures = study && [
        element('h3', `With ${shown(policyName(best.policy))}`),
        keyFigures(document, study, 0),
        note(document, aboutIntervals(experiment)),
      ];
      return element('div', [...(figures ?? []), progressChart(document, optimum, study)]);
    },
    sections: (document) => (study ? outcomeSections(document, study) : []),
    tables: [
      {
        title: 'The rounds',
        header: ['Round', 'Policies', 'Replications', 'Leader', meanHeading(words, best.output)],
        rows: shownRounds(optimum, optimum.rounds.length <= 60).map(
          ({ policies, replications, leader, mean, number }) => [
            String(number),
            formatCount(policies),
            formatCount(replications),
            policyName(leader),
            words.notation(best.output).value(mean, 5),
          ],
        ),
        remark: `A leader's mean tends to flatter it. The search used ${formatCount(totalReplications)} of a budget of ${formatCount(experiment.budget ?? 0)} replications.`,
      },
    ],
  };
}
