import { portable } from '../../portable/portable.ts';
import type { Family } from '../family.ts';
import { constantLaw } from '../finite.ts';
import { exactRecipe, firstWith, type Law } from '../law.ts';
import { observationsIn } from './listed.ts';

/** As the draw of this name, without its check of the order. */
const joined = /* @__PURE__ */ portable((u: number, data: Float64Array): number => {
  const position = (data.length - 1) * u;
  const index = Math.min(Math.max(position | 0, 0), data.length - 2);
  return Math.min(data[index] + (position - index) * (data[index + 1] - data[index]), data[index + 1]);
});

function linearLaw(data: Float64Array): Law {
  const gaps = data.length - 1;
  if (data[0] === data[gaps]) return constantLaw(data[0]);
  /** The last observation that is at most x. */
  const lastUpTo = (x: number): number => firstWith(gaps + 1, (at) => data[at] > x) - 1;
  function average(f: (from: number, to: number) => number): number {
    let sum = 0;
    for (let at = 0; at < gaps; at++) sum += f(data[at], data[at + 1]);
    return sum / gaps;
  }
  return {
    low: data[0],
    high: data[gaps],
    tails(x) {
      const at = lastUpTo(x);
      const width = data[at + 1] - data[at];
      return [(at + (x - data[at]) / width) / gaps, (gaps - at - 1 + (data[at + 1] - x) / width) / gaps];
    },
    density(x) {
      const at = x < data[gaps] ? lastUpTo(x) : firstWith(gaps, (index) => data[index] >= x) - 1;
      return 1 / (gaps * (data[at + 1] - data[at]));
    },
    mass: (x) => Math.max(0, lastUpTo(x) - firstWith(gaps + 1, (at) => data[at] >= x)) / gaps,
    locate: (below, above) => joined(below < above ? below : 1 - above, data),
    moments() {
      const mean = data[0] + average((from, to) => (from + to) / 2 - data[0]);
      const square = (x: number): number => x * x;
      return [mean, average((from, to) => square((from + to) / 2 - mean) + square(to - from) / 12)];
    },
    breaks: () => data,
    recipe: () => exactRecipe(joined, [data], false),
    shifted: (by) => linearLaw(data.map((x) => x + by)),
  };
}

/** The data may be in any order. */
export const empiricalLinear: Family<[data: ArrayLike<number>]> = {
  parameters: ['data'],
  law: (data) => linearLaw(observationsIn('empiricalLinear(data)', data, 2)),
};
