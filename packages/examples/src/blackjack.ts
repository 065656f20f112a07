import { defineModel, z } from '@samedice/library';

/** `points` counts every ace as 1. */
interface Hand {
  points: number;
  hasAce: boolean;
}

const ACE = 1;
const CARDS_PER_ROUND = 13;

const isSoft = (hand: Hand): boolean => hand.hasAce && hand.points <= 11;
const total = (hand: Hand): number => hand.points + (isSoft(hand) ? 10 : 0);
const handOf = (card: number): Hand => ({ points: card, hasAce: card === ACE });

function take(hand: Hand, card: number): void {
  hand.points += card;
  hand.hasAce ||= card === ACE;
}

function hits(strategy: string, hand: Hand, upCard: number): boolean {
  if (strategy === 'mimic-dealer') return total(hand) < 17;
  if (strategy === 'never-bust') return total(hand) < (isSoft(hand) ? 18 : 12);
  if (isSoft(hand)) return total(hand) < (upCard === ACE || upCard >= 9 ? 19 : 18);
  if (upCard === ACE || upCard >= 7) return total(hand) < 17;
  return total(hand) < (upCard <= 3 ? 13 : 12);
}

function doubles(strategy: string, hand: Hand, upCard: number): boolean {
  if (strategy !== 'basic' || isSoft(hand) || upCard === ACE) return false;
  if (hand.points === 9) return upCard >= 3 && upCard <= 6;
  return (hand.points === 10 || hand.points === 11) && upCard < hand.points;
}

/** The gain on a bet of 1. The dealer checks for blackjack and stands on every 17. There is no splitting. */
function playRound(strategy: string, playerCard: () => number, dealerCard: () => number): number {
  const upCard = dealerCard();
  const dealer = handOf(upCard);
  const player = handOf(playerCard());
  take(dealer, dealerCard());
  take(player, playerCard());
  if (total(dealer) === 21) return total(player) === 21 ? 0 : -1;
  if (total(player) === 21) return 1.5;

  const bet = doubles(strategy, player, upCard) ? 2 : 1;
  if (bet === 2) take(player, playerCard());
  else while (hits(strategy, player, upCard)) take(player, playerCard());
  if (total(player) > 21) return -bet;
  while (total(dealer) < 17) take(dealer, dealerCard());
  return total(dealer) > 21 ? bet : bet * Math.sign(total(player) - total(dealer));
}

export const blackjack = defineModel({
  name: 'blackjack',
  description: 'Gain per round of blackjack strategies, played on the same shoes.',
  params: z.object({ decks: z.int().positive().default(6) }),
  policy: z.object({ strategy: z.enum(['basic', 'mimic-dealer', 'never-bust']).default('basic') }),
  streams: ['shuffle'],
  maximize: 'gain',
  run({ params, policy, streams }) {
    const shoe = Array.from({ length: 52 * params.decks }, (_, card) => Math.min((card % 13) + 1, 10));
    streams.shuffle.shuffle(shoe);
    const rounds = shoe.length / CARDS_PER_ROUND;
    let gain = 0;
    for (let round = 0; round < rounds; round++) {
      // Each round cuts the shoe at a fixed place. The player draws from one side of the cut and the dealer
      // from the other, so a strategy's extra card changes neither the dealer's hand nor later rounds.
      let playerAt = round * CARDS_PER_ROUND;
      let dealerAt = playerAt + shoe.length;
      const playerCard = (): number => shoe[playerAt++ % shoe.length];
      const dealerCard = (): number => shoe[--dealerAt % shoe.length];
      gain += playRound(policy.strategy, playerCard, dealerCard);
    }
    return { gain: gain / rounds };
  },
});
