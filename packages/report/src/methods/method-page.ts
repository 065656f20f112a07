import type { Answer } from '@samedice/decisions';
import { elementsOf } from '../elements.ts';
import { asidesNote, asidesSection, decision, heading, pageAround } from '../frame.ts';
import { Nicknames } from '../nicknames.ts';
import { assumptionsSection } from '../sections/assumptions.ts';
import { provenance, type Reproduction } from '../sections/provenance.ts';
import { note, section } from '../sections/section.ts';
import { leftOut, shown } from '../words.ts';
import { diagnosisView } from './diagnosis.ts';
import { influenceView } from './influence.ts';
import { optimumView } from './optimum.ts';
import { replayView } from './replay.ts';
import { selectionView } from './selection.ts';
import { sensitivityView } from './sensitivity.ts';
import type { MethodView, ViewTable } from './view.ts';
import { warmupView } from './warmup.ts';

const MOST_TABLES = 20;
const MOST_ROWS = 60;

/** Where each method's page is listed. */
const VIEWS: {
  readonly [Name in Answer['method']]: (answer: Extract<Answer, { method: Name }>) => MethodView;
} = {
  select: selectionView,
  optimize: optimumView,
  sensitivity: sensitivityView,
  influence: influenceView,
  diagnose: diagnosisView,
  replay: replayView,
  warmup: warmupView,
};

function tableSection(document: Document, { title, header, rows, remark }: ViewTable): Element | undefined {
  const texts = (cells: readonly string[]): string[] => cells.map((cell) => shown(cell));
  return section(document, shown(title, 300), [
    elementsOf(document).table(texts(header), rows.slice(0, MOST_ROWS).map(texts)),
    note(document, leftOut(MOST_ROWS, rows.length, 'rows')),
    note(document, remark),
  ]);
}

/** A whole page about the result of a method other than `run`. */
export function methodPage(document: Document, answer: Answer, reproduction: Reproduction): string {
  const { element } = elementsOf(document);
  const view = (VIEWS[answer.method] as (answer: Answer) => MethodView)(answer);
  const tables = view.tables.filter(({ rows }) => rows.length > 0);
  const asides = view.warnings.filter(({ about }) =>
    about?.every(({ output }) => view.judged?.includes(output) === false),
  );
  const main = element('main', [
    heading(document, answer),
    'partial' in answer
      ? element('p', 'Partial result: it was cancelled before its end.', { class: 'doubt' })
      : undefined,
    ...decision(
      document,
      view.conclusions.filter(Boolean),
      view.warnings.filter((warning) => !asides.includes(warning)),
      new Nicknames(answer.method === 'select' ? answer.policies : []),
    ),
    asidesNote(document, asides),
    note(document, shown(`${answer.method}: ${view.question}`, 1000)),
    view.chart?.(document),
    assumptionsSection(document, { ...answer, ...view.premises }),
    ...(view.sections?.(document) ?? []),
    ...tables.slice(0, MOST_TABLES).map((table) => tableSection(document, table)),
    note(document, leftOut(MOST_TABLES, tables.length, 'tables')),
    asidesSection(document, asides),
    section(document, 'To reproduce', [provenance(document, answer, reproduction)]),
  ]);
  return pageAround(document, answer.model, main);
}
