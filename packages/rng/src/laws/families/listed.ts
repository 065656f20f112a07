import { isBetween } from '../../distributions/arguments.ts';
import { choiceQuantile } from '../../distributions/choice.ts';
import { pow } from '../../math/pow.ts';
import { type Family, need } from '../family.ts';
import { constantLaw, finiteLaw, MOST_VALUES, wholeNumbers } from '../finite.ts';

// The families that are lists of values.

function needList(call: string, list: unknown): void {
  const isList = Array.isArray(list) || (ArrayBuffer.isView(list) && 'length' in list);
  need(
    isList && (list as unknown[]).length <= MOST_VALUES,
    call,
    'a list of at most 1,000,000 numbers',
    list,
  );
}

/** A sorted copy. */
export function observationsIn(call: string, data: ArrayLike<number>, least: number): Float64Array {
  needList(call, data);
  need(data.length >= least, call, `at least ${least} observation${least > 1 ? 's' : ''}`, data.length);
  const bad = Array.from(data).findIndex((value) => !Number.isFinite(value));
  need(bad < 0, call, `a finite data[${bad}]`, data[bad]);
  return Float64Array.from(data, (value) => value + 0).sort();
}

export const constant: Family<[value: number]> = {
  parameters: ['value'],
  law(value) {
    need(Number.isFinite(value), 'constant(value)', 'a finite value', value);
    return constantLaw(value);
  },
};

export const choice: Family<[weights: ArrayLike<number>]> = {
  parameters: ['weights'],
  law(weights) {
    needList('choice(weights)', weights);
    choiceQuantile(0.5, weights);
    return finiteLaw(wholeNumbers(0, weights.length - 1), (at) => weights[at]);
  },
};

export const empirical: Family<[data: ArrayLike<number>]> = {
  parameters: ['data'],
  law: (data) => finiteLaw(observationsIn('empirical(data)', data, 1), () => 1),
};

/** A rank k from 1 to n, with a probability proportional to k^−exponent. */
export const zipf: Family<[exponent: number, n: number]> = {
  parameters: ['exponent', 'n'],
  law(exponent, n) {
    const isValid = isBetween(exponent, 0, Infinity) && Number.isInteger(n) && isBetween(n, 1, MOST_VALUES);
    need(
      isValid,
      'zipf(exponent, n)',
      'a finite exponent ≥ 0 and a whole n from 1 to 1,000,000',
      exponent,
      n,
    );
    return finiteLaw(wholeNumbers(1, n), (at) => pow(at + 1, -exponent));
  },
};
