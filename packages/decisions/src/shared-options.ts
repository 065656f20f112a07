import { InputError } from '@samedice/base';
import type { RunOptions } from '@samedice/engine';
import type { Descriptions, Provenance } from '@samedice/sim';
import { askForWhole, type ExperimentOptions, flag, type Option, unchecked } from '@samedice/sim/options';
import type * as z from 'zod';

/** What fixes one replication of a policy. */
export type ModelOptions<Params = object> = Pick<
  ExperimentOptions<Params>,
  'params' | 'uncertain' | 'sampling' | 'stepLimit' | 'generator' | 'seed' | 'layout' | 'streamOffset'
>;

/** The options of `simulate` that `select`, `optimize` and `sensitivity` all take. */
export type SharedOptions<Params = object, Answer = never> = ModelOptions<Params> &
  Pick<ExperimentOptions, 'firstReplication' | 'confidence'> &
  Omit<RunOptions<Answer>, 'samples'>;

export type ObjectiveOptions<Output extends string = string> = Pick<
  ExperimentOptions<object, object, Output>,
  'maximize' | 'minimize' | 'ratio' | 'subjectTo'
>;

/** What the results of those three have in common. */
export interface Decision extends Provenance {
  readonly format: 1;
  /** Present in what is known of one that was cancelled. */
  readonly partial?: true;
  readonly model: string;
  /** The model's own words for itself, its fields and its outputs. Absent if it has none. */
  readonly descriptions?: Descriptions;
  /** A hash of the outputs that it rests on. */
  readonly digest: string;
}

export function onePolicy(help: string): Option<z.ZodType<object | undefined>> {
  return { topic: 'own', schema: unchecked<object>(), flags: flag('--policy <fields>', 'policy', help) };
}

/** For a limit that depends on other options. */
export function checkWhole(what: string, value: number, low: number, high: number): void {
  if (value < low || value > high)
    throw new InputError(`Invalid ${what}: ${value}. ${askForWhole(low, high)}`);
}

export const NO_SWEEP =
  'it answers for one set of params. Use run to compare scenarios, or --uncertain to average over them';
export const NO_GOALS = 'it neither judges nor chooses policies. Use run';
