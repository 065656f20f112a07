import { InputError, messageOf, ReplicationError } from '@samedice/base';
import { simulate$ } from '@samedice/engine';
import { describeUnsupported, type ExperimentPlan, type Result } from '@samedice/sim';
import { loadModel } from './load-model.ts';
import type { Job, Message, Problem } from './messages.ts';
import { misspelledAt, problemOf } from './problem.ts';
import { planJob } from './read-settings.ts';
import { findFailure } from './trace.ts';

/** Never `auto`, which might move a run that is timed as the CPU's to the GPU. */
function chooseBackend(
  { model, unsupported }: ExperimentPlan,
  { device }: Job,
  notify: (message: string) => void,
): 'js' | 'wasm' | 'gpu' {
  if (!unsupported) return device === 'gpu' ? 'gpu' : 'wasm';
  if (device === 'gpu') {
    const advice = ', or run it on the CPU';
    throw new InputError(describeUnsupported(model.name, 'cannot run on the GPU', unsupported, advice));
  }
  notify(describeUnsupported(model.name, 'cannot be compiled, so it runs as plain JavaScript', unsupported));
  return 'js';
}

/** A failed replication's message may quote a line only to say why the model was not compiled, so the failure is traced. */
async function failureOf(error: unknown, job: Job): Promise<Problem> {
  const problem = problemOf(error, job.source);
  if (
    !(error instanceof ReplicationError) ||
    misspelledAt(error.message, job.source) ||
    /limit of .* steps/.test(error.message)
  )
    return problem;
  const found = await findFailure(job, error);
  if (!found) return problem;
  const isQuoted = found.line === problem.line && !found.message;
  const [first] = messageOf(error).split('\n');
  return {
    line: found.line,
    message: isQuoted
      ? problem.message
      : `${found.message.startsWith('There') ? first.replace(/ Look for 0 \/ 0.*/, '') : first}\n${found.message}`.trim(),
  };
}

export async function runJob(job: Job, post: (message: Message) => void): Promise<void> {
  const onNotice = (message: string): void =>
    post({ kind: 'notice', problem: problemOf(message, job.source) });
  try {
    const model = await loadModel(job.source);
    const { options, plan } = await planJob(model, job, onNotice);
    const backend = chooseBackend(plan, job, onNotice);
    if (backend !== 'js') post({ kind: 'compiled' });
    const startedAt = performance.now();
    let startUpMs: number | undefined;
    let last: Result | undefined;
    await simulate$(model, { ...options, backend, onNotice }).forEach((result) => {
      startUpMs ??= performance.now() - startedAt;
      last = result;
      post({ kind: 'progress', result });
    });
    const timing = { totalMs: performance.now() - startedAt, startUpMs: startUpMs as number };
    post({ kind: 'done', result: last as Result, timing });
  } catch (error) {
    post({ kind: 'failed', problem: await failureOf(error, job) });
  }
}
