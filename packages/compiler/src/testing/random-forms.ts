// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are source code
// What `randomObjects` makes programs of. `Writer.fill` there explains the holes in angle brackets.

export const OUTSIDE = `
const NAMES = ['ash', 'elm', 'oak'];
const COSTS = { ash: 3, elm: -1, oak: 8 };
const JUMPS = { 1: 7, 2: 0, 5: 3 };
const RANKS = new Map([['elm', 2], ['oak', 5]]);
const TREE = { v: 1, kids: [{ v: 2, kids: [] }, { v: 3, w: 4, kids: [{ v: 5, kids: [] }] }] };
const small = (x) => (x % 7 + 7) % 7;
const weigh = (node) => node.kids.reduce((sum, kid) => sum + weigh(kid), node.v + (node.w ?? 0));
const depthOf = (item, left) => (item && left > 0 ? 1 + depthOf(item.next, left - 1) : 0);
class Problem extends Error {
  constructor(code) { super('problem ' + code); this.code = code; }
}
class Base {
  static LIMIT = 5;
  #secret = 2;
  log = [];
  constructor(v) { this.v = v; }
  get twice() { return 2 * this.v; }
  set twice(x) { this.v = x % 100; }
  #mix(x) { return (this.#secret = (this.#secret + x) % 11); }
  step(x) { this.log.push(x); return this.#mix(x) + this.bonus(); }
  bonus() { return Base.LIMIT; }
  static of(v) { return new this(v, 1); }
  *[Symbol.iterator]() { yield this.v; yield* this.log.slice(0, 3); }
}
class Derived extends Base {
  later = (x) => this.v + x;
  constructor(v, w) { super(v + 1); this.w = w; if (w > 2) this.extra = w; }
  bonus() { return super.bonus() + this.w + (this.extra ?? 0); }
}
class Chain {
  #first = null;
  #last = null;
  size = 0;
  put(v) {
    const link = { v, before: this.#last, after: null };
    this.#last = this.#last ? (this.#last.after = link) : (this.#first = link);
    this.size++;
    return this;
  }
  take() {
    const link = this.#first;
    if (!link) return undefined;
    (this.#first = link.after) ? (link.after.before = null) : (this.#last = null);
    this.size--;
    return link.v;
  }
  sum(link = this.#last) { return link ? link.v + this.sum(link.before) : 0; }
  *[Symbol.iterator]() { for (let link = this.#first, left = 4; link && left--; link = link.after) yield link.v; }
}
const countdown = (from, left = from & 3) => ({
  [Symbol.iterator]() { return this; },
  next: () => (left > 0 ? { value: left--, done: false } : { done: true }),
});
function* upTo(n) { for (let i = 0; i < n; i++) yield i; return n; }
function* walk(node) { yield node.v; for (const kid of node.kids) yield* walk(kid); }
`;

/** `fuel` ends every loop and recursion. `see` folds any value into the output. */
export const INSIDE = `
let hash = 0;
let fuel = 60;
const mix = (x) => { hash = (31 * hash + x) % 1000003; };
const see = (x) => {
  if (typeof x === 'number') mix(Number.isFinite(x) ? Math.floor(4 * x) % 1000 : 13);
  else if (typeof x === 'string') mix(NAMES.indexOf(x) + 20);
  else mix(x === undefined ? 3 : x === null ? 5 : x === true ? 7 : x === false ? 9 : Array.isArray(x) ? x.length : 11);
};
`;

/** By type: what folds a variable, named `$`, into the output at the end. */
export const SHOWS = {
  num: 'see($);',
  text: 'see($);',
  any: 'see($);',
  nums: 'mix($.length); for (const x of $) see(x);',
  sparse: 'mix($.length); $.forEach((x, at) => { see(x); mix(at); });',
  grid: 'for (const row of $) mix(row.length);',
  item: 'see($.v); see($.w); see($.next?.v);',
  items: '$.forEach((item) => see(item.v));',
  fns: 'mix($.length);',
  thing: 'see($.v); mix($.log.length);',
  map: 'for (const [key, value] of $) { see(key); see(value); }',
  set: 'mix($.size);',
  bytes: '$.forEach(see);',
  list: 'mix($.size); see($.take());',
  groups: '$.forEach((list, name) => { see(name); see(list); });',
  shape: 'mix($.kind.length); see($.area); see($.sides);',
  record: 'for (const name in $) { see(name); see($[name]); }',
  counts: 'for (const name of Object.keys($)) see(+name);',
};

