export { StrayWriteError } from '@samedice/compiler';
export type {
  Backend,
  Batch,
  BatchResult,
  Plan,
  PlanShape,
  Session,
  SessionOptions,
  StreamPlan,
} from '../backend/backend.ts';
export { BatchJoiner } from '../backend/join-batches.ts';
export { batchThatFits, jsBackend, runBatchOnJs } from '../backend/js-backend.ts';
export { SplitSession } from '../backend/split-session.ts';
export { summariseOutputs } from '../backend/summarise-outputs.ts';
export { ThreadDeaths, ThreadDied } from '../backend/thread-deaths.ts';
export { withinTimeLimit } from '../backend/time-limit.ts';
