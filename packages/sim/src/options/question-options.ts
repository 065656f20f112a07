import { isPlainObject } from '@samedice/base';
import * as z from 'zod';
import type { Sweep } from '../experiment/sweep.ts';
import type { MeasureText } from '../goals/measure.ts';
import { flag, type Option } from './option.ts';
import { type OneOrMore, oneOrMore, unchecked } from './schemas.ts';

/** Texts such as `'name=value'`, or the same as a record. */
export type Named<Name extends string = string> = OneOrMore<string> | Readonly<Partial<Record<Name, string>>>;

/** What is asked of the policies, and under which params. */
export interface QuestionOptions<Params = object, Output extends string = string> {
  /** The output or measure whose highest value marks the best policy, in place of the model's choice. A run takes two objectives. */
  readonly maximize?: OneOrMore<Output | MeasureText>;
  /** The same for the lowest value. */
  readonly minimize?: OneOrMore<Output | MeasureText>;
  /** Ratios of means, as in `'lateShare=late/patients'`. Each is reported among the outputs. */
  readonly ratio?: Named;
  /** Bounds that a policy must meet, as in `'lateShare<=0.1'` or `'P(wait>30)<=5%'`, beside the model's own. */
  readonly subjectTo?: OneOrMore<string>;
  /** Scenarios in which every policy is run: params as in a grid, such as `'price=4:6'`, or a list of params. */
  readonly sweep?: Sweep<Params>;
  /** Params that each replication draws anew, as in `'rate=uniform(1,2)'`, or `'sales=resample'` for observed data. */
  readonly uncertain?: Named;
}

const isText = (item: unknown): boolean => typeof item === 'string';

function named(fix: string): z.ZodType<string[] | undefined> {
  const asTexts = (given: unknown): unknown =>
    isPlainObject(given) && Object.values(given).every(isText)
      ? Object.entries(given).map(([name, text]) => `${name}=${text}`)
      : given;
  return z.preprocess(asTexts, oneOrMore<string>(isText, fix)).optional();
}

/** One is recorded as text, as it always was. */
const objectives = oneOrMore<string>(isText, 'Give the name of an output.').transform((given) => {
  const names = [...new Set(given)];
  return names.length > 1 ? names : names.at(0);
});

export const QUESTION_OPTIONS = {
  maximize: {
    topic: 'objective',
    schema: objectives,
    flags: flag('--maximize <output>', 'texts', 'the best policy has the highest mean of this output'),
    stored: true,
  },
  minimize: {
    topic: 'objective',
    schema: objectives,
    flags: flag(
      '--minimize <output>',
      'texts',
      "the lowest; both also take a ratio, 'P(x>3)', 'quantile(x,0.9)' or 'cvar(x,0.9)'",
    ),
    stored: true,
  },
  ratio: {
    topic: 'ratios',
    schema: named("Give a name and two outputs, as in 'lateShare=late/patients'."),
    flags: flag('--ratio <name=a/b>', 'names', 'a ratio of means, as in lateShare=late/patients; repeatable'),
    stored: true,
  },
  subjectTo: {
    topic: 'constraints',
    schema: oneOrMore<string>(
      isText,
      "Give a constraint as text, such as 'lateShare<=0.1', or a list of them.",
    ),
    flags: flag(
      '--subject-to <constraint>',
      'texts',
      "as in 'lateShare<=0.1' or 'P(wait>30)<=5%'; repeatable",
    ),
    stored: true,
  },
  sweep: {
    topic: 'scenarios',
    schema: unchecked<Sweep>(),
    flags: flag(
      '--sweep <ranges>',
      'paramRanges',
      'run the policies at every combination of params, as in price=4:6',
    ),
    stored: true,
  },
  uncertain: {
    topic: 'model',
    schema: named("Give a param and a draw, as in 'rate=uniform(1,2)'."),
    flags: flag(
      '--uncertain <name=draw>',
      'texts',
      "draw a param for each replication, as in 'rate=uniform(1,2)' or sales=resample; repeatable",
    ),
    stored: true,
  },
} satisfies Record<keyof QuestionOptions, Option>;
