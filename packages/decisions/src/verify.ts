import { canonicalText, InputError, installation } from '@samedice/base';
import {
  execute,
  type Outcome,
  optionsOfTopics,
  type RunOptions,
  runMethod,
  type Surroundings,
  takenOptions,
} from '@samedice/engine';
import { type Agreement, compareResults } from '@samedice/io/results';
import { sourceOf, withLabGenerator } from '@samedice/io/sources';
import { type Model, type Result, type Run, requireModel } from '@samedice/sim';
import { namedOptions, type Topic } from '@samedice/sim/options';
import type { Warning } from '@samedice/stats/doubts';
import { methodOf } from './methods.ts';

/** Whether a result is what its model gives. */
export interface Verification extends Agreement {
  readonly format: 1;
  readonly verified: boolean;
  /** Of the rerun. */
  readonly backend: string;
  readonly digest?: string;
  readonly storedDigest?: string;
  readonly warnings: readonly Pick<Warning, 'message'>[];
}

export type VerifyOptions = Pick<
  RunOptions,
  'backend' | 'threads' | 'redis' | 'wait' | 'signal' | 'onNotice' | 'onProgress'
>;

/** What every method's result has, as far as a rerun is concerned. */
export type Verifiable = Pick<Result, 'backend' | 'portable'> &
  Partial<Pick<Result, 'digest' | 'partial' | 'samples' | 'comparison' | 'descriptions'>> & {
    readonly experiment: object;
    readonly warnings?: Verification['warnings'];
  };

const OF_A_RERUN: readonly Topic[] = ['hardware', 'remote', 'listeners'];
/** Such an option would let a result decide which files are written, or which server is called. */
const NEVER_RECORDED: readonly Topic[] = [...OF_A_RERUN, 'samples', 'checkpoint'];

/** Runs a result's experiment again, and compares every figure. `subject` is what an error calls it. */
export async function rerunAndCompare(
  stored: Verifiable,
  model: Model,
  options: VerifyOptions,
  { subject, ...surroundings }: Surroundings & { readonly subject: string },
): Promise<{ verification: Verification; rerun: Verifiable }> {
  if (stored.partial)
    throw new InputError(
      `Cannot verify ${subject}: it is the partial result of a cancelled run. Finish the run, and verify that.`,
    );
  requireModel(model);
  const method = methodOf(stored);
  const given = namedOptions(options, Object.keys(optionsOfTopics(OF_A_RERUN)));
  // A replay has no choice of hardware, and none changes what it gives.
  const usable = Object.entries(given).filter(([name]) => Object.hasOwn(takenOptions(method), name));
  let run: Run | undefined;
  const onRun = (latest: Run): void => {
    run = latest;
  };
  // A later release may compile what this ran as written. On Bun, a compiled model can fail to be portable too.
  const asWritten = stored.portable === false && !globalThis.process?.versions?.bun;
  async function again(): Promise<Verifiable> {
    const foreign = Object.keys(stored.experiment).find((name) =>
      Object.hasOwn(optionsOfTopics(NEVER_RECORDED), name),
    );
    if (foreign !== undefined)
      throw new InputError(`Its experiment has "${foreign}", which is never recorded. Remove it.`);
    const all = {
      ...(await withLabGenerator(stored.experiment)),
      ...(stored.samples && { samples: true }),
      ...Object.fromEntries(usable),
    };
    return (await execute(method, model, all, {
      ...surroundings,
      asWritten,
      announced: 'none',
      onRun,
    })) as Outcome & Verifiable;
  }
  const rerun = await again().catch((error) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Cannot run ${subject} again. ${error.message}`, { cause: error });
  });
  const uncorrected = method === runMethod ? run?.unexaminedResult() : undefined;
  const agreement = compareResults(
    stored,
    rerun,
    sourceOf(stored).version === installation().version &&
      canonicalText(stored.descriptions) === canonicalText(rerun.descriptions),
    uncorrected,
  );
  const verification: Verification = {
    format: 1,
    verified: agreement.mismatchCount === 0,
    backend: rerun.backend,
    ...(rerun.digest && { digest: rerun.digest }),
    ...(stored.digest && { storedDigest: stored.digest }),
    ...agreement,
    warnings: rerun.warnings ?? [],
  };
  return { verification, rerun };
}
