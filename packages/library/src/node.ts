export type { Verification, VerifyOptions } from '@samedice/decisions/verify';
export {
  type FitFileOptions,
  fitFile,
  loadModel,
  type PolicyList,
  type ReadOptions,
  readData,
  readParams,
  readPolicies,
} from './inputs.ts';
export { loadResult, type StoredResult, saveResult, verify, writeReport, writeSummary } from './results.ts';
