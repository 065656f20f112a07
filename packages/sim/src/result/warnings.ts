import { formatEstimate } from '@samedice/base';
import { studentBound } from '@samedice/stats';
import {
  aboutLength,
  type Doubt,
  type Doubted,
  type Setting,
  type Warning,
  warningOf,
  warningsOf,
} from '@samedice/stats/doubts';
import { Wording } from '../describe/wording.ts';
import type { PairDoubt } from './comparison.ts';
import type { Estimates } from './estimates.ts';
import type { Examination } from './examination.ts';
import { modelFaults } from './model-faults.ts';
import { namePolicy } from './name-policy.ts';

/** The chance of doubting a control whose known mean is right, if its estimate is about normal. */
const FALSE_ALARM = 1e-6;
/** A known mean that is off by less than this share of the control's size may only have been rounded. */
const ROUNDED = 1e-12;

function doubtedControls(estimates: Estimates): Warning[] {
  const { plan, controls, columnNames } = estimates.estimation;
  return controls.columns.flatMap((column, at) => {
    const { freedom } = estimates.uncontrolled('value', 0, column);
    const bound = studentBound(FALSE_ALARM / 2 / plan.policyCount, freedom);
    const policy = controls.means.findIndex((means, index) => {
      const { mean, error } = estimates.uncontrolled('value', index, column);
      return (
        error > 0 && Math.abs(mean - means[at]) > bound * error + ROUNDED * estimates.size(index, column)
      );
    });
    if (policy < 0) return [];
    const measured = estimates.uncontrolled('value', policy, column);
    const found = formatEstimate({ mean: measured.mean, halfWidth: estimates.halfWidth(measured) }).join(
      ' ± ',
    );
    const whose = plan.policyCount > 1 ? ` for ${namePolicy(plan, policy)}` : '';
    const message =
      `The control "${columnNames[column]}" averages ${found}${whose}, far from its known mean of ` +
      `${controls.means[policy][at]}. Check that mean: if it is wrong, so is every estimate that it adjusts.`;
    return [{ kind: 'wrong-control', message }];
  });
}

/** One for each output that is infinite or too large to square. */
function undefinedStatistics(estimates: Estimates): Warning[] {
  const { plan, columnNames } = estimates.estimation;
  const reasons = new Map<string, string>();
  for (let policy = 0; policy < plan.policyCount; policy++) {
    for (const [column, columnName] of columnNames.slice(0, plan.columnCount).entries()) {
      const { min, max } = estimates.extremes(policy, column);
      const bounded = Number.isFinite(min) && Number.isFinite(max);
      if (
        bounded &&
        (estimates.state.count < 2 || Number.isFinite(estimates.variance('value', policy, column)))
      )
        continue;
      const name = columnName.replace(/\[\d+\]$/, '');
      if (reasons.has(name)) continue;
      const { minAt, maxAt } = estimates.output(policy, column);
      const at = Number.isFinite(min) ? maxAt : minAt;
      reasons.set(name, bounded ? 'is too large to square' : `is infinite in replication ${at}`);
    }
  }
  return Array.from(reasons, ([name, reason]) => ({
    kind: 'no-interval',
    message: `The output "${name}" of model "${plan.modelName}" ${reason}, so it has no variance and no interval.`,
  }));
}

/** One for each quantile or CVaR that rests on too few values. */
function thinTails(estimates: Estimates): Warning[] {
  const { plan } = estimates.estimation;
  return plan.goals.measures.flatMap(({ kind, name }, at): Warning[] => {
    const isThin = (_: object, policy: number): boolean =>
      Number.isNaN(estimates.measured('value', policy, plan.columnCount + at).error);
    if ((kind !== 'quantile' && kind !== 'cvar') || !plan.policies.some(isThin)) return [];
    const message =
      `Too few independent replications lie in the tail for ${name} to have an interval, so nothing can be concluded from it. ` +
      'Run more replications, with plain sampling, or choose a level nearer to 0.5.';
    return [{ kind: 'no-interval', message }];
  });
}

/** Columns that cannot vary, where no conclusion is withheld because they did not. */
function provenFixed({ estimation: { plan } }: Estimates, column: number): boolean {
  const isJudged = plan.goals.constraints.length > 0 || plan.goals.objectives.length > 1;
  const isAside = plan.scenarios !== undefined && plan.goals.names[column] !== plan.objective?.output;
  return (isJudged || isAside) && (plan.compiled?.fixedColumns().has(column) ?? false);
}

