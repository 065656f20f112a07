import { writeFile } from 'node:fs/promises';
import { extname, parse } from 'node:path';
import { InputError } from '@samedice/base';
import { checkWritable } from '@samedice/io/files';
import { printLines } from '../terminal/terminal.ts';

function starter(name: string, command: string): string {
  return `// How many loaves should a bakery bake each day? Compare five answers with:
//
//   ${command}
//
import { defineModel, z } from 'samedice';

export default defineModel({
  name: '${name}',

  // Params stay the same throughout an experiment. Set one with --param days=7.
  params: z.object({
    days: z.int().positive().default(30),
    meanDemand: z.number().positive().default(40),
    price: z.number().default(5),
    cost: z.number().default(2),
  }),

  // The policy is the decision. Compare several with --policy loaves=40 --policy loaves=42, or with --grid.
  policy: z.object({
    loaves: z.int().nonnegative().default(40),
  }),

  // One stream for each source of randomness. Every policy reads the same numbers from each stream, so
  // differences between policies show up in far fewer replications.
  streams: ['demand', 'oven'],

  // The output that makes a policy best. For a cost, use minimize.
  maximize: 'profit',

  // One replication. Draw from the streams, never from Math.random. It may use helpers, classes and
  // constants from outside, but must not change them.
  run({ params, policy, streams }) {
    let profit = 0;
    let turnedAway = 0;
    for (let day = 0; day < params.days; day++) {
      const demand = streams.demand.poisson(params.meanDemand);
      const burnt = streams.oven.binomial(policy.loaves, 0.02);
      const sold = Math.min(demand, policy.loaves - burnt);
      profit += params.price * sold - params.cost * policy.loaves;
      turnedAway += demand - sold;
    }
    // Each output gets a mean, a confidence interval, and a difference from the first policy.
    return { profit: profit / params.days, turnedAway: turnedAway / params.days };
  },
});
`;
}

export async function init(given: string): Promise<void> {
  if (!/[^\s./\\]$/.test(given)) throw new InputError('Give the name of a file, such as model.ts.');
  const file = extname(given) ? given : `${given}.ts`;
  if (!/\.m?[jt]s$/.test(file))
    throw new InputError(`"${file}" cannot hold a model. Give a .ts or .js file.`);
  const word = /^[\p{L}\p{N}_./-]+$/u.test(file) ? file : JSON.stringify(file);
  const command = `samedice run ${word} --grid loaves=40:44 -n 10000`;
  const name = parse(file).name.replace(/[^\p{L}\p{N}_-]+/gu, '-');
  await writeFile(file, starter(name, command), { flag: 'wx' }).catch(
    async (error: NodeJS.ErrnoException) => {
      if (error.code === 'EEXIST') {
        throw new InputError(
          `"${file}" already exists, and was left as it is. Give another name, as in samedice init other.ts.`,
        );
      }
      // This fails in the same way, but in plain words.
      await checkWritable(file);
      throw error;
    },
  );
  await printLines([`Wrote ${file}. Run it with:`, `  ${command}`]);
}
