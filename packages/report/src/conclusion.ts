import { capitalised, formatCount } from '@samedice/base';
import { columnsOf, type OutputStatistics } from '@samedice/sim';
import type { Warning } from '@samedice/stats/doubts';
import type { Study } from './study.ts';
import { counted, estimateText, percent, shown } from './words.ts';

type Interval = Pick<OutputStatistics, 'mean' | 'halfWidth'>;

const MOST_NAMED = 2;
const LONGEST = 2000;
const UNSOUND = ', but a warning leaves its error in doubt.';

function level({ result }: Study): string {
  return `${percent(result.experiment.confidence)} confidence`;
}

/** An estimate of the lead output, or of a difference in it, with its unit. */
function phrase(
  { words, lead }: Study,
  estimate: Interval,
  warning?: Warning,
  isDifference: boolean = false,
): string {
  const notation = isDifference ? words.notation(lead.name).ofDifferences : words.notation(lead.name);
  const text = estimateText(estimate, warning, notation);
  return Number.isFinite(estimate.mean) ? notation.withUnit(text) : text;
}

/** "mean of profit" for a name from the code, and "mean savings" for a label. */
function subject({ words, lead }: Study): string {
  return shown(
    words
      .meanOf(lead.name)
      .replace(`mean ${lead.name}`, (plain) =>
        words.about(lead.name).label ? plain : `mean of ${lead.name}`,
      ),
  );
}

function onePolicy(study: Study): string {
  const cell = study.lead.cell(0);
  const warning = study.warning(study.lead, 'means', 0);
  const claim = `The ${warning ? 'estimated ' : ''}${subject(study)} is ${phrase(study, cell, warning)}`;
  if (!Number.isFinite(cell.mean)) return `${claim}.`;
  if (warning) return `${claim}${UNSOUND}`;
  if (cell.halfWidth !== null) return `${claim}, at ${level(study)}.`;
  return `${claim}, from ${counted(study.result.replications, 'replication')}, with no interval to say how far off.`;
}

function twoPolicies(study: Study): string {
  const { lead, label } = study;
  const { mean = Number.NaN, halfWidth = null } = lead.difference(1) ?? {};
  const name = shown(study.words.meanOf(lead.name));
  const warning = study.warning(lead, 'differences', 1);
  if (warning) {
    const gap = phrase(study, { mean, halfWidth }, warning, true);
    return `The estimated ${name} of ${label(1)}, minus that of ${label(0)}, is ${gap}${UNSOUND}`;
  }
  if (halfWidth === null) return range(study);
  if (Math.abs(mean) <= halfWidth) {
    return (
      `At ${level(study)}, ${label(1)} cannot be told from ${label(0)}: ` +
      `the difference in ${name} is ${phrase(study, { mean, halfWidth }, undefined, true)}.`
    );
  }
  const gap = `${phrase(study, { mean: Math.abs(mean), halfWidth }, undefined, true)} ${mean > 0 ? 'higher' : 'lower'}`;
  return `${capitalised(name)} is ${gap} with ${label(1)} than with ${label(0)}, at ${level(study)}.`;
}

function range(study: Study): string {
  const { lead, label, ranked, policies, warning } = study;
  const name = subject(study);
  if (ranked.length === 0) return `The ${name} is not finite for any policy, so none can be compared.`;
  const [high, low] = [ranked[0], ranked[ranked.length - 1]];
  const end = (policy: number): string =>
    `${phrase(study, lead.cell(policy), warning(lead, 'means', policy))} (${label(policy)})`;
  const unranked = policies.length - ranked.length;
  const others = unranked > 0 ? ` and is not finite for ${counted(unranked, 'policy', 'policies')}` : '';
  return `The estimated ${name} runs from ${end(low)} to ${end(high)}${others}; with no objective, none is called best.`;
}

function withObjective(study: Study, leader: number): string {
  const { lead, label, rivals, policies, result } = study;
  const extreme = result.best?.direction === 'minimize' ? 'lowest' : 'highest';
  const cell = lead.cell(leader);
  const figure = `${shown(study.words.meanOf(lead.name))}, ${phrase(study, cell, study.warning(lead, 'means', leader))}`;
  const ahead = `${label(leader)} has the ${extreme} estimated ${figure}`;
  if (cell.halfWidth === null && !rivals)
    return `${ahead}, but there is no interval, so nothing shows it to be the best.`;
  if (!rivals) return `${ahead}, but this result does not say whether it can be told from the others.`;
  if (rivals.size === 0) {
    const among =
      policies.length === 2 ? 'the better of the two' : `the best of ${formatCount(policies.length)}`;
    const { kind } = study.warning(lead, 'means', leader) ?? {};
    const proviso =
      kind === 'never-varied' || kind === 'rarely-varied'
        ? ', provided that no unseen event can change that'
        : '';
    return `At ${level(study)}, ${label(leader)} is ${among} policies: it has the ${extreme} ${figure}${proviso}.`;
  }
  const unsettled = result.comparison?.unsettled ?? [];
  if (unsettled.length > 0) {
    const names =
      unsettled.length <= MOST_NAMED
        ? unsettled.map(label).join(' or ')
        : counted(unsettled.length, 'policy', 'policies');
    const close = rivals.size - unsettled.length;
    const rest = close > 0 ? `, and it cannot be told from ${formatCount(close)} more` : '';
    return `${ahead}, but the warnings leave no sound interval with which to rule out ${names}${rest}.`;
  }
  const some = rivals.size === policies.length - 1 ? 'any' : formatCount(rivals.size);
  const others =
    rivals.size <= MOST_NAMED
      ? [...rivals].map(label).join(' or ')
      : `${some} of the ${formatCount(policies.length - 1)} other policies`;
  return `${ahead}, but at ${level(study)} it cannot be told from ${others}.`;
}

function overScenarios({ lead, words, result: { scenarios = [] } }: Study): string {
  const means = scenarios
    .flatMap(({ policies }) =>
      policies.map(({ outputs }) => new Map(columnsOf(outputs)).get(lead.name)?.mean),
    )
    .filter(Number.isFinite) as number[];
  const [least, most] = [Math.min, Math.max].map((pick) =>
    words.amount(
      lead.name,
      means.reduce((end, mean) => pick(end, mean), means[0] ?? Number.NaN),
      4,
    ),
  );
  const isHopeless = scenarios.every(({ choice }) => choice?.nearest !== undefined);
  return (
    `${isHopeless ? 'No policy is shown to be feasible in any scenario. ' : ''}` +
    `Over ${counted(scenarios.length, 'scenario')}, the estimated ${words.meanOf(lead.name)} runs from ${least} to ${most}.`
  );
}

/** A sentence or a few. It calls a policy the best only where the result's simultaneous intervals do. */
export function conclusion(study: Study): string {
  const { policies, leader, result } = study;
  if (result.scenarios) return shown(result.sweep?.statement ?? overScenarios(study), LONGEST);
  if (result.choice ?? result.frontier)
    return shown(
      [result.choice, result.frontier]
        .map((part) => part?.statement)
        .join(' ')
        .trim(),
      LONGEST,
    );
  if (policies.length === 1) return onePolicy(study);
  if (leader !== undefined) return withObjective(study, leader);
  return policies.length === 2 ? twoPolicies(study) : range(study);
}
