import { canonicalText, describeFields, formatCount } from '@samedice/base';
import { describeParams, type Result } from '@samedice/sim';
import type { Warning } from '@samedice/stats/doubts';
import { convergenceCharts } from './charts/convergence.ts';
import type { Range } from './charts/curves.ts';
import { intervalChart } from './charts/intervals.ts';
import { overview, sharedRange } from './charts/overview.ts';
import { scenarioChart, winnersChart } from './charts/scenarios.ts';
import { tradeOffCharts } from './charts/trade-off.ts';
import { conclusion } from './conclusion.ts';
import { elementsOf } from './elements.ts';
import { asidesNote, asidesSection, decision, heading, pageAround, warningNotes } from './frame.ts';
import { landscapeOf } from './landscape.ts';
import { Nicknames } from './nicknames.ts';
import { assumptionsSection, type Premises } from './sections/assumptions.ts';
import { categorySections } from './sections/categories.ts';
import { comparisonSection, judgedColumns } from './sections/comparison.ts';
import { differencesSection } from './sections/differences.ts';
import { gainSection } from './sections/gain.ts';
import { keyFigures } from './sections/headline.ts';
import { outputsSection } from './sections/outputs.ts';
import { provenance, type Reproduction } from './sections/provenance.ts';
import { riskSection } from './sections/risk.ts';
import { scenarioSections } from './sections/scenarios.ts';
import { columns, note, type Part, section } from './sections/section.ts';
import { seriesSections } from './sections/series.ts';
import { pickFields, type Study, studyOf, varyingFields } from './study.ts';
import { isAside } from './warnings.ts';
import { counted, percent, samplingName, sentences, shown } from './words.ts';

export interface Subject extends Reproduction {
  readonly result: Result;
}

function size(result: Result): string {
  const replications = counted(result.replications, 'replication');
  return [
    result.scenarios && counted(result.scenarios.length, 'scenario'),
    result.policies.length > 1 && counted(result.policies.length, 'policy', 'policies'),
    replications,
  ]
    .filter(Boolean)
    .join(' × ');
}

function premisesOf({ result, listed, label }: Study): Premises {
  const { best, choice, frontier, policies } = result;
  const varying = varyingFields(policies.map(({ policy }) => policy as Record<string, unknown>));
  const held = Object.keys(policies[0].policy).filter((field) => !varying.includes(field));
  return {
    ...result,
    objectives: frontier?.objectives ?? [best ?? choice?.objective ?? []].flat(),
    named: listed
      .filter((policy) => varying.length > 0 && policies[policy].name)
      .sort((a, b) => a - b)
      .map((policy) => [label(policy), pickFields(policies[policy].policy, varying)]),
    held: pickFields(policies[0].policy, held),
  };
}

/** The reasons to doubt a study's conclusion. */
function pertinentWarnings(study: Study): Warning[] {
  return study.warnings.filter((warning) => !isAside(warning, study));
}

export function otherWarnings(study: Study): Warning[] {
  return study.warnings.filter((warning) => isAside(warning, study));
}

/** The pictures that answer a study's question, the best first. */
function answerCharts(document: Document, study: Study, range?: Range): Part[] {
  const { result, policies, lead, outputs, words } = study;
  const judged = judgedColumns(study);
  if (result.scenarios)
    return [
      winnersChart(document, study),
      ...judged.slice(0, 3).map(({ name }) => scenarioChart(document, study, name)),
    ];
  if (policies.length === 1) return [];
  const tradeOffs = tradeOffCharts(document, study).filter(Boolean);
  if (tradeOffs.length > 0) {
    const bounded = judged[judged.length - 1];
    return [
      ...tradeOffs,
      policies.length > study.rows.length
        ? overview(document, study, range)
        : intervalChart(document, study, bounded, 'cell'),
    ];
  }
  const share = outputs.find(
    ({ name, isYesNo, isArray, columns: [column] }) =>
      isYesNo && !isArray && column !== lead && !words.about(name).group,
  );
  const second = landscapeOf(study)?.axes.length === 2 ? lead : share?.columns[0];
  return [overview(document, study, range), second && intervalChart(document, study, second, 'cell')];
}

