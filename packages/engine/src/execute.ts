import { InputError } from '@samedice/base';
import { noteMadeBy } from '@samedice/io/sources';
import { requireModel } from '@samedice/sim';
import { StrayWriteError } from '@samedice/sim/backend';
import {
  type Checked,
  checkWith,
  EXPERIMENT_OPTIONS,
  type OptionTable,
  type PlanOptions,
} from '@samedice/sim/options';
import { Execution, type Surroundings } from './execution.ts';
import { acceptOptions, type Method, type Outcome } from './method.ts';
import { experimentOptionsIn, RUN_OPTIONS } from './run-options.ts';

const LETS_PASS =
  'JavaScript lets such a write pass, so the model now runs as plain JavaScript, with no checks, and its result is not portable. ' +
  'The value is not in the array, which may make the result wrong. Mend that line.';

const warned: WeakMap<object, Set<string>> = /* @__PURE__ */ new WeakMap();

function warnOnce(model: object, message: string): void {
  const messages = warned.get(model) ?? new Set();
  if (!messages.has(message)) console.warn(message);
  warned.set(model, messages.add(message));
}

function checkTogether(options: Checked<typeof RUN_OPTIONS>, { samples }: PlanOptions): void {
  if (options.checkpoint !== undefined && samples) {
    throw new InputError(
      'Samples cannot be combined with a checkpoint, which holds statistics and no samples, so a resumed run would lack ' +
        'the earlier ones. Remove one of the two; for samples in parts, give each part its first replication.',
    );
  }
  if (options.checkpointEvery !== undefined && options.checkpoint === undefined)
    throw new InputError(
      '--checkpoint-every is for a checkpoint. Add --checkpoint with a file, or remove it.',
    );
  const stray = (['redis', 'wait'] as const).find((name) => options[name] !== undefined);
  if (stray && options.backend !== 'cluster')
    throw new InputError(`--${stray} is for a cluster. Add --backend cluster, or remove it.`);
}

/**
 * The one way in which a method is run. Rejects with an InputError if it cannot be run as given, with a
 * ReplicationError if a replication that it needs fails, and with the signal's reason if it is cancelled.
 */
export async function execute<Answer extends Outcome>(
  method: Method<OptionTable, Answer>,
  model: unknown,
  allOptions: unknown = {},
  surroundings: Surroundings = {},
): Promise<Answer> {
  requireModel(model);
  const accepted = acceptOptions(method, allOptions);
  const options = checkWith(RUN_OPTIONS, accepted);
  const own = checkWith(method.options, accepted);
  const given = experimentOptionsIn(accepted);
  checkTogether(options, given);
  const signals = [
    checkWith({ signal: EXPERIMENT_OPTIONS.signal }, accepted).signal,
    surroundings.signal,
  ].filter((signal) => signal !== undefined);
  // Before the model first runs, since one that is not compiled may change what it lists.
  const isIdentified = options.checkpoint !== undefined || options.backend === 'cluster';
  const identify = isIdentified ? (await import('@samedice/io/identity')).identify(model) : undefined;
  const notify = options.onNotice ?? ((message: string) => warnOnce(model, message));
  const executionOf = (asWritten?: boolean): Execution =>
    new Execution(
      {
        model,
        given,
        options,
        notify,
        surroundings: {
          announced: options.onNotice ? 'gravest' : 'all',
          asWritten,
          ...surroundings,
          signal: signals.length > 1 ? AbortSignal.any(signals) : signals[0],
        },
      },
      identify,
    );
  const answerOf = async (execution: Execution): Promise<Answer> =>
    execution.described(await method.answer(execution, own));
  const answer = await answerOf(executionOf()).catch((error) => {
    // What release 0.1 could run must still run. It had only js for such a model, and a checkpoint cannot change sides.
    const mayStartOver = ['auto', 'js'].includes(options.backend) && options.checkpoint === undefined;
    if (mayStartOver && error?.cause instanceof StrayWriteError) notify(`${error.message}\n${LETS_PASS}`);
    else if (error?.name !== 'SavedAsWritten') throw error;
    return answerOf(executionOf(true));
  });
  return noteMadeBy(answer, model);
}
