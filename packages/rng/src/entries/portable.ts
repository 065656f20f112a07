export { fromWords, highWord, lowWord, multiplyHigh } from '../portable/bits.ts';
export { MOST_ITERATIONS, parallel } from '../portable/parallel.ts';
export {
  demand,
  isDemanded,
  LINKAGE,
  type Linkage,
  MODEL_FORM,
  portable,
  type Uses,
  withModelForm,
} from '../portable/portable.ts';
