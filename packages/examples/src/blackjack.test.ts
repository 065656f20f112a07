import { simulate } from '@samedice/library';
import { THOROUGH } from '@samedice/testkit';
import { it } from 'vitest';
import { blackjack } from './blackjack.ts';
import { exactGain } from './testing/exact-blackjack.ts';
import { confidence, expectCovers } from './testing/expect-near.ts';

// Wherever a shuffled shoe is cut, the round dealt from there has the law of the first.
it.each([...(THOROUGH ? [[6, 50_000]] : []), [1, 300_000]])(
  'agrees with the exact gain of each strategy with %i decks',
  async (decks, replications) => {
    const { policies, differences } = await simulate(blackjack, {
      params: { decks },
      policies: [{ strategy: 'basic' }, { strategy: 'mimic-dealer' }, { strategy: 'never-bust' }],
      replications,
      confidence,
    });
    const basic = exactGain('basic', decks);
    expectCovers(policies[0].outputs.gain, basic, 0.004);
    for (const { policy, outputs } of differences) {
      expectCovers(outputs.gain, exactGain(policy.strategy, decks) - basic, 0.003);
    }
  },
);
