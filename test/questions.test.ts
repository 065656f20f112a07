// Constraints, scenarios and influence as the command presents them. Their numbers are tested in the packages.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, samedice } from './testing/command.ts';

/** Demand is uniform up to `top`, so the share of it that goes unmet is (1 − stock / top)². */
const DEPOT = `import { defineModel, z } from 'samedice';
export default defineModel({
  name: 'depot',
  params: z.object({ top: z.number().positive().default(100) }),
  policy: z.object({ stock: z.array(z.number()).default([0, 0]) }),
  streams: ['demand'],
  minimize: 'cost',
  run({ params, policy, streams }) {
    const demand = params.top * streams.demand.uniform();
    const cost = policy.stock[0] + policy.stock[1];
    return { cost, demand, unmet: Math.max(0, demand - cost) };
  },
});`;

const QUESTION = '--ratio short=unmet/demand --subject-to short<=0.1 -n 4000 --backend js';
const flat = (text) => text.replace(/\s+/g, ' ');

it('a sweep under a constraint gives the same answer in the terminal, the table and the page', async () => {
  const cwd = folderWith({ 'depot.mjs': DEPOT, 'plans.csv': 'name,stock[1]\nlow,60\nmid,75\nhigh,150\n' });
  const { status, stdout, stderr } = await samedice(
    `run depot.mjs --policies plans.csv --sweep top=100|200|400 ${QUESTION} --csv all.csv --report all.html`,
    { cwd },
  );
  expect(status, stderr).toBe(0);
  expect(flat(stdout)).toMatch(/top=100 mid .*top=200 high .*top=400 none feasible/);
  const [header, ...rows] = readFileSync(join(cwd, 'all.csv'), 'utf8').trim().split(/\r?\n/);
  expect(header).toMatch(/^name,top,stock,feasibility,output,/);
  const feasible = rows.filter((row) => row.includes(',feasible,short,'));
  expect(feasible.map((row) => row.split(',').slice(0, 2).join())).toEqual([
    'mid,100',
    'high,100',
    'high,200',
  ]);
  const page = flat(readFileSync(join(cwd, 'all.html'), 'utf8').replace(/<[^>]*>/g, ' '));
  expect(page).toMatch(/1\. top=100 mid .*2\. top=200 high .*3\. top=400 none shown feasible/);
});

it('names no best when nothing is feasible, and shows what comes nearest', async () => {
  const cwd = folderWith({ 'depot.mjs': DEPOT });
  const { stdout } = await samedice(`run depot.mjs --grid stock[0]=10:30:10 ${QUESTION}`, { cwd });
  expect(flat(stdout)).toMatch(/No policy is feasible.*nearest.*stock=\[30,0\]/i);
  expect(stdout).not.toMatch(/is the best/);
});

it('influence names the greatest source', async () => {
  const cwd = folderWith({ 'depot.mjs': DEPOT });
  const command = 'influence depot.mjs --uncertain top=uniform(90,110) --output demand -n 500 --backend js';
  const { stdout } = await samedice(command, { cwd });
  expect(flat(stdout)).toMatch(/The greatest influence on demand is the model's own randomness/);
});
