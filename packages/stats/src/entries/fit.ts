export {
  type ArrivalRate,
  type ArrivalRateOptions,
  type ArrivalRates,
  arrivalRates,
  PERIODS,
} from '../fit/arrival-rates.ts';
export { type FitOptions, fit, fitDescribed } from '../fit/fit.ts';
export { type Fit, type Fits, isFit } from '../fit/fits.ts';
