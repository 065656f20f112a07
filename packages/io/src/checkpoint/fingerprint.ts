import { canonicalText, formatCount } from '@samedice/base';
import { type Experiment, type ExperimentPlan, planEstimation, scenarioPlans } from '@samedice/sim';
import { planIdentity } from '@samedice/sim/identity';
import { inWords } from '@samedice/sim/options';
import * as z from 'zod';
import { shortHash } from './node.ts';

const LONGEST_TEXT = 60;

const texts = z.record(z.string(), z.string());

/** What a checkpoint remembers of its model and experiment. It is small however many policies there are. */
export const fingerprintSchema = z.object({
  /** Absent for a run. */
  method: z.string().optional(),
  model: z.string(),
  /** Hashes of the model's code; of the params, policies, outputs and streams; and of the controls' means. */
  code: z.string(),
  plan: z.string(),
  knownMeans: z.string(),
  /** These must stay as they are. */
  settings: texts,
  /** The params and policies as they were given, which only serve to say why `plan` differs. */
  inputs: texts,
  /** These may change in one direction. A precision that was not asked for is 0. */
  limits: z.object({
    stepLimit: z.number(),
    confidence: z.number(),
    halfWidth: z.number(),
    relative: z.number(),
  }),
});

export type Fingerprint = z.output<typeof fingerprintSchema>;

/** Why a checkpoint does not fit, as a clause; and what would make it fit, as a sentence without its full stop. */
export interface Misfit {
  readonly reason: string;
  readonly fix: string;
}

/** A long value is cut short, and told from others by a hash. */
function textsOf(values: object): Record<string, string> {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => {
      const text = canonicalText(value) ?? 'more than data';
      return [
        name,
        text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}… #${shortHash(text, 16)}` : text,
      ];
    }),
  );
}

function fingerprintOfRun(plan: ExperimentPlan, code: string): Fingerprint {
  const {
    params,
    policies,
    grid,
    stepLimit,
    confidence,
    halfWidth = 0,
    relative = 0,
    ...rest
  } = plan.experiment;
  const { replications, policyNames, maximize, minimize, ratio, subjectTo, ...settings } = rest;
  const controls = scenarioPlans(plan).map((each) => planEstimation(each).controls);
  const { goals } = plan;
  const asksMore = goals.measures.length + goals.constraints.length > 0 || goals.objectives.length > 1;
  return {
    model: plan.modelName,
    code,
    plan: planIdentity(plan),
    knownMeans: shortHash(canonicalText(plan.scenarios ? controls : controls[0]) as string, 32),
    settings: textsOf({
      ...Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== false)),
      compare: settings.compare === 'auto' ? undefined : settings.compare,
      // The direction of an objective changes nothing that is accumulated, but its output does.
      objective: goals.objectives[0]?.output,
      // Nor does a constraint's bound, so a saved run can be judged against another.
      ...(asksMore && {
        measures: goals.measures,
        judgedOutputs: [...new Set([...goals.objectives, ...goals.constraints].map(({ output }) => output))],
      }),
    }),
    inputs: textsOf({
      ...Object.fromEntries(Object.entries(params).map(([name, value]) => [`param ${name}`, value])),
      policies,
      grid,
    }),
    limits: { stepLimit, confidence, halfWidth, relative: Number(relative) },
  };
}

/** A method such as `select`, with its options as its result records them. */
export interface Question {
  readonly method: string;
  readonly experiment: object;
}

/** What a method does next follows from all of its options, so none may change but names and a higher step limit. */
export function fingerprintOf(plan: ExperimentPlan, code: string, question?: Question): Fingerprint {
  const ofRun = fingerprintOfRun(plan, code);
  if (!question) return ofRun;
  const {
    params: _params,
    policies,
    grid,
    policyNames: _names,
    stepLimit: _limit,
    ...settings
  } = question.experiment as Experiment;
  const { policies: _planned, grid: _grid, ...params } = ofRun.inputs;
  return {
    ...ofRun,
    method: question.method,
    settings: textsOf({
      ...settings,
      objective: plan.objective,
      measures: ofRun.settings.measures,
      constraints: plan.goals.constraints.map(({ text }) => text).join() || undefined,
    }),
    inputs: { ...params, ...textsOf({ policies, grid }) },
  };
}

function change(name: string, was: string | number | undefined, is: string | number | undefined): string {
  const words = name.startsWith('param ') ? name : inWords(name);
  return `${words}: was ${was || 'not given'}, is now ${is || 'not given'}`;
}

function changes(saved: Record<string, string>, now: Record<string, string>): string[] {
  const names = [...new Set([...Object.keys(saved), ...Object.keys(now)])];
  return names
    .filter((name) => saved[name] !== now[name])
    .map((name) => change(name, saved[name], now[name]));
}

/** A run that asks for more than the saved one would have passed every point that the saved one passed. */
function loosened({ limits: was }: Fingerprint, { limits: is }: Fingerprint): string[] {
  const hadPrecision = was.halfWidth > 0 || was.relative > 0;
  const dropped = hadPrecision && is.halfWidth === 0 && is.relative === 0;
  const refused = {
    halfWidth: is.halfWidth > was.halfWidth || (dropped && was.halfWidth > 0),
    relative: is.relative > was.relative || (dropped && was.relative > 0),
    confidence: hadPrecision && is.confidence < was.confidence,
    stepLimit: is.stepLimit < was.stepLimit,
  };
  const names = Object.keys(refused) as (keyof typeof refused)[];
  return names.filter((name) => refused[name]).map((name) => change(name, was[name], is[name]));
}

/** Undefined if going on from `completed` saved replications gives what a new run of `plan` would. */
export function findMisfit(
  saved: Fingerprint,
  completed: number,
  now: Fingerprint,
  plan: ExperimentPlan,
): Misfit | undefined {
  const restore = 'Use the model as it was';
  if (saved.model !== now.model) {
    return { reason: `it is of the model "${saved.model}", not "${now.model}"`, fix: 'Run that model' };
  }
  if (saved.method !== now.method) {
    const [was, is] = [saved, now].map(({ method = 'run' }) => method);
    return { reason: `it is of ${was}, not of ${is}`, fix: `Use ${was}` };
  }
  const inputs = saved.plan === now.plan ? [] : changes(saved.inputs, now.inputs);
  const differing = [...inputs, ...changes(saved.settings, now.settings), ...loosened(saved, now)];
  if (differing.length > 0) {
    const { points } = saved.settings;
    const fix =
      points && now.settings.points && points !== now.settings.points
        ? `The default number of points depends on the replications, so add --points ${points}`
        : 'Use the options as they were';
    return { reason: `it is of another experiment (${differing.join('; ')})`, fix };
  }
  if (saved.code !== now.code) {
    return {
      reason: `the code of model "${now.model}" has changed, or a helper or constant that it uses`,
      fix: restore,
    };
  }
  if (saved.plan !== now.plan) {
    return {
      reason: `model "${now.model}" now makes other params, policies, outputs or streams of the same options`,
      fix: restore,
    };
  }
  if (saved.knownMeans !== now.knownMeans) {
    return { reason: `the known means of model "${now.model}" have changed`, fix: restore };
  }
  if (now.method || completed <= plan.replications) return undefined;
  return {
    reason: `it holds ${formatCount(completed)} replications, more than the ${formatCount(plan.replications)} asked for`,
    fix: `Ask for at least ${formatCount(completed)}`,
  };
}
