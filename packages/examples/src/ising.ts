import { defineModel, tally, z } from '@samedice/library';

/** Spins on a periodic square lattice, all up at first. The outputs are per spin. */
export const ising = defineModel({
  name: 'ising',
  description: 'Energy, specific heat and magnetisation of the 2D Ising model, by checkerboard Metropolis.',
  params: z.object({
    side: z.int().min(4).multipleOf(2).default(16),
    warmUp: z.int().nonnegative().default(200),
    sweeps: z.int().min(2).default(1000),
  }),
  policy: z.object({ beta: z.number().positive().default(0.4) }),
  streams: ['flip'],
  run({ params: { side, warmUp, sweeps }, policy: { beta }, streams }) {
    const sites = side * side;
    const spins = new Int8Array(sites).fill(1);
    // By how many more neighbours agree with a spin than disagree, from −4 to 4.
    const flipChance = Array.from({ length: 9 }, (_, index) => Math.exp(-2 * beta * (index - 4)));
    let energy = -2 * sites;
    let magnetisation = sites;
    const energies = tally({ warmUp });
    const laterEnergies = tally({ warmUp: warmUp + sweeps / 2 });
    const magnetisations = tally({ warmUp });

    for (let sweep = 0; sweep < warmUp + sweeps; sweep++) {
      for (let colour = 0; colour < 2; colour++) {
        for (let y = 0; y < side; y++) {
          const row = y * side;
          const above = ((y + side - 1) % side) * side;
          const below = ((y + 1) % side) * side;
          for (let x = (y + colour) % 2; x < side; x += 2) {
            const spin = spins[row + x];
            const beside = spins[row + ((x + side - 1) % side)] + spins[row + ((x + 1) % side)];
            const agreement = spin * (beside + spins[above + x] + spins[below + x]);
            // A flip that is certain draws too, so that all temperatures stay on the same numbers.
            if (streams.flip.uniform() < flipChance[agreement + 4]) {
              spins[row + x] = -spin;
              energy += 2 * agreement;
              magnetisation -= 2 * spin;
            }
          }
        }
      }
      energies.add(energy, sweep);
      laterEnergies.add(energy, sweep);
      magnetisations.add(Math.abs(magnetisation), sweep);
    }

    // Correlated sweeps spread too little about their own mean. The second term puts back that mean's variance.
    const variance = energies.variance() * (1 - 1 / sweeps) + (laterEnergies.mean() - energies.mean()) ** 2;
    return {
      energy: energies.mean() / sites,
      specificHeat: (beta ** 2 * variance) / sites,
      magnetisation: magnetisations.mean() / sites,
    };
  },
});
