import { areCopies, canonicalText, describeFields, formatCount } from '@samedice/base';
import type { Warning } from '@samedice/stats/doubts';
import { Wording } from '../describe/wording.ts';
import type { Scenario } from '../experiment/sweep.ts';
import type { Regret, Result, ScenarioResult, SweepSummary } from './result.ts';
import { judgedOutputs } from './shortlist.ts';

const MOST_NAMED = 4;

function scenarioOf(
  { swept, changes }: Scenario,
  result: Omit<ScenarioResult, 'params' | 'name'>,
): ScenarioResult {
  const {
    replications,
    warnings,
    precision,
    best,
    comparison,
    choice,
    frontier,
    spread,
    policies,
    differences,
  } = result;
  const optional = Object.entries({ precision, best, comparison, choice, frontier, spread }).filter(
    ([, part]) => part,
  );
  const name = describeFields(swept) || 'the usual params';
  return {
    name,
    params: changes,
    replications,
    warnings,
    ...Object.fromEntries(optional),
    policies,
    differences,
  };
}

/** The pairs of scenarios that are next to each other along one swept param or, if there are none, in the list. */
function neighbours(scenarios: readonly Scenario[]): [number, number][] {
  const fields = [...new Set(scenarios.flatMap(({ swept }) => Object.keys(swept)))];
  const pairs = fields.flatMap((field) => {
    const latest = new Map<string | undefined, number>();
    return scenarios.flatMap(({ swept }, at): [number, number][] => {
      const others = canonicalText({ ...swept, [field]: undefined });
      const before = latest.get(others);
      latest.set(others, at);
      return before === undefined || areCopies(scenarios[before].swept, swept) ? [] : [[before, at]];
    });
  });
  return pairs.length > 0
    ? pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1])
    : scenarios.slice(1).map((_, at) => [at, at + 1]);
}

/** The policies that may be the best. Undefined if the scenario does not say. */
function contendersOf({ choice, comparison }: ScenarioResult): readonly number[] | undefined {
  return (choice ?? comparison)?.contenders;
}

function changesOf(
  results: readonly ScenarioResult[],
  scenarios: readonly Scenario[],
): SweepSummary['changes'] {
  const rulesOut = (here: ScenarioResult, there: ScenarioResult): boolean =>
    there.best === undefined
      ? contendersOf(there)?.length === 0
      : contendersOf(here)?.includes(there.best.index) === false;
  return neighbours(scenarios)
    .filter(([from, to]) => results[from].best?.index !== results[to].best?.index)
    .map(([from, to]) => ({
      from,
      to,
      sure: rulesOut(results[from], results[to]) && rulesOut(results[to], results[from]),
    }));
}

/** Over the scenarios that have a best policy. In one where nothing can be feasible, there is nothing to regret. */
function regretOf(results: readonly ScenarioResult[], index: number): Regret {
  const own = results.map(({ policies }) => policies[index]);
  const decided = [...results.keys()].filter((at) => results[at].best);
  const unmet = [...results.keys()].filter(
    (at) => contendersOf(results[at])?.length !== 0 && (own[at].feasibility ?? 'feasible') !== 'feasible',
  );
  const size = (at: number): number => own[at].regret?.mean ?? Number.NaN;
  const scenario = decided.reduce((worst, at) =>
    size(at) > size(worst) || Number.isNaN(size(at)) ? at : worst,
  );
  const { regret, policy } = own[scenario];
  const isKnown = regret && unmet.length === 0 && !Number.isNaN(regret.mean);
  return {
    policy,
    worst: isKnown ? { ...regret, scenario } : null,
    ...(own[0].feasibility && { notFeasibleIn: unmet }),
  };
}

