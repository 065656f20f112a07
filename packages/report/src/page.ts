import { describeFields } from '@samedice/base';
import type { Result } from '@samedice/sim';
import { convergenceCharts } from './charts/curves.ts';
import { overview } from './charts/overview.ts';
import { conclusion } from './conclusion.ts';
import { elementsOf } from './elements.ts';
import { pageAround, warningNotes } from './frame.ts';
import { comparisonSection } from './sections/comparison.ts';
import { gainSection } from './sections/gain.ts';
import { outputsSection, spreadSection } from './sections/outputs.ts';
import { provenance, type Reproduction } from './sections/provenance.ts';
import { scenarioSections } from './sections/scenarios.ts';
import { columns, note, section } from './sections/section.ts';
import { standingsSection } from './sections/standings.ts';
import { type Study, studyOf } from './study.ts';
import { counted, samplingName, shown } from './words.ts';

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

function baselineOf({ policies }: Result): Record<string, string> {
  return { [policies.length > 1 ? 'Baseline' : 'Policy']: describeFields(policies[0].policy) };
}

/** A study's conclusion, and under it every reason to doubt it. */
function verdict(document: Document, study: Study, attributes?: Record<string, string>): Element[] {
  const { element } = elementsOf(document);
  return [element('p', conclusion(study), attributes), ...warningNotes(document, study.warnings)];
}

/** A study's overview under a heading, with its conclusion. */
export function panel(document: Document, study: Study): Element {
  const { element } = elementsOf(document);
  return element('div', [
    element('h3', samplingName(study.result)),
    note(document, `${shown(study.result.model)}: ${size(study.result)}`),
    overview(document, study),
    ...verdict(document, study),
  ]);
}

function body(document: Document, subjects: readonly Subject[]): Element {
  const { element } = elementsOf(document);
  const studies = subjects.map(({ result }) => studyOf(result));
  const [study] = studies;
  const { result } = study;
  const several = studies.length > 1;
  const panels = several ? studies.map((each) => panel(document, each)) : [];
  return element('main', [
    element('h1', shown(result.model)),
    result.partial && element('p', 'Partial result: the run was cancelled before its end.'),
    ...verdict(document, study, { class: 'conclusion' }),
    result.precision && element('p', shown(result.precision.statement, 1000)),
    note(document, study.policies.length > 1 ? `${size(result)} · ${samplingName(result)}` : size(result)),
    section(document, 'Side by side', [columns(document, panels)]),
    note(
      document,
      several && 'Each chart has its own scale. The rest of the page is about the first of these.',
    ),
    ...(result.scenarios
      ? scenarioSections(document, study)
      : [
          standingsSection(document, study),
          comparisonSection(document, study, several ? undefined : overview(document, study)),
          outputsSection(document, study),
          spreadSection(document, study),
          section(document, 'Convergence', [columns(document, convergenceCharts(document, study))]),
          gainSection(document, study),
        ]),
    section(
      document,
      'To reproduce',
      subjects.map((subject) => provenance(document, subject.result, subject, baselineOf(subject.result))),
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
