import { describeValue, type Notation } from '@samedice/base';
import {
  columnsOf,
  type DifferenceStatistics,
  type OutputStatistics,
  type Result,
  Wording,
} from '@samedice/sim';
import { type Warning, warningFinder } from '@samedice/stats/doubts';

/** One output column across all policies. */
export interface Series {
  readonly name: string;
  /** Its label and unit. */
  readonly title: string;
  readonly notation: Notation;
  readonly statistics: readonly OutputStatistics[];
  /** By policy; undefined for the baseline. */
  readonly differences: readonly (DifferenceStatistics | undefined)[];
  warning(kind: 'means' | 'differences', policy: number): Warning | undefined;
}

export function seriesOf(
  result: Pick<Result, 'policies' | 'differences' | 'warnings' | 'descriptions'>,
): Series[] {
  function flatten<Cell>({ outputs }: { outputs: Readonly<Record<string, Cell | Cell[]>> }): Cell[] {
    return Object.values(outputs).flat() as Cell[];
  }
  const statistics = result.policies.map(flatten<OutputStatistics>);
  const differences = [[], ...result.differences.map(flatten<DifferenceStatistics>)];
  const words = new Wording(result.descriptions);
  const find = warningFinder(result.warnings);
  return columnsOf(result.policies[0].outputs).map(([name], column) => ({
    name: label(name),
    title: label(words.title(name)),
    notation: words.notation(name),
    statistics: statistics.map((cells) => cells[column]),
    differences: differences.map((cells) => cells[column]),
    warning: (kind, policy) => find(name, kind, policy),
  }));
}

/** A name or a policy's value as it is shown, without characters that would control the terminal. */
export function label(value: unknown): string {
  if (value === undefined) return '';
  return (typeof value === 'string' ? value : describeValue(value)).replace(/\p{Cc}/gu, '�');
}
