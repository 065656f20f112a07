import { expect, it } from 'vitest';
import { LINKS, linkModule } from './link-module.ts';

const SOURCE = `const RATE = 2;
export function declared(x) { return RATE * Math.abs(x); }
export const scaledBy = (RATE) => (x) => RATE * declared(x);
export const rules = { low() { return RATE; } };
export class Tank { fill() { return scaledBy(3)(1); } }`;

const linked = await import(`data:text/javascript,${encodeURIComponent(linkModule(SOURCE))}`);

it('gives each function the variables that it sees, by scope', () => {
  const { declared, scaledBy, rules, Tank } = linked;
  expect(declared[LINKS]()).toEqual({ RATE: 2 });
  expect(scaledBy(10)[LINKS]()).toEqual({ RATE: 10, declared });
  expect(rules.low[LINKS]()).toEqual({ RATE: 2 });
  expect(Tank[LINKS]()).toEqual({ scaledBy });
});

it('changes no result, name or line number', () => {
  expect([new linked.Tank().fill(), linked.scaledBy.name]).toEqual([6, 'scaledBy']);
  expect(linkModule(SOURCE).split('\n')[3]).toContain('const rules');
});
