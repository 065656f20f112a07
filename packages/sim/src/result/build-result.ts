import { formatDigest } from '@samedice/stats';
import { voidsInterval } from '@samedice/stats/doubts';
import { mapOutputs } from '../model/outputs.ts';
import { hasPrecision } from '../options/estimate-options.ts';
import { Contrast } from './contrast.ts';
import { convergenceOf } from './convergence.ts';
import { decide } from './decide.ts';
import type { Estimates, Kind } from './estimates.ts';
import type { Examination } from './examination.ts';
import { feasibilityOf } from './feasibility.ts';
import { precisionOf } from './precision.ts';
import { provenanceOfWork, workOf } from './provenance.ts';
import type { Estimate, OutputStatistics, Result } from './result.ts';
import { spreadOf } from './spread.ts';
import { warningsOfRun } from './warnings.ts';

/** With no examination, the formulas are taken at their word and nothing is doubted. */
export function buildResult(estimates: Estimates, examination?: Examination): Result {
  const { state } = estimates;
  const { plan, risky, risks } = estimates.estimation;
  const { policies, options } = plan;
  const outputs = [...plan.outputs, ...plan.goals.measures.map(({ name }) => ({ name }))];
  const replications = { ...options, count: state.count };
  const riskAt = new Map(risky.map((column, at) => [column, at]));
  function checked<Cell extends Estimate>(cell: Cell, kind: Kind, policy: number, column: number): Cell {
    return voidsInterval(examination?.doubt(kind, policy, column)) ? { ...cell, halfWidth: null } : cell;
  }
  function output(policy: number, column: number): OutputStatistics {
    const at = riskAt.get(column);
    const statistics = checked(estimates.output(policy, column), 'value', policy, column);
    if (at === undefined) return statistics;
    return { ...statistics, ...risks.report(state.risks[policy * risky.length + at], replications) };
  }
  const named = (index: number): { name?: string } =>
    options.policyNames?.[index] ? { name: options.policyNames[index] } : {};
  const {
    best,
    comparison,
    constraints,
    choice,
    frontier,
    standings,
    doubts = [],
  } = decide(estimates, examination);
  const against = plan.scenarios && best && new Contrast(estimates, best, 0.5, examination);
  const warnings = examination ? warningsOfRun(examination, doubts, choice?.contenders) : [];
  const precision = hasPrecision(options) && precisionOf(estimates, warnings);
  // An experiment that names no method is taken to be from when the default was `bounds`.
  const { compare: _, ...unnamed } = plan.experiment;
  const isAuto = options.compareBy === 'auto';
  const convergence = convergenceOf(estimates, best?.index);
  const spread = spreadOf(estimates);
  return {
    format: 1,
    model: plan.modelName,
    replications: state.count,
    ...provenanceOfWork(workOf(plan, state)),
    digest: formatDigest(state.digest),
    experiment: isAuto
      ? { ...unnamed, ...((comparison?.method === 'pairs' || plan.scenarios) && { compare: 'auto' }) }
      : plan.experiment,
    warnings,
    ...(precision && { precision }),
    ...(best && { best }),
    ...(comparison && { comparison }),
    ...(constraints && { constraints, choice }),
    ...(frontier && { frontier }),
    policies: policies.map((policy, index) => ({
      policy,
      ...named(index),
      ...(standings && { feasibility: feasibilityOf(standings[index]), constraints: standings[index] }),
      ...(against && { regret: against.lead(best.index, index) }),
      outputs: mapOutputs(outputs, (column) => output(index, column)),
    })),
    differences: policies.slice(1).map((policy, index) => ({
      policy,
      ...named(index + 1),
      baseline: policies[0],
      outputs: mapOutputs(outputs, (column) =>
        checked(estimates.difference(index + 1, column), 'difference', index + 1, column),
      ),
    })),
    ...(spread && { spread }),
    ...(plan.descriptions && { descriptions: plan.descriptions }),
    ...(convergence && { convergence }),
  };
}
