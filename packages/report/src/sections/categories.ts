import { elementText } from '@samedice/sim';
import { numberAxis } from '../charts/axes.ts';
import { figure, intervalOf, namedPanel } from '../charts/figure.ts';
import { barMarks, rowChart } from '../charts/rows.ts';
import type { Column, Study } from '../study.ts';
import { leftOut, percent, shown } from '../words.ts';
import { marked } from './comparison.ts';
import { note, type Part, panels, section, tables } from './section.ts';
import { isSeries } from './series.ts';

/** Outputs that belong on one scale: the categories of a text, the like members of a record, or an array's named elements. */
export interface Group {
  readonly title: string;
  readonly members: readonly { readonly label: string; readonly column: Column }[];
}

const MOST_GROUPS = 6;
const MOST_MEMBERS = 30;
const PANEL_WIDTH = 340;

export function groupsOf(study: Study): Group[] {
  const { words, outputs } = study;
  const arrays = outputs
    .filter((output) => output.isArray && !isSeries(study, output))
    .map(({ name, columns }): Group => {
      const { axis } = words.about(name);
      const members = columns.map((column, at) => ({
        label: shown(axis ? elementText(axis, at) : column.name),
        column,
      }));
      return { title: shown(words.title(name)), members };
    });
  const records = new Map<string, Column[]>();
  for (const { name, isArray, columns } of outputs) {
    const { group } = words.about(name);
    if (group !== undefined && !isArray) records.set(group, [...(records.get(group) ?? []), ...columns]);
  }
  const scaleOf = ({ name }: Column): string => {
    const { kind, unit, format } = words.about(name);
    return kind === 'share' ? kind : `${unit ?? ''}${format ?? ''}`;
  };
  const alike = [...records]
    .filter(
      ([, columns]) =>
        columns.length > 1 &&
        columns.every((column) => scaleOf(column) && scaleOf(column) === scaleOf(columns[0])),
    )
    .map(
      ([group, columns]): Group => ({
        title: shown(words.title(columns[0].name, group)),
        members: columns.map((column) => ({ label: shown(words.about(column.name).member), column })),
      }),
    );
  return [...alike, ...arrays];
}

function groupSection(document: Document, study: Study, { title, members: all }: Group): Part {
  const { pictured, words, result } = study;
  const members = all.slice(0, MOST_MEMBERS);
  const ends = pictured
    .flatMap((policy) => members.flatMap(({ column }) => intervalOf(column.cell(policy))))
    .flatMap(({ low, high }) => [low, high]);
  const axis = numberAxis(title, words.notation(members[0].column.name), {
    domain: [Math.min(0, ...ends), Math.max(0, ...ends)],
    inset: 0,
  });
  const chart = (policy: number, width?: number): Element =>
    rowChart(
      document,
      members.map(({ label }) => label),
      axis,
      (y) =>
        barMarks(
          members.flatMap(({ column }, row) =>
            intervalOf(column.cell(policy)).map((bar) => ({ ...bar, y: y(row) })),
          ),
        ),
      width,
    );
  const what = words.about(members[0].column.name).kind === 'share' ? 'a share of the outcomes' : 'a mean';
  const about = `Each bar is ${what}, with its ${percent(result.experiment.confidence)} interval as a line.`;
  const isAlone = study.policies.length === 1;
  return section(document, title, [
    isAlone ? figure(document, [chart(0)], about) : note(document, about),
    isAlone
      ? undefined
      : panels(
          document,
          pictured.map((policy) =>
            namedPanel(document, marked(study, policy), chart(policy, PANEL_WIDTH), title),
          ),
        ),
    ...tables(
      document,
      '',
      members.map(({ label }) => label),
      pictured.map((policy) => ({
        title: isAlone ? 'Estimate' : marked(study, policy),
        cell: (row) => study.estimate(members[row].column, policy),
      })),
    ),
    note(document, leftOut(MOST_MEMBERS, all.length, 'categories')),
  ]);
}

export function categorySections(document: Document, study: Study): Part[] {
  const groups = groupsOf(study);
  return [
    ...groups.slice(0, MOST_GROUPS).map((group) => groupSection(document, study, group)),
    note(document, leftOut(MOST_GROUPS, groups.length, 'groups of outputs')),
  ];
}
