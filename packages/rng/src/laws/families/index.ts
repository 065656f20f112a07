import { beta, pert } from './beta.ts';
import { bernoulli, binomial } from './binomial.ts';
import { empiricalLinear } from './empirical-linear.ts';
import { exponential } from './exponential.ts';
import { chiSquare, erlang, gamma } from './gamma.ts';
import { gumbel } from './gumbel.ts';
import { integer } from './integer.ts';
import { johnsonSB, johnsonSL, johnsonSU } from './johnson.ts';
import { choice, constant, empirical, zipf } from './listed.ts';
import { logLogistic } from './log-logistic.ts';
import { logistic } from './logistic.ts';
import { lognormal } from './lognormal.ts';
import { geometric, negativeBinomial } from './negative-binomial.ts';
import { normal, truncatedNormal } from './normal.ts';
import { pareto } from './pareto.ts';
import { poisson } from './poisson.ts';
import { studentT } from './student-t.ts';
import { triangular } from './triangular.ts';
import { uniform } from './uniform.ts';
import { weibull } from './weibull.ts';

export const families = {
  constant,
  uniform,
  exponential,
  normal,
  lognormal,
  truncatedNormal,
  weibull,
  pareto,
  logistic,
  logLogistic,
  gumbel,
  triangular,
  pert,
  gamma,
  erlang,
  chiSquare,
  beta,
  studentT,
  johnsonSU,
  johnsonSB,
  johnsonSL,
  bernoulli,
  integer,
  choice,
  poisson,
  binomial,
  geometric,
  negativeBinomial,
  zipf,
  empirical,
  empiricalLinear,
} as const;
