import type { Plan } from '../backend/backend.ts';
import { parseFields } from '../experiment/fields.ts';
import type { Model } from '../model/define-model.ts';
import { columnNames } from '../model/outputs.ts';
import type { ExperimentPlan } from '../plan/create-plan.ts';
import { parseModule } from './parse-module.ts';
import { type Links, ValueHash } from './value-hash.ts';

/**
 * 32 hexadecimal digits that change with the model's name, its streams, `run`, and any helper or constant listed
 * in `uses`, but not with comments, formatting, the names of variables, the file's path, the experiment or the
 * library's version. Stored files hold it, so it is frozen.
 *
 * A model that is not compiled may change what it lists, so take its identity before `createPlan` first runs it.
 */
export function modelIdentity(model: Model): string {
  return identityOf(model);
}

function identityOf(model: Model, links?: Links): string {
  const hash = new ValueHash(links);
  hash.add([model.name, model.streams]);
  hash.addRun(model.run, model.uses);
  return hash.finish();
}

/** For a compiled plan: the same with all that the compiler found, listed or not. It is equal where all is listed. */
export function linkedIdentity({ model, compiled }: Plan): string | undefined {
  return compiled && identityOf(model, compiled.links);
}

/** The identity of a model that is not compiled, which can reach any code in its module and in what that imports. */
export function identityWithModule(identity: string, bundledModule: string): string {
  const hash = new ValueHash();
  hash.add(identity);
  hash.addSyntax(parseModule(bundledModule));
  return hash.finish();
}

/**
 * A hash of what the model's schemas and stream declarations made of an experiment, which `modelIdentity` cannot
 * see: the params, the policies, the outputs' names and where each stream starts.
 */
export function planIdentity(plan: Plan & Pick<ExperimentPlan, 'scenarios'>): string {
  const params =
    plan.scenarios?.map((scenario) => scenario.params) ??
    parseFields(plan.model, 'params', plan.experiment.params);
  const hash = new ValueHash();
  hash.add([params, plan.policies, columnNames(plan.outputs), plan.streams.origins, Boolean(plan.compiled)]);
  return hash.finish();
}
