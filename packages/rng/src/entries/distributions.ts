export type { Distribution } from '../distributions/distribution.ts';
export { distributions } from '../distributions/index.ts';
export { betaFunctions } from '../distributions/inversion/beta-tails.ts';
export { ENDLESS, logPeak, nearTail } from '../distributions/inversion/incomplete-beta.ts';
export type { Recipe } from '../laws/law.ts';
export { isDist, RECIPE, STAGING, type Staging } from '../laws/marks.ts';
export { procedures } from '../procedures/index.ts';
