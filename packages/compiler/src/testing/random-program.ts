import { math, StreamCreator } from '@samedice/rng';
import { ARRAY_TYPES, DRAWS, EDGES, FRACTIONS, HEAVY_DRAWS, INTEGERS } from './random-vocabulary.ts';

export const RANDOM_PARAMS = { count: 3, rate: 0.3, list: [4, -1, 0, 2.5] };
export const RANDOM_POLICIES = [
  { level: 2, share: 0.25, on: true, mode: 'x' },
  { level: -3, share: 1.5, on: false, mode: 'y' },
  { level: 0, share: -0.5, on: true, mode: 'y' },
];

/** Writes one program. Some are mostly integer arithmetic, since that is where range analysis can go wrong. */
class Writer {
  constructor(seed, heavyMath) {
    this.random = new StreamCreator({ generator: 'philox4x32', seed }).stream(0);
    this.heavyMath = heavyMath;
    // Keyed draws are slow to compile, so most programs have none.
    this.usesKeys = seed % 11 === 5;
    this.integral = this.chance(0.5);
    this.wild = this.random.uniform() * 0.25;
    this.names = 0;
    this.scope = {
      numbers: [],
      variables: [],
      flags: [],
      arrays: [],
      records: [],
      keyed: [],
      helpers: [],
      inLoop: false,
      inHelper: false,
    };
  }

  chance(p) {
    return this.random.bernoulli(p);
  }

  pick(list) {
    return list[this.random.integer(0, list.length - 1)];
  }

  /** Runs one of some `[weight, write]` pairs. */
  choose(...choices) {
    return choices[this.random.choice(choices.map(([weight]) => Number(weight)))][1]();
  }

  fresh(prefix) {
    return prefix + this.names++;
  }

  within(changes, write) {
    const outer = this.scope;
    this.scope = {
      ...Object.fromEntries(Object.entries(outer).map(([key, value]) => [key, value.slice?.() ?? value])),
      ...changes,
    };
    const text = write();
    this.scope = outer;
    return text;
  }

  /** Anything to draw from. */
  stream() {
    if (!this.usesKeys) return this.namedStream();
    const { keyed } = this.scope;
    return this.choose(
      [30, () => this.namedStream()],
      [1, () => this.at()],
      [keyed.length && 10, () => this.pick(keyed)],
    );
  }

  at() {
    const subkey = this.chance(0.3) ? `, ${this.number(0)} & 3` : '';
    return `${this.namedStream()}.at(${this.number(1)} >>> 0${subkey})`;
  }

  namedStream() {
    return this.chance(0.06)
      ? `streams.family[${this.index(3, 0)}]`
      : `streams.${this.pick(['a', 'b', 'c'])}`;
  }

  index(length, depth) {
    const value = this.number(depth);
    return this.choose(
      [3, () => `(${value} >>> 0) % ${length}`],
      [2, () => String(this.random.integer(0, length - 1))],
      [2, () => `streams.c.integer(0, ${length - 1})`],
      [1, () => `Math.min(Math.max(${value} | 0, 0), ${length - 1})`],
      [0.03, () => value],
    );
  }

  place(depth) {
    const { variables, arrays, records } = this.scope;
    return this.choose(
      [5, () => this.pick(variables)],
      [
        arrays.length && 2,
        () => (({ name, length }) => `${name}[${this.index(length, depth)}]`)(this.pick(arrays)),
      ],
      [records.length && 1, () => `${this.pick(records)}.${this.pick(['p', 'q'])}`],
    );
  }

  leaf() {
    const { numbers, variables } = this.scope;
    const fractional = Number(!this.integral);
    const argument = () =>
      this.pick(['1.5', 'params.count / 2', 'streams.c.uniform(1, 2)', '(policy.on ? 1 : 2)']);
    return this.choose(
      [
        fractional * this.heavyMath * 0.15,
        () => `${this.stream()}.${this.pick(HEAVY_DRAWS).replace('@', argument())}`,
      ],
      [variables.length && 5, () => this.pick(variables)],
      [numbers.length && 3, () => this.pick(numbers)],
      [3, () => `(${this.pick(INTEGERS)})`],
      [6 * this.wild, () => `(${this.pick(EDGES)})`],
      [
        fractional * (0.3 + 4 * this.wild),
        () => `(${this.pick(this.chance(0.7) ? FRACTIONS.slice(0, 5) : FRACTIONS)})`,
      ],
      [
        1,
        () =>
          this.pick(['policy.level', 'params.count', ...(fractional ? ['policy.share', 'params.rate'] : [])]),
      ],
      [
        2.5,
        () =>
          `${this.stream()}.${this.pick(DRAWS.slice(fractional ? 1 - this.heavyMath : 3, this.chance(3 * this.wild) ? 7 : 6))}`,
      ],
    );
  }

