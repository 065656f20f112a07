import { defineModel, parallel, tally, z } from '@samedice/library';

/** One large periodic lattice, all up at first. The spins of one colour are never neighbours, so they flip side by side. */
export const isingLarge = defineModel({
  name: 'ising-large',
  description: 'Energy and specific heat of one large Ising lattice, whose spins are updated in parallel.',
  params: z.object({
    side: z.int().min(4).max(2048).multipleOf(2).default(1024),
    warmUp: z.int().nonnegative().default(200),
    sweeps: z.int().min(2).default(1000),
  }),
  policy: z.object({ beta: z.number().positive().default(0.4) }),
  streams: ['flip'],
  run({ params: { side, warmUp, sweeps }, policy: { beta }, streams }) {
    const sites = side * side;
    const half = side / 2;
    const spins = new Int8Array(sites).fill(1);
    const [chanceAt2, chanceAt4] = [Math.exp(-4 * beta), Math.exp(-8 * beta)];
    let energy = -2 * sites;
    const energies = tally({ warmUp });
    const laterEnergies = tally({ warmUp: warmUp + sweeps / 2 });

    for (let sweep = 0; sweep < warmUp + sweeps; sweep++) {
      for (let colour = 0; colour < 2; colour++) {
        energy += parallel(sites / 2, (index) => {
          const y = Math.floor(index / half);
          const x = 2 * (index % half) + ((y + colour) % 2);
          const row = y * side;
          const spin = spins[row + x];
          const beside = spins[row + ((x + side - 1) % side)] + spins[row + ((x + 1) % side)];
          const across = spins[((y + side - 1) % side) * side + x] + spins[((y + 1) % side) * side + x];
          // By how many more neighbours agree with the spin than disagree.
          const agreement = spin * (beside + across);
          const luck = streams.flip.item(2 * sweep + colour, index).uniform();
          const flips = agreement <= 0 || luck < (agreement === 2 ? chanceAt2 : chanceAt4);
          spins[row + x] = flips ? -spin : spin;
          return flips ? 2 * agreement : 0;
        });
      }
      energies.add(energy, sweep);
      laterEnergies.add(energy, sweep);
    }

    // Correlated sweeps spread too little about their own mean. The second term puts back that mean's variance.
    const variance = energies.variance() * (1 - 1 / sweeps) + (laterEnergies.mean() - energies.mean()) ** 2;
    return { energy: energies.mean() / sites, specificHeat: (beta ** 2 * variance) / sites };
  },
});