/** A yes or no that is seldom one of them is skewed, but has no tail that could be capped. */
function asOfYesOrNo(doubt: Doubt, { min, max }: { min: number; max: number }): Doubt {
  const isYesOrNo =
    doubt.kind === 'heavy-tail' && !doubt.ofGroups && [min, max].every((end) => end === 0 || end === 1);
  return isYesOrNo ? { ...doubt, isBounded: true } : doubt;
}

/** A message describes the first of its kind, so the watched and judged outputs come first, and of those the `open` policies. */
function doubtedEstimates(examination: Examination, open: ReadonlySet<number>): Doubted[] {
  const { plan, columnNames, watched } = examination.estimates.estimation;
  const found: Doubted[] = [];
  const words = new Wording(plan.descriptions);
  const judged = [...plan.goals.objectives, ...plan.goals.constraints].map(({ output }) =>
    columnNames.indexOf(output),
  );
  for (const column of new Set([...watched, ...judged, ...columnNames.keys()])) {
    for (const kind of ['value', 'difference'] as const) {
      for (let position = kind === 'value' ? 0 : 1; position < plan.policyCount; position++) {
        const doubt = examination.doubt(kind, position, column);
        const output = columnNames[column];
        if (doubt && !(doubt.kind === 'never-varied' && provenFixed(examination.estimates, column)))
          found.push({
            doubt: asOfYesOrNo(doubt, examination.estimates.extremes(position, column)),
            output,
            label: words.inSentence(output),
            position,
            kind: kind === 'value' ? 'means' : 'differences',
          });
      }
    }
  }
  const decisive = new Set([...watched, ...judged].map((column) => columnNames[column]));
  const matters = ({ output, position }: Doubted): number =>
    Number(decisive.has(output) && open.has(position));
  return found.sort((a, b) => matters(b) - matters(a));
}

function doubtedRisks({ estimation, state }: Estimates, setting: Setting): Warning[] {
  const { plan, risks, risky, columnNames } = estimation;
  const replications = { ...plan.options, count: state.count };
  for (const [cell, risk] of state.risks.entries()) {
    const subject = risks.doubt(risk, replications, columnNames[risky[cell % risky.length]]);
    if (subject) return [warningOf({ kind: 'groups-agree', wholly: false }, subject, setting)];
  }
  return [];
}

/** Every reason to doubt a run's intervals or its conclusion. `pairs` are those that the comparison met, and `open` the policies that may be chosen. */
export function warningsOfRun(
  examination: Examination,
  pairs: readonly PairDoubt[],
  open: readonly number[] = [],
): Warning[] {
  const { estimates } = examination;
  const { plan } = estimates.estimation;
  const setting = { ...plan.options, count: estimates.state.count };
  const words = new Wording(plan.descriptions);
  const between = (output: string | undefined, one: number, other: number): string =>
    `the difference in ${words.quoted(output ?? '')} between ${namePolicy(plan, one)} and ${namePolicy(plan, other)}`;
  const subjectOf = ({ kind, output, position }: Doubted): string =>
    kind === 'differences'
      ? between(output, position, 0)
      : `the output ${words.quoted(output)}${plan.policyCount > 1 ? ` of ${namePolicy(plan, position)}` : ''}`;
  const ofEstimates = warningsOf(doubtedEstimates(examination, new Set(open)), subjectOf, setting);
  const objective = plan.objective?.output;
  const isTold = ({ doubt, output = objective }: PairDoubt): boolean =>
    ofEstimates.some(({ kind, about }) => kind === doubt.kind && about?.[0].output === output);
  return [
    ...modelFaults(plan, estimates.state.blockage),
    ...undefinedStatistics(estimates),
    ...thinTails(estimates),
    ...doubtedControls(estimates),
    ...ofEstimates,
    ...pairs
      .filter((pair) => !isTold(pair))
      .map(({ doubt, pair, output = objective }) => warningOf(doubt, between(output, ...pair), setting)),
    ...doubtedRisks(estimates, setting),
    ...(plan.streams.count > 0 ? aboutLength(setting) : []),
  ];
}
