// The code that draws a replication's uncertain params. It is written out in the model language, so that every back
// end runs it. Names go into it as JSON and arguments as numbers, so no text of a user's becomes code. Frozen.

import { valueAt } from '../experiment/paths.ts';
import type { Law, UncertainParam } from '../experiment/uncertain.ts';

export interface DrawnParams {
  /** One for each uncertain param. They follow the model's own. */
  readonly streamNames: readonly string[];
  readonly prepare: (context: never) => object;
  /** What `prepare` finds under `drawn`, with `leaf(position)` for each of those streams. */
  build(leaf: (position: number) => unknown): object;
}

/** A longer list is copied by a loop, which hides its other elements from the compiler. */
const LONGEST_LITERAL = 256;

type Placed = readonly [path: readonly string[], variable: string];

const access = (path: readonly string[]): string =>
  `params${path.map((key) => `[${/^(0|[1-9]\d*)$/.test(key) ? key : JSON.stringify(key)}]`).join('')}`;

/**
 * Draws as many observations as there are, with replacement. The k-th smallest takes the place of the k-th smallest
 * observation, so sorted data stays sorted, and a draw from the list changes little from one resample to the next.
 */
function resampling(at: number, path: readonly string[]): string {
  return `
    const order${at} = drawn.orders[${at}];
    const counts${at} = new Int32Array(order${at}.length);
    for (let i = 0; i < order${at}.length; i++) counts${at}[drawn.streams[${at}].integer(0, order${at}.length - 1)]++;
    const value${at} = new Array(order${at}.length).fill(0);
    for (let rank = 0, from = 0; rank < order${at}.length; rank++) {
      while (counts${at}[from] === 0) from++;
      counts${at}[from]--;
      value${at}[order${at}[rank]] = ${access(path)}[order${at}[from]];
    }`;
}

/** An expression for the part of the params at `path`, with the drawn values in their places. */
function rebuilt(params: object, path: readonly string[], placed: readonly Placed[]): string {
  const within = placed.filter(([own]) => path.every((key, at) => own[at] === key));
  if (within.length === 0) return access(path);
  if (within[0][0].length === path.length) return within[0][1];
  const part = (key: string): string => rebuilt(params, [...path, key], within);
  const keys = [...new Set(within.map(([own]) => own[path.length]))];
  const holder = valueAt(params, path);
  if (!Array.isArray(holder))
    return `{ ...${access(path)}, ${keys.map((key) => `${JSON.stringify(key)}: ${part(key)}`).join(', ')} }`;
  if (holder.length <= LONGEST_LITERAL) return `[${holder.map((_, at) => part(String(at))).join(', ')}]`;
  return `${access(path)}.map((item, at) => ${keys.map((key) => `at === ${Number(key)} ? ${part(key)} : `).join('')}item)`;
}

export function drawnParams(uncertain: readonly UncertainParam[], params: object): DrawnParams {
  // A distribution goes by its text, so that the code tells one from another.
  const argumentsOf = ({ args, distribution }: Law): string =>
    distribution ? `drawn.laws[${JSON.stringify(distribution)}]` : JSON.stringify(args).slice(1, -1);
  const laws = Object.fromEntries(
    uncertain.flatMap(({ law }) => (law?.distribution ? [[law.distribution, law.distribution]] : [])),
  );
  const draws = uncertain.map(({ law, path }, at) =>
    law
      ? `const value${at} = drawn.streams[${at}].${law.method}(${argumentsOf(law)});`
      : resampling(at, path),
  );
  const placed = uncertain.map(({ path }, at): Placed => [path, `value${at}`]);
  const body = `${draws.join('\n')}\nreturn { params: ${rebuilt(params, [], placed)}, policy, streams };`;
  const orders = uncertain.map(({ law, path }) => {
    const data = law ? [] : (valueAt(params, path) as readonly number[]);
    return [...data.keys()].sort((a, b) => data[a] - data[b] || a - b);
  });
  return {
    streamNames: uncertain.map(({ field }) => `uncertain ${field}`),
    prepare: new Function(`return function drawParams({ params, policy, streams, drawn }) {\n${body}\n}`)(),
    build: (leaf) => ({ streams: uncertain.map((_, at) => leaf(at)), orders, laws }),
  };
}
