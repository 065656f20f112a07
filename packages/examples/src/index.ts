import type { Model } from '@samedice/library';
import { activityNetwork } from './activity-network.ts';
import { asianOption } from './asian-option.ts';
import { blackjack } from './blackjack.ts';
import { callCentre } from './call-centre.ts';
import { emergency } from './emergency.ts';
import { epidemic } from './epidemic.ts';
import { inventory } from './inventory.ts';
import { inventoryPoisson } from './inventory-poisson.ts';
import { ising } from './ising.ts';
import { isingLarge } from './ising-large.ts';
import { productionLine } from './production-line.ts';
import { queue } from './queue.ts';
import { supplyChain } from './supply-chain.ts';

export {
  activityNetwork,
  asianOption,
  blackjack,
  callCentre,
  emergency,
  epidemic,
  inventory,
  inventoryPoisson,
  ising,
  isingLarge,
  productionLine,
  queue,
  supplyChain,
};

/** The models that `samedice run` knows by name. */
export const examples: readonly Model[] = [
  inventory,
  inventoryPoisson,
  queue,
  callCentre,
  asianOption,
  activityNetwork,
  ising,
  blackjack,
  emergency,
  productionLine,
  supplyChain,
  isingLarge,
  epidemic,
];
