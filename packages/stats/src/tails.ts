import { betaFunctions } from '@samedice/rng/distributions';

export const { logBetaKernel, betaTails, gammaTails, logGammaKernel } = /* @__PURE__ */ betaFunctions(Math);