  number(depth) {
    if (depth <= 0 || this.chance(0.2)) return this.leaf();
    const next = () => this.number(depth - 1);
    const { helpers, variables } = this.scope;
    const fractional = Number(!this.integral);
    return this.choose(
      [8, () => `(${next()} ${this.pick(['+', '-', '*', '+', '-'])} ${next()})`],
      [
        1.5,
        () => `(${next()} % ${this.chance(0.7) ? this.pick(['2', '3', '7', '8', '-5', '1000']) : next()})`,
      ],
      [0.2 + fractional, () => `(${next()} / ${next()})`],
      [
        1,
        () =>
          `Math.${this.pick(['floor', 'trunc', 'round', 'ceil'])}(${next()} / ${this.pick(['2', '3', '16', '100', 'params.count'])})`,
      ],
      [1.5, () => `(${next()} ${this.pick(['&', '|', '^', '<<', '>>', '>>>'])} ${next()})`],
      [1.5, () => `(${this.pick(['-', '-', '~', '+'])}${next()})`],
      [2, () => `Math.${this.pick(['min', 'max', 'min', 'max', 'imul'])}(${next()}, ${next()})`],
      [
        2,
        () =>
          `Math.${this.pick(['abs', 'floor', 'ceil', 'round', 'trunc', 'sign', 'clz32', ...(fractional ? ['sqrt', 'fround'] : [])])}(${next()})`,
      ],
      [
        fractional * this.heavyMath * 0.4,
        () => `math.${this.pick(['log', 'exp', 'log1p', 'tanh', 'atan'])}(${next()})`,
      ],
      [2, () => `(${this.condition(depth - 1)} ? ${next()} : ${next()})`],
      [0.7, () => `(${next()} ${this.pick(['&&', '||'])} ${next()})`],
      [0.5, () => `Number(${this.condition(depth - 1)})`],
      [fractional * 0.4, () => `params.list[${this.index(4, depth - 1)}]`],
      [variables.length && 2, () => this.place(depth - 1)],
      [variables.length && 0.5, () => `(${this.assignment(depth - 1)})`],
      [helpers.length && 1, () => `${this.pick(helpers)}(${next()}, ${next()})`],
    );
  }

  condition(depth) {
    const next = () => this.condition(depth - 1);
    const { flags } = this.scope;
    return this.choose(
      [
        6,
        () =>
          `(${this.number(depth)} ${this.pick(['<', '<=', '>', '>=', '===', '!=='])} ${this.number(depth - 1)})`,
      ],
      [2, () => `${this.stream()}.bernoulli(${this.pick(['0.5', '0.1', 'params.rate'])})`],
      [1, () => `(${this.stream()}.uniform() ${this.pick(['<', '>=', '* 10 >', '- 1 <= -'])} 0.6)`],
      [0.6, () => this.pick(['policy.on', "(policy.mode === 'x')"])],
      [flags.length && 1, () => this.pick(flags)],
      [0.5, () => `Number.${this.pick(['isNaN', 'isFinite', 'isInteger'])}(${this.number(depth)})`],
      [0.7, () => `(!${this.chance(0.5) && depth > 0 ? next() : this.number(depth)})`],
      [depth > 0 && 2.5, () => `(${next()} ${this.pick(['&&', '||'])} ${next()})`],
    );
  }

  assignment(depth) {
    const target = this.place(depth);
    if (this.chance(0.15)) return this.pick([`${target}++`, `--${target}`]);
    return `${target} ${this.pick(['=', '=', '+=', '+=', '-=', '*=', '%=', '^=', '||=', '>>='])} ${this.number(depth)}`;
  }

  declaration() {
    const { scope } = this;
    const add = (list, prefix, text) => {
      const name = this.fresh(prefix);
      const line = text(name);
      list.push(name);
      return line;
    };
    return this.choose(
      [3, () => add(scope.variables, 'v', (name) => `let ${name} = ${this.number(2)};`)],
      [3, () => add(scope.numbers, 'c', (name) => `const ${name} = ${this.number(3)};`)],
      [this.usesKeys && 1.5, () => add(scope.keyed, 'k', (name) => `let ${name} = ${this.at()};`)],
      [1, () => add(scope.flags, 'f', (name) => `let ${name} = ${this.condition(1)};`)],
      [
        1,
        () =>
          add(scope.records, 'r', (name) => `let ${name} = { p: ${this.number(1)}, q: ${this.number(1)} };`),
      ],
      [
        1.5,
        () => {
          const array = { name: this.fresh('a'), length: this.pick([2, 5, 11]) };
          const line = `const ${array.name} = new ${this.pick(ARRAY_TYPES)}(${array.length}).fill(${this.number(1)});`;
          scope.arrays.push(array);
          return line;
        },
      ],
      [
        !scope.inHelper && 0.7,
        () =>
          add(scope.helpers, 'h', (name) =>
            this.within({ inHelper: true, inLoop: false, helpers: [] }, () => {
              this.scope.variables.push('x');
              this.scope.numbers.push('y');
              return `const ${name} = (x, y) => { ${this.statements(1)} return ${this.number(2)}; };`;
            }),
          ),
      ],
    );
  }

