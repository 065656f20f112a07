import type { Method } from '@samedice/engine';
import type { ExperimentPlan, Result } from '@samedice/sim';
import type { Page } from '../decisions/layout.ts';
import { reportLines } from '../report/report.ts';

type Lines = (result: never, page: Page, plan: ExperimentPlan) => string[];

/** Where each method's view for the terminal is listed. */
const VIEWS: Readonly<Record<string, () => Promise<Lines>>> = {
  run: async () => (result: Result, page, plan) => reportLines(plan, result, page.milliseconds, page),
  select: async () => (await import('../decisions/selection-report.ts')).selectionLines,
  optimize: async () => (await import('../decisions/optimum-report.ts')).optimumLines,
  sensitivity: async () => (await import('../decisions/sensitivity-report.ts')).sensitivityLines,
  influence: async () => (await import('../decisions/influence-report.ts')).influenceLines,
  diagnose: async () => (await import('../decisions/diagnosis-report.ts')).diagnosisLines,
  replay: async () => (await import('../decisions/replay-report.ts')).replayLines,
  warmup: async () => (await import('../decisions/warmup-report.ts')).warmupLines,
};

/** A result as people read it. `plan` is that of the method's last run. */
export async function methodLines(
  { name }: Method,
  result: object,
  page: Page,
  plan?: ExperimentPlan,
): Promise<string[]> {
  return (await VIEWS[name]())(result as never, page, plan as ExperimentPlan);
}
