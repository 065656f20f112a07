// Reads a distribution from text, which is written as in code: `gamma(2.5, 1.2).shift(3)`.
import type { Dist } from './dist-value.ts';
import { isDist } from './marks.ts';

const TOKEN = /\s*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|Infinity)|p\d+\.\d+|[a-z_]\w*|\S|$)/iy;
const DEEPEST = 32;

export type Makers = Readonly<Record<string, (...args: never[]) => Dist>>;

export function parseDist(text: string, makers: Makers): Dist {
  let [token, start, end] = ['', 0, 0];
  const refuse = (problem: string): never => {
    const shown = text.length > 80 ? `${text.slice(0, 80)}…` : text;
    throw new RangeError(`Cannot read the distribution ${JSON.stringify(shown)}: ${problem}.`);
  };
  const unexpected = (wanted: string): never =>
    refuse(
      token
        ? `${wanted} should stand at "${text.slice(start, start + 20).trim()}"`
        : `${wanted} is missing at its end`,
    );
  function next(): string {
    const taken = token;
    TOKEN.lastIndex = end;
    start = end;
    token = (TOKEN.exec(text) as RegExpExecArray)[1];
    end = TOKEN.lastIndex;
    return taken;
  }
  const takes = (mark: string): boolean => token === mark && next() === mark;
  function listUpTo<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!takes(close)) {
      items.push(item());
      if (!takes(',') && token !== close) unexpected(`a comma or "${close}"`);
    }
    return items;
  }
  function field(depth: number): [string, unknown] {
    const quote = ['"', "'"].find(takes);
    const name = /^[a-z]/i.test(token) ? next() : unexpected('a name, such as mean');
    if (quote && !takes(quote)) unexpected(quote);
    return takes(':') || takes('=') ? [name, value(depth)] : unexpected('a colon');
  }
  function record(close: string, depth: number): object {
    const fields = listUpTo(close, () => field(depth));
    const twice = fields.find(([name], at) => fields.findIndex(([other]) => other === name) < at);
    return twice ? refuse(`it gives ${twice[0]} twice`) : Object.fromEntries(fields);
  }
  function argumentList(depth: number): never[] {
    if (!takes('(')) unexpected('"("');
    // People also leave out the braces, as in normal(mean=10, sd=2).
    const isRecord = /^[a-z][\w.]*\s*[:=]/i.test(text.slice(start, start + 40).trim());
    return (isRecord ? [record(')', depth)] : listUpTo(')', () => value(depth))) as never[];
  }
  function call(depth: number): Dist {
    let name = next();
    if (name === 'dist' && takes('.')) name = next();
    // As `fit` writes a draw.
    if (name === 'draw' && takes('(')) {
      const inner = value(depth);
      return isDist(inner) && takes(')') ? (inner as unknown as Dist) : unexpected('a distribution and ")"');
    }
    const fold = (word: string): string => word.toLowerCase().replaceAll('_', '');
    const known = Object.keys(makers).find((other) => fold(other) === fold(name));
    if (!known) return refuse(`there is no family "${name}". Choose from ${Object.keys(makers).join(', ')}`);
    let made = makers[known](...argumentList(depth));
    while (takes('.')) {
      const method =
        token === 'shift' || token === 'truncate'
          ? (next() as 'shift' | 'truncate')
          : unexpected('shift or truncate');
      const args = argumentList(depth);
      if (args.length > made[method].length) refuse(`${method} has too many arguments`);
      made = made[method](args[0], args[1]);
    }
    return made;
  }
  function value(outer: number): unknown {
    const depth = outer < DEEPEST ? outer + 1 : refuse('it is nested too deeply');
    if (takes('[')) return listUpTo(']', () => value(depth));
    if (takes('{')) return record('}', depth);
    if (/^0\d/.test(token))
      refuse(`${token} seems to be part of a number. Write a decimal point, and no commas between thousands`);
    if (token !== '' && !Number.isNaN(Number(token))) return Number(next());
    return /^[a-z]/i.test(token) ? call(depth) : unexpected(outer > 0 ? 'a number' : 'the name of a family');
  }

  next();
  const found = value(0);
  if (token !== '') unexpected('nothing more');
  if (typeof found === 'number') return makers.constant(found as never);
  return isDist(found)
    ? (found as unknown as Dist)
    : refuse('write a family with its arguments, as in gamma(2.5, 1.2)');
}
