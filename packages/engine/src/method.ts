import { InputError, isPlainObject } from '@samedice/base';
import type { Descriptions } from '@samedice/sim';
import { type Checked, inWords, namedOptions, type OptionTable, type Topic } from '@samedice/sim/options';
import type { Sampling } from '@samedice/stats';
import type { Execution } from './execution.ts';
import { optionsOfTopics } from './run-options.ts';

/** What every result has. */
export interface Outcome {
  readonly format: 1;
  readonly model: string;
  readonly descriptions?: Descriptions;
}

/** A way to ask a question of a model. The executor gives it back ends, progress, cancelling and checkpoints. */
export interface Method<Own extends OptionTable = OptionTable, Answer extends Outcome = Outcome> {
  /** Its command, and the `method` of its results. */
  readonly name: string;
  /** How a sentence about it begins, such as "Selection". */
  readonly title: string;
  readonly description: string;
  /** The shared options that it takes, besides those that every method does. */
  readonly takes: readonly Topic[];
  /** Why it cannot take others that a user may well try. Each reason is a clause, and may go on to a sentence of advice. */
  readonly refuses?: Readonly<Partial<Record<Topic | Sampling, string>>>;
  readonly options: Own;
  answer(execution: Execution, options: Checked<Own>): Promise<Answer>;
}

const ALWAYS: readonly Topic[] = ['model', 'sampling', 'streams', 'listeners'];
const SAMPLINGS: readonly Sampling[] = ['crn', 'independent', 'antithetic', 'sobol'];

export function takenOptions({ takes, options }: Method): OptionTable {
  return { ...options, ...optionsOfTopics([...ALWAYS, ...takes]) };
}

export function refusedOptions({ refuses = {} }: Method): OptionTable {
  return optionsOfTopics(Object.keys(refuses) as Topic[]);
}

export function takenSamplings({ refuses = {} }: Method): Sampling[] {
  return SAMPLINGS.filter((sampling) => !refuses[sampling]);
}

/** The options that a method takes, yet to be checked one by one. Throws for any other, with the reason if it has one. */
export function acceptOptions(method: Method, given: unknown): Record<string, unknown> {
  const { title, refuses = {} } = method;
  const refused = refusedOptions(method);
  const entries = isPlainObject(given) ? Object.entries(given) : undefined;
  const others = entries && Object.fromEntries(entries.filter(([name]) => !Object.hasOwn(refused, name)));
  const options = namedOptions(others ?? given, Object.keys(takenOptions(method)));
  const sampling = SAMPLINGS.find((kind) => kind === options.sampling && refuses[kind]);
  if (sampling) {
    throw new InputError(
      `${title} cannot use ${sampling} sampling: ${refuses[sampling]}. Use ${takenSamplings(method).join(' or ')}.`,
    );
  }
  const [name] =
    entries?.find(([key, value]) => Object.hasOwn(refused, key) && value !== undefined && value !== false) ??
    [];
  if (name) throw new InputError(`${title} cannot take "${inWords(name)}": ${refuses[refused[name].topic]}.`);
  return options;
}
