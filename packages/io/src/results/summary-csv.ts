import {
  columnsOf,
  type DifferenceStatistics,
  elementText,
  fieldNames,
  type OutputStatistics,
  positionOn,
  type Result,
  Wording,
} from '@samedice/sim';
import { riskFigures } from '@samedice/stats/risk';
import { exact, policyCell, textCell, withScenario } from '../files/csv-cells.ts';

type Figure = readonly [heading: string, value: number | null | undefined];

function figures(
  own: OutputStatistics,
  difference: DifferenceStatistics | undefined,
  { replications, experiment }: Result,
): Figure[] {
  return [
    ['replications', replications],
    ['confidence', experiment.confidence],
    ['mean', own.mean],
    ['halfWidth', own.halfWidth],
    ['variance', own.variance],
    ['min', own.min],
    ['max', own.max],
    ['difference', difference?.mean],
    ['differenceHalfWidth', difference?.halfWidth],
    ['varianceRatio', difference?.varianceRatio],
    ...riskFigures(own).flatMap(({ heading, value, low, high }): Figure[] => [
      [heading, value],
      [`${heading} low`, low],
      [`${heading} high`, high],
    ]),
  ];
}

const DESCRIBING = ['label', 'unit', 'axis', 'at'];

/** A cell for each of `DESCRIBING`. */
function describing(words: Wording, column: string): string[] {
  const { unit = '', axis } = words.about(column);
  const element = Number(/\[(\d+)\]$/.exec(column)?.[1]);
  const at = !axis
    ? ''
    : axis.categories || axis.format === 'clock'
      ? plain(elementText(axis, element))
      : exact(positionOn(axis, element));
  return [...[words.label(column), unit, axis?.label ?? ''].map(plain), at];
}

function plain(text: string): string {
  return textCell(text.replace(/\p{Cc}/gu, '�'));
}

/** One line for each scenario, policy and output, with every digit. What is undefined is left empty. */
export function summaryCsv(result: Result): string[] {
  const parts = result.scenarios ?? [{ ...result, params: undefined }];
  const fields = fieldNames(
    parts.flatMap(({ params, policies }) => policies.map(({ policy }) => withScenario(params, policy))),
  );
  const named = result.policies.some(({ name }) => name !== undefined);
  const judged = [...(result.constraints ? ['feasibility'] : []), ...(result.frontier ? ['frontier'] : [])];
  const headings = [
    ...new Set(
      columnsOf(result.policies[0].outputs).flatMap(([, one]) =>
        figures(one, undefined, result).map(([heading]) => heading),
      ),
    ),
  ];
  const words = new Wording(result.descriptions);
  const isDescribed = Object.values(result.descriptions?.outputs ?? {}).some(
    ({ label, unit, axis }) => label ?? unit ?? axis,
  );
  const last = isDescribed ? DESCRIBING : [];
  const taken = new Set([...(named ? ['name'] : []), ...judged, 'output', ...headings, ...last]);
  const header = [
    ...(named ? ['name'] : []),
    ...fields.map((field) => (taken.has(field) ? `policy.${field}` : field)),
    ...judged,
    'output',
    ...headings,
    ...last,
  ];
  const rows = parts.flatMap(({ params, replications, frontier, policies, differences: all }) =>
    policies.flatMap(({ policy, name = '', feasibility, outputs }, index) => {
      const values = new Map(Object.entries(withScenario(params, policy)));
      const start = [
        ...(named ? [textCell(name)] : []),
        ...fields.map((field) => policyCell(values.get(field))),
        ...(result.constraints ? [String(feasibility)] : []),
        ...(frontier
          ? [frontier.policies.includes(index) ? 'yes' : frontier.possible.includes(index) ? 'maybe' : 'no']
          : []),
      ];
      const differences = columnsOf(all[index - 1]?.outputs ?? {});
      return columnsOf(outputs).map(([output, one], column) => {
        const found = new Map(figures(one, differences[column]?.[1], { ...result, replications }));
        const numbers = headings.map((heading) => found.get(heading) ?? Number.NaN);
        return [
          ...start,
          plain(output),
          ...numbers.map((value) => (Number.isNaN(value) ? '' : exact(value))),
          ...(isDescribed ? describing(words, output) : []),
        ].join(',');
      });
    }),
  );
  const lines = [header.map(textCell).join(','), ...rows];
  // Without a byte-order mark, Excel takes UTF-8 for the local code page.
  if (lines.some((line) => /\P{ASCII}/u.test(line))) lines[0] = `\uFEFF${lines[0]}`;
  return lines;
}
