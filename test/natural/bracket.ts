import { defineModel, z } from 'samedice';

interface Team { seed: number; rating: number }

const winProbability = (a: Team, b: Team) => 1 / (1 + 10 ** ((b.rating - a.rating) / 400));

export default defineModel({
  name: 'bracket',
  params: z.object({ teams: z.int().default(64), spread: z.number().default(120) }),
  policy: z.object({ bestOf: z.int().default(5), seeded: z.boolean().default(true) }),
  streams: ['ratings', 'draw', 'games'],
  maximize: 'bestWins',
  run({ params, policy, streams }) {
    const ratings = Array.from({ length: params.teams }, () => streams.ratings.normal(1500, params.spread)).sort((a, b) => b - a);
    let field: Team[] = ratings.map((rating, i) => ({ seed: i + 1, rating }));
    if (!policy.seeded) streams.draw.shuffle(field);
    let upsets = 0;
    const series = (a: Team, b: Team): Team => {
      const needed = Math.ceil(policy.bestOf / 2);
      let winsA = 0;
      let winsB = 0;
      while (winsA < needed && winsB < needed) {
        if (streams.games.bernoulli(winProbability(a, b))) winsA++;
        else winsB++;
      }
      const [winner, loser] = winsA > winsB ? [a, b] : [b, a];
      if (winner.seed > loser.seed) upsets++;
      return winner;
    };
    while (field.length > 1) {
      const next: Team[] = [];
      for (let i = 0; i < field.length / 2; i++) next.push(series(field[i], field[field.length - 1 - i]));
      field = next;
    }
    return { bestWins: Number(field[0].seed === 1), upsets };
  },
});
