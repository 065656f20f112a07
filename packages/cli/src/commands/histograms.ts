import { stat } from 'node:fs/promises';
import { experimentOptionsIn } from '@samedice/engine';
import { createPlan } from '@samedice/sim';
import type { Job } from './job.ts';

/** Policies × outputs. A page draws two policies' histograms, but a run must keep everyone's. */
const MOST_HISTOGRAMS = 2000;

/** A report asks for histograms, but a saved run goes on as it began. Undefined if none has been saved. */
async function keepsHistograms(checkpoint: string | undefined): Promise<boolean | undefined> {
  // Whatever else is wrong with the file is said when the run opens it.
  if (!checkpoint || !(await stat(checkpoint).catch(() => undefined))?.isFile()) return undefined;
  const { readCheckpoint } = await import('@samedice/io/checkpoints');
  const saved = await readCheckpoint(checkpoint).catch(() => undefined);
  return saved && 'histogram' in saved.fingerprint.settings;
}

/** Whether a run is to keep histograms that it was not asked for: for its report, where they are affordable. */
export async function wantsHistograms({ model, options, flags }: Job): Promise<boolean> {
  const kept = await keepsHistograms(options.checkpoint);
  if (kept !== undefined || flags.report === undefined) return kept ?? false;
  // The page of a sweep draws none.
  if (options.sweep !== undefined) return false;
  const { policyCount, columnCount } = createPlan(model, experimentOptionsIn(options));
  return policyCount * columnCount <= MOST_HISTOGRAMS;
}
