export { allowance, type Doubt, voidsInterval } from '../doubts/doubt.ts';
export { DUST, examine, isOrdinary, MEAN_ROUNDING } from '../doubts/examine.ts';
export {
  aboutLength,
  type Doubted,
  explain,
  type Setting,
  warningOf,
  warningsOf,
} from '../doubts/messages.ts';
export { reachOfUnseen } from '../doubts/reach.ts';
export type { Sample } from '../doubts/sample.ts';
export { SampleLog } from '../doubts/sample-log.ts';
export { heavyTail, SUSPECT, shapeOf, skewLimit } from '../doubts/tails.ts';
export { type Announced, announce, type Warning, warningFinder } from '../doubts/warning.ts';
