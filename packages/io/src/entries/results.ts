export { checkReplaceable } from '../results/check-replaceable.ts';
export { type Agreement, compareResults } from '../results/compare-results.ts';
export { jsonLines } from '../results/json-lines.ts';
export { ratesCsv } from '../results/rates-csv.ts';
export { readJsonLines } from '../results/read-json-lines.ts';
export { storeResult, storeSummary } from '../results/save-result.ts';
export {
  checkResult,
  type Origin,
  readStored,
  type StoredAnswer,
  type StoredRun,
} from '../results/stored-result.ts';