/** Each study's main picture under a heading, with its conclusion. Where they can, they share one scale. */
export function sideBySide(document: Document, studies: readonly Study[]): Element[] {
  const { element } = elementsOf(document);
  const range = sharedRange(studies);
  return studies.map((study) =>
    element('div', [
      element('h3', samplingName(study.result)),
      note(document, `${shown(study.result.model)}: ${size(study.result)}`),
      study.policies.length > 1 || study.result.scenarios
        ? answerCharts(document, study, range).find(Boolean)
        : keyFigures(document, study, 0),
      ...(study.result.partial
        ? [
            element(
              'p',
              `Partial: ${formatCount(study.result.replications)} of ${counted(study.result.experiment.replications, 'replication')}, so no conclusion is drawn.`,
              { class: 'doubt partial' },
            ),
          ]
        : [
            element('p', conclusion(study), { class: 'finding' }),
            ...warningNotes(document, pertinentWarnings(study)),
          ]),
    ]),
  );
}

/** What there is to see of each output. */
export function outcomeSections(document: Document, study: Study): Part[] {
  return [
    ...seriesSections(document, study),
    ...categorySections(document, study),
    outputsSection(document, study),
    riskSection(document, study),
  ];
}

function opening(document: Document, study: Study): Part[] {
  const { element } = elementsOf(document);
  const { result, policies, leader = policies.length === 1 ? 0 : undefined } = study;
  const names = new Nicknames(result.policies);
  const chosen = result.scenarios ? undefined : leader;
  const subject = chosen !== undefined && policies.length > 1 && names.shorten(`With ${study.label(chosen)}`);
  return [
    heading(document, result),
    result.partial &&
      element('p', 'Partial result: the run was cancelled before its end.', { class: 'doubt' }),
    ...decision(document, [conclusion(study)], pertinentWarnings(study), names),
    asidesNote(document, otherWarnings(study)),
    result.precision && element('p', shown(result.precision.statement, 1000)),
    subject ? element('h3', subject) : undefined,
    chosen === undefined ? undefined : keyFigures(document, study, chosen),
    note(
      document,
      sentences(
        `${size(result)}${policies.length > 1 ? ` · ${samplingName(result)}` : ''}.`,
        `± is the error of an estimate, half the width of its ${percent(result.experiment.confidence)} interval. Single outcomes vary more.`,
        study.warnings.some(({ about }) => about) && '? marks an error that a warning is about.',
      ),
    ),
  ];
}

function body(document: Document, subjects: readonly Subject[]): Element {
  const studies = subjects.map(({ result }) => studyOf(result));
  const [study] = studies;
  const several = studies.length > 1;
  const asides = asidesSection(document, otherWarnings(study));
  const scales = sharedRange(studies) ? 'The charts have one scale.' : 'Each chart has its own scale.';
  function facts({ experiment, scenarios, policies }: Result): Record<string, string> {
    const isUsual = canonicalText(experiment.params) === canonicalText(study.result.experiment.params);
    return {
      Parameters: isUsual ? '' : describeParams(experiment, scenarios).filter(Boolean).join('; '),
      [policies.length > 1 ? 'Baseline' : 'Policy']: describeFields(policies[0].policy),
    };
  }
  return elementsOf(document).element('main', [
    ...opening(document, study),
    several
      ? section(document, 'Side by side', [
          columns(document, sideBySide(document, studies)),
          note(document, `${scales} The rest of the page is about the first of these.`),
        ])
      : columns(document, answerCharts(document, study)),
    assumptionsSection(document, premisesOf(study)),
    ...(study.result.scenarios
      ? [...scenarioSections(document, study), asides]
      : [
          comparisonSection(document, study),
          ...outcomeSections(document, study),
          differencesSection(document, study),
          asides,
          section(document, 'Convergence', [columns(document, convergenceCharts(document, study))]),
          gainSection(document, study),
        ]),
    section(
      document,
      'To reproduce',
      subjects.map((subject) => provenance(document, subject.result, subject, facts(subject.result))),
    ),
  ]);
}

/**
 * A whole page about the first subject, with the overviews of any others beside its own. It has no script
 * and loads nothing, and its size is bounded however large the results are. `document` only makes elements.
 */
export function reportPage(document: Document, subjects: readonly Subject[]): string {
  return pageAround(document, subjects[0].result.model, body(document, subjects));
}
