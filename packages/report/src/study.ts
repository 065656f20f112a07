import { canonicalText, describeFields, splitAssignments } from '@samedice/base';
import {
  type DifferenceStatistics,
  type Experiment,
  fieldNames,
  type Objective,
  type OutputStatistics,
  type Result,
  shortlist,
  Wording,
} from '@samedice/sim';
import { type Warning, warningFinder } from '@samedice/stats/doubts';
import { type Fields, withParts } from './plane.ts';
import { shownPolicies } from './shown-policies.ts';
import { warningsIn } from './warnings.ts';
import { estimateText, shown } from './words.ts';

/** One output, or one element of an array output, across the policies. */
export interface Column {
  /** Such as `profit` or `wait[2]`, as the result spells it. */
  readonly name: string;
  cell(policy: number): OutputStatistics;
  /** Undefined for the baseline. */
  difference(policy: number): DifferenceStatistics | undefined;
}

export interface Output {
  readonly name: string;
  readonly isArray: boolean;
  /** Each replication gives yes or no, so that its mean is a share, and says all about its spread. */
  readonly isYesNo: boolean;
  readonly columns: readonly Column[];
}

/** A result, with what a page says most about picked out. Policies go by their position. */
export interface Study {
  readonly result: Result;
  readonly words: Wording;
  readonly policies: readonly Fields[];
  readonly outputs: readonly Output[];
  /** The objective, or else the first output. */
  readonly lead: Column;
  /** The policies whose mean of `lead` is finite: from the best or, with no objective, the highest. */
  readonly ranked: readonly number[];
  /** The best estimate, if there is an objective. */
  readonly leader?: number;
  /** The other policies that may be the best. Absent if the result does not say. */
  readonly rivals?: ReadonlySet<number>;
  /** The policies of the main table. None that is ruled out comes before one that may be the best. */
  readonly listed: readonly number[];
  /** The first of those, for charts and the other tables. */
  readonly rows: readonly number[];
  /** Those that get a picture each: the leader and the named ones, or else a few that lead. */
  readonly pictured: readonly number[];
  /** What is drawn where only two fit: the leader or the highest, and the baseline or else another. */
  readonly featured: readonly number[];
  readonly warnings: readonly Warning[];
  /** The warning about a policy's mean in a column, or about its difference from the baseline. */
  warning(column: Column, kind: 'means' | 'differences', policy: number): Warning | undefined;
  label(policy: number): string;
  /** A policy's mean in a column, with its half-width. */
  estimate(column: Column, policy: number): string;
}

export function varyingFields(policies: readonly Fields[]): string[] {
  return fieldNames(policies).filter((field) => {
    const first = canonicalText(policies[0][field]);
    return policies.some((policy) => canonicalText(policy[field]) !== first);
  });
}

/** In the policy's own order. */
export function pickFields(policy: object, fields: readonly string[]): Fields {
  return Object.fromEntries(Object.entries(policy).filter(([field]) => fields.includes(field)));
}

/** Outermost first. */
export function gridFields({ grid = {} }: Experiment): string[] {
  return typeof grid === 'string' ? [...splitAssignments(grid, 'grid').keys()] : Object.keys(grid);
}

/** The first, wherever the result has it. */
function objectiveOf({ best, frontier, choice }: Result): Objective | undefined {
  return best ?? frontier?.objectives[0] ?? choice?.objective;
}

/** Only values that are all 0 or 1 have this variance between those ends. */
function isZeroOrOne({ min, max, mean, uncontrolled, variance }: OutputStatistics, count: number): boolean {
  const share = uncontrolled?.mean ?? mean;
  const gap = ((variance ?? 0) * (count - 1)) / count - share * (1 - share);
  return [min, max].every((end) => end === 0 || end === 1) && Math.abs(gap) < 1e-9;
}

function outputsOf({ policies, differences, replications }: Result, words: Wording): Output[] {
  return Object.entries(policies[0].outputs).map(([name, cells]) => {
    const column = (title: string, element?: number): Column => {
      const pick = <Cell>(held: Cell | Cell[]): Cell =>
        element === undefined ? (held as Cell) : (held as Cell[])[element];
      return {
        name: title,
        cell: (policy) => pick(policies[policy].outputs[name]),
        difference: (policy) => (policy === 0 ? undefined : pick(differences[policy - 1].outputs[name])),
      };
    };
    const isArray = Array.isArray(cells);
    const columns = isArray ? cells.map((_, at) => column(`${name}[${at}]`, at)) : [column(name)];
    const all = policies.slice(0, 20).flatMap(({ outputs }) => outputs[name]);
    const isYesNo =
      words.about(name).kind === 'share' ||
      (all.every((cell) => isZeroOrOne(cell, replications)) && all.some(({ min, max }) => min < max));
    return { name, isArray, isYesNo, columns };
  });
}

/** By name, or by the fields that vary. They are numbered if two of `rows` would read alike. */
function labelsOf(result: Result, policies: readonly Fields[], rows: readonly number[]): Study['label'] {
  const varying = varyingFields(policies);
  function plain(policy: number): string {
    const { name } = result.policies[policy];
    return shown(name || describeFields(pickFields(policies[policy], varying)) || `policy ${policy + 1}`);
  }
  const distinct = new Set(rows.map(plain)).size === rows.length;
  return distinct ? plain : (policy) => `#${policy + 1} ${plain(policy)}`;
}

export function studyOf(result: Result): Study {
  const { best, choice, comparison = choice } = result;
  const wholes = result.policies.map(({ policy }) => policy as Fields);
  // Parts stand for their fields only where the grid alone moves those.
  const parts = result.experiment.policies.length > 0 ? [] : gridFields(result.experiment);
  const policies = wholes.map((policy) => withParts(policy, parts));
  const words = new Wording(result.descriptions);
  const outputs = outputsOf(result, words);
  const columns = outputs.flatMap((output) => output.columns);
  const lead = columns.find(({ name }) => name === objectiveOf(result)?.output) ?? columns[0];
  const means = policies.map((_, policy) => lead.cell(policy).mean);
  const sign = objectiveOf(result)?.direction === 'minimize' ? 1 : -1;
  const ranked = [...means.keys()]
    .filter((policy) => Number.isFinite(means[policy]))
    .sort((a, b) => sign * (means[a] - means[b]));
  const wanted = shortlist(result);
  const { listed, rows, pictured } = shownPolicies(result, wanted, ranked);
  const another = wanted?.[1] ?? (best ? ranked[1] : ranked.at(-1)) ?? 0;
  const warnings = warningsIn(result, lead);
  const find = warningFinder(warnings);
  // An earlier release compared the policies as if nothing were in doubt.
  const isSound = comparison && (result.warnings || warnings.length === 0);
  return {
    result,
    words,
    warnings,
    warning: ({ name }, kind, policy) => find(name, kind, policy),
    policies,
    outputs,
    lead,
    ranked,
    leader: best?.index,
    rivals:
      isSound && (best || !choice)
        ? new Set(comparison.contenders.filter((policy) => policy !== best?.index))
        : undefined,
    listed,
    rows,
    pictured,
    featured: [...new Set([best?.index ?? wanted?.[0] ?? ranked[0] ?? 0, 0, another])].slice(0, 2),
    label: labelsOf(result, wholes, [...new Set([...listed, ...pictured])]),
    estimate: ({ name, cell }, policy) =>
      estimateText(cell(policy), find(name, 'means', policy), words.notation(name)),
  };
}
