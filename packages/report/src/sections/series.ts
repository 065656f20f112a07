import { formatCount } from '@samedice/base';
import { elementText, evenlyAmong } from '@samedice/sim';
import type { Range } from '../charts/curves.ts';
import { type Fan, fanChart, fanOf, meansChart, mediansChart, rangeOfFans } from '../charts/fan.ts';
import { figure, namedPanel, STROKES } from '../charts/figure.ts';
import { type Cell, elementsOf } from '../elements.ts';
import { outcomesOf, outcomeTexts } from '../outcomes.ts';
import type { Output, Study } from '../study.ts';
import { leftOut, sentences, shown } from '../words.ts';
import { marked } from './comparison.ts';
import { columns, note, type Part, panels, section, tables } from './section.ts';

const MOST_SERIES = 8;
const MOST_PANELS = 36;
const PLACES = 5;
/** An array with no axis that is no longer than this is taken for a few categories. */
const SHORT = 4;
const PANEL_WIDTH = 340;

export function isSeries({ words }: Study, { name, isArray, columns: all }: Output): boolean {
  const { axis } = words.about(name);
  return isArray && !axis?.categories && all.length > (axis ? 1 : SHORT);
}

function aboutFans({ result: { spread, replications } }: Study): string {
  return sentences(
    'The shading is the spread of single outcomes: nine in ten lie in the pale band, and half in the dark one. The solid line is the median, and the dashed one the mean.',
    spread &&
      spread.replications < replications &&
      `The spread is of the first ${formatCount(spread.replications)} replications.`,
  );
}

function placeTables(document: Document, study: Study, output: Output, hasFans: boolean): Element[] {
  const { element } = elementsOf(document);
  const { axis = {} } = study.words.about(output.name);
  const all = [...output.columns.keys()];
  const followed = hasFans ? all.filter((at) => outcomesOf(study, output.columns[at], 0)) : [];
  const shownAt = followed.length > 0 ? followed : all;
  const count = [PLACES, PLACES - 1].find((places) => (shownAt.length - 1) % (places - 1) === 0) ?? PLACES;
  const places = evenlyAmong(shownAt, count).map((at) => ({
    title: shown(
      axis.format === 'clock'
        ? elementText(axis, at)
        : sentences(axis.label, axis.label || axis.unit ? elementText(axis, at) : `[${at}]`, axis.unit),
    ),
    cell(row: number): Cell {
      const [column, policy] = [output.columns[at], study.pictured[row]];
      const outcomes = hasFans && outcomesOf(study, column, policy);
      const mean = study.estimate(column, policy);
      if (!outcomes) return hasFans ? element('small', `mean ${mean}`) : mean;
      const [median, range] = outcomeTexts(study, column, outcomes);
      return column.cell(policy).min === column.cell(policy).max
        ? median
        : [median, element('small', range), element('small', `mean ${mean}`)];
    },
  }));
  const names = study.pictured.map((policy) =>
    study.policies.length > 1 ? marked(study, policy) : shown(study.words.label(output.name)),
  );
  return tables(document, study.policies.length > 1 ? 'Policy' : 'Output', names, places);
}

function meansCharts(document: Document, study: Study, output: Output, domain?: Range): Part[] {
  const { pictured } = study;
  return Array.from({ length: Math.ceil(pictured.length / STROKES.length) }, (_, at) =>
    meansChart(
      document,
      study,
      output,
      pictured.slice(at * STROKES.length, (at + 1) * STROKES.length),
      domain,
    ),
  );
}

function fanParts(document: Document, study: Study, output: Output, fans: ReadonlyMap<number, Fan>): Part[] {
  const range = rangeOfFans([...fans.values()]);
  const [first] = fans.values();
  if (study.policies.length === 1)
    return [figure(document, [fanChart(document, study, output, first, range)], aboutFans(study))];
  const what = `The spread of ${shown(study.words.inSentence(output.name))}`;
  const centres = [...fans.values()]
    .flat()
    .flatMap(({ median, mean }) => [median, mean])
    .filter(Number.isFinite);
  const domain: Range = [Math.min(...centres), Math.max(...centres)];
  const missing = study.pictured.filter((policy) => !fans.has(policy));
  return [
    note(document, `${aboutFans(study)} All have one scale.`),
    panels(
      document,
      [...fans].map(([policy, fan]) =>
        namedPanel(
          document,
          marked(study, policy),
          fanChart(document, study, output, fan, range, PANEL_WIDTH),
          what,
        ),
      ),
    ),
    note(
      document,
      missing.length > 0 &&
        `With so many policies, the run did not keep the spread of ${missing.map(study.label).join(' or ')}. A run of fewer would.`,
    ),
    columns(document, [
      fans.size > 1 ? mediansChart(document, study, output, fans, domain) : undefined,
      meansCharts(document, study, output, domain)[0],
    ]),
  ];
}

/** A section for each array that runs along an axis. */
export function seriesSections(document: Document, study: Study): Part[] {
  const all = study.outputs.filter((output) => isSeries(study, output));
  const most = Math.min(MOST_SERIES, Math.floor(MOST_PANELS / study.pictured.length));
  const sections = all.slice(0, MOST_SERIES).map((output, at) => {
    const followed = output.isYesNo || at >= most ? [] : study.pictured;
    const fans = new Map(
      followed
        .map((policy) => [policy, fanOf(study, output, policy)] as const)
        .filter(([, fan]) => fan.length > 1),
    );
    const { spread } = study.result;
    return section(document, shown(study.words.title(output.name)), [
      ...(fans.size > 0
        ? fanParts(document, study, output, fans)
        : [columns(document, meansCharts(document, study, output))]),
      note(
        document,
        !spread &&
          !output.isYesNo &&
          'This result does not hold the spread of single outcomes. Run it again to see that.',
      ),
      ...placeTables(document, study, output, fans.size > 0),
      note(
        document,
        fans.size > 0 &&
          'Each cell has the median, the range of nine outcomes in ten, and the mean with its error.',
      ),
    ]);
  });
  return [...sections, note(document, leftOut(MOST_SERIES, all.length, 'series'))];
}
