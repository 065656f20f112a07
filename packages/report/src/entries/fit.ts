export {
  describeArrivals,
  describeSample,
  fitColumns,
  fitRemarks,
  groupColumns,
  rateColumns,
  skippedRemarks,
} from '../fit-words.ts';
