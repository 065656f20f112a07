import { expect, it } from 'vitest';
import { rejectedShare } from './testing/rejections.ts';

it.each(['exact', 'rounded', 'censored'])(
  'a test at 5%% rejects the true family about that often, for %s values',
  (how) => {
    const shares = ['lognormal', 'exponential', 'weibull', 'uniform', 'logistic'].map((name) =>
      rejectedShare(name, how, 80),
    );
    const share = shares.reduce((sum, each) => sum + each) / shares.length;
    expect(share).toBeGreaterThan(0.02);
    expect(share).toBeLessThan(0.09);
  },
);
