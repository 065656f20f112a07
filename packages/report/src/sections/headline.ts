import { judgedOutputs } from '@samedice/sim';
import { elementsOf } from '../elements.ts';
import { outcomesOf, outcomeTexts } from '../outcomes.ts';
import type { Column, Study } from '../study.ts';
import { meanHeading, shown } from '../words.ts';
import { groupsOf } from './categories.ts';
import { isSeries } from './series.ts';

const MOST_TILES = 5;

/** The figures of one policy that a reader wants first: what it is judged by, and then the model's first outputs. */
export function keyFigures(document: Document, study: Study, policy: number): Element {
  const { element } = elementsOf(document);
  const { result, outputs, words, lead } = study;
  const judged = judgedOutputs(result);
  const grouped = new Set(groupsOf(study).flatMap(({ members }) => members.map(({ column }) => column)));
  // The end of a day is no result, as the end of a plan is.
  const ends = outputs
    .filter(
      (output) =>
        isSeries(study, output) &&
        words.about(output.name).axis &&
        words.about(output.name).axis?.format !== 'clock',
    )
    .flatMap(({ columns }) => columns.slice(-1));
  const wanted = new Set([
    ...outputs
      .flatMap(({ columns }) => columns.filter(({ name }) => judged.includes(name)))
      .sort((a, b) => Number(b === lead) - Number(a === lead)),
    ...outputs
      .flatMap(({ isArray, columns }) => (isArray ? [] : columns))
      .filter((column) => !grouped.has(column) && !column.name.includes('[')),
    ...ends,
  ]);
  function tile(column: Column): Element {
    const [value, reach] = study.estimate(column, policy).split(/\u00a0(?=±)/);
    const outcomes = outcomesOf(study, column, policy);
    if (outcomes && ends.includes(column) && !judged.includes(column.name)) {
      const [middle, range] = outcomeTexts(study, column, outcomes);
      const title = shown(words.title(column.name, `Median ${words.inSentence(column.name)}`));
      return element('li', [title, element('strong', middle), element('small', `nine in ten: ${range}`)]);
    }
    const median =
      outcomes && outcomes.least < outcomes.most && `median\u00a0${outcomeTexts(study, column, outcomes)[0]}`;
    const detail = [reach, median].filter(Boolean).join(', ') || '\u00a0';
    return element('li', [
      meanHeading(words, column.name),
      element('strong', value),
      element('small', detail),
    ]);
  }
  return element('ul', (wanted.size > 0 ? [...wanted] : [lead]).slice(0, MOST_TILES).map(tile), {
    class: 'tiles',
  });
}
