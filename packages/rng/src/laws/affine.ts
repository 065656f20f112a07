import { constantLaw } from './finite.ts';
import { densityOf, type Law, massOf, tailsOf } from './law.ts';
import { recipeOf } from './tabulate.ts';

/** The law of offset + scale·X, for a scale ≥ 0. It draws from the table of X, which all such laws share. */
export function affine(law: Law, offset: number, scale: number): Law {
  if (scale === 0) return constantLaw(offset);
  const forth = (x: number): number => offset + scale * x;
  function back(y: number): number {
    const x = (y - offset) / scale;
    return law.isDiscrete && forth(Math.round(x)) === y ? Math.round(x) : x;
  }
  const { breaks, truncated } = law;
  return {
    low: forth(law.low),
    high: forth(law.high),
    isDiscrete: law.isDiscrete,
    tailIndex: law.tailIndex,
    tails: (y) => tailsOf(law, back(y)),
    density: law.density && ((y) => densityOf(law, back(y)) / scale),
    mass: law.mass && ((y) => massOf(law, back(y))),
    locate: (below, above) => forth(law.locate(below, above)),
    moments() {
      const [mean, variance] = law.moments();
      return [forth(mean), scale * scale * variance];
    },
    breaks: breaks && (() => Array.from(breaks(), forth)),
    recipe: () => ({ ...recipeOf(law), offset, scale }),
    shifted: (by) => affine(law, offset + by, scale),
    truncated: truncated && ((low, high) => shifted(truncated(back(low), back(high)) as Law, offset)),
  };
}

/** A law on [0, 1], stretched so that no value passes `high`, not even by rounding. */
export function stretched(law: Law, low: number, high: number): Law {
  let width = high - low;
  while (low + width > high) width *= 1 - Number.EPSILON;
  return { ...affine(law, low, width), high };
}

export function shifted(law: Law, by: number): Law {
  return law.shifted?.(by) ?? affine(law, by, 1);
}