  loop(depth) {
    const counter = this.fresh('i');
    const limit = this.choose(
      [2, () => this.pick(['2', '4', 'params.count', 'policy.level + 3'])],
      [1, () => `${this.stream()}.integer(0, 5)`],
    );
    const goOn = `${counter}++ < 4 && ${this.condition(1)}`;
    const array = this.scope.arrays.length > 0 ? this.pick(this.scope.arrays).name : '[1, -2]';
    const body = this.within({ inLoop: true }, () => {
      this.scope.numbers.push(counter);
      return this.block(depth - 1);
    });
    return this.choose(
      [4, () => `for (let ${counter} = 0; ${counter} < ${limit}; ${counter}++) ${body}`],
      [1, () => `for (let ${counter} = ${limit}; ${counter} >= -1; ${counter} -= 2) ${body}`],
      [1, () => `for (const ${counter} of ${array}) ${body}`],
      [1, () => `{ let ${counter} = 0; while (${goOn}) ${body} }`],
      [1, () => `{ let ${counter} = 0; do ${body} while (${goOn}); }`],
    );
  }

  statement(depth) {
    const { flags, records, keyed, inLoop, inHelper } = this.scope;
    const nests = Number(depth > 0);
    const clause = (title) => `${title}: ${this.block(depth - 1)} ${this.chance(0.6) ? 'break;' : ''}`;
    return this.choose(
      [6, () => `${this.assignment(3)};`],
      [3, () => this.declaration()],
      [flags.length && 0.5, () => `${this.pick(flags)} = ${this.condition(1)};`],
      [
        keyed.length > 0 && !inLoop && !inHelper && 1.5,
        () => `${this.pick(keyed)} = ${this.chance(0.7) ? this.at() : this.pick(keyed)};`,
      ],
      [records.length > 1 && 0.5, () => `${this.pick(records)} = ${this.pick(records)};`],
      [
        3 * nests,
        () =>
          `if (${this.condition(2)}) ${this.block(depth - 1)} ${this.chance(0.4) ? `else ${this.block(depth - 1)}` : ''}`,
      ],
      [3 * nests, () => this.loop(depth)],
      [
        0.5 * nests,
        () =>
          `switch (${this.number(1)}) { ${['case 0', 'case 1', 'default', 'case -2'].map(clause).join(' ')} }`,
      ],
      [inLoop && 1.5, () => `if (${this.condition(1)}) ${this.pick(['break', 'continue'])};`],
      [inHelper && 2, () => `if (${this.condition(1)}) return ${this.number(1)};`],
      [!inHelper && 0.15, () => `if (${this.condition(1)}) return finish();`],
    );
  }

  statements(depth) {
    return Array.from({ length: this.random.integer(1, 2 + depth) }, () => this.statement(depth)).join('\n');
  }

  block(depth) {
    return this.within({}, () => `{ ${this.statements(depth)} }`);
  }

  program() {
    const shown = ['u', 'v', 'w'];
    const start = shown.map((name) => `let ${name} = ${this.number(1)};`).join('\n');
    this.scope.variables.push(...shown);
    // Half of the programs cannot show the sign of a zero, which lets more of them stay in integers.
    const tail = this.chance(0.5) ? '' : ' + 0';
    const finish = `const finish = () => ({
      values: [${shown.map((name) => `${name} === ${name} ? ${name}${tail} : 0`)}],
      missing: ${shown.map((name, at) => `${2 ** at} * Number(${name} !== ${name})`).join(' + ')},
      next: streams.a.uniform() + streams.b.uniform() + streams.c.uniform(),
    });`;
    return [
      start,
      finish,
      this.declaration(),
      this.statements(3),
      this.statements(2),
      'return finish();',
    ].join('\n');
  }
}

/**
 * A seeded random model, for RANDOM_PARAMS and RANDOM_POLICIES, with streams `a`, `b`, `c` and a `family`
 * of three. It always ends, and a few put an index out of range.
 */
export function randomProgram(seed, { heavyMath = true } = {}) {
  const source = new Writer(seed, Number(heavyMath)).program();
  const [run, uses] = new Function(
    'math',
    `return [({ params, policy, streams }) => {\n${source}\n}, () => ({ math })];`,
  )(math);
  return { source, run, uses };
}
