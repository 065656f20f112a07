import { describeValue, frozenCopy, InputError, isPlainObject, messageOf, withTexts } from '@samedice/base';
import { checkUncertain } from '../experiment/check-uncertain.ts';
import { defaultFields, parseFields, recordedFields } from '../experiment/fields.ts';
import { overlap, partsBuilder, pathIn } from '../experiment/paths.ts';
import { paramsOfScenario, type Scenario, scenariosOf } from '../experiment/sweep.ts';
import { readUncertain, type UncertainParam } from '../experiment/uncertain.ts';
import type { Model } from '../model/define-model.ts';
import type { CheckedOptions } from '../options/check-options.ts';

export interface PlannedScenario extends Scenario {
  /** All its params, as they are given and as the model gets them. */
  readonly input: object;
  readonly params: object;
}

export interface PlannedParams {
  /** Those of the first scenario, with each uncertain one at its median. */
  readonly params: object;
  /** As the experiment records them. */
  readonly recorded: object;
  readonly scenarios?: readonly PlannedScenario[];
  readonly uncertain: readonly UncertainParam[];
  readonly notices: readonly string[];
}

function checkApart(
  model: Model,
  uncertain: readonly UncertainParam[],
  scenarios: readonly Scenario[],
): void {
  const swept = new Set(scenarios.flatMap((scenario) => Object.keys(scenario.swept)));
  for (const name of swept) {
    const clash = uncertain.find(({ path }) => overlap(path, pathIn(model.params, name)));
    if (clash) throw new InputError(`"${clash.field}" is both swept and uncertain. Keep one.`);
  }
}

/** A param that is swept or uncertain needs no value of its own. */
export function planParams(model: Model, options: CheckedOptions): PlannedParams {
  const given = options.params ?? defaultFields(model, 'params');
  if (!isPlainObject(given))
    throw new InputError(`The params must be an object of named fields, not ${describeValue(given)}.`);
  const uncertain = readUncertain(model, options.uncertain);
  if (uncertain.length > 0 && options.sampling === 'independent') {
    throw new InputError(
      'Independent sampling cannot have uncertain params, which are drawn once for all policies. Use the sampling "crn".',
    );
  }
  const withMedians = partsBuilder(
    model.params,
    uncertain.map(({ field }) => field),
    given,
  );
  const usual = { ...given, ...withMedians(uncertain.map(({ law }) => law?.quantile(0.5))) };
  const swept = options.sweep === undefined ? undefined : scenariosOf(model, options.sweep, usual);
  checkApart(model, uncertain, swept ?? []);
  const input = { ...usual, ...swept?.[0].changes };
  const params = parseUncertain(model, input, uncertain);
  const scenarios = swept?.map((scenario) => {
    const own = { ...usual, ...scenario.changes };
    return { ...scenario, input: own, params: paramsOfScenario(model, own, params) };
  });
  const notices = (scenarios ?? [{ input, params }]).flatMap((each) =>
    checkUncertain(model, uncertain, each.input, each.params),
  );
  // A listed scenario may leave out a param that the first one sets.
  const isShared = (name: string): boolean => swept?.every(({ changes }) => name in changes) ?? true;
  const recorded = Object.keys(swept?.[0].changes ?? {}).every(isShared)
    ? recordedFields(model, 'params', input, params)
    : withTexts(frozenCopy(usual));
  return { params, recorded, scenarios, uncertain, notices: [...new Set(notices)] };
}

function parseUncertain(model: Model, input: object, uncertain: readonly UncertainParam[]): object {
  try {
    return parseFields(model, 'params', input);
  } catch (error) {
    const blamed = uncertain.find(
      ({ path, law }) => law && messageOf(error).includes(`"${path.join('.')}" cannot be`),
    );
    if (!blamed) throw error;
    throw new InputError(
      `${messageOf(error)} That is the median of ${blamed.text}. Choose a draw whose values it allows.`,
    );
  }
}
