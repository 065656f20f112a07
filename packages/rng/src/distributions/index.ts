import { bernoulliQuantile } from './bernoulli.ts';
import { betaQuantile } from './beta.ts';
import { binomialQuantile } from './binomial.ts';
import { chiSquareQuantile } from './chi-square.ts';
import { choiceQuantile } from './choice.ts';
import type { Distribution } from './distribution.ts';
import { drawQuantile } from './draw.ts';
import { empiricalQuantile } from './empirical.ts';
import { empiricalLinearQuantile } from './empirical-linear.ts';
import { erlangQuantile } from './erlang.ts';
import { exponentialQuantile } from './exponential.ts';
import { gammaQuantile } from './gamma.ts';
import { geometricQuantile } from './geometric.ts';
import { gumbelQuantile } from './gumbel.ts';
import { integerQuantile } from './integer.ts';
import { logisticQuantile } from './logistic.ts';
import { lognormalQuantile } from './lognormal.ts';
import { negativeBinomialQuantile } from './negative-binomial.ts';
import { normalQuantile } from './normal.ts';
import { paretoQuantile } from './pareto.ts';
import { pertQuantile } from './pert.ts';
import { poissonQuantile } from './poisson.ts';
import { studentTQuantile } from './student-t.ts';
import { triangularQuantile } from './triangular.ts';
import { truncatedNormalQuantile } from './truncated-normal.ts';
import { uniformQuantile } from './uniform.ts';
import { weibullQuantile } from './weibull.ts';

/** Every method of a stream that takes exactly one uniform, by name. */
export const distributions = {
  draw: { quantile: drawQuantile },
  uniform: { quantile: uniformQuantile },
  integer: { quantile: integerQuantile, stepwise: true },
  bernoulli: { quantile: bernoulliQuantile },
  exponential: { quantile: exponentialQuantile },
  normal: { quantile: normalQuantile },
  lognormal: { quantile: lognormalQuantile },
  weibull: { quantile: weibullQuantile },
  pareto: { quantile: paretoQuantile },
  logistic: { quantile: logisticQuantile },
  gumbel: { quantile: gumbelQuantile },
  triangular: { quantile: triangularQuantile },
  gamma: { quantile: gammaQuantile },
  erlang: { quantile: erlangQuantile },
  chiSquare: { quantile: chiSquareQuantile },
  beta: { quantile: betaQuantile },
  pert: { quantile: pertQuantile },
  studentT: { quantile: studentTQuantile },
  truncatedNormal: { quantile: truncatedNormalQuantile },
  poisson: { quantile: poissonQuantile, stepwise: true },
  binomial: { quantile: binomialQuantile, stepwise: true },
  geometric: { quantile: geometricQuantile, stepwise: true },
  negativeBinomial: { quantile: negativeBinomialQuantile, stepwise: true },
  choice: { quantile: choiceQuantile, stepwise: true },
  empirical: { quantile: empiricalQuantile },
  empiricalLinear: { quantile: empiricalLinearQuantile },
} as const satisfies Record<string, Distribution>;