function summarise(
  results: readonly ScenarioResult[],
  scenarios: readonly Scenario[],
  words: Wording,
): SweepSummary {
  const [{ policies }] = results;
  const changes = changesOf(results, scenarios);
  const regrets = policies.map((_, index) => regretOf(results, index));
  const worstOf = (index: number): number => regrets[index].worst?.mean ?? Infinity;
  const safest = [...regrets.keys()].reduce((least, index) =>
    worstOf(index) < worstOf(least) ? index : least,
  );
  const { worst } = regrets[safest];
  const nameOf = (index: number | undefined): string =>
    index === undefined
      ? 'none shown to be feasible'
      : policies[index].name || describeFields(policies[index].policy) || `policy ${index}`;
  const steps = changes.slice(0, MOST_NAMED).map(({ from, to, sure }) => {
    const [before, after] = [from, to].map(
      (at) => `${nameOf(results[at].best?.index)} at ${results[at].name}`,
    );
    return `from ${before} to ${after}${sure ? '' : ' (which may be chance)'}`;
  });
  if (changes.length > steps.length)
    steps.push(`and in ${formatCount(changes.length - steps.length)} more places`);
  const isSure = results.every((scenario) => contendersOf(scenario)?.length === 1);
  const open = results.filter(({ choice, policies: own }) =>
    choice?.contenders.some((policy) => own[policy].feasibility === 'undecided'),
  ).length;
  const output = results.find(({ best }) => best)?.best?.output as string;
  const hopeless = results.filter((scenario) => contendersOf(scenario)?.length === 0).map(({ name }) => name);
  const statement = [
    hopeless.length > 0 &&
      `No policy is feasible ${hopeless.length > MOST_NAMED ? `in ${formatCount(hopeless.length)} of the scenarios` : `at ${hopeless.join(' or at ')}`}.`,
    changes.length > 0
      ? `The best policy changes ${steps.join('; ')}.`
      : `${nameOf(results[0].best?.index)} ${isSure ? 'is the best policy' : 'has the best estimate'}${open > 0 ? ' of those shown to be feasible' : ''} in every scenario.`,
    changes.length > 0 &&
      worst &&
      `${nameOf(safest)} has the least worst regret${regrets[0].notFeasibleIn ? ' of the policies that are feasible wherever any is' : ''}: it falls short of the best ${words.inSentence(output)} by ` +
        `${words.notation(output).ofDifferences.phrase(worst)} at ${results[worst.scenario].name}, and by no larger an estimate elsewhere.`,
    changes.length > 0 &&
      !worst &&
      regrets[0].notFeasibleIn &&
      'No policy is shown to be feasible in every scenario.',
    open > 0 &&
      `In ${formatCount(open)} of the ${formatCount(results.length)} scenarios a policy whose feasibility is undecided may be the best, and the regrets leave that out. Run more replications.`,
  ];
  return { changes, regrets, ...(worst && { safest }), statement: statement.filter(Boolean).join(' ') };
}

/**
 * One for each kind, and about a judged output if any is. Only the first scenario's estimates stand at the top of a
 * result, so only its warnings point to any.
 */
function warningsOver(results: readonly ScenarioResult[], judged: readonly string[]): Warning[] {
  const kinds = new Set(results.flatMap(({ warnings }) => warnings.map(({ kind }) => kind)));
  return [...kinds].flatMap((kind) => {
    const isPertinent = ({ warnings }: ScenarioResult): boolean =>
      warnings.some((own) => own.kind === kind && (!own.about || judged.includes(own.about[0].output)));
    const [first, ...others] = results
      .filter(({ warnings }) => warnings.some((warning) => warning.kind === kind))
      .sort((a, b) => Number(isPertinent(b)) - Number(isPertinent(a)));
    const own = first.warnings.filter((warning) => warning.kind === kind);
    if (kind === 'blocked' || kind === 'undeclared' || kind === 'few-replications') return own;
    const more =
      others.length > 0
        ? ` ${formatCount(others.length)} more ${others.length === 1 ? 'scenario has' : 'scenarios have'} such a warning.`
        : '';
    const about = results[0].warnings.find((warning) => warning.kind === kind && warning.about)?.about;
    return own.map(({ message }, at) => ({
      kind,
      message: `At ${first.name}: ${message}${more}`,
      ...(at === 0 && about && { about }),
    }));
  });
}

/** The first scenario's result, with every scenario's added. `whole` has the fields that are of the sweep as a whole. */
export function sweepResult(
  parts: readonly Result[],
  scenarios: readonly Scenario[],
  whole: Partial<Result>,
): Result {
  const results = parts.map((part, at) => scenarioOf(scenarios[at], part.scenarios?.[0] ?? part));
  const { sweep: _, ...first } = parts[0];
  const lagging = results.find(({ precision }) => precision?.reached === false);
  const hasBest = results.some(({ best }) => best);
  return {
    ...first,
    ...whole,
    warnings: warningsOver(results, parts.flatMap(judgedOutputs)),
    ...(lagging?.precision && {
      precision: { ...lagging.precision, statement: `At ${lagging.name}: ${lagging.precision.statement}` },
    }),
    scenarios: results,
    ...(hasBest &&
      first.policies.length > 1 && { sweep: summarise(results, scenarios, new Wording(first.descriptions)) }),
  };
}

/** Such as "not shown feasible in 2 of 4", with the scenarios in which no policy is. Empty if there are none. */
export function describeMisses(scenarios: readonly ScenarioResult[], policy: number): string {
  const misses = scenarios.filter(
    ({ policies }) => (policies[policy].feasibility ?? 'feasible') !== 'feasible',
  );
  return misses.length > 0 ? `not shown feasible in ${misses.length} of ${scenarios.length}` : '';
}
