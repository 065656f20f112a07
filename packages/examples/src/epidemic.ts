import { defineModel, parallel, z } from '@samedice/library';

const [SUSCEPTIBLE, INFECTIOUS, IMMUNE] = [0, 1, 2];

/** Each day, everyone meets some people at random. All luck is by person and day, so every intervention meets the same. */
export const epidemic = defineModel({
  name: 'epidemic',
  description:
    'The share infected, and the peak, of an epidemic among a million people under each intervention.',
  params: z.object({
    people: z.int().min(10).default(1_000_000),
    days: z.int().positive().default(100),
    contacts: z.int().positive().default(4).describe('People met each day'),
    transmission: z
      .number()
      .min(0)
      .max(1)
      .default(0.125)
      .describe('Chance of infection from one infectious contact'),
    recovery: z.number().min(0).max(1).default(0.2).describe('Daily chance of recovering'),
    seeded: z.number().min(0).max(1).default(0.001).describe('Share infectious on the first day'),
  }),
  policy: z.object({
    vaccinated: z.number().min(0).max(1).default(0).describe('Share made immune beforehand'),
    distancing: z.number().min(0).max(1).default(0).describe('Share of infections that distancing prevents'),
  }),
  streams: ['start', 'day'],
  minimize: 'infected',
  outputs: {
    infected: { label: 'Share ever infected', format: 'percent' },
    peak: { label: 'Share infectious at the peak', format: 'percent' },
    infectious: { label: 'People infectious', axis: { label: 'Day' } },
  },
  run({ params, policy, streams }) {
    const { people, contacts } = params;
    const chance = params.transmission * (1 - policy.distancing);
    const today = new Uint8Array(people);
    const tomorrow = new Uint8Array(people);
    const infectious = new Float64Array(params.days + 1);

    infectious[0] = parallel(people, (person) => {
      const luck = streams.start.item(0, person);
      const isSeed = luck.bernoulli(params.seeded);
      const isVaccinated = luck.bernoulli(policy.vaccinated);
      today[person] = isSeed ? INFECTIOUS : isVaccinated ? IMMUNE : SUSCEPTIBLE;
      return isSeed;
    });
    let infected = infectious[0];
    let peak = infected;

    for (let day = 0; day < params.days; day++) {
      // Everyone looks at today and writes only their own tomorrow, so no iteration depends on another.
      infected += parallel(people, (person) => {
        const luck = streams.day.item(day, person);
        const state = today[person];
        const fate = luck.uniform();
        let escapes = 1;
        for (let contact = 0; contact < contacts; contact++) {
          if (today[luck.integer(0, people - 1)] === INFECTIOUS) escapes *= 1 - chance;
        }
        const catches = state === SUSCEPTIBLE && fate > escapes;
        const recovers = state === INFECTIOUS && fate < params.recovery;
        tomorrow[person] = catches ? INFECTIOUS : recovers ? IMMUNE : state;
        return catches;
      });
      infectious[day + 1] = parallel(people, (person) => {
        today[person] = tomorrow[person];
        return today[person] === INFECTIOUS;
      });
      peak = Math.max(peak, infectious[day + 1]);
    }
    return { infected: infected / people, peak: peak / people, infectious };
  },
});
