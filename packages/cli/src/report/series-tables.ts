import { describeFields } from '@samedice/base';
import { elementText, evenlyAmong, type Result, Wording } from '@samedice/sim';
import { type Column, tableLines } from '../terminal/table.ts';
import type { Colours } from '../terminal/terminal.ts';
import { label, type Series } from './series.ts';
import { estimateColumns } from './tables.ts';

const MOST_ROWS = 8;
const MOST_ACROSS = 4;
/** An array with no axis that is no longer than this is taken for a few outputs. */
const SHORT = 4;

/** The arrays that are shown along their axis, and not as a table for each element. */
export function arraysOf({ policies, descriptions }: Result): { name: string; length: number }[] {
  const words = new Wording(descriptions);
  return Object.entries(policies[0].outputs).flatMap(([name, cells]) =>
    Array.isArray(cells) && cells.length > (words.about(name).axis ? 0 : SHORT)
      ? { name, length: cells.length }
      : [],
  );
}

/** Some elements of an array, with the mean and the median of the first few of `policies`. */
export function arrayTable(
  result: Result,
  { name, length }: { name: string; length: number },
  series: readonly Series[],
  policies: readonly number[],
  colours: Colours,
): string[] {
  const words = new Wording(result.descriptions);
  const { axis = {} } = words.about(name);
  const notation = words.notation(name);
  const spreadAt = (policy: number, element: number): readonly number[] | undefined =>
    result.spread?.policies[policy]?.[`${name}[${element}]`];
  const all = [...Array(length).keys()];
  const followed = all.filter((element) => spreadAt(0, element));
  const elements = evenlyAmong(
    followed.length > 0 ? followed : all,
    axis.categories ? 3 * MOST_ROWS : MOST_ROWS,
  );
  const first = series.findIndex((one) => one.name === label(`${name}[0]`));
  const columnsOf = (policy: number): Column[] => {
    const { name: given, policy: fields } = result.policies[policy];
    const spreads = elements.map((element) => spreadAt(policy, element));
    const quantiles = (title: string, at: number): Column => ({
      title,
      cells: spreads.map((spread) => notation.value(spread?.[at] ?? null, 3)),
    });
    const isAlone = result.policies.length === 1;
    return [
      ...estimateColumns(
        isAlone ? 'mean' : label(given ?? describeFields(fields)),
        elements.map((at) =>
          notation.parts(series[first + at].statistics[policy], series[first + at].warning('means', policy)),
        ),
      ),
      ...(spreads[0]
        ? [quantiles('median', 2), ...(isAlone ? [quantiles('5% below', 0), quantiles('5% above', 4)] : [])]
        : []),
    ];
  };
  const places = {
    title: label(axis.label ?? 'element'),
    cells: elements.map((at) => label(elementText(axis, at))),
    left: true,
  };
  return [
    label(words.title(name)),
    ...tableLines([places, ...policies.slice(0, MOST_ACROSS).flatMap(columnsOf)], colours),
  ];
}
