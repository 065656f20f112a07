export { checkOptions } from '../options/check-options.ts';
export type { EstimateOptions } from '../options/estimate-options.ts';
export {
  type DesignOptions,
  EXPERIMENT_OPTIONS,
  type ExperimentOptions,
  type PlanOptions,
  type Seed,
} from '../options/experiment-options.ts';
export {
  type Checked,
  checkWith,
  defaultOf,
  type Flag,
  flag,
  inWords,
  namedOptions,
  type Option,
  type OptionTable,
  type Reading,
  storedWith,
  type Topic,
} from '../options/option.ts';
export type { Named } from '../options/question-options.ts';
export {
  askForWhole,
  listener,
  type OneOrMore,
  oneOfNames,
  oneOrMore,
  positive,
  unchecked,
  valueThat,
  whole,
} from '../options/schemas.ts';
