import { ENDLESS, logPeak, nearTail } from './incomplete-beta.ts';

type LogKernel = (a: number, b: number, x: number, y: number) => number;
type Tails = [lower: number, upper: number];

export interface BetaFunctions {
  /** log(x^a·y^b / B(a, b)), measured from its peak so that large shapes lose no digits. */
  readonly logBetaKernel: LogKernel;
  /** P[X ≤ x] and P[X > x]. `y` is 1 − x. Another `logKernel` serves a caller whose last bits must stay as released. */
  betaTails(a: number, b: number, x: number, y?: number, logKernel?: LogKernel): Tails;
  /** For a gamma variate with scale 1. */
  gammaTails(shape: number, x: number, logKernel?: LogKernel): Tails;
  /** log(x^shape · exp(−x) / Γ(shape)). */
  logGammaKernel(shape: number, x: number): number;
}

/** With the engine's `Math` they are quicker, and with `math` they are portable. */
export function betaFunctions({ log, log1p, exp }: Pick<Math, 'log' | 'log1p' | 'exp'>): BetaFunctions {
  const logRatio = (excess: number, ratio: number): number => (excess > -0.5 ? log1p(excess) : log(ratio));
  let peak = { a: 0, b: 0, value: 0 };
  function logBetaKernel(a: number, b: number, x: number, y: number): number {
    if (a !== peak.a || b !== peak.b) peak = { a, b, value: logPeak(a, b) };
    const slope = a * y - b * x;
    return (
      peak.value + a * logRatio(-slope / a, (x * (a + b)) / a) + b * logRatio(slope / b, (y * (a + b)) / b)
    );
  }
  function betaTails(a: number, b: number, x: number, y = 1 - x, logKernel = logBetaKernel): Tails {
    if (x <= 0) return [0, 1];
    if (y <= 0) return [1, 0];
    const { lower, ratio } = nearTail(a, b, x, y, a * y - b * x);
    const tail = ratio * exp(logKernel(a, b, x, y));
    return lower ? [tail, 1 - tail] : [1 - tail, tail];
  }
  return {
    logBetaKernel,
    betaTails,
    gammaTails: (shape, x, logKernel) => betaTails(shape, ENDLESS, x / ENDLESS, 1, logKernel),
    logGammaKernel: (shape, x) => logBetaKernel(shape, ENDLESS, x / ENDLESS, 1),
  };
}