export const STARTS = {
  num: '1',
  text: "'elm'",
  any: 'null',
  nums: '[3, 1, 2]',
  sparse: 'new Array(3)',
  grid: '[[1], [2, 3]]',
  item: '{ v: 1, next: null }',
  items: '[]',
  fn: '(x) => x + 1',
  fns: '[]',
  thing: 'new Base(2)',
  map: 'new Map()',
  set: 'new Set()',
  record: '{ ash: 1 }',
  counts: '{}',
  generator: 'upTo(3)',
  bytes: 'new Int8Array([1, -2])',
  list: 'new Chain()',
  groups: 'new Map()',
  shape: "{ kind: 'dot' }",
};

/** By type. The first has no hole of a type that could lead back to it, and the first two are in every program. */
export const FORMS = {
  num: [
    'streams.<a|b>.integer(-1, 4)',
    '(<num> <+|-|*> <num>) % 101',
    '<0|1|2|3|-1|policy.level|params.count>',
    'streams.b.integer(-2, 9) / 2',
    'policy.share',
    'streams.a.choice(Array.from({ length: 17 + <0|15|policy.level+3> }, (_, at) => (at * (1 + (<num> & 3))) % 3 / 7 + +(at === 5)))',
    '<bool> ? <num> : <num>',
    '<maybe> ?? <num>',
    '<maybe> || <num>',
    '<nums>.length',
    '<bytes>.length',
    '<bytes>[<num>] ?? 1',
    '<bytes>.reduce(<pairing>, 1)',
    '<list>.size',
    '<list>.sum()',
    '<items>.length',
    '<nums>.<push|unshift>(<num>)',
    '<nums>.<indexOf|lastIndexOf>(<num>)',
    '<nums>.<findIndex|findLastIndex>((<+num>) => <;><bool>)',
    '<nums>.<reduce|reduceRight>(<pairing>, <num>)',
    'Math.max(-3, ...<nums>)',
    'Math.min(...<nums>, <num>)',
    '((a = 2, b = a, ...rest) => a - b + rest.length)(...<nums>)',
    '<item>.v',
    '<items>.indexOf(<item>)',
    'depthOf(<item>, 5)',
    'weigh(TREE.kids[<num> & 1])',
    'fuel-- > 0 ? <fn>(<num>) : 0',
    'fuel-- > 0 ? <fns>[<num>]?.(<num>) ?? 0 : 0',
    'fuel-- > 0 ? <fn>.call(null, <num>) : 0',
    '<thing>.<v|twice>',
    '<thing>.step(<num>)',
    '<thing>.later?.(<num>) ?? 1',
    '<map>.size + <set>.size',
    'COSTS[<text>]',
    'JUMPS[<num>] ?? 1',
    '<text>.length',
    '<text>.localeCompare(<text>)',
    '<text>.match(/[l-s]+/)?.index ?? 7',
    "`${<num> | 0};${<num> & 1}`.split(';').map(Number)[<0|1>]",
    '({ ...(<bool> ? <item> : TREE.kids[1]), z: 1 }).w ?? 2',
    '({ v: <num>, get w() { return this.v + 1; }, f() { return [1].map(() => this.w)[0]; } }).f()',
    '<nums>[<num>] | 0',
    '+((<num>) / 8).toFixed(<0|1|2>)',
    'structuredClone({ list: <nums>, kid: TREE.kids[<num> & 1] }).kid.kids.push(1)',
    'Object.assign({ v: 2, name: <text> }, TREE.kids[<num> & 1]).w ?? -1',
  ],
  pairing: ['(a, b) => a - b', '(<+num>, <+num>) => <;><num>'],
  test: ['(item) => item.v > 1', '(<+item>) => <;><bool>'],
  maybe: [
    'streams.a.bernoulli(0.5) ? 2 : <null|undefined>',
    '<nums>[<num>]',
    '<nums>.<pop|shift>()',
    '<nums>.at(<num>)',
    '<nums>.<find|findLast>((<+num>) => <;><bool>)',
    '<sparse>[<num>]',
    '<grid>[<num>]?.[<num>]',
    '<item>.w',
    '<item>.next?.next?.v',
    '<items>.<pop|shift>()?.v',
    '<map>.get(<key>)',
    '<map>.values().next().value',
    'RANKS.get(<text>)',
    '<record>[<text>]',
    '<counts>[<num>]',
    'params.list[<num>]',
    '<thing>.extra',
    '<list>.take()',
    '<bytes>.at(<num>)',
    '<grid>.<pop|shift>()?.length',
    '<groups>.get(<text>)?.[<num>]',
    '<shape>.area ?? <shape>.sides?.[0]',
    '((list, at) => list[at])(<nums>, <num>)',
  ],
  bool: [
    'streams.b.bernoulli(0.5)',
    '<num> < <num>',
    '<maybe> >= <num>',
    '<any> <===|!==> <any>',
    '<any> == null',
    '!<any>',
    '<bool> && <bool>',
    '<item> === <item>',
    '<fn> === <fn>',
    '<key> === <key>',
    '<text> < <text>',
    "typeof <any> === '<number|string|object|undefined|function>'",
    '<nums>.<some|every>((<+num>) => <;><bool>)',
    '<sparse>.includes(<maybe>)',
    '<num> in <sparse>',
    '<text> in <record>',
    "Object.hasOwn(<item>, 'w')",
    '<map>.<has|delete>(<key>)',
    '<set>.<has|delete>(<key>)',
    "'sides' in <shape>",
    "<shape>.kind === '<dot|box>'",
    '<groups>.delete(<text>)',
    '<any> instanceof <Base|Derived|Array>',
    'policy.on',
  ],
  text: [
    "'<ash|elm|oak>'",
    'NAMES[small(<num> | 0) % 3]',
    '<bool> ? <text> : <text>',
    "policy.on ? 'ash' : 'oak'",
  ],
  key: [
    'streams.a.integer(0, 3)',
    '<num> | 0',
    '<text>',
    '<item>',
    '`${<text>}Wait`',
    '[<num> | 0, <num> & 1, 2].join()',
    '`${<num> | 0},${<num> & 1}`',
    "'<0,1|1,0|elmWait>'",
    '<NaN|-0|null>',
  ],
  any: [
    '<null|undefined|true|0>',
    '<maybe>',
    '<text>',
    '<bool>',
    '<item>',
    '<nums>',
    '<thing>',
    '<fn>',
    '<bool> ? <any> : <any>',
    '<any> <&&|??> <any>',
  ],
  nums: [
    '[<2|5>, 0]',
    '[<num>, <num>, <num>]',
    '[]',
    '[...<sequence>].slice(0, 9)',
    '[<num>, ...<nums>, <num>].slice(-9)',
    '<nums>.slice(<num>, <num>)',
    '<nums>.map((<+num>, <+num>) => <;><num>).filter((x) => x !== undefined)',
    '<nums>.filter((<+num>) => <;><bool>)',
    '<nums>.concat(<nums>, <num>).slice(0, 9)',
    '<nums>.flatMap((x) => (x > 1 ? [x, x - 1] : x)).slice(0, 9)',
    '<nums>.splice(<num>, <num>, <num>)',
    '<nums>.splice(<num>)',
    '<nums>.<sort|toSorted>((a, b) => <a-b|b-a>)',
    '<nums>.<reverse|toReversed>()',
    '<nums>.fill(<num>, <num>)',
    '<grid>.flat().slice(0, 9)',
    '<grid>[<num>] ?? <nums>',
    '<sparse>.filter((x) => x > 0)',
    'Array.from({ length: <num> & 3 }, (_, <+num>) => <;><num>)',
    'Array.from(Int8Array.from(<nums>).sort())',
    'new Array(<num> & 3).fill(<num>)',
    '<items>.map(({ v, w = 2 }) => v + w)',
    'Object.values(<record>)',
    '<thing>.log',
    '[...<bytes>]',
    '<groups>.get(<text>) ?? <nums>',
    '<nums>.toSpliced(<num>, 1, <num>)',
    '<nums>.copyWithin(<num>, <num>)',
    'streams.a.shuffle(<nums>)',
  ],
  sparse: [
    '[1, , 3]',
    'new Array(<num> & 3)',
    '<sparse>.map((x) => x ?? 4)',
    '<sparse>.slice(<num>)',
    '<sparse>.concat([<maybe>]).slice(-6)',
  ],
  grid: ['[[4], []]', '[<nums>, <nums>]', '<nums>.map((x) => [x])', 'Array.from({ length: 2 }, () => [])'],
  sequence: [
    'upTo(2)',
    '<nums>.slice()',
    '<nums>.slice().<keys|values>()',
    'new Set(<nums>)',
    '[...<map>.values()]',
    'walk(TREE)',
    '<list>',
    'countdown(<num>)',
    '<bytes>',
    'new Set(<nums>).values()',
    '<thing>',
    '<generator>',
    'params.list',
  ],
  generator: ['upTo(2)', 'upTo(<num>)', '<maker>(<num>)'],
  maker: ['upTo', 'function* (<+num>) { <;>if (fuel-- > 0) { <yielding> } }'],
  item: [
    '{ v: 2, next: null }',
    '{ v: <num>, next: <item> }',
    '{ w: <num>, v: <num> }',
    '{ ...<item>, v: <num> }',
    '<item>.next ?? <item>',
    '<items>[<num>] ?? <item>',
    '<items>.find(<test>) ?? <item>',
    '(({ w, ...rest }) => rest)(<item>)',
  ],
  items: [
    '[]',
    '[<item>, <item>]',
    '<items>.filter((<+item>) => <;><bool>)',
    '<items>.toSorted((a, b) => a.v - b.v)',
    '<nums>.slice().map((v) => ({ v }))',
  ],
  fn: [
    '(x) => 2 * x % 9',
    '(<+num>) => <;><num>',
    'small',
    '(<+=num>) => { <;><function> return <num>; }',
    '<fns>.at(-1) ?? <fn>',
    '((a, b) => a - b).bind(null, <num>)',
  ],
  fns: ['[]', '[<fn>, <fn>]', '<nums>.slice().map((<+num>) => <;><fn>)'],
  thing: [
    'new Base(1)',
    'new Derived(<num>, <num>)',
    '<Base|Derived>.of(<num>)',
    '<bool> ? <thing> : <thing>',
  ],
  map: [
    'new Map()',
    'new Map([[<key>, <num>], [<key>, <num>]])',
    'new Map(<map>)',
    '<map>.set(<key>, <num>)',
  ],
  set: ['new Set()', 'new Set(<nums>)', '<set>.add(<key>)'],
  record: [
    '{ elm: 1, oak: 2 }',
    '{ [<text>]: <num> }',
    '{ ...<record>, oak: <num> }',
    '{ ...COSTS }',
    'Object.assign({}, <record>, <record>)',
    'Object.fromEntries(Object.entries(<record>).map(([name, x]) => [name, x + 1]))',
  ],
  counts: ['{}', '{ 2: <num>, 1: <num> }', '{ ...JUMPS }'],
  bytes: [
    'new Int8Array(3)',
    'Int8Array.of(<num>, <num>)',
    'Float32Array.from(<nums>)',
    'new Uint16Array(<num> & 3).fill(<num>)',
    '<bytes>.<slice|fill>(<num>)',
    '<bytes>.map((<+num>) => <;><num>)',
    '<bytes>.<sort|reverse>()',
    '<bytes>.filter((<+num>) => <;><bool>)',
  ],
  list: ['new Chain()', 'new Chain().put(<num>)', '<list>.put(<num>)', '<bool> ? <list> : <list>'],
  groups: ['new Map()', 'new Map([[<text>, <nums>]])', '<groups>.set(<text>, <nums>)'],
  shape: [
    "{ kind: 'dot' }",
    "{ kind: 'box', area: <num> }",
    "{ kind: 'path', sides: <nums> }",
    '{ ...<shape>, area: <num> }',
    '<bool> ? <shape> : <shape>',
  ],
};

