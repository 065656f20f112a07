export { splitAssignments, splitOutsideBrackets } from './assignments.ts';
export { coreCount } from './core-count.ts';
export { capitalised, describeFields, describeValue, formatCount } from './describe.ts';
export { InputError, messageOf, ReplicationError } from './errors.ts';
export { install, installation } from './installation.ts';
export { isDebugged } from './is-debugged.ts';
export { latestCall, ModelMistake } from './model-mistake.ts';
export { Notation, type NumberFormat } from './notation.ts';
export {
  formatDoubted,
  formatDuration,
  formatEstimate,
  formatPercent,
  formatRatio,
  formatRounded,
  formatSignificant,
  supportedDecimals,
} from './numbers.ts';
export { suggest } from './suggest.ts';
export {
  areCopies,
  canonicalText,
  frozenCopy,
  isFrozenCopy,
  isPlainObject,
  policyText,
  withTexts,
} from './values.ts';