const each = (write) => Object.keys(STARTS).map(write);

/** The first three are in every program. */
export const STATEMENTS = [
  'see(<num>);',
  'see(<any>);',
  'if (<bool>) { <block> } else { <block> }',
  'see(<bool>);',
  ...each((type) => `<=${type}> = <${type}>;`),
  ...each((type) => `<const|let> <+${type}> = <${type}>;`),
  'let <+=num> = <num>;',
  'const [<+num> = 1, , <+num> = 2, ...<+nums>] = <nums>;',
  'const [<+num> = 0, <+num> = 0] = <sequence>;',
  'const { v: <+num>, next: <+any> } = <item>;',
  'function <+fn>(x) { if (fuel-- < 0) return x; <function> return x < 1 ? <num> : <it>(x - 1) + 1; }',
  '[<=num>, <=text>] = [<num>, <text>];',
  '<nums>.push(<num>, <num>);',
  '<nums>.push(...<nums>.slice(0, 2));',
  '{ const list = <nums>; list[list.length] = <num>; }',
  '{ const list = <nums>; list.length = Math.min(list.length, <num> & 3); }',
  '{ const list = <nums>; if (list.length > 1) [list[0], list[1]] = [list[1], list[0]]; }',
  '<sparse>[<num> & 7] = <maybe>;',
  '<sparse>[<num> & 3] ??= <num>;',
  '<sparse>.length = <num> & 7;',
  '<grid>.push(<nums>);',
  '<items>.<push|unshift>(<item>);',
  '<items>.splice(<num>, 1);',
  '<item>.<v|w> = <num>;',
  '<item>.next = <item>;',
  '<item>.v++;',
  'delete <item>.w;',
  '<fns>.push(<fn>);',
  '<thing>.twice = <num>;',
  '<map>.set(<key>, <num>);',
  '<set>.add(<key>);',
  'if (<bool>) <map>.clear();',
  '<map>.forEach((<+num>, <+key>) => { <;>if (fuel-- < 0) throw new Problem(0); <function> });',
  '{ const bytes = <bytes>; if (bytes.length > 0) bytes[bytes.length - 1] <-|*>= <num>; }',
  '{ const groups = <groups>, name = <text>; if (!groups.has(name)) groups.set(name, []); groups.get(name).push(<num>); }',
  "{ const shape = <shape>; if (shape.kind === 'box') shape.area++; else shape.sides?.push(<num>); }",
  '<list>.put(<num>);',
  '<=any> <??|&&>= <any>;',
  '{ const list = <nums>; while (list.length > 2) see(list.shift()); }',
  '<record>[<text>] = <num>;',
  'delete <record>[<text>];',
  '{ const counts = <counts>, at = <num> | 0; counts[at] = (counts[at] ?? 0) + 1; }',
  '{ const step = <generator>.next(<num>); see(step.value); see(step.done); }',
  'see(<generator>.return(<num>).value);',
  '{ const walker = <bool> ? <generator> : null; if (walker) see(walker.next().value); }',
  'try { see(<generator>.throw(new Problem(<num>)).value); } catch (error) { see(error.code); }',
  'if (<bool> && <bool>) throw new Problem(<num>);',
  'if (<bool>) <break|continue>;',
  'if (<bool>) return <num>;',
  'try { <block> } catch (error) { see(error.code); <block> }',
  'try { <block> } finally { <block> }',
  'try { <block> } catch { <block> } finally { mix(1); }',
  'for (let <+num> = 0; <it> < 3; <it>++) { <;><loop> }',
  'while (fuel-- > 0 && <bool>) { <loop> }',
  'do { <loop> } while (fuel-- > 0 && <bool>);',
  '<+label>: for (let i = 0; i < 2; i++) for (const x of <sequence>) { if (fuel-- < 0 || x > 1) <break|continue> <it>; <block> }',
  'for (const [<+text>, <+nums>] of <groups>) { <;>if (fuel-- < 0) break; <loop> }',
  'for (const <+num> of <sequence>) { <;>if (fuel-- < 0) break; <loop> }',
  'for (const <+num> of <nums>) { <;>if (fuel-- < 0) break; <loop> }',
  'for (const [<+num>, <+item>] of <items>.entries()) { <;>if (fuel-- < 0) break; <loop> }',
  'for (const [<+key>, <+num>] of <map>) { <;>if (fuel-- < 0) break; <loop> }',
  'for (const <+key> of <set>) { <;>if (fuel-- < 0) break; <loop> }',
  'for (const <+text> in <record>) { <;><loop> }',
  '<items>.forEach((<+item>) => { <;>if (fuel-- > 0) { <function> } });',
  "switch (<text>) { case 'ash': { <block> } case 'elm': { <block> break; } default: { <block> } }",
];
